using ModCsa.Options;

namespace ModCsa;

/// <summary>What a search optimises.</summary>
public enum Objective
{
    /// <summary>Newman and Girvan's modularity, directed for a directed graph.</summary>
    Modularity,

    /// <summary>The constant Potts model. It needs a resolution.</summary>
    Cpm,

    /// <summary>The two-level map equation, in bits. Lower is better.</summary>
    Map,

    /// <summary>Partition density, which groups the edges of an undirected, unweighted graph.</summary>
    PartitionDensity,
}

/// <summary>How a search proceeds.</summary>
public enum Method
{
    /// <summary>Conformational space annealing with a multilevel quench and core crossover.</summary>
    Csa,

    /// <summary>Mod-CSA as published.</summary>
    Paper,

    /// <summary>The paper's simulated-annealing baseline.</summary>
    Sa,
}

/// <summary>The options of a search. With no limit it ends by itself; with one it keeps expanding until the limit.</summary>
public sealed record SearchOptions
{
    /// <summary>Modularity by default.</summary>
    public Objective Objective { get; init; }

    /// <summary>Higher gives smaller communities. Modularity's default is 1, and CPM has none.</summary>
    public double? Resolution { get; init; }

    /// <summary>The tuned method by default.</summary>
    public Method Method { get; init; }

    /// <summary>The random seed, 1 by default.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Search for this long.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Search for this many trials. Unlike a time limit, this is repeatable.</summary>
    public long? MaxTrials { get; init; }

    /// <summary>End early at a score this good.</summary>
    public double? Target { get; init; }

    /// <summary>Partitions (name to community) to put into the bank. Nodes that one lacks start alone.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, int>> Initial { get; init; } = [];

    /// <summary>Nodes (name to group) that keep their grouping, together or apart.</summary>
    public IReadOnlyDictionary<string, int>? Fixed { get; init; }

    /// <summary>The method's preset, unless set.</summary>
    internal Tuning Tuning
    {
        get => field ?? Tuning.For(Method);
        init;
    }
}
