using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Searching;

/// <summary>
/// The schedule of Mod-CSA. An iteration makes trials from seeds not yet used and lowers D_cut. When no seed is left
/// the round is deadlocked, and another starts; after the last, fresh partitions expand the bank for a new cycle.
/// </summary>
internal sealed class ConformationalSpaceAnnealing : ISchedule
{
    private readonly Problem _problem;
    private readonly Tuning _tuning;
    private readonly Bank _bank;
    private readonly RandomStream _random = new(0, 0);
    private readonly Queue<Trial> _planned = new();

    // D_cut as a share of D_avg.
    private double _cut;
    private int _round = 1;

    // The number of the first trial after the last unused seed's: a deadlock is certain once all before it are absorbed.
    private long _horizon;

    public ConformationalSpaceAnnealing(Problem problem, IEnumerable<Partition> initial)
    {
        (_problem, _tuning) = (problem, problem.Options.Tuning);
        _bank = new Bank(new Distances(problem.Size, _tuning.Distance, _tuning.DistanceSample), problem.Tolerance);
        foreach (var partition in initial)
        {
            PlanFresh(_planned.Count, [partition]);
        }

        Expand(0, _tuning.BankSize);
    }

    public double DCut => _cut * _bank.DAvg;

    public int Cycle { get; private set; }

    public IEnumerable<Partition> Partitions => _bank.Members.Select(member => member.Partition);

    public bool HasConverged(Tally tally) =>
        (_tuning.Cycles > 0 && Cycle > _tuning.Cycles)
        || (_tuning.Patience > 0 && Cycle > tally.CycleOfBest + _tuning.Patience)
        || (_tuning.WorkLimit > 0 && tally.Work >= _tuning.WorkLimit && tally.Trials >= 4 * _tuning.BankSize);

    public Trial? Next(long number, Tally tally)
    {
        if (_planned.Count == 0 && (_tuning.Overlap || number == tally.Trials))
        {
            _random.Restart(_problem.Options.Seed, ~number);
            Plan(number, tally);
        }

        return _planned.TryDequeue(out var trial) ? trial : null;
    }

    public void Absorb(Trial trial, TrialResult result, Tally tally)
    {
        if (result.Partition is not { } partition)
        {
            return;
        }

        if (trial.Kind == TrialKind.Fresh)
        {
            _bank.Add(partition, _tuning.BankLimit);
        }
        else
        {
            _bank.Update(partition, DCut);
        }
    }

    public void Save(StateWriter writer)
    {
        writer.Write(Cycle);
        writer.Write(_round);
        writer.Write(_cut);
        writer.Write(_horizon);
        _bank.Save(writer);
        writer.WriteAll(_planned);
    }

    public void Load(StateReader reader)
    {
        (Cycle, _round, _cut, _horizon) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadInt64());
        _bank.Load(reader);
        _planned.Clear();
        foreach (var trial in reader.ReadTrials())
        {
            _planned.Enqueue(trial);
        }
    }

    private void Plan(long number, Tally tally)
    {
        var members = _bank.Members;
        if (members.Count < 2)
        {
            PlanFresh(number, []);
            return;
        }

        var unused = members.FindAll(member => !member.Used);
        if (unused.Count == 0)
        {
            if (tally.Trials < _horizon)
            {
                // Results still out may end the deadlock. A used seed keeps the workers busy meanwhile.
                PlanSeed(number, members[_random.Below(members.Count)]);
                return;
            }

            members.ForEach(member => member.Used = false);
            if (++_round > _tuning.Rounds)
            {
                Expand(number, _tuning.Expansion);
                return;
            }

            unused.AddRange(members);
        }

        for (var seeds = Math.Min(_tuning.Seeds, unused.Count); seeds > 0; seeds--)
        {
            var seed = unused[_random.Below(unused.Count)];
            unused.Remove(seed);
            seed.Used = true;
            PlanSeed(number + _planned.Count, seed);
        }

        _horizon = number + _planned.Count;
        _cut = Math.Max(_tuning.DCutEnd, _cut * _tuning.DCutRatio);
    }

    private void Expand(long number, int partitions)
    {
        (Cycle, _round, _cut) = (Cycle + 1, 1, _tuning.DCutStart);
        for (; partitions > 0; partitions--)
        {
            PlanFresh(number + _planned.Count, []);
        }

        _horizon = number + _planned.Count;
    }

    private void PlanFresh(long number, Partition[] start) =>
        _planned.Enqueue(new Trial(number, number, TrialKind.Fresh, start, double.MinValue, 0) { EndsBatch = true });

    private void PlanSeed(long batch, Member seed)
    {
        var floor = _bank.Worst.Partition.Quality;
        var count = _tuning.CoreCrossovers + _tuning.Crossovers + _tuning.Mutations;
        for (var index = 0; index < count; index++)
        {
            var (kind, donors) = index < _tuning.CoreCrossovers ? (TrialKind.CoreCrossover, 1 + _random.Below(_tuning.Donors))
                : index < count - _tuning.Mutations ? (TrialKind.Crossover, 1)
                : (TrialKind.Mutation, 0);
            var parents = new Partition[1 + donors];
            parents[0] = seed.Partition;
            for (var donor = 1; donor <= donors; donor++)
            {
                parents[donor] = DonorFor(seed);
            }

            _planned.Enqueue(new Trial(batch + index, batch, kind, parents, floor, 0) { EndsBatch = index == count - 1 });
        }
    }

    private Partition DonorFor(Member seed)
    {
        var source = _random.Chance(_tuning.FirstBankShare) ? _bank.FirstBank : _bank.Members;
        var index = _random.Below(source.Count);
        return source[source[index] == seed ? (index + 1 + _random.Below(source.Count - 1)) % source.Count : index].Partition;
    }
}
