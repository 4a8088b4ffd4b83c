using System.Runtime.InteropServices;

namespace ModCsa.Graphs;

/// <summary>Numbers the nodes of a two-mode or layered graph, each a side or layer with a name, in order of first appearance.</summary>
internal sealed class StateTable(GraphKind kind)
{
    private readonly Dictionary<(int Part, int Name), int> _ids = [];

    public GraphKind Kind => kind;

    public NameTable Names { get; } = new();

    /// <summary>Intern a layer's name here for its part. The sides are parts 0 and 1.</summary>
    public NameTable Layers { get; } = new();

    /// <summary>See <see cref="GraphParts.IsOrdered"/>.</summary>
    public bool IsOrdered { get; set; }

    /// <summary>The choice that <see cref="LayerOrder.Of"/> takes. Windows of time are named so that they need none.</summary>
    public string? OrderChoice { get; set; }

    public int Count => _ids.Count;

    public int Intern(int part, ReadOnlySpan<byte> name) => Intern(part, Names.Intern(name));

    public int Intern(int part, int name)
    {
        ref var id = ref CollectionsMarshal.GetValueRefOrAddDefault(_ids, (part, name), out var isKnown);
        return isKnown ? id : id = _ids.Count - 1;
    }

    /// <summary>The node of each id, the graph's parts, and its names unless the table holds only numbers.</summary>
    public (int[] Rank, GraphParts Parts, string[]? Names) Sort()
    {
        var isNamed = Names.Count > 0;
        var (nameOrder, layerOrder) = (Names.InNaturalOrder(), LayerOrder.Of(Layers, IsOrdered ? LayerOrder.ByName : OrderChoice));
        var (nameRanks, layerRanks) = (NaturalOrder.Ranks(nameOrder), NaturalOrder.Ranks(layerOrder));
        var partNames = kind == GraphKind.TwoMode ? GraphParts.Sides : Array.ConvertAll(layerOrder, Layers.Text);
        var (keys, order, starts) = (new long[Count], new int[Count], new int[partNames.Length + 1]);
        foreach (var ((part, name), id) in _ids)
        {
            var rank = kind == GraphKind.TwoMode ? part : layerRanks[part];
            (keys[id], order[id]) = (((long)rank << 32) | (uint)(isNamed ? nameRanks[name] : name), id);
            starts[rank + 1]++;
        }

        Array.Sort(keys, order);
        for (var part = 0; part < partNames.Length; part++)
        {
            starts[part + 1] += starts[part];
        }

        var (numbers, texts) = (Array.ConvertAll(keys, key => (int)key), Array.ConvertAll(nameOrder, Names.Text));
        return (NaturalOrder.Ranks(order), new GraphParts(kind, partNames, starts, numbers, IsOrdered), isNamed ? Array.ConvertAll(numbers, number => texts[number]) : null);
    }
}
