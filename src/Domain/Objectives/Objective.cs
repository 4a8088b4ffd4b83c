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

    /// <summary>The description length of a simple undirected graph under the planted partition model, in bits. Lower is better.</summary>
    Planted,

    /// <summary>Signed modularity in which positive edges count for more than negative ones (Rubinov and Sporns 2011).</summary>
    AsymmetricModularity,
}
