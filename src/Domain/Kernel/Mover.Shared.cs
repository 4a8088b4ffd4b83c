namespace ModCsa.Kernel;

// Sweeps that threads can share. The nodes are dealt into batches. All of a batch choose their moves at once, from the labels
// as they were, and the moves are then made in order, each checked against the totals as they are. Neighbours seldom share a
// batch, so a choice is seldom stale. One that is counts as a little heat, and makes Gained approximate.
internal sealed partial class Mover<TObjective>
{
    private const int Stays = -2, Alone = -1;

    private Proposal[] _proposals = [];
    private int[] _waiting = [];

    // The batch in which each node last chose, and whether a move since then has given it cause to choose again.
    private byte[] _batches = [];
    private bool[] _disturbed = [];

    /// <summary>If set, settling a shared level gives up after this many sweeps, and leaves what they have not mended.</summary>
    public int? SweepLimit { get; set; }

    /// <summary>Whether the loaded level is swept in this way. That depends on the graph alone, never on the threads.</summary>
    private bool IsShared => TObjective.IsSeparable && team is not null && Level.IsShared;

    /// <summary>From every node alone: a sweep in which only those still alone move, which spares half of them, and then one of all.</summary>
    public void FormClusters()
    {
        if (!IsShared)
        {
            SettleAll();
            return;
        }

        SweepShared(AllWaiting(), 0, onlyLone: true);
        SweepShared(Level.Count, 0);
    }

    private void HeatShared(double heat) => SweepShared(AllWaiting(), heat);

    /// <summary>Sweeps the waiting nodes, then those that the moves disturb, and leaves the last few in the queue.</summary>
    private void SettleShared(int count)
    {
        var sweeps = SweepLimit ?? Heuristics.SharedSweeps;
        for (var sweep = 1; sweep <= sweeps && count > Level.Thresholds.BatchNodes && !effort.Cancelled; sweep++)
        {
            var moves = SweepShared(count, 0);
            if (sweep == SweepLimit)
            {
                return;
            }

            count = moves > Level.Count / Heuristics.MostlyMoved ? AllWaiting() : FindDisturbed(count);
        }

        foreach (var node in _waiting.AsSpan(0, count))
        {
            Enqueue(node);
        }
    }

    private int AllWaiting()
    {
        Numbering.Singletons(Scratch.Reserve(ref _waiting, Level.Count).AsSpan(0, Level.Count));
        return Level.Count;
    }

    /// <summary>Moves the queue's nodes, in ascending order, to those waiting for a shared sweep.</summary>
    private int QueueToWaiting()
    {
        var (waiting, count) = (Scratch.Reserve(ref _waiting, Level.Count + 1), 0);
        for (var node = 0; node < Level.Count; node++)
        {
            var isQueued = _margins.At(node) == Queued;
            waiting.At(count) = node;
            count += Unchecked.Bit(isQueued);
            _margins.At(node) = isQueued ? 0 : _margins.At(node);
        }

        _head = _tail = 0;
        return count;
    }

    /// <summary>Returns how many nodes moved.</summary>
    private int SweepShared(int count, double heat, bool onlyLone = false)
    {
        Scratch.Reserve(ref _proposals, count);
        Array.Clear(Scratch.Reserve(ref _batches, Level.Count), 0, Level.Count);
        Array.Clear(Scratch.Reserve(ref _disturbed, Level.Count), 0, Level.Count);
        var batches = Math.Clamp(count / Level.Thresholds.BatchNodes, Heuristics.LeastBatches, Heuristics.MostBatches);
        Span<int> firsts = stackalloc int[batches];
        Numbering.Singletons(firsts);
        random.Shuffle(firsts);
        var partSize = Level.Thresholds.PartNodes;
        var moves = 0;
        for (int batch = 0, start = 0; batch < batches && !effort.Cancelled; batch++)
        {
            // A batch takes every so many of the waiting nodes, which parts the neighbours that were numbered together.
            var (from, size, number, salt) = (start, Team.PartsOf(count - firsts[batch], batches), (byte)(batch + 1), random.Next());
            for (var index = 0; index < size; index++)
            {
                _queue.At(from + index) = _waiting.At(firsts[batch] + index * batches);
            }

            team!.Run(Team.PartsOf(size, partSize), links, (part, scratch) =>
                Propose(from + part * partSize, from + Math.Min(size, (part + 1) * partSize), heat, salt, onlyLone, scratch));
            moves += Commit(from, start += size, number, heat > 0);
        }

        return moves;
    }

