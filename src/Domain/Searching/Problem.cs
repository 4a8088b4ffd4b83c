using ModCsa.Kernel;
using ModCsa.Objectives;
using ModCsa.Options;

namespace ModCsa.Searching;

/// <summary>
/// A graph and options, prepared for the kernel. It is immutable and shared by all workers of a process, and any
/// process builds the same one from the same inputs.
/// </summary>
internal sealed class Problem : IObjectiveUser<TrialRunner>
{
    private const int ShortTrialArcs = 50_000;

    private readonly SizeLimits? _limits;
    private MovedNodes? _lastCounted;

    private Problem(Graph graph, SearchOptions options)
    {
        Graph = graph;
        Options = options;
        InitialLabels = options.InitialOf(graph);
        FixedLabels = options.FixedOf(graph);
        PreviousLabels = options.PreviousOf(graph);
        _limits = Feasibility.LimitsOf(graph, options, FixedLabels);
        var hasGroupsApart = FixedLabels is not null && FixedLabels.Where(label => label >= 0).Distinct().Skip(1).Any();
        AllowsOneCommunity = !hasGroupsApart && options.Communities is null or 1 && !(options.MaxSize < graph.NodeCount);
        Model = options.Criterion.CreateModel(graph);
        Model.Items.Sizes = _limits is null ? null : [.. Enumerable.Repeat(1, graph.NodeCount)];
        Model.Items.Thresholds = options.Tuning.Thresholds;
        Model.Items.Anchors = Model.Price > 0 ? Anchors.Of(PreviousLabels!) : null;

        // The reductions assume that a node can go where it does best. Limits and anchors can both prevent that.
        Reduction = new Reduction(Model, FixedLabels, options.Tuning.MergeLeaves && _limits is null && Model.Price == 0);
        Tolerance = Model.Tolerance();
        HeatUnit = Math.Sqrt(Level.MeanWeight(below: Model.DominantWeight / 2));
    }

    public Graph Graph { get; }

    public SearchOptions Options { get; private set; }

    public IReadOnlyList<int[]> InitialLabels { get; private set; }

    public int[]? FixedLabels { get; }

    public int[]? PreviousLabels { get; }

    /// <summary>
    /// Whether the first trial updates the previous partition. If so, that partition is not among the
    /// <see cref="Starts"/>.
    /// </summary>
    public bool BeginsWithUpdate =>
        PreviousLabels is not null && Level.IsLarge && _limits is null && InitialLabels.Count == 0 && Options.Tuning.QuenchCycles > 0;

    /// <summary>The partitions that the search quenches first: the previous one, and then the initial ones.</summary>
    public IReadOnlyList<int[]> Starts => PreviousLabels is null || BeginsWithUpdate ? InitialLabels : [PreviousLabels, .. InitialLabels];

    /// <summary>Whether all nodes together obey the limits and the fixed groups.</summary>
    public bool AllowsOneCommunity { get; }

    public Model Model { get; }

    /// <summary>Converts between the user's labels and the level's.</summary>
    public Reduction Reduction { get; }

    /// <summary>What the search works on.</summary>
    public Level Level => Reduction.Level;

    /// <summary>The number of labels in a <see cref="Partition"/>.</summary>
    public int Size => Level.Count;

    /// <summary>Whether the level is so small that a trial takes milliseconds.</summary>
    public bool HasShortTrials => Level.ArcCount <= ShortTrialArcs;

    /// <summary>Qualities that differ by no more than this are equal.</summary>
    public double Tolerance { get; }

    /// <summary>
    /// The unit of heat for <see cref="Mover{TObjective}.Heat"/>. At this heat, a node with one average link has that
    /// link's weight as its temperature.
    /// </summary>
    public double HeatUnit { get; }

    /// <summary>How many communities and drafts an objective needs totals for.</summary>
    private int Capacity => Size + (Level.IsLarge ? Drafts.Count : 0);

    public static Problem Create(Graph graph, SearchOptions options)
    {
        Preconditions.Check(graph, options);
        return new Problem(graph, options);
    }

    /// <summary>
    /// Skips the checks, for a part of a graph that has passed them with similar options. They would take longer than
    /// the part's search.
    /// </summary>
    public static Problem CreateUnchecked(Graph graph, SearchOptions options) => new(graph, options);

    /// <summary>The same prepared graph without the initial partitions, for options that differ only in how the search proceeds.</summary>
    public Problem ForAnotherSearch(SearchOptions options)
    {
        var problem = (Problem)MemberwiseClone();
        problem.Options = options;
        problem.InitialLabels = [];
        return problem;
    }

    /// <summary>A quality in the units of the score. The inertia is still in it.</summary>
    public double Score(double quality) => Model.Score(quality + Reduction.WholeQuality);

    /// <summary>The plain objective, without the inertia.</summary>
    public double Score(Partition partition) => Score(partition.Quality + Model.Price * Moved(partition));

    /// <summary>How many nodes the partition pays the inertia's price for.</summary>
    public int Moved(Partition partition)
    {
        if (Level.Anchors is null)
        {
            return 0;
        }

        // The best partition is asked about again and again.
        if (_lastCounted is not { } counted || counted.Partition != partition)
        {
            var labels = new int[Size];
            partition.CopyTo(labels);
            _lastCounted = counted = new MovedNodes(partition, Level.Anchors.Moved(labels, partition.Count));
        }

        return counted.Count;
    }

    public TrialRunner CreateRunner() => Model.Use(this, Capacity);

    /// <summary>One thread's price for breaking the limits, or null where there are none.</summary>
    public LimitPenalty? CreatePenalty() => _limits is null ? null : new LimitPenalty(_limits, Math.Max(1, HeatUnit * HeatUnit), 2 * Model.Range);

    TrialRunner IObjectiveUser<TrialRunner>.With<TObjective>(TObjective objective) => CreatePenalty() is { } penalty
        ? new TrialRunner<Limited<TObjective>>(this, new Limited<TObjective>(objective, Capacity, penalty), penalty)
        : new TrialRunner<TObjective>(this, objective, null);

    private sealed record MovedNodes(Partition Partition, int Count);
}
