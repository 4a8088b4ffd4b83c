using ModCsa.Kernel;
using ModCsa.Operators;

namespace ModCsa.Searching;

/// <summary>Runs trials of one problem, one at a time. It holds only scratch space; after an exception, make a new one.</summary>
internal abstract class TrialRunner
{
    /// <summary>The threads inside a trial, or null for a graph that is too small for them.</summary>
    public abstract Team? Team { get; }

    public abstract TrialResult Run(Trial trial, CancellationToken cancellation);

    /// <summary>Recomputes the quality that a partition claims. An honest claim is equal to the bit.</summary>
    public abstract double Quality(Partition partition);

    /// <summary>Makes a partition of labels below the problem's size, changing them.</summary>
    public abstract Partition Finish(int[] labels);

    /// <summary>As <see cref="Finish"/>, but the communities stay as they are.</summary>
    public abstract Partition Rescore(int[] labels);
}

internal sealed class TrialRunner<TObjective> : TrialRunner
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

        // The price nearly always holds a large graph's disconnected pieces in place, so an update does not look for them.
        var child = trial.Kind == TrialKind.Update && TObjective.HasAnchors
            ? Rescore(_labels)
            : Finish(_labels, trial.Floor, LeavesFragments(trial));
        if (child is not null && IsSpurious(child))
        {
            // A fresh trial owes the bank a member.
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

    /// <summary>Leaves the child loaded in the mover. Returns false when there is nothing new to quench.</summary>
    private bool Perturb(Trial trial)
    {
        var tuning = _problem.Options.Tuning;
        if (trial.Kind is TrialKind.CoreCrossover or TrialKind.CopyAnnealing)
        {
            _core ??= new CoreCrossover<TObjective>(_bench, _level, tuning, _problem.HeatUnit);
            var changed = _core.Cross(trial.Parents, _labels, annealsCopies: trial.Kind == TrialKind.CopyAnnealing);
            _bench.Mover.Load(_level, _labels);
            return changed;
        }

        if (trial.Kind == TrialKind.FastFirstAnswer && tuning.QuenchCycles > 0)
        {
            // It loads its own singletons.
            return true;
        }

        if (trial.Kind == TrialKind.Update)
        {
            LoadItems(_problem.PreviousLabels!);
            return true;
        }

        if (StartsNearPrevious(trial))
        {
            LoadItems(RandomPartition.Near(_problem.PreviousLabels!, _bench.Random));
            return true;
        }

        if (trial.Parents.Length == 0)
        {
            RandomPartition.Draw(_bench, _level, _labels, tuning);
            if (tuning.QuenchCycles > 0)
            {
                FormFirstClusters(trial);
            }

            return true;
        }

        var seed = trial.Parents[0];
        seed.CopyTo(_labels);
        _bench.Mover.Load(_level, _labels);
        if (trial.Kind == TrialKind.Crossover)
        {
            trial.Parents[1].CopyTo(_other);
            _groups.Load(_other, trial.Parents[1].Count);
            Copy.Crossover(_bench, _groups, _other, tuning.CopyLeast, tuning.CopyMost);
        }
        else if (trial.Kind == TrialKind.Mutation)
        {
            _groups.Load(_labels, seed.Count);
            if (_bench.Random.Chance(0.5))
            {
                Mutation.RandomMerge(_bench, _groups);
            }
            else
            {
                Mutation.RandomSplit(_bench, _groups);
            }
        }

        return true;
    }

    /// <summary>Under inertia the best partitions lie near the previous one, so every second fresh one is a cold quench of a part of it.</summary>
    private static bool StartsNearPrevious(Trial trial) =>
        TObjective.HasAnchors && trial.Kind is TrialKind.Founder or TrialKind.Newcomer && trial.Number % 2 == 0;

    private void LoadItems(int[] itemLabels)
    {
        _problem.Reduction.Reduce(itemLabels).CopyTo(_labels, 0);
        _bench.Mover.Load(_level, _labels);
    }

    /// <summary>A quality without terms in the whole partition needs none, and is quenched from singletons.</summary>
    private void FormFirstClusters(Trial trial)
    {
        var hasGlobalTerms = _problem.Model.InfersResolution || _penalty is { Limits.ForceMerges: true };
        if (!hasGlobalTerms || (trial.Kind != TrialKind.FirstAnswer && _level.Count <= Heuristics.FewNodes))
        {
            return;
        }

        var clusters = new FirstClusters<TObjective>(_bench, _level);
        if (_problem.Model.InfersResolution)
        {
            clusters.FormAtBestResolution(_labels, isVaried: trial.Kind != TrialKind.FirstAnswer);
        }
        else
        {
            clusters.Form(_labels);
        }
    }

    private void Quench(Trial trial)
    {
        var tuning = _problem.Options.Tuning;
        if (tuning.QuenchCycles == 0)
        {
            _bench.Quench.SingleNode();
            return;
        }

        var (quench, cycles) = (_bench.Quench, tuning.QuenchCycles);
        var heat = tuning.Heat * _problem.HeatUnit;
        switch (trial.Kind)
        {
            case TrialKind.FirstAnswer when _penalty is not null || !TObjective.IsLinear:
                quench.Multilevel(_level, _labels, cycles, heat, Polish.Tempered);
                break;
            case TrialKind.FirstAnswer:
                // Here heat pays only over several cycles. In one or two, it leaves nodes astray while communities merge.
                quench.Multilevel(_level, _labels, _level.IsSmall ? cycles : 1, heat: 0, _level.IsSmall ? Polish.Usual : Polish.CoarseTwice);
                break;
            case TrialKind.FastFirstAnswer:
                new FastFirstAnswer<TObjective>(_bench, _level, _penalty).Run(_labels, heat, _problem.Model.InfersResolution);
                break;
            case TrialKind.Polish:
                quench.Multilevel(_level, _labels, cycles + 1, heat * Heuristics.PolishHeat);
                break;
            case TrialKind.Update:
                new Update<TObjective>(_bench, _level).Run(_labels, _problem.Options.Seed, cycles);
                break;
            case TrialKind.Initial:
            case TrialKind.Founder or TrialKind.Newcomer when StartsNearPrevious(trial):
                quench.Multilevel(_level, _labels, cycles);
                break;
            case TrialKind.Newcomer when _penalty is null && _bench.Random.Chance(Heuristics.ColdShare):
                // Limits yield only to heat, so under them no newcomer is cold.
                quench.Multilevel(_level, _labels, cycles);
                break;
            case TrialKind.Founder or TrialKind.Newcomer:
                quench.Multilevel(_level, _labels, cycles, Varied(heat), Polish.Rough);
                break;
            default:
                QuenchChild(cycles, heat);
                break;
        }
    }

    private void QuenchChild(int cycles, double heat)
    {
        if (_bench.Random.Chance(Heuristics.ColdShare))
        {
            _bench.Quench.Multilevel(_level, _labels);
            return;
        }

        _repair ??= new Repair<TObjective>(_bench, _level.Count);
        _repair.Remember(_level, _labels);
        _bench.Quench.Multilevel(_level, _labels, cycles, Varied(heat));
        _repair.Run(_level, _labels);
    }

    private double Varied(double heat) => heat * (Heuristics.LeastHeat + _bench.Random.Fraction());

    /// <summary>Splits disconnected communities wherever that loses nothing, which under modularity and CPM is always, but for negative edges and limits.</summary>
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

    /// <summary>Makes the labels meet the limits, and returns whether they did not.</summary>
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
