using ModCsa.Searching;

namespace ModCsa.Plans;

/// <summary>One whole search that a plan issues. A plan may derive from it, to know what each result belongs to.</summary>
/// <param name="Recipe">Its graph.</param>
/// <param name="Options">With its limits and its given partitions. Searches that share one instance cost less to send and to save.</param>
internal record PlannedSearch(GraphRecipe Recipe, SearchOptions Options)
{
    // Such a search takes a second or so on one thread. Beyond it, memory and the wait for the last searches begin to count.
    private const int SmallEdges = 25_000;

    /// <summary>Whether the plan needs <see cref="PlannedResult.Restore"/>. The search's bank then travels and is saved too.</summary>
    public bool KeepsBank { get; init; }

    /// <summary>Whether it is being timed, and so must have the workers to itself even if it is small.</summary>
    public bool RunsAlone { get; init; }

    /// <summary>Whether it runs whole on one thread, beside others. Annealing can use no more than one, whatever its graph.</summary>
    public bool IsSmall => Options.Method == Method.Sa || (Recipe.Edges <= SmallEdges && !RunsAlone);

    /// <summary>Builds the graph and prepares it, for so many threads.</summary>
    /// <exception cref="InputException">The graph, the options or this machine's memory do not allow the search.</exception>
    public Problem Prepare(int threads)
    {
        var graph = Recipe.Build();
        if (graph.EdgeCount > SmallEdges || threads > 1)
        {
            Preconditions.Check(graph, Options);
            MemoryBudget.Check(graph, Options, threads);
        }

        return Problem.Create(graph, Options);
    }
}
