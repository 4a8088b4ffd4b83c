namespace ModCsa.Kernel;

/// <summary>How the nodes of a shared sweep choose.</summary>
internal readonly record struct SweepRule
{
    /// <summary>See <see cref="Links.AddUpHeated"/>. At 0, a node takes only an improving move.</summary>
    public double Heat { get; init; }

    /// <summary>
    /// Whether this is a refinement: every node starts alone, and one that another node has joined is skipped.
    /// </summary>
    public bool OnlyLone { get; init; }

    /// <summary>When set, a node sees only the neighbours that have its own label here.</summary>
    public int[]? Within { get; init; }

    /// <summary>Communities that a node may join without a link to them.</summary>
    public ReadOnlyMemory<int> Distant { get; init; }

    /// <summary>Whether the nodes that a move disturbs become due again.</summary>
    public bool FollowsUp { get; init; }
}
