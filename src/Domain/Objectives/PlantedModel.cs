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

    public override double Score(double quality) => (_fixedLength - quality) * LogFactorials.Unit / PortableMath.Ln2;

    public override TResult Use<TResult>(IObjectiveUser<TResult> user, int capacity) =>
        user.With(new PlantedPartition(capacity, Items.Count, _edges, _logs, Math.ScaleB(Range, -48)));
}
