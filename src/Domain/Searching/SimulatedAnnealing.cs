using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Searching;

/// <summary>
/// The schedule of the paper's baseline: one chain, and one trial per temperature. The first trial quenches a random
/// partition, and what that gains per node over singletons is the unit of temperature, whatever the objective's scale.
/// A chain that has frozen is heated again for a new cycle, if a limit keeps the run going.
/// </summary>
internal sealed class SimulatedAnnealing(Problem problem, IEnumerable<Partition> initial) : ISchedule
{
    private readonly Tuning _tuning = problem.Options.Tuning;
    private Partition? _current = initial.MaxBy(partition => partition.Quality);
    private double _unit;
    private double _temperature = problem.Options.Tuning.StartTemperature;

    // Temperatures in a row that ended at the quality with which they began.
    private int _unchanged;

    public double DCut => 0;

    public int Cycle { get; private set; } = 1;

    public IEnumerable<Partition> Partitions => _current is null ? [] : [_current];

    public bool HasConverged(Tally tally) => Cycle > 1;

    public bool IsImproving(Tally tally) => Cycle == 1;

    public Trial? Next(long number, Tally tally) =>
        number > tally.Trials ? null
        : number == 0 ? Trial.Random(number, problem)
        : new AnnealTrial(number, [_current!], _temperature * _unit);

    public void Absorb(Trial trial, TrialResult result, Tally tally)
    {
        if (trial.IsFresh)
        {
            var quenched = result.Partition ?? throw new InvalidDataException("A fresh trial came back without a partition.");
            _unit = UnitOf(quenched);
            _current ??= quenched;
            return;
        }

        var next = result.Partition ?? _current!;
        _unchanged = Math.Abs(next.Quality - _current!.Quality) <= problem.Tolerance ? _unchanged + 1 : 0;
        (_current, _temperature) = (next, _temperature * _tuning.Cooling);
        if (_temperature < _tuning.EndTemperature || _unchanged >= _tuning.FrozenTemperatures)
        {
            (Cycle, _temperature, _unchanged) = (Cycle + 1, _tuning.StartTemperature, 0);
        }
    }

    public void Save(StateWriter writer)
    {
        writer.Write(Cycle);
        writer.Write(_unit);
        writer.Write(_temperature);
        writer.Write(_unchanged);
        writer.Write(_current is not null);
        if (_current is not null)
        {
            writer.Write(_current);
        }
    }

    public void Load(StateReader reader)
    {
        (Cycle, _unit, _temperature, _unchanged) = (reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadInt32());
        _current = reader.ReadBoolean() ? reader.ReadPartition() : null;
        if (reader is { IsRescaled: true, First: { } best })
        {
            // The kernel's units have changed since the state was saved, so the chain no longer counts as converged.
            _unit = UnitOf(best);
            Cycle = 1;
        }
    }

    private double UnitOf(Partition quenched) => Math.Abs(quenched.Quality - problem.Model.QualityAlone(problem.Level)) / problem.Size;
}
