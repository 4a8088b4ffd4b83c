using ModCsa.Plans;
using ModCsa.Requests.Batching;

namespace ModCsa;

/// <summary>One graph's row in a batch's summary. A graph that failed has only its name and its error.</summary>
public sealed class BatchRow
{
    internal BatchRow(string name) => Name = name;

    /// <summary>The graph's name.</summary>
    public string Name { get; }

    /// <summary>As <see cref="Graph.NodeCount"/>.</summary>
    public int? NodeCount { get; private init; }

    /// <summary>As <see cref="Graph.EdgeCount"/>.</summary>
    public int? EdgeCount { get; private init; }

    /// <summary>Null for a graph without edges too.</summary>
    public double? Score { get; private init; }

    /// <summary>The number of communities.</summary>
    public int? CommunityCount { get; private init; }

    /// <summary>The trials finished.</summary>
    public long? Trials { get; private init; }

    /// <summary>Why the search ended.</summary>
    public StopReason? StopReason { get; private init; }

    /// <summary>With <see cref="SearchOptions.Prove"/>: no partition scores more.</summary>
    public double? UpperBound { get; private init; }

    /// <summary>Why the graph has no result, or null.</summary>
    public string? Error => Fault is null ? null : Mention.AsProperties(Fault);

    /// <summary>The error, with its <see cref="Mention"/>s unspelled.</summary>
    internal string? Fault { get; init; }

    internal string? ResultFile { get; private init; }

    /// <param name="restored">It counts where there is one, since a proof may have found a better partition.</param>
    internal static BatchRow Of(BatchGraph item, Graph graph, PlannedResult found, SearchResult? restored) => new(item.Name)
    {
        NodeCount = graph.NodeCount,
        EdgeCount = graph.EdgeCount,
        Score = restored?.Score ?? found.Score,
        CommunityCount = restored?.CommunityCount ?? found.Communities,
        Trials = found.Trials,
        StopReason = found.StopReason,
        UpperBound = restored?.Proof?.UpperBound,
        ResultFile = item.ResultFile,
    };
}
