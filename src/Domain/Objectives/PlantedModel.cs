using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>Sets <see cref="PlantedPartition"/> up with a graph's degrees.</summary>
internal sealed class PlantedModel : Model
{
    private readonly int _edges;
    private readonly LogFactorials _logs;

    // ln N! + ln N − Σ ln k_i!: the part of the length that no partition changes.
    private readonly double _fixedLength;

    public PlantedModel(Graph graph)
    {
        var nodes = graph.NodeCount;
        _edges = graph.EdgeCount;
        _logs = new LogFactorials(2L * _edges + nodes);
        _fixedLength = _logs[nodes] + LogFactorials.Log(Math.Max(1, nodes));
        Items = Levels.Of(graph, weights: null);
        foreach (ref var mass in Items.Masses.AsSpan(0, nodes))
        {
            mass = new Mass(Out: mass.Out + mass.In, In: 1, Inner: 0);
            _fixedLength -= _logs[mass.Out];
        }

        // Each of the terms that can change is at most one of these.
        Range = 4 * _logs[2L * _edges + nodes + 2] + 2.0 * _edges * LogFactorials.Log(nodes + 1);
    }

    public override Level Items { get; }

    public override bool WholeIsOutOfReach => true;

    public override bool InfersResolution => true;

    public override double Range { get; }

    /// <summary>
    /// The model also saves bits by parting the hubs from the rest, even in a random graph, since degrees that are alike are cheaper to
    /// list. Those are classes of degree. Communities hold more edges than chance would, by enough to shorten the description of the edges.
    /// </summary>
    public override bool IsSpurious(Level level, Partition partition)
    {
        var labels = new int[level.Count];
        var communities = new (long Size, long Degrees)[partition.Count];
        partition.CopyTo(labels);
        for (var node = 0; node < level.Count; node++)
        {
            communities[labels[node]].Size += level.Masses[node].In;
            communities[labels[node]].Degrees += level.Masses[node].Out;
        }

        var isAssortative = 4L * _edges * level.InnerWeight(labels) > communities.Sum(community => community.Degrees * community.Degrees);

        // What is left of the length without the terms for the partition and the degrees.
        var edgesLength = -partition.Quality - LogChoose(Items.Count - 1, partition.Count - 1)
            - communities.Sum(community => LogChoose(community.Degrees + community.Size - 1, community.Degrees) - _logs[community.Size]);
        var edgesLengthInOne = _logs[2L * _edges] - _logs[_edges] - _edges * _logs[2];
        return partition.Count > 1 && !(isAssortative && edgesLength < edgesLengthInOne);
    }

    /// <summary>The same for labels of the graph's nodes, whose description takes so many bits.</summary>
    public bool IsSpurious(int[] labels, double bits)
    {
        var compact = Numbering.BySize(labels);
        var quality = _fixedLength - bits * PortableMath.Ln2 / LogFactorials.Unit;
        return IsSpurious(Items, Partition.Of(compact, compact.Max() + 1, quality));
    }

    public override double Score(double quality) => (_fixedLength - quality) * LogFactorials.Unit / PortableMath.Ln2;

    public override TResult Use<TResult>(IObjectiveUser<TResult> user, int capacity) =>
        user.With(new PlantedPartition(capacity, Items.Count, _edges, _logs, Math.ScaleB(Range, -48)));

    private double LogChoose(long all, long chosen) => _logs[all] - _logs[chosen] - _logs[all - chosen];
}
