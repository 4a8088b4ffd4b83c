using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>
/// The two-level map equation. With f(x) = x·ln x, the code length is, but for a constant and a factor,
/// f(Σ enter_c) + Σ [f(exit_c + flow_c) − f(exit_c) − f(enter_c)]. Quality is its negative.
/// </summary>
/// <remarks>
/// A mass's In is its flow. In a directed graph a link is the flow both ways, so exit = Out − Inner and
/// enter = In − Inner. In an undirected one it is the flow each way, so both are Out − 2·Inner.
/// </remarks>
internal struct MapEquation(int capacity, bool directed, double[] table, double tolerance) : IObjective
{
    private readonly Module[] _modules = new Module[capacity];
    private readonly int _ways = directed ? 1 : 2;
    private Mass[] _masses = [];

    // The flow into all modules. Between Remove and Add, the removed node is a module of its own.
    private long _entering;
    private Module _node;
    private double _lengthAlone;

    // Most nodes go back where they came from, which then takes no logarithm.
    private int _home;
    private Module _homeBefore;
    private double _homeGain;

    public static bool IsLinear => false;

    public static bool CanDraft => true;

    public static bool HasAdditiveTotals => false;

    public static bool SplitsNeverLose => false;

    public static bool MayGainUnlinked => false;

    public static bool HasAnchors => false;

    public readonly bool LooksBeyondLinks => false;

    public readonly int AnchoredElsewhere => -1;

    public bool WeighsClusters { get; set; }

    public readonly double Tolerance => tolerance;

    /// <summary>The exit flow of the module that is being divided, which is a further word beside its submodules' entries. It is 0 for a whole graph.</summary>
    public long OuterExit { get; set; }

    /// <summary>x·ln x, which the table holds for small flows, and at least for 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Information(long flow, double[] table) =>
        (ulong)flow < (ulong)table.Length ? table.At((int)flow) : flow * PortableMath.Log(flow);

    public void Load(Level level, int[] labels, Team? team)
    {
        (_masses, _entering) = (level.Masses, OuterExit);
        Array.Clear(_modules, 0, level.Count);
        for (var node = 0; node < level.Count; node++)
        {
            var (label, link) = (labels[node], 0L);
            foreach (var arc in level.ArcsOf(node))
            {
                link += arc.Weight & -(long)Unchecked.Bit((arc.Target < node) & (labels.At(arc.Target) == label));
            }

            _modules[label] = Joined(_modules[label], Alone(node), link);
        }

        foreach (ref var module in _modules.AsSpan(0, level.Count))
        {
            _entering += module.Enter;
            module.Length = LengthOf(module);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int node, int community, long link)
    {
        ref var module = ref _modules.At(community);
        (_home, _homeBefore, _node) = (community, module, Alone(node));
        var lengthBefore = Information(_entering, table) + module.Length;
        var crossing = _ways * link;
        module = new Module(module.Exit - _node.Exit + crossing, module.Enter - _node.Enter + crossing, module.Flow - _node.Flow);
        module.Length = LengthOf(module);
        _entering += crossing;
        _lengthAlone = Information(_entering, table) + LengthOf(_node);
        _homeGain = _lengthAlone + module.Length - lengthBefore;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Gain(int community, long link)
    {
        ref var module = ref _modules.At(community);
        return community == _home
            ? _homeGain
            : _lengthAlone + module.Length - (Information(_entering - _ways * link, table) + LengthOf(Joined(module, _node, link)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, int community, long link)
    {
        ref var module = ref _modules.At(community);
        _entering -= _ways * link;
        if (community == _home)
        {
            module = _homeBefore;
        }
        else
        {
            module = Joined(module, _node, link);
            module.Length = LengthOf(module);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Copy(int community, int draft) => _modules.At(draft) = _modules.At(community);

    public readonly void Prefetch(int community) => Unchecked.Prefetch(ref _modules.At(community));

    public readonly double MostGain(long link) => double.PositiveInfinity;

    public readonly double Attraction(int community) => 0;

    public readonly double Quality(Level level, int[] labels, Team? team)
    {
        var length = 0.0;
        foreach (ref var module in _modules.AsSpan(0, level.Count))
        {
            length += module.Length;
        }

        return -(length + Information(_entering, table));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Module Alone(int node)
    {
        ref var mass = ref _masses.At(node);
        var exit = mass.Out - _ways * mass.Inner;
        return new Module(exit, directed ? mass.In - mass.Inner : exit, mass.In);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Module Joined(in Module first, in Module second, long link) =>
        new(first.Exit + second.Exit - _ways * link, first.Enter + second.Enter - _ways * link, first.Flow + second.Flow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double LengthOf(in Module module)
    {
        var exit = Information(module.Exit, table);
        return Information(module.Exit + module.Flow, table) - exit - (directed ? Information(module.Enter, table) : exit);
    }

    /// <summary>A community's flows, and its term of the code length.</summary>
    private record struct Module(long Exit, long Enter, long Flow, double Length = 0);
}
