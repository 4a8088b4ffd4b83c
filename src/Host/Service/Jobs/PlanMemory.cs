using ModCsa.Bounds;
using ModCsa.Plans;
using ModCsa.Searching;

namespace ModCsa.Host.Service.Jobs;

/// <summary>Estimates a plan's memory as its graphs go by: the graphs that it holds, what it has found, and the searches in flight.</summary>
/// <param name="Workers">This machine's.</param>
/// <param name="TakesGraphsInTurn">Whether it holds only the graphs in flight, each with its ended search until its turn comes.</param>
internal readonly record struct PlanMemory(int Workers, bool TakesGraphsInTurn)
{
    public long Bytes => Found + LargeSearch + LargestProof + (TakesGraphsInTurn
        ? Math.Min(AllGraphs, GraphsInFlight) + Math.Min(AllSmallSearches, (long)PlanLoop.SearchesPerThread * Workers * SmallSearch)
        : AllGraphs + (Workers * SmallSearch));

    private long Edges { get; init; }

    private long AllGraphs { get; init; }

    private long LargestGraph { get; init; }

    private long Found { get; init; }

    private long AllSmallSearches { get; init; }

    /// <summary>The most that one takes. Each worker may run one.</summary>
    private long SmallSearch { get; init; }

    /// <summary>The most that one takes, on all the workers.</summary>
    private long LargeSearch { get; init; }

    /// <summary>The least that it takes. A batch proves one graph at a time.</summary>
    private long LargestProof { get; init; }

    private long GraphsInFlight =>
        (long)((double)AllGraphs / Math.Max(Edges, 1) * (PlanWindow.MostEdges + (Workers * PlanWindow.EdgesPerWorker))) + LargestGraph;

    /// <param name="searches">One for each method.</param>
    /// <param name="held">The memory of what the plan finds in this graph.</param>
    public PlanMemory With(Graph graph, IEnumerable<SearchOptions> searches, long held)
    {
        var (small, large) = (0L, 0L);
        foreach (var options in searches)
        {
            if (new PlannedSearch(new StoredGraph(graph), options).IsSmall)
            {
                small = Math.Max(small, MemoryBudget.EstimateBytes(graph, options, workers: 1));
            }
            else
            {
                large = Math.Max(large, MemoryBudget.EstimateBytes(graph, options, Workers));
            }
        }

        var proves = searches.Any(options => options.Prove is not null);
        var bytes = JobMemory.OfGraph(graph);
        return this with
        {
            Edges = Edges + graph.EdgeCount,
            AllGraphs = AllGraphs + bytes,
            LargestGraph = Math.Max(LargestGraph, bytes),
            Found = Found + held,
            AllSmallSearches = AllSmallSearches + small,
            SmallSearch = Math.Max(SmallSearch, small),
            LargeSearch = Math.Max(LargeSearch, large),
            LargestProof = Math.Max(LargestProof, proves ? ProofMemory.Least(graph.NodeCount, graph.EdgeCount, graph.IsSigned) : 0),
        };
    }
}