    private void Propose(int start, int end, double heat, ulong salt, bool onlyLone, Links scratch)
    {
        var (level, labels, touched, noise, objective) = (Level, Labels, scratch.Touched, Gumbel.Table, _objective);
        long arcs = 0, candidates = 0;
        for (var place = start; place < end; place++)
        {
            var node = _queue.At(place);
            var from = labels.At(node);
            if (level.Pinned.At(node) || (onlyLone && _sizes.At(from) > 1))
            {
                _proposals.At(place) = new Proposal(Stays, from, 0, 0);
                continue;
            }

            LookAhead(node, scratch, _queue.AsSpan(place + 1, end - place - 1));
            var count = scratch.Gather(level, node, labels);
            arcs += level.Offsets.At(node + 1) - level.Offsets.At(node);
            candidates += count;
            var (fromLink, isAlone) = (scratch.Peek(from), _sizes.At(from) == 1);
            var stay = objective.Consider(node, from, fromLink);
            var (temperature, draw) = heat > 0 ? (Temperature(scratch, count, heat), (int)(RandomStream.Mix(salt + (ulong)node) >> 40)) : default;
            var (best, second) = (new Choice(isAlone ? from : Alone), 0.0);
            for (var index = 0; index < count; index++)
            {
                var community = touched.At(index);
                var link = scratch.Take(community);
                var gain = (community == from ? stay : objective.Gain(community, link)) + temperature * noise.At((draw + index) & (Gumbel.Length - 1));
                second = Branchless.Max(second, Branchless.Min(gain, best.Rank));
                best.Offer(community, link, gain);
            }

            var moves = best.Community != from && (heat > 0 || best.Rank > stay + objective.Tolerance);
            _margins.At(node) = heat > 0 ? 0 : (float)(best.Rank - second);
            _proposals.At(place) = new Proposal(moves ? best.Community : Stays, isAlone ? ~from : from, fromLink, best.Link);
        }

        effort.AddShared(arcs + (end - start) * Heuristics.NodeCost, candidates);
    }

    private int Commit(int start, int end, byte batch, bool isHeated)
    {
        var moves = 0;
        for (var place = start; place < end; place++)
        {
            var node = _queue.At(place);
            ref var proposal = ref _proposals.At(place);
            _batches.At(node) = batch;
            if (place + 8 < end && _proposals.At(place + 8) is { To: >= 0 and var later, From: var left })
            {
                left ^= left >> 31;
                _objective.Prefetch(left);
                Unchecked.Prefetch(ref _sizes.At(left));
                Unchecked.Prefetch(ref Labels.At(_queue.At(place + 8)));
                _objective.Prefetch(later);
                Unchecked.Prefetch(ref _sizes.At(later));
                Unchecked.Prefetch(ref Level.Masses.At(_queue.At(place + 8)));
            }

            if (proposal.To == Stays)
            {
                continue;
            }

            // The links are stale for certain if the community chosen has gone, or if the node has gained or lost all company.
            var (from, isAlone) = (Labels.At(node), _sizes.At(Labels.At(node)) == 1);
            var isStale = isAlone != proposal.From < 0 || (proposal.To >= 0 && _sizes.At(proposal.To) == 0);
            _objective.Remove(node, from, proposal.FromLink);
            var gain = (proposal.To < 0 ? 0 : _objective.Gain(proposal.To, proposal.ToLink)) - (isAlone ? 0 : _objective.Gain(from, proposal.FromLink));
            if (isStale || (!isHeated && gain <= _objective.Tolerance))
            {
                _objective.Add(node, from, proposal.FromLink);
                (proposal.To, _disturbed.At(node)) = (Stays, true);
                continue;
            }

            (proposal.From, Gained) = (from, Gained + gain);
            Place(node, from, proposal.To < 0 ? EmptyCommunity : proposal.To, proposal.ToLink);
            Moved?[node] = true;
            moves++;
        }

        return moves;
    }

    /// <summary>Lists the nodes that a neighbour's move may have swayed after they chose, and returns how many.</summary>
    private int FindDisturbed(int swept)
    {
        if (effort.Cancelled)
        {
            return 0;
        }

        team!.RunStretches(swept, MarkDisturbed);
        var (waiting, count) = (Scratch.Reserve(ref _waiting, Level.Count + 1), 0);
        for (var node = 0; node < Level.Count; node++)
        {
            waiting.At(count) = node;
            count += Unchecked.Bit(_disturbed.At(node));
        }

        return count;
    }

    private void MarkDisturbed(int start, int end)
    {
        var (level, labels, margins, arcs) = (Level, Labels, _margins, 0L);
        for (var place = start; place < end; place++)
        {
            if (_proposals.At(place).To == Stays)
            {
                continue;
            }

            var node = _queue.At(place);
            Lookahead.FetchNeighbours(level, node, labels);
            Lookahead.FetchNeighbours(level, node, margins);
            var (from, to, batch) = (_proposals.At(place).From, labels.At(node), _batches.At(node));
            foreach (var arc in level.ArcsOf(node))
            {
                // Margins cannot be drawn down by several threads in a fixed order, so each move counts twice instead.
                if (2 * Disturbance(arc, labels.At(arc.Target), from, to) > margins.At(arc.Target) && _batches.At(arc.Target) <= batch)
                {
                    _disturbed.At(arc.Target) = true;
                }
            }

            arcs += level.ArcsOf(node).Length;
        }

        effort.AddShared(arcs, 0);
    }

    /// <summary>A node's chosen community, its own (complemented if it was alone there), and its links to both.</summary>
    private record struct Proposal(int To, int From, long FromLink, long ToLink);
}
