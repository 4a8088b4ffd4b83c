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

    private Problem(Graph graph, SearchOptions options)
    {
        (Graph, Options) = (graph, options);
        _model = Model.Create(graph, options);
        _reduction = new Reduction(graph, _model, options);
        Tolerance = _model.Use(new ToleranceReader(), 0);
        HeatUnit = Math.Sqrt(Level.MeanWeight());
    }

    public Graph Graph { get; }

    public SearchOptions Options { get; }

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
        return graph.NodeCount < Arc.MaxNodes && graph.EdgeCount < Array.MaxLength / 2
            ? new Problem(graph, options)
            : throw new InputException($"The search takes fewer than {Arc.MaxNodes:N0} nodes and {Array.MaxLength / 2:N0} edges.");
    }

    /// <summary>Roughly what a search adds to the memory that the graph itself takes.</summary>
    public static long EstimateBytes(Graph graph, SearchOptions options, int workers)
    {
        var (items, arcs) = Model.SizeOf(graph, options.Objective);
        var tuning = options.Tuning;
        var partitions = 2L * tuning.Capacity + tuning.Newcomers + (tuning.Overlap ? tuning.Width : 2L * workers);
        var shared = 2 * (arcs * 8 + items * 40) + partitions * (items * 2 + 12L * Math.Min(items, tuning.DistanceSample == 0 ? items : tuning.DistanceSample));
        return shared + workers * (arcs * 24 + items * 240);
    }

    public TrialRunner CreateRunner() => _model.Use(this, Size);

    public double Score(double quality) => _model.Score(quality);

    /// <summary>Each node's community (each edge's, for partition density), numbered from 0 by falling size, then by first member.</summary>
    public int[] Expand(Partition partition)
    {
        var reduced = new int[Size];
        partition.CopyTo(reduced);
        var labels = _reduction.Expand(reduced);
        var count = new Numbering(partition.Count).Compact(labels, partition.Count);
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

    /// <summary>The users' initial partitions, each no worse than given unless it breaks a fixed group.</summary>
    public List<Partition> InitialPartitions()
    {
        int[][] whole = _model.WholeIsOutOfReach && Options.Fixed is null && Graph.EdgeCount > 0 ? [new int[Size]] : [];
        var runner = Options.Initial.Count + whole.Length == 0 ? null : CreateRunner();
        return [.. Options.Initial.Select(_reduction.Reduce).Concat(whole).Select(labels => runner!.Finish(labels))];
    }

    /// <summary>The answer before any trial has finished.</summary>
    public Partition Singletons()
    {
        var labels = new int[Size];
        Numbering.Singletons(labels);
        return Partition.Of(labels, Size, double.MinValue);
    }

    TrialRunner IObjectiveUser<TrialRunner>.With<TObjective>(TObjective objective) => new TrialRunner<TObjective>(this, objective);

    private sealed class ToleranceReader : IObjectiveUser<double>
    {
        public double With<TObjective>(TObjective objective)
            where TObjective : struct, IObjective => objective.Tolerance;
    }
}
