using ModCsa.Kernel;
using ModCsa.Operators;

namespace ModCsa.Searching;

/// <summary>Runs trials of one problem, one at a time. It holds only scratch space; after an exception, make a new one.</summary>
internal abstract class TrialRunner
{
    /// <summary>The threads inside a trial, or null for a graph that is too small for them.</summary>
    public abstract Team? Team { get; }

    public abstract TrialResult Run(Trial trial, CancellationToken cancellation);

    /// <summary>
    /// Recomputes a partition's quality. If the stored quality is right, the two are equal to the last bit.
    /// </summary>
    public abstract double Quality(Partition partition);

    /// <summary>Makes a partition of labels below the problem's size, changing them.</summary>
    public abstract Partition Finish(int[] labels);

    /// <summary>As <see cref="Finish"/>, but the communities stay as they are.</summary>
    public abstract Partition Rescore(int[] labels);
}

internal sealed partial class TrialRunner<TObjective> : TrialRunner
    where TObjective : struct, IObjective
{
    private readonly Problem _problem;
    private readonly Level _level;
    private readonly Workbench<TObjective> _bench;
    private readonly LimitPenalty? _penalty;
    private readonly Groups _groups = new();
    private readonly int[] _labels;
    private readonly int[] _other;
    private CoreCrossover<TObjective>? _core;
    private Repair<TObjective>? _repair;
    private Anneal<TObjective>? _anneal;

    public TrialRunner(Problem problem, TObjective objective, LimitPenalty? penalty)
    {
        (_problem, _level, _penalty) = (problem, problem.Level, penalty);
        _bench = new Workbench<TObjective>(objective, _level.Count, penalty, _level.IsLarge && problem.Options.Tuning.QuenchCycles > 0);
        (_labels, _other) = (HugePages.Array<int>(_level.Count), HugePages.Array<int>(_level.Count));
    }

    public override Team? Team => _bench.Team;

    public override TrialResult Run(Trial trial, CancellationToken cancellation)
    {
        Array.ForEach(trial.Parents, CheckSize);
        var effort = _bench.Effort;
        (effort.Work, effort.Evaluations, effort.Cancellation) = (0, 0, cancellation);
        _bench.Random.Restart(_problem.Options.Seed, trial.Number);
        var (tuning, child) = (_problem.Options.Tuning, MakeChild(trial));
        var wanted = tuning.Overlap && !trial.IsFresh ? (long)Heuristics.WorkPerWidth * (tuning.Width - Heuristics.NarrowWidth) : 0;
        for (var repeats = 1; repeats < Heuristics.MostRepeats && effort.Work < wanted && !effort.Cancelled; repeats++)
        {
            var seed = child?.Quality > trial.Parents[0].Quality ? child : trial.Parents[0];
            child = MakeChild(trial with { Parents = [seed, .. trial.Parents[1..]], Floor = child?.Quality ?? trial.Floor }) ?? child;
        }

        return new TrialResult(trial.Number, child, effort.Work, effort.Evaluations, effort.Cancelled);
    }

    public override double Quality(Partition partition)
    {
        CheckSize(partition);
        partition.CopyTo(_labels);
        return _bench.Mover.Quality(_level, _labels);
    }

    public override Partition Finish(int[] labels) => Finish(labels, double.NegativeInfinity)!;

    public override Partition Rescore(int[] labels)
    {
        var count = _bench.Numbering.Compact(labels, labels.Length);
        return Partition.Of(labels, count, _bench.Mover.Quality(_level, labels));
    }

    /// <summary>Null when the child is below the floor or equals a parent.</summary>
    private Partition? MakeChild(Trial trial)
    {
        if (!Perturb(trial))
        {
            return null;
        }

        if (trial is AnnealTrial anneal)
        {
            (_anneal ??= new Anneal<TObjective>(_bench, _level, _problem.Options.Tuning.SplitTemperatures)).Run(anneal.Temperature);
        }
        else
        {
            Quench(trial);
        }

        // An update skips the search for disconnected pieces. The inertia's price would nearly always keep them where
        // they are.
        var child = trial.Kind == TrialKind.Update && TObjective.HasAnchors
            ? Rescore(_labels)
            : Finish(_labels, trial.Floor, LeavesFragments(trial));
        if (child is not null && IsSpurious(child))
        {
            // A fresh trial must give the bank a member, so it falls back on a single community.
            child = trial.IsFresh ? Rescore(new int[_level.Count]) : null;
        }

        if (child is not null && trial.Kind is TrialKind.FirstAnswer or TrialKind.FastFirstAnswer && FindsNoCommunities(child))
        {
            return SecondAnswer(child);
        }

        return !trial.IsFresh && Array.Exists(trial.Parents, parent => parent.Hash == child?.Hash) ? null : child;
    }

    private bool IsSpurious(Partition partition) => _problem.AllowsOneCommunity && _problem.Model.IsSpurious(_level, partition);

    private bool FindsNoCommunities(Partition answer) =>
        _problem is { Model.InfersResolution: true, AllowsOneCommunity: true } && answer.Quality <= Rescore(new int[_level.Count]).Quality;

    /// <summary>
    /// A first answer misses weak communities in two ways: heat melts them into one, or they stay cut into chance clusters.
    /// So before it says that there are none, the usual clusters and coarser ones are each quenched without heat.
    /// </summary>
    private Partition SecondAnswer(Partition first)
    {
        var clusters = new FirstClusters<TObjective>(_bench, _level);
        clusters.FormAtBestResolution(_labels, isVaried: false);
        var second = QuenchedIfBetter(first);
        clusters.FormCoarse(_labels);
        return QuenchedIfBetter(second);

        Partition QuenchedIfBetter(Partition best)
        {
            _bench.Quench.Multilevel(_level, _labels, _problem.Options.Tuning.QuenchCycles);
            return Finish(_labels, floor: best.Quality) is { } cold && !IsSpurious(cold) ? cold : best;
        }
    }

    private bool LeavesFragments(Trial trial) =>
        trial.Number == 0 && !_level.IsSmall && !TObjective.HasAnchors && _problem.Options.Tuning.QuenchCycles > 0;

    /// <summary>
    /// Splits disconnected communities unless that would lose. Under modularity and CPM, it can lose only with negative
    /// edges or limits.
    /// </summary>
    private Partition? Finish(int[] labels, double floor, bool joinsFragments = false)
    {
        var mover = _bench.Mover;
        if (Rebalanced(labels))
        {
            _bench.Quench.Multilevel(_level, labels);
            Rebalanced(labels);
        }

        var pieces = _bench.Overlay.PiecesOf(_level, labels, _other);

        // Where splits never lose, the pieces' quality is not needed until the fragments have been joined.
        var (count, quality) = (pieces, joinsFragments && TObjective.SplitsNeverLose ? (double?)null : mover.Quality(_level, _other));
        var communities = TObjective.SplitsNeverLose ? pieces : _bench.Numbering.Compact(labels, labels.Length);
        if (communities < pieces && mover.Quality(_level, labels) is var whole && whole > quality + mover.Tolerance)
        {
            (count, quality) = (communities, whole);
        }
        else
        {
            labels = _other;
        }

        if (joinsFragments && Fragments.Join(_bench, _level, labels, count) is var fewer && fewer < count)
        {
            (count, quality) = (fewer, null);
        }

        quality ??= mover.Quality(_level, labels);
        return quality < floor ? null : Partition.Of(labels, count, quality.Value);
    }

    /// <summary>Makes the labels meet the limits. Returns whether they had to be changed.</summary>
    private bool Rebalanced(int[] labels)
    {
        if (_penalty is null)
        {
            return false;
        }

        _bench.Mover.Load(_level, labels);
        if (_penalty.Excess > 0)
        {
            Rebalance.Run(_level, labels, _penalty.Limits, _bench.Random);
        }

        return _penalty.Excess > 0;
    }

    private void CheckSize(Partition partition)
    {
        if (partition.Size != _level.Count)
        {
            throw new InvalidDataException($"A partition of {partition.Size} nodes cannot belong to a problem of {_level.Count}.");
        }
    }
}
