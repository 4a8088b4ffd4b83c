using ModCsa.Kernel;
using ModCsa.Operators;

namespace ModCsa.Searching;

// The labels that each kind of trial starts from.
internal sealed partial class TrialRunner<TObjective>
{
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
            // The fast first answer loads its own singletons.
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

    /// <summary>
    /// Under inertia, the best partitions lie near the previous one. So every second fresh partition starts from a
    /// random part of the previous one, and is quenched without heat.
    /// </summary>
    private static bool StartsNearPrevious(Trial trial) =>
        TObjective.HasAnchors && trial.Kind is TrialKind.Founder or TrialKind.Newcomer && trial.Number % 2 == 0;

    private void LoadItems(int[] itemLabels)
    {
        _problem.Reduction.Reduce(itemLabels).CopyTo(_labels, 0);
        _bench.Mover.Load(_level, _labels);
    }

    /// <summary>
    /// Forms <see cref="FirstClusters{TObjective}"/> if the quality has terms that depend on the whole partition. Any
    /// other quality is quenched from singletons.
    /// </summary>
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
}
