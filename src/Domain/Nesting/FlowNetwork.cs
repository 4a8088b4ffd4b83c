using System.Buffers;
using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Nesting;

/// <summary>
/// The inside of one module, as a problem of its own: its items, the links among them, and the flow that leaves it.
/// Each item keeps its flows to and from the rest of the graph. So shortening this network's code shortens the whole
/// tree's by the same amount.
/// </summary>
/// <param name="Model">The whole graph's model.</param>
/// <param name="Level">The items. A mass's In is the item's word: a node's visit rate, or a module's entering flow.</param>
/// <param name="Exit">The flow that leaves the module.</param>
/// <param name="HoldsNodes">
/// Whether the items are nodes, which share no codebook with modules. Otherwise they are modules themselves.
/// </param>
internal sealed record FlowNetwork(MapModel Model, Level Level, long Exit, bool HoldsNodes)
{
    public int Count => Level.Count;

    public static FlowNetwork Whole(MapModel model) => new(model, model.Items, Exit: 0, HoldsNodes: true);

    /// <summary>
    /// The network of the module that holds these items. The time that this takes does not depend on the other items.
    /// </summary>
    public FlowNetwork Part(int[] members)
    {
        if (members.Length == Count)
        {
            return this;
        }

        // The rented array is not cleared, so other items have stale places. A place counts only if members has that
        // item there.
        var places = ArrayPool<int>.Shared.Rent(Count);
        var mostArcs = 0;
        for (var place = 0; place < members.Length; place++)
        {
            places[members[place]] = place;
            mostArcs += Level.ArcsOf(members[place]).Length;
        }

        var part = new Level
        {
            Count = members.Length,
            Offsets = new int[members.Length + 1],
            Arcs = new Arc[mostArcs],
            Masses = new Mass[members.Length],
            Pinned = new bool[members.Length],
        };
        long exits = 0, twiceInside = 0;
        for (int item = 0, count = 0; item < members.Length; item++)
        {
            foreach (var arc in Level.ArcsOf(members[item]))
            {
                var place = places[arc.Target];
                if ((uint)place < (uint)members.Length && members[place] == arc.Target)
                {
                    part.Arcs[count++] = arc.To(place);
                    twiceInside += arc.Weight;
                }
            }

            part.Offsets[item + 1] = count;
            part.Masses[item] = Level.Masses[members[item]];
            exits += Model.ExitOf(part.Masses[item]);
        }

        ArrayPool<int>.Shared.Return(places);
        return this with { Level = part, Exit = exits - Model.Ways * twiceInside / 2 };
    }
}
