using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>Sets <see cref="MapEquation"/> up with a graph's flows in fixed point.</summary>
internal sealed class MapModel : Model
{
    private const int LargestTable = 1 << 18;

    private readonly bool _directed;
    private readonly double[] _table;
    private readonly long _totalFlow;

    // Σ f(flow) over the nodes: the part of the code length that no partition changes.
    private readonly double _nodeInformation;

    public MapModel(Graph graph)
    {
        _directed = graph.IsDirected;
        var flows = _directed && graph.EdgeCount > 0 ? Flows.OfDirected(graph) : null;
        var weights = flows is null ? WholeWeights.Of(graph) : WholeWeights.Of(flows);
        new Rounding(graph, graph, flows ?? graph.Weights, weights).CheckMap();
        Items = Levels.Of(graph, weights.Values);

        // Only the flows of an unweighted, undirected graph are small numbers.
        _table = new double[weights.Values is null ? Math.Min(LargestTable, 4 * weights.Total + 1) : 1];
        for (var flow = 1; flow < _table.Length; flow++)
        {
            _table[flow] = flow * PortableMath.Log(flow);
        }

        foreach (ref var mass in Items.Masses.AsSpan(0, Items.Count))
        {
            if (!_directed)
            {
                // Out counts a loop twice, as it does any inner edge. The walker takes it only once.
                mass.Out += mass.In;
                mass.In = mass.Out - mass.Inner;
            }

            _totalFlow += mass.In;
            _nodeInformation += MapEquation.Information(mass.In, _table);
        }
    }

    public override Level Items { get; }

    /// <summary>A link holds the flow both ways in a directed graph, and each way in an undirected one, where it therefore counts twice.</summary>
    public int Ways => _directed ? 1 : 2;

    public override bool WholeIsOutOfReach => true;

    // No code is longer than 64 bits a step.
    public override double Range => 64.0 * Math.Max(1, _totalFlow);

    public override double Score(double quality) => (-quality - _nodeInformation) / (Math.Max(1, _totalFlow) * PortableMath.Ln2);

    public override TResult Use<TResult>(IObjectiveUser<TResult> user, int capacity) => user.With(CreateEquation(capacity));

    public MapEquation CreateEquation(int capacity) => new(capacity, _directed, _table, Math.ScaleB(Math.Max(1, _totalFlow), -41));

    /// <summary>As <see cref="MapEquation.Information"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Information(long flow) => MapEquation.Information(flow, _table);

    /// <summary>The flow that leaves a group of nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ExitOf(Mass mass) => mass.Out - Ways * mass.Inner;

    /// <summary>The flow that enters a group of nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EntryOf(Mass mass) => _directed ? mass.In - mass.Inner : ExitOf(mass);
}
