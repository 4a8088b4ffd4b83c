using ModCsa.Objectives;
using ModCsa.Searching;

namespace ModCsa;

/// <summary>The best partition that a search found. Communities are numbered from 0 by falling size.</summary>
public sealed class SearchResult
{
    private readonly Lazy<int[]> _labels;
    private readonly Lazy<double?> _score;
    private readonly Lazy<IReadOnlyDictionary<string, int>> _membership;

    internal SearchResult(Problem problem, Partition best, IReadOnlyList<Partition> bank, Tally tally, StopReason stopReason, TimeSpan elapsed, TimeSpan elapsedToBest)
    {
        (Problem, Best, Bank, Tally, StopReason, Elapsed, ElapsedToBest) = (problem, best, bank, tally, stopReason, elapsed, elapsedToBest);
        _labels = new(() => problem.Expand(best));
        _score = new(() => Scoring.Score(Graph, Options, Labels));
        _membership = new(() => Options.Objective == Objective.PartitionDensity
            ? throw new InvalidOperationException("Partition density groups edges, not nodes: read EdgeMembership.")
            : Graph.Names.Zip(Labels).ToDictionary());
    }

    /// <summary>The score, recomputed from the membership. It is null for a graph without edges.</summary>
    public double? Score => _score.Value;

    /// <summary>The number of communities.</summary>
    public int CommunityCount => Best.Count;

    /// <summary>Each node's community, for every objective but partition density.</summary>
    public IReadOnlyDictionary<string, int> Membership => _membership.Value;

    /// <summary>Each edge's community, for partition density.</summary>
    public IEnumerable<(string Source, string Target, int Community)> EdgeMembership => Options.Objective == Objective.PartitionDensity
        ? Enumerable.Range(0, Graph.NodeCount).SelectMany(node => Enumerable.Range(Graph.Offsets[node], Graph.Offsets[node + 1] - Graph.Offsets[node])
            .Select(edge => (Graph.Names[node], Graph.Names[Graph.Targets[edge]], Labels[edge])))
        : throw new InvalidOperationException("Only partition density groups edges: read Membership.");

    /// <summary>Why the search ended.</summary>
    public StopReason StopReason { get; }

    /// <summary>The trials finished. The same graph and options with this as <see cref="SearchOptions.MaxTrials"/> repeat the result.</summary>
    public long Trials => Tally.Trials;

    /// <summary>The time that the search took.</summary>
    public TimeSpan Elapsed { get; }

    internal TimeSpan ElapsedToBest { get; }

    internal long Evaluations => Tally.Evaluations;

    internal Tally Tally { get; }

    internal int[] Labels => _labels.Value;

    internal Problem Problem { get; }

    internal Graph Graph => Problem.Graph;

    internal SearchOptions Options => Problem.Options;

    internal Partition Best { get; }

    /// <summary>Best first.</summary>
    internal IReadOnlyList<Partition> Bank { get; }
}
