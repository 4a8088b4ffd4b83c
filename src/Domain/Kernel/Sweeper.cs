using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// Sweeps of a large level that any number of threads share, with one outcome.
/// <para>
/// The nodes are cut into blocks, which are dealt into rounds. In a round, each block visits its nodes on its own, and moves them only
/// in private: it drafts a copy of the totals of each community that it changes, and keeps its nodes' new labels apart. So a block sees
/// its own moves at once, and those of other blocks when the round ends. Nothing that it reads is written meanwhile, which is why the
/// threads cannot matter. When the round ends, its moves are made, and the neighbours that they disturb become due for another visit.
/// </para>
/// <para>
/// Two neighbours seldom share a round, so a choice is seldom stale. Where totals are plain sums, the threads add the moves up together,
/// and a stale one counts as a little heat. Under any other objective, one thread weighs each move again, in order, before making it.
/// </para>
/// </summary>
internal sealed partial class Sweeper<TObjective>(Links ownLinks, Effort effort, RandomStream random, Team team)
    where TObjective : struct, IObjective
{
    private const float Due = -1;

    private readonly Blocks _blocks = new();

    // How much link weight each node can lose before another community might beat its own, or Due.
    private float[] _margins = [];
    private bool[] _isOnBorder = [];

    // A round takes one block in every _rounds, starting at _firstBlock. Each of its blocks has its own place in _moves
    // and _outcomes.
    private int _rounds;
    private int _firstBlock;
    private int _roundBlocks;
    private Move[] _moves = [];
    private Outcome[] _outcomes = [];

    private TObjective _objective;
    private Level _level = new();
    private int[] _labels = [];
    private bool[]? _moved;
    private SweepRule _rule;
    private ulong _salt;

    /// <summary>
    /// For each node, whether it had an arc to another community at its last visit since the load. A node that has not
    /// been visited counts as false. A pinned node is never visited, and counts as true.
    /// </summary>
    public bool[] IsOnBorder => _isOnBorder;

    /// <summary>Works on <paramref name="labels"/> in place from now on. The nodes that <paramref name="due"/> marks are due, or all if it is null.</summary>
    public void Load(Level level, int[] labels, bool[]? due)
    {
        (_level, _labels) = (level, labels);
        _blocks.Cut(level);
        var (margins, isOnBorder) = (Scratch.Reserve(ref _margins, level.Count), Scratch.Reserve(ref _isOnBorder, level.Count));
        team.RunStretches(level.Count, (first, end) =>
        {
            Array.Copy(level.Pinned, first, isOnBorder, first, end - first);
            if (due is null)
            {
                Scratch.Fill(margins.AsSpan(first..end), Due);
                return;
            }

            for (var node = first; node < end; node++)
            {
                margins.At(node) = Due * Unchecked.Bit(due.At(node));
            }
        });
    }

    public bool IsDue(int node) => _margins.At(node) == Due;

    /// <summary>
    /// Visits each node that is due. Returns how many moved, and the sum of their gains, some of which may have been
    /// stale.
    /// </summary>
    /// <param name="objective">Loaded with the labels.</param>
    /// <param name="rule">How the nodes choose.</param>
    /// <param name="moved">When given, marks each node that moves.</param>
    public (int Moves, double Gained) Sweep(ref TObjective objective, SweepRule rule, bool[]? moved)
    {
        (_objective, _rule, _moved, _salt) = (objective, rule, moved, random.Next());
        _rounds = Math.Clamp(_blocks.Count / Heuristics.BlocksPerRound, Heuristics.LeastRounds, Heuristics.MostRounds);
        Span<int> firstBlocks = stackalloc int[_rounds];
        Numbering.Singletons(firstBlocks);
        random.Shuffle(firstBlocks);

        var perRound = Team.PartsOf(_blocks.Count, _rounds);
        Scratch.Reserve(ref _moves, perRound * Blocks.MostNodes);
        Scratch.Reserve(ref _outcomes, perRound);
        var (moves, gained) = (0, 0.0);
        for (var round = 0; round < _rounds && !effort.Cancelled; round++)
        {
            _firstBlock = firstBlocks[round];
            _roundBlocks = Team.PartsOf(_blocks.Count - _firstBlock, _rounds);
            RunRound();
            foreach (var outcome in _outcomes.AsSpan(0, _roundBlocks))
            {
                moves += outcome.Moves;
                gained += outcome.Gained;
                effort.Work += outcome.Work;
                effort.Evaluations += outcome.Evaluations;
            }
        }

        objective = _objective;
        return (moves, gained);
    }

    private void RunRound()
    {
        team.Run(_roundBlocks, ownLinks, VisitBlock);
        var moves = 0;
        foreach (var outcome in _outcomes.AsSpan(0, _roundBlocks))
        {
            moves += outcome.Moves;
        }

        if (TObjective.HasAdditiveTotals && moves > Heuristics.MovesWorthSharing)
        {
            team.RunOwners(_level.Count, AddUpMoves);
        }
        else if (TObjective.HasAdditiveTotals)
        {
            AddUpMoves(..);
        }
        else
        {
            for (var block = 0; block < _roundBlocks; block++)
            {
                WeighMovesAgain(block);
            }
        }

        if (_rule.FollowsUp && moves > 0)
        {
            team.Run(_roundBlocks, MarkDisturbed);
        }
    }

    private Span<Move> MovesOf(int block) => _moves.AsSpan(block * Blocks.MostNodes, _outcomes[block].Moves);

    /// <summary>Reads all the round's moves, and changes only the labels and totals in the thread's own range. Sums are the same in any order.</summary>
    private void AddUpMoves(Range owned)
    {
        var (first, length) = owned.GetOffsetAndLength(_level.Count);
        var objective = _objective;
        Span<int> entering = stackalloc int[Blocks.MostNodes + 1];
        for (var block = 0; block < _roundBlocks; block++)
        {
            // Where neighbours have near numbers, most blocks concern one thread, and the others need not fetch their moves.
            if (_outcomes[block].Highest < first || _outcomes[block].Lowest >= first + length)
            {
                continue;
            }

            var moves = MovesOf(block);
            var count = 0;
            for (var index = 0; index < moves.Length; index++)
            {
                var (node, from, to, _) = moves[index];
                if (IsOwned(node))
                {
                    Record(node, to);
                }

                if (IsOwned(from))
                {
                    objective.Remove(node, from, 0);
                }

                entering[count] = index;
                count += Unchecked.Bit(IsOwned(to));
            }

            foreach (var index in entering[..count])
            {
                Enter(ref objective, moves[index], 0);
            }
        }

        bool IsOwned(int number) => (uint)(number - first) < (uint)length;
    }

    private void WeighMovesAgain(int block)
    {
        var moves = MovesOf(block);
        ref var outcome = ref _outcomes[block];
        (outcome.Moves, outcome.Gained) = (0, 0);
        foreach (var move in moves)
        {
            var (node, from, to, noise) = move;
            var (fromLink, toLink) = _level.LinksTo(node, _labels, from, to);
            _objective.Remove(node, from, fromLink);
            var gain = _objective.Gain(to, toLink) - _objective.Gain(from, fromLink);
            outcome.Work += _level.ArcsOf(node).Length + Heuristics.NodeCost;
            if (gain + noise > _objective.Tolerance)
            {
                Enter(ref _objective, move, toLink);
                Record(node, to);
                moves[outcome.Moves++] = move;
                outcome.Gained += gain;
            }
            else
            {
                _objective.Add(node, from, fromLink);
                _margins.At(node) = Due;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(int node, int to)
    {
        _labels.At(node) = to;
        _moved?[node] = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(ref TObjective objective, Move move, long link)
    {
        objective.Add(move.Node, move.To, link);
        if (_rule.OnlyLone)
        {
            // The cluster's label is the number of its first node. That node is no longer alone, so it is no longer
            // due.
            _margins.At(move.To) = 0;
        }
    }

    /// <summary>
    /// Makes the neighbours that a block's moves disturb due again. Threads only ever write <see cref="Due"/>, so their
    /// order does not matter.
    /// </summary>
    private void MarkDisturbed(int block)
    {
        var (level, labels, margins, work) = (_level, _labels, _margins, 0L);
        foreach (var (node, from, to, _) in MovesOf(block))
        {
            var arcs = level.ArcsOf(node);
            work += arcs.Length;
            foreach (var arc in arcs)
            {
                // Several threads could not lower a margin in a fixed order. So it stays as it is, and each move is
                // compared with half of it.
                ref var margin = ref margins.At(arc.Target);
                if ((2 * arc.Disturbance(labels.At(arc.Target), from, to) > margin) & (margin != Due))
                {
                    margin = Due;
                }
            }
        }

        _outcomes[block].Work += work;
    }

    /// <summary>A node's choice, with what heat added to its gain.</summary>
    private readonly record struct Move(int Node, int From, int To, float Noise);

    /// <summary>What a block did. Its moves name no node or community below Lowest or above Highest.</summary>
    private record struct Outcome(int Moves, int Lowest, int Highest, double Gained, long Work, long Evaluations);
}
