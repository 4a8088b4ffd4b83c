namespace ModCsa.Kernel;

// On a level that is large enough, the mover hands its sweeps to a Sweeper, and keeps only the last few visits for its queue.
internal sealed partial class Mover<TObjective>
{
    private Sweeper<TObjective>? _sweeper;

    /// <summary>
    /// If set, settling a shared level ends after this many sweeps, even if moves are left. Nodes are then offered only
    /// the communities that they are linked to.
    /// </summary>
    public int? SweepLimit { get; set; }

    /// <summary>Whether many nodes were still moving when a shared settling of the loaded level ended.</summary>
    public bool RanOutOfSweeps { get; private set; }

    /// <summary>
    /// Whether the loaded level goes to the sweeper. That depends on the graph alone, and never on the number of
    /// threads.
    /// </summary>
    private bool IsShared => TObjective.CanDraft && team is not null && Level.IsShared && !_journalling;

    /// <summary>After settling: the nodes that may have an arc to another community, or null for all.</summary>
    public bool[]? MayBeOnBorder => IsShared ? _sweeper!.IsOnBorder : null;

    /// <param name="due">Null for every node.</param>
    private void LoadSweeper(bool[]? due)
    {
        _sweeper ??= new Sweeper<TObjective>(links, effort, random, team!);
        _sweeper.Load(Level, Labels, due);
    }

    /// <summary>Returns how many nodes moved.</summary>
    private int SweepShared(SweepRule rule)
    {
        if (TObjective.MayGainUnlinked && SweepLimit is null && !rule.OnlyLone)
        {
            CountSizes();
            FindDistant(from: -1);
            rule = rule with { Distant = _distant.AsMemory(0, DistantOnOffer) };
        }

        var (moves, gained) = _sweeper!.Sweep(ref _objective, rule, Moved);
        Gained += gained;
        (_areSizesCounted, _distantCount) = (false, -1);
        return moves;
    }

    /// <summary>Sweeps the nodes that are due, and then those that the moves disturb.</summary>
    private void SettleShared()
    {
        var sweeps = SweepLimit ?? Heuristics.SharedSweeps;
        RanOutOfSweeps = true;
        for (var sweep = 1; sweep <= sweeps && RanOutOfSweeps && !effort.Cancelled; sweep++)
        {
            RanOutOfSweeps = SweepShared(new SweepRule { FollowsUp = sweep != SweepLimit }) > Level.Count / Heuristics.NodesPerLastMove;
        }

        for (var node = 0; node < Level.Count && SweepLimit is null; node++)
        {
            if (_sweeper!.IsDue(node))
            {
                Enqueue(node);
            }
        }
    }

    private void HandQueueToSweeper()
    {
        var isQueued = Scratch.Reserve(ref _marks, Level.Count);
        for (var node = 0; node < Level.Count; node++)
        {
            isQueued[node] = _margins[node] == Queued;
        }

        _head = _tail = 0;
        _areSizesCounted = false;
        LoadSweeper(isQueued);
    }
}
