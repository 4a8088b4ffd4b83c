using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// Single-node moves on one level. A queue holds the nodes worth another look; each goes to the neighbouring
/// community, or the empty one, that gains most. Moves can be journalled and taken back.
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

    public Level Level { get; private set; } = new();

    public int[] Labels { get; private set; } = [];

    /// <summary>The quality gained since <see cref="Load"/> or <see cref="Begin"/>.</summary>
    public double Gained { get; private set; }

    /// <summary>When set, marks each node that moves.</summary>
    public bool[]? Moved { get; set; }

    /// <summary>For weighing a move without making it. The caller puts the node back.</summary>
    public ref TObjective Objective => ref _objective;

    public double Tolerance => _objective.Tolerance;

    public int Communities => Level.Count - _emptyCount;

    /// <summary>A label that no node has, or -1 when every node is alone.</summary>
    public int EmptyCommunity => _emptyCount == 0 ? -1 : _empty[_emptyCount - 1];

    public int SizeOf(int community) => _sizes[community];

    /// <summary>Works on <paramref name="labels"/> in place from now on. They must be below the level's count.</summary>
    public void Load(Level level, int[] labels)
    {
        (Level, Labels, Moved) = (level, labels, null);
        (_head, _tail, _emptyCount, Gained, _journalling, _distantCount) = (0, 0, 0, 0, false, -1);
        _objective.Load(level, labels);
        Array.Clear(_sizes, 0, level.Count);
        Array.Clear(_margins, 0, level.Count);
        foreach (var label in labels.AsSpan(0, level.Count))
        {
            _sizes[label]++;
        }

        for (var label = level.Count - 1; label >= 0; label--)
        {
            _empty.At(_emptyCount) = label;
            _emptyPlaces.At(label) = _emptyCount;
            _emptyCount += Unchecked.Bit(_sizes.At(label) == 0);
        }

        effort.Work += level.Count;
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
        if (IsShared && !_journalling)
        {
            _head = _tail = 0;
            SettleShared(AllWaiting());
        }
        else
        {
            NodeOrder.Shuffle(_queue.AsSpan(0, Level.Count), random);
            _margins.AsSpan(0, Level.Count).Fill(Queued);
            (_head, _tail) = (0, Level.Count);
        }

        EmptyQueue();
    }

    /// <summary>Makes improving moves until the queue is empty.</summary>
    public void Settle()
    {
        if (IsShared && !_journalling && _tail - _head > Heuristics.LeastBatches * Level.Thresholds.BatchNodes)
        {
            SettleShared(QueueToWaiting());
        }

        EmptyQueue();
    }

    private void EmptyQueue()
    {
        var (level, labels, touched) = (Level, Labels, links.Touched);
        var (tolerance, looksAhead) = (_objective.Tolerance, Lookahead.Pays(level));
        long arcs = 0, candidates = 0, visits = 0;
        while (_head != _tail)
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

            if (looksAhead)
            {
                LookAhead(node, links, _queue.AsSpan(_head, (_tail < _head ? level.Count + 1 : _tail) - _head));
            }

            var count = links.Gather(level, node, labels);
            arcs += level.Offsets.At(node + 1) - level.Offsets.At(node);
            candidates += count;
            var from = labels.At(node);
            var fromLink = links.Peek(from);
            _objective.Remove(node, from, fromLink);
            var alone = _sizes.At(from) == 1;
            var stay = alone ? 0 : _objective.Gain(from, fromLink);

            if (TObjective.MayGainUnlinked && _objective.LooksBeyondLinks)
            {
                count = TouchDistant(count, from);
            }

            // Being alone gains nothing, by definition, and is always on offer.
            var best = new Choice(-1);
            var second = 0.0;
            for (var index = 0; index < count; index++)
            {
                var community = touched.At(index);
                var link = links.Take(community);
                var gain = _objective.Gain(community, link);
                second = Branchless.Max(second, Branchless.Min(gain, best.Rank));
                best.Offer(community, link, gain);
            }

            _margins.At(node) = TObjective.IsLinear ? (float)(best.Rank - second) : 0;
            if (best.Rank > stay + tolerance)
            {
                Gained += best.Rank - stay;
                Complete(node, from, fromLink, best.Community < 0 ? EmptyCommunity : best.Community, best.Link);
            }
            else
            {
                _objective.Add(node, from, fromLink);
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

        long fromLink = 0, toLink = 0;
        var arcs = Level.ArcsOf(node);
        var labels = Labels;
        foreach (var arc in arcs)
        {
            var label = labels.At(arc.Target);
            fromLink += arc.Weight & -(long)Unchecked.Bit(label == from);
            toLink += arc.Weight & -(long)Unchecked.Bit(label == to);
        }

        _objective.Remove(node, from, fromLink);
        Gained += (_sizes[to] == 0 ? 0 : _objective.Gain(to, toLink)) - (_sizes[from] == 1 ? 0 : _objective.Gain(from, fromLink));
        Complete(node, from, fromLink, to, toLink);
        Enqueue(node);
        effort.Work += arcs.Length + Heuristics.NodeCost;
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

    private void LookAhead(int node, Links scratch, ReadOnlySpan<int> upcoming)
    {
        var labels = Labels;
        foreach (var arc in Level.ArcsOf(node))
        {
            var label = labels.At(arc.Target);
            scratch.Prefetch(label);
            _objective.Prefetch(label);
        }

        Unchecked.Prefetch(ref _sizes.At(labels.At(node)));
        Lookahead.Fetch(Level, upcoming, labels);
    }

    /// <summary>What a move takes from a neighbour's margin. One left behind loses the link and sees another community gain it; one in a third only sees the latter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Disturbance(Arc arc, int label, int from, int to) =>
        Branchless.Abs(arc.Weight) + arc.Weight * (Unchecked.Bit(label == from) - Unchecked.Bit(label == to));

    private void Complete(int node, int from, long fromLink, int to, long toLink)
    {
        if (Lookahead.Pays(Level))
        {
            Lookahead.FetchNeighbours(Level, node, _margins);
        }

        Place(node, from, to, toLink);
        if (_journalling)
        {
            _journal.Add((node, from, fromLink, toLink));
        }

        Moved?[node] = true;
        var (arcs, labels, margins, queue) = (Level.Arcs, Labels, _margins, _queue);
        var (start, end, tail, last) = (Level.Offsets.At(node), Level.Offsets.At(node + 1), _tail, Level.Count);
        for (var index = start; index < end; index++)
        {
            var arc = arcs.At(index);
            ref var margin = ref margins.At(arc.Target);
            margin -= Disturbance(arc, labels.At(arc.Target), from, to);
            if (margin < 0)
            {
                margin = Queued;
                queue.At(tail) = arc.Target;
                tail = tail == last ? 0 : tail + 1;
            }
        }

        _tail = tail;
        effort.Work += end - start;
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
