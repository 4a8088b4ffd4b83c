namespace ModCsa.Kernel;

/// <summary>Ties a level's nodes to a previous partition. Each previous community is an anchor, numbered from 0. The ties add up under contraction.</summary>
internal sealed class Anchors
{
    /// <summary>For each anchor, the level's nodes that hold its members.</summary>
    public Overlaps Members { get; } = new();

    /// <summary>For each of the level's nodes, the anchors whose members it holds, in ascending order.</summary>
    public Overlaps Homes { get; private init; } = new();

    /// <summary>How many of the graph's nodes have an anchor.</summary>
    public int Survivors { get; private set; }

    public int Count => Members.Rows;

    /// <param name="previous">Each node's previous community, negative for none.</param>
    public static Anchors Of(int[] previous)
    {
        var (labels, count) = Numbering.WithoutGaps(previous);
        var anchors = new Anchors { Homes = Overlaps.OfNodes(labels) };
        anchors.Members.Transpose(anchors.Homes, count);
        anchors.Survivors = anchors.Homes.Entries;
        return anchors;
    }

    /// <summary>Fills this with the ties of <paramref name="fine"/>, summed over the nodes that share a holder.</summary>
    public void Contract(Anchors fine, int[] holders, int count)
    {
        Members.MergeColumns(fine.Members, holders, count);
        Homes.Transpose(Members, count);
        Survivors = fine.Survivors;
    }

    /// <summary>The fewest nodes that count as moved in a partition of the level, whose labels are below <paramref name="count"/>.</summary>
    public int Moved(int[] labels, int count)
    {
        var matching = new Matching(count);
        matching.Load(this, labels, count);
        return Survivors - matching.Kept(this, labels);
    }
}
