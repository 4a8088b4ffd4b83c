namespace ModCsa;

/// <summary>What became of a community.</summary>
public enum ChangeStatus
{
    /// <summary>It has exactly the nodes that it had.</summary>
    Unchanged,

    /// <summary>It carries on, and has gained or lost some nodes.</summary>
    Changed,

    /// <summary>It has a new number, and no earlier community gave it most of its nodes.</summary>
    New,

    /// <summary>It is a part that broke away from a community, or the community that lost such a part.</summary>
    Split,

    /// <summary>Most of its nodes joined another community, or it is the one that they joined.</summary>
    Merged,

    /// <summary>Its nodes have left the network, or scattered.</summary>
    Gone,
}

/// <summary>One community of an earlier partition, a later one, or both.</summary>
public sealed class CommunityChange
{
    internal CommunityChange()
    {
    }

    /// <summary>Its lasting number.</summary>
    public int Community { get; internal init; }

    /// <summary>What became of it.</summary>
    public ChangeStatus Status { get; internal set; }

    /// <summary>Its nodes now. It is 0 if the community has ended.</summary>
    public int Size { get; internal init; }

    /// <summary>Its nodes before. It is 0 if its number is new.</summary>
    public int PreviousSize { get; internal init; }

    /// <summary>How many of its nodes are new to the network.</summary>
    public int Arrived { get; internal init; }

    /// <summary>How many of its earlier nodes have left the network.</summary>
    public int Departed { get; internal init; }

    /// <summary>How many nodes it took from each other community.</summary>
    public IReadOnlyDictionary<int, int> From { get; internal init; } = null!;

    /// <summary>How many nodes it lost to each other community.</summary>
    public IReadOnlyDictionary<int, int> To { get; internal init; } = null!;

    /// <summary>Its path from the top of a tree, or its last one if it has ended. Null in the top level.</summary>
    public IReadOnlyList<int>? Path { get; internal set; }
}

/// <summary>How a partition differs from an earlier one.</summary>
public sealed class Changes
{
    internal Changes(IReadOnlyList<CommunityChange> communities, int nextNumber)
    {
        Communities = communities;
        NextNumber = nextNumber;
    }

    /// <summary>The nodes of both partitions whose community has another number now.</summary>
    public int Moved => Communities.Sum(community => community.From.Values.Sum());

    /// <summary>The nodes that only the later partition has.</summary>
    public int Arrived => Communities.Sum(community => community.Arrived);

    /// <summary>The nodes that only the earlier partition has.</summary>
    public int Departed => Communities.Sum(community => community.Departed);

    /// <summary>Every community of either partition, by number.</summary>
    public IReadOnlyList<CommunityChange> Communities { get; }

    /// <summary>Pass it on as <see cref="SearchOptions.NextNumber"/>, so that no later community gets the number of one that has ended.</summary>
    public int NextNumber { get; }

    /// <summary>The same for each level under the top one, in a nested result.</summary>
    public IReadOnlyList<Changes> Sublevels { get; internal init; } = [];

    internal int Count(ChangeStatus status) => Communities.Count(community => community.Status == status);
}
