using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// Single-node moves on one level, which all of the search is built from.
/// <para>
/// To visit a node, the mover adds up its links to each neighbouring community, takes it out of its own, and asks the objective what
/// joining each would gain. The node goes to the best, or to an empty one if all would lose. A queue holds the nodes worth a visit. Each
/// visit leaves a margin, by which the best community won. A neighbour's move eats into that margin, and the node is queued again once it
/// is used up. So settling costs in proportion to what changes. Moves can be journalled and taken back.
/// </para>
/// <para>On a large level, whole sweeps go to a <see cref="Sweeper{TObjective}"/>, which threads share.</para>
/// </summary>
internal sealed partial class Mover<TObjective>(TObjective objective, int capacity, Links links, Effort effort, RandomStream random, Team? team)
    where TObjective : struct, IObjective
{
    private const float Queued = float.PositiveInfinity;

    private readonly int[] _sizes = HugePages.Array<int>(capacity);
    private readonly int[] _empty = HugePages.Array<int>(capacity);
    private readonly int[] _emptyPlaces = HugePages.Array<int>(capacity);
    private readonly int[] _queue = HugePages.Array<int>(capacity + 1);

    // How much link weight a node can lose before another community might beat its own.
    private readonly float[] _margins = HugePages.Array<float>(capacity);
    private readonly List<(int Node, int From, long FromLink, long ToLink)> _journal = [];
    private TObjective _objective = objective;
    private int _emptyCount;
    private int _head;
    private int _tail;
    private bool _journalling;

    // Shared sweeps need no sizes, margins or list of empty communities, so those are set up only when the queue needs them.
    private bool _areSizesCounted;

    public Level Level { get; private set; } = new();

    public int[] Labels { get; private set; } = [];

    /// <summary>The quality gained since <see cref="Load"/> or <see cref="Begin"/>.</summary>
    public double Gained { get; private set; }

    /// <summary>When set, marks each node that moves.</summary>
    public bool[]? Moved { get; set; }

    /// <summary>For weighing a move without making it. The caller puts the node back.</summary>
    public ref TObjective Objective => ref _objective;

    public double Tolerance => _objective.Tolerance;

    public int Communities => Level.Count - CountSizes()._emptyCount;

    /// <summary>A label that no node has, or -1 when every node is alone.</summary>
    public int EmptyCommunity => CountSizes()._emptyCount == 0 ? -1 : _empty[_emptyCount - 1];

    public int SizeOf(int community) => CountSizes()._sizes[community];

    /// <summary>Works on <paramref name="labels"/> in place from now on. They must be below the level's count.</summary>
    public void Load(Level level, int[] labels)
    {
        (Level, Labels) = (level, labels);
        Moved = null;
        Gained = 0;
        _head = _tail = 0;
        _journalling = false;
        _areSizesCounted = false;
        _distantCount = -1;
        RanOutOfSweeps = false;
        _objective.Load(level, labels, team);
        effort.Work += level.Count + (TObjective.HasAnchors ? level.Anchors!.Members.Entries : 0);
    }

    /// <summary>Loads the labels and computes their quality from scratch.</summary>
    public double Quality(Level level, int[] labels)
    {
        Load(level, labels);
        effort.Work += level.ArcCount / 2;
        return _objective.Quality(level, labels, team);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enqueue(int node)
    {
        CountSizes();
        if (_margins.At(node) != Queued)
        {
            _margins.At(node) = Queued;
            _queue.At(_tail) = node;
            _tail = _tail == Level.Count ? 0 : _tail + 1;
        }
    }

    /// <summary>Visits every node in random order, then those that the moves disturb.</summary>
    public void SettleAll()
    {
        if (IsShared)
        {
            _head = _tail = 0;
            LoadSweeper(due: null);
            SettleShared();
        }
        else
        {
            CountSizes();
            NodeOrder.Shuffle(_queue.AsSpan(0, Level.Count), random);
            Scratch.Fill(_margins.AsSpan(0, Level.Count), Queued);
            (_head, _tail) = (0, Level.Count);
        }

        EmptyQueue();
    }

    /// <summary>Makes improving moves until the queue is empty.</summary>
    public void Settle()
    {
        if (IsShared && _tail - _head > Level.Count / Heuristics.NodesPerQueued)
        {
            HandQueueToSweeper();
            SettleShared();
        }

        EmptyQueue();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Mover<TObjective> CountSizes()
    {
        if (!_areSizesCounted)
        {
            CountSizesAfresh();
        }

        return this;
    }

    private void CountSizesAfresh()
    {
        var (sizes, count, empties) = (_sizes, Level.Count, 0);
        Array.Clear(sizes, 0, count);
        Array.Clear(_margins, 0, count);
        foreach (var label in Labels.AsSpan(0, count))
        {
            sizes[label]++;
        }

        for (var label = count - 1; label >= 0; label--)
        {
            _empty.At(empties) = label;
            _emptyPlaces.At(label) = empties;
            empties += Unchecked.Bit(sizes.At(label) == 0);
        }

        (_emptyCount, _areSizesCounted) = (empties, true);
    }

    private void EmptyQueue()
    {
        var (level, labels) = (Level, Labels);
        long arcs = 0, candidates = 0, visits = 0;
        var mostVisits = SweepLimit * (long)level.Count ?? long.MaxValue;
        while (_head != _tail && visits < mostVisits)
        {
            var node = _queue.At(_head);
            _head = _head == level.Count ? 0 : _head + 1;
            if (level.Pinned.At(node))
            {
                continue;
            }

            if ((++visits & 1023) == 0 && effort.Cancelled)
            {
                break;
            }

            var from = labels.At(node);
            var read = links.Read(level, node, new PlainLabels(labels), from);
            arcs += level.Offsets.At(node + 1) - level.Offsets.At(node);
            candidates += read.Count + 1;
            var stay = TakeOut(node, from, read.Own);
            if (Visit.IsHeld(ref _objective, read, stay, out var margin))
            {
                _margins.At(node) = margin;
                _objective.Add(node, from, read.Own);
                continue;
            }

            links.AddUp(read.Count);
            var best = Visit.Cold(ref _objective, links, read, from, stay, Unlinked(from));
            _margins.At(node) = TObjective.IsLinear ? best.Margin : 0;
            if (best.Community == from)
            {
                _objective.Add(node, from, read.Own);
            }
            else
            {
                Gained += best.Rank - stay;
                Complete(node, from, read.Own, best.Community, best.Link);
            }
        }

        effort.Work += arcs + visits * Heuristics.NodeCost;
        effort.Evaluations += candidates;
    }

    /// <summary>Moves a node whatever that gains or loses, and queues it and the neighbours that it disturbs. A pinned node stays.</summary>
    public void Move(int node, int to)
    {
        var from = Labels[node];
        if (from == to || Level.Pinned[node])
        {
            return;
        }

        CountSizes();
        var (fromLink, toLink) = Level.LinksTo(node, Labels, from, to);
        _objective.Remove(node, from, fromLink);
        Gained += GainAmong(_sizes[to], to, toLink) - GainAmong(_sizes[from] - 1, from, fromLink);
        Complete(node, from, fromLink, to, toLink);
        Enqueue(node);
        effort.Work += Level.ArcsOf(node).Length + Heuristics.NodeCost;
        effort.Evaluations++;
    }

    /// <summary>Starts a series of moves that <see cref="Undo"/> can take back.</summary>
    public void Begin()
    {
        _journal.Clear();
        (Gained, _journalling) = (0, true);
    }

    /// <summary>Returns to the labels at <see cref="Begin"/>.</summary>
    public void Undo()
    {
        for (var index = _journal.Count - 1; index >= 0; index--)
        {
            var (node, from, fromLink, toLink) = _journal[index];
            _objective.Remove(node, Labels[node], toLink);
            Place(node, Labels[node], from, fromLink);
        }

        Begin();
    }

    /// <summary>Removes the node from its community, and returns what going back would gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TakeOut(int node, int from, long link)
    {
        _objective.Remove(node, from, link);
        return TObjective.HasAdditiveTotals ? _objective.Gain(from, link) : GainAmong(_sizes.At(from) - 1, from, link);
    }

    /// <summary>
    /// The removed node's gain in a community that has <paramref name="others"/> other members. In an empty one the
    /// gain is exactly 0, unless the node's anchor is there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double GainAmong(int others, int community, long link) => others > 0 || TObjective.HasAnchors ? _objective.Gain(community, link) : 0;

    private void Complete(int node, int from, long fromLink, int to, long toLink)
    {
        Place(node, from, to, toLink);
        if (_journalling)
        {
            _journal.Add((node, from, fromLink, toLink));
        }

        Moved?[node] = true;
        var (arcs, labels, margins, queue) = (Level.ArcsOf(node), Labels, _margins, _queue);
        var (tail, last) = (_tail, Level.Count);
        foreach (var arc in arcs)
        {
            ref var margin = ref margins.At(arc.Target);
            margin -= arc.Disturbance(labels.At(arc.Target), from, to);
            if (margin < 0)
            {
                margin = Queued;
                queue.At(tail) = arc.Target;
                tail = tail == last ? 0 : tail + 1;
            }
        }

        _tail = tail;
        effort.Work += arcs.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int node, int from, int to, long link)
    {
        _objective.Add(node, to, link);
        Labels.At(node) = to;
        if (_sizes.At(to)++ == 0)
        {
            var last = _empty.At(--_emptyCount);
            _empty.At(_emptyPlaces.At(to)) = last;
            _emptyPlaces.At(last) = _emptyPlaces.At(to);
        }

        if (--_sizes.At(from) == 0)
        {
            _emptyPlaces.At(from) = _emptyCount;
            _empty.At(_emptyCount++) = from;
        }
    }
}
