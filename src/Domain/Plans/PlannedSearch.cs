using ModCsa.Options;
using ModCsa.Searching;

namespace ModCsa.Plans;

/// <summary>One whole search that a plan issues. A plan may derive from it, to know what each result belongs to.</summary>
/// <param name="Recipe">Its graph.</param>
/// <param name="Options">With its limits and its given partitions. Those of a derived graph are given as labels, not by name.</param>
internal record PlannedSearch(GraphRecipe Recipe, SearchOptions Options)
{
    // Such a search takes a second or so on one thread. Beyond it, memory and the wait for the last searches begin to count.
    private const int SmallEdges = 25_000;

    /// <summary>Whether the plan needs <see cref="PlannedResult.Labels"/>. Otherwise they neither travel nor are saved.</summary>
    public bool KeepsLabels { get; init; } = true;

    /// <summary>Whether the plan needs <see cref="PlannedResult.Restore"/>. The search's bank then travels and is saved too.</summary>
    public bool KeepsBank { get; init; }

    /// <summary>Whether it is being timed, and so must have the workers to itself even if it is small.</summary>
    public bool RunsAlone { get; init; }

    /// <summary>Whether it runs whole on one thread, beside others. Annealing can use no more than one, whatever its graph.</summary>
    public bool IsSmall => !RunsAlone && (Options.Method == Method.Sa || Recipe is ICompoundRecipe || Recipe.Edges <= SmallEdges);

    /// <summary>The initial and fixed partitions, as a label for each node of the graph that the recipe builds.</summary>
    /// <exception cref="InputException">They do not fit the stored graph.</exception>
    public (IReadOnlyList<int[]> Initial, int[]? Fixed) GivenLabels() => Recipe is StoredGraph && (Options.HasInitial || Options.HasFixed)
        ? (Options.InitialOf(Recipe.Source), Options.FixedOf(Recipe.Source))
        : (Options.InitialLabels, Options.FixedLabels);

    /// <summary>The previous partition in the same way.</summary>
    public int[]? PreviousLabels() => Recipe is StoredGraph ? Options.PreviousOf(Recipe.Source) : Options.PreviousLabels;

    /// <summary>The options without the seed and the given partitions, in which a plan's searches mostly agree.</summary>
    public SearchOptions Settings() => Options.WithoutGivenPartitions() with { Seed = 0 };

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
