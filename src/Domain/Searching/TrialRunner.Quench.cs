using ModCsa.Kernel;
using ModCsa.Operators;

namespace ModCsa.Searching;

// The quench that each kind of trial gets.
internal sealed partial class TrialRunner<TObjective>
{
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
                // Under limits every newcomer is heated, because only a heated quench starts at a low price for
                // breaking them.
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
}
