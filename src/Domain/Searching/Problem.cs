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
    private readonly Model _model;
    private readonly Reduction _reduction;
    private readonly SizeLimits? _limits;

    private Problem(Graph graph, SearchOptions options)
    {
        (Graph, Options) = (graph, options);
        (InitialLabels, FixedLabels) = (options.InitialOf(graph), options.FixedOf(graph));
        _limits = Feasibility.LimitsOf(graph, options, FixedLabels);
        _model = options.Criterion.CreateModel(graph);
        _model.Items.Sizes = _limits is null ? null : [.. Enumerable.Repeat(1, graph.NodeCount)];

        // Under limits, a node may not fit where it would do best, or may be needed elsewhere.
        _reduction = new Reduction(_model, FixedLabels, options.Tuning.MergeLeaves && _limits is null);
        Tolerance = _model.Use(new ToleranceReader(), 0);
        HeatUnit = Math.Sqrt(Level.MeanWeight(below: _model.DominantWeight / 2));
    }

    public Graph Graph { get; }

    public SearchOptions Options { get; private set; }

    public IReadOnlyList<int[]> InitialLabels { get; private set; }

    public int[]? FixedLabels { get; }

    public Model Model => _model;

    public Level Level => _reduction.Level;

    /// <summary>The number of labels in a <see cref="Partition"/>.</summary>
    public int Size => Level.Count;

    /// <summary>Qualities that differ by no more than this are equal.</summary>
    public double Tolerance { get; }

    /// <summary>What a heat of 1 is for <see cref="Mover{TObjective}.Heat"/>: a node with one average link then has that link's weight as its temperature.</summary>
    public double HeatUnit { get; }

    public static Problem Create(Graph graph, SearchOptions options)
    {
        OptionCatalog.Validate(options);
        CheckProvable(graph, options);
        return graph.NodeCount < Arc.MaxNodes && graph.EdgeCount < Array.MaxLength / 2
            ? new Problem(graph, options)
            : throw new InputException($"The search takes fewer than {Arc.MaxNodes:N0} nodes and {Array.MaxLength / 2:N0} edges.");
    }

    /// <summary>Refuses what <see cref="Create"/> would, without the cost of preparing the graph.</summary>
    public static void Check(Graph graph, SearchOptions options)
    {
        OptionCatalog.Validate(options);
        options.Criterion.Check(graph);
        CheckProvable(graph, options);
        Feasibility.LimitsOf(graph, options, options.FixedOf(graph));
    }

    public static void CheckProvable(Graph graph, SearchOptions options)
    {
        if (options.Prove is not null && graph.Kind == GraphKind.Layered)
        {
            throw new InputException($"There is no bound for a graph with layers: leave {Mention.Of("prove")} out.");
        }
    }

    /// <summary>Roughly what a search adds to the memory that the graph itself takes.</summary>
    public static long EstimateBytes(Graph graph, SearchOptions options, int workers)
    {
        var (items, arcs) = options.Definition.SizeOf(graph, options.Criterion);
        var tuning = options.Tuning;
        var partitions = 2L * tuning.Capacity + tuning.Newcomers + (tuning.Overlap ? tuning.Width : 2L * workers);

        // A quick search of a large graph is one trial, however many threads share it.
        if (options.Effort == SearchEffort.Quick && tuning is { Overlap: true, Cycles: 0 } && arcs > Heuristics.LargeLevel)
        {
            (partitions, workers) = (1, 1);
        }

        var shared = 2 * (arcs * 8 + items * 40) + partitions * (items * 2 + 12L * Math.Min(items, tuning.DistanceSample == 0 ? items : tuning.DistanceSample));
        return shared + workers * (arcs * 24 + items * 240);
    }

    /// <summary>The same prepared graph without the initial partitions, for options that differ only in how the search proceeds.</summary>
    public Problem ForAnotherSearch(SearchOptions options)
    {
        var problem = (Problem)MemberwiseClone();
        problem.Options = options;
        problem.InitialLabels = [];
        return problem;
    }

    public TrialRunner CreateRunner() => _model.Use(this, Size);

    public double Score(double quality) => _model.Score(quality + _reduction.WholeQuality);

    /// <summary>With those that left the search.</summary>
    public int CommunitiesOf(Partition partition) => partition.Count + _reduction.WholeCount;

    /// <summary>One thread's price for breaking the limits, or null where there are none.</summary>
    public LimitPenalty? CreatePenalty() => _limits is null ? null : new LimitPenalty(_limits, Math.Max(1, HeatUnit * HeatUnit), 2 * _model.Range);

    /// <summary>The quality with every node of the level, or of the model's items, alone, whatever the limits say.</summary>
    public double QualityAlone(Level level) => _model.Use(new AloneReader(level), level.Count);

    /// <summary>Labels of the model's items, as labels of the level that score no less.</summary>
    public int[] Reduce(int[] labels) => _reduction.Reduce(_reduction.PartsTwins(labels) ? _model.Use(new Quencher(_model.Items, labels), labels.Length) : labels);

    /// <summary>A partition of the level, as labels of the model's items, in no particular order.</summary>
    public int[] Project(Partition partition)
    {
        var reduced = new int[Size];
        partition.CopyTo(reduced);
        return _reduction.Expand(reduced, partition.Count);
    }

    /// <summary>Each node's community (each edge's, for partition density), numbered from 0 by falling size, then by first member.</summary>
    public int[] Expand(Partition partition)
    {
        var labels = Project(partition);
        var count = new Numbering(CommunitiesOf(partition)).Compact(labels, CommunitiesOf(partition));
        var order = new long[count];
        for (var label = 0; label < count; label++)
        {
            order[label] = label;
        }

        foreach (var label in labels)
        {
            order[label] -= 1L << 32;
        }

        Array.Sort(order);
        var ranks = new int[count];
        for (var rank = 0; rank < count; rank++)
        {
            ranks[(int)order[rank]] = rank;
        }

        return Array.ConvertAll(labels, label => ranks[label]);
    }

    /// <summary>The users' initial partitions, each no worse than given unless it breaks a fixed group or a limit.</summary>
    public List<Partition> InitialPartitions()
    {
        int[][] whole = _model.WholeIsOutOfReach && FixedLabels is null && _limits is null && Graph.EdgeCount > 0 ? [new int[Size]] : [];
        var runner = InitialLabels.Count + whole.Length == 0 ? null : CreateRunner();
        return [.. InitialLabels.Select(Reduce).Concat(whole).Select(labels => runner!.Finish(labels))];
    }

    /// <summary>The answer before any trial has finished: every node alone, as far as the limits allow.</summary>
    public Partition Singletons()
    {
        var labels = new int[Size];
        Numbering.Singletons(labels);
        return _limits is null ? Partition.Of(labels, Size, double.MinValue) : CreateRunner().Finish(labels);
    }

    TrialRunner IObjectiveUser<TrialRunner>.With<TObjective>(TObjective objective) => CreatePenalty() is { } penalty
        ? new TrialRunner<Limited<TObjective>>(this, new Limited<TObjective>(objective, Size, penalty), penalty)
        : new TrialRunner<TObjective>(this, objective, null);

    /// <summary>No partition that single moves cannot improve parts twins.</summary>
    private sealed class Quencher(Level items, int[] given) : IObjectiveUser<int[]>
    {
        public int[] With<TObjective>(TObjective objective)
            where TObjective : struct, IObjective
        {
            var (bench, labels) = (new Workbench<TObjective>(objective, items.Count), Numbering.FirstMembers(given));
            bench.Mover.Load(items, labels);
            bench.Quench.SingleNode();
            return labels;
        }
    }

    private sealed class AloneReader(Level level) : IObjectiveUser<double>
    {
        public double With<TObjective>(TObjective objective)
            where TObjective : struct, IObjective
        {
            var alone = new int[level.Count];
            Numbering.Singletons(alone);
            objective.Load(level, alone);
            return objective.Quality(level, alone);
        }
    }

    private sealed class ToleranceReader : IObjectiveUser<double>
    {
        public double With<TObjective>(TObjective objective)
            where TObjective : struct, IObjective => objective.Tolerance;
    }
}
