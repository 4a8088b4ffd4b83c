using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Searching;

/// <summary>
/// The schedule of Mod-CSA, which decides what the next trials are.
/// <para>
/// An iteration makes trials from seeds that are not yet used, and lowers D_cut. A round ends in a deadlock, when every
/// member has been a seed. After the last round, fresh partitions expand the bank for a new cycle. With isolation,
/// those newcomers breed only with each other for one round, so that the old members cannot draw them into the old
/// basin.
/// </para>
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

    // The number of the first trial after those of the last unused seed. A deadlock is certain only once all earlier
    // trials are absorbed.
    private long _horizon;

    // The number of the first trial whose seed is a newcomer.
    private long _firstIsolated = long.MaxValue;

    public ConformationalSpaceAnnealing(Problem problem, List<Partition> initial)
    {
        (_problem, _tuning) = (problem, problem.Options.Tuning);
        _bank = new Bank(new Distances(problem.Size, _tuning.Distance, _tuning.DistanceSample), problem.Tolerance, _tuning.Capacity);

        // The user's partitions come first. Any other start is only a safeguard, and must not delay the first answer.
        var given = Math.Min(initial.Count, problem.Starts.Count);
        initial[..given].ForEach(PlanInitial);
        Expand(0, _tuning.Founders);
        initial[given..].ForEach(PlanInitial);
        _horizon = _planned.Count;

        void PlanInitial(Partition partition) => _planned.Enqueue(new Trial(_planned.Count, TrialKind.Initial, [partition]));
    }

    public double DCut => _cut * _bank.DAvg;

    public int Cycle { get; private set; }

    /// <summary>
    /// The number of trials after which a quick search ends: the first answer, or one quench of each given partition.
    /// The paper's quench is weak, so its quick search makes the whole first bank.
    /// </summary>
    public long MostTrials => _problem.Options.Effort != SearchEffort.Quick || _tuning.Cycles > 0 ? long.MaxValue
        : _tuning.Overlap ? Math.Max(1, _problem.Starts.Count)
        : _problem.Starts.Count + _tuning.Founders;

    public IEnumerable<Partition> Partitions => _bank.Members.Concat(_bank.Newcomers).Select(member => member.Partition);

    private bool IsIsolating => _tuning.Isolate && Cycle > 1 && _round == 1;

    public bool HasConverged(Tally tally)
    {
        var factor = _problem.Options.Effort == SearchEffort.Thorough ? Heuristics.ThoroughFactor : 1.0;
        var isSpent = (_tuning.Patience > 0 && IsPatienceSpent(tally, factor)) || (_tuning.WorkLimit > 0 && tally.Work >= factor * _tuning.WorkLimit);
        return _tuning.Cycles > 0 ? Cycle > _tuning.Cycles
            : tally.Trials >= MostTrials || (isSpent && tally.Trials >= factor * Heuristics.LeastTrialsPerMember * _tuning.BankSize);
    }

    public bool IsImproving(Tally tally) => !IsPatienceSpent(tally, 1);

    public Trial? Next(long number, Tally tally)
    {
        // The first crossovers gain the most of all, but only with the whole first bank as donors.
        if (_planned.Count == 0 && ((_tuning.Overlap && tally.Trials >= _tuning.Founders) || number == tally.Trials))
        {
            _random.Restart(_problem.Options.Seed, ~number);
            Plan(number, tally);
        }

        if (!_planned.TryDequeue(out var trial))
        {
            return null;
        }

        // A large graph's first bank takes long, so its first answer is polished meanwhile.
        return number == 1 && _tuning.Overlap && _problem.Level.IsLarge && trial.Parents.Length == 0 && _bank.Members is [var first]
            ? new Trial(number, TrialKind.Polish, [first.Partition])
            : trial;
    }

    public void Absorb(Trial trial, TrialResult result, Tally tally)
    {
        var (partition, isFresh) = (result.Partition, trial.IsFresh);
        if (partition is not null && isFresh)
        {
            _bank.Add(IsIsolating ? _bank.Newcomers : _bank.Members, partition);
        }
        else if (partition is not null)
        {
            _bank.Update(GroupOf(trial.Number), partition, DCut);
        }

        // Without overlap, D_cut is lowered only when an iteration's last result has come in.
        if (!_tuning.Overlap && !isFresh && tally.Trials == _horizon)
        {
            LowerDCut();
        }
    }

    public void Save(StateWriter writer)
    {
        writer.Write(Cycle);
        writer.Write(_round);
        writer.Write(_cut);
        writer.Write(_horizon);
        writer.Write(_firstIsolated);
        _bank.Save(writer);
        writer.WriteAll(_planned);
    }

    public void Load(StateReader reader)
    {
        (Cycle, _round, _cut, _horizon) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadInt64());
        _firstIsolated = reader.ReadInt64();
        _bank.Load(reader);
        _planned.Clear();
        foreach (var trial in reader.ReadTrials())
        {
            _planned.Enqueue(trial);
        }

        // If the kernel's units have changed since the state was saved, its cycles do not count towards the end.
        Cycle = reader.IsRescaled && _tuning.Cycles > 0 ? 1 : Cycle;
    }

    /// <summary>Whether there has been no new best for as much work as the best took to find, and for as long as the graph's size calls for.</summary>
    private bool IsPatienceSpent(Tally tally, double factor)
    {
        var sweeps = (double)_tuning.Patience * Math.Max(Heuristics.LeastPatientNodes, _problem.Size) * (_problem.Options.HasSizeLimits ? Heuristics.LimitedTrialCost : 1);
        var patience = Math.Min(sweeps * _problem.Level.Sweep, _tuning.PatienceLimit * Math.Max(1, _problem.Size / 1000.0));
        return tally.Trials > 0 && tally.Work - tally.WorkToBest >= Math.Max(factor * patience, tally.WorkToBest);
    }

    private List<Member> GroupOf(long number) => IsIsolating && number >= _firstIsolated ? _bank.Newcomers : _bank.Members;

    private void Plan(long number, Tally tally)
    {
        var isSettled = tally.Trials >= _horizon;
        if (IsIsolating && isSettled)
        {
            _firstIsolated = Math.Min(_firstIsolated, number);
        }

        var group = GroupOf(number);
        if (group.Count < 2)
        {
            _planned.Enqueue(Trial.Random(number, _problem));
            return;
        }

        // While an expansion's fresh partitions are still being made, the old members' trials only keep the workers
        // busy.
        var unused = IsIsolating && group == _bank.Members ? [] : group.FindAll(member => !member.Used);
        if (unused.Count == 0 && !isSettled)
        {
            // Results still out may end the deadlock. A used seed keeps the workers busy meanwhile.
            PlanSeed(number, group, group[_random.Below(group.Count)]);
            return;
        }

        if (unused.Count == 0)
        {
            _bank.Admit();
            group = _bank.Members;
            group.ForEach(member => member.Used = false);
            if (++_round > _tuning.Rounds)
            {
                Expand(number, _tuning.Newcomers);
                return;
            }

            unused.AddRange(group);
        }

        // When too few unused members are left, used ones make up the number.
        var used = unused.Count < _tuning.Seeds ? group.FindAll(member => member.Used) : [];
        for (var seeds = Math.Min(_tuning.Seeds, group.Count); seeds > 0; seeds--)
        {
            var candidates = unused.Count > 0 ? unused : used;
            var seed = candidates[_random.Below(candidates.Count)];
            candidates.Remove(seed);
            seed.Used = true;
            PlanSeed(number + _planned.Count, group, seed);
        }

        _horizon = number + _planned.Count;
        if (_tuning.Overlap)
        {
            LowerDCut();
        }
    }

    private void LowerDCut() => _cut = Math.Max(_tuning.DCutEnd, _cut * _tuning.DCutRatio);

    private void Expand(long number, int partitions)
    {
        (Cycle, _round, _cut, _firstIsolated) = (Cycle + 1, 1, _tuning.DCutStart, long.MaxValue);
        for (; partitions > 0; partitions--)
        {
            _planned.Enqueue(Trial.Random(number + _planned.Count, _problem));
        }

        _horizon = number + _planned.Count;
    }

    private void PlanSeed(long batch, List<Member> group, Member seed)
    {
        var floor = Bank.Worst(group).Standing;
        var coresOnly = _tuning.CoreCrossovers > 0 && _problem.Size > _tuning.CoresOnlyAbove;
        var count = _tuning.CoreCrossovers + (coresOnly ? 0 : _tuning.Crossovers + _tuning.Mutations);
        for (var index = 0; index < count; index++)
        {
            var (kind, donors) = index < _tuning.CoreCrossovers ? (TrialKind.CoreCrossover, CoreDonors())
                : index < count - _tuning.Mutations ? (TrialKind.Crossover, 1)
                : (TrialKind.Mutation, 0);
            var parents = new Partition[1 + donors];
            parents[0] = seed.Partition;
            for (var donor = 1; donor <= donors; donor++)
            {
                var redraws = kind == TrialKind.CoreCrossover ? Heuristics.DonorRedraws : 0;
                do
                {
                    parents[donor] = DonorFor(group, seed);
                }
                while (redraws-- > 0 && Array.FindIndex(parents, parent => parent.Hash == parents[donor].Hash) < donor);
            }

            // Whole communities can seldom be copied within limits.
            if (kind == TrialKind.CoreCrossover && Cycle > 1 && !_problem.Options.HasSizeLimits && _random.Chance(Heuristics.AnnealedShare))
            {
                kind = TrialKind.CopyAnnealing;
            }

            _planned.Enqueue(new Trial(batch + index, kind, parents) { Batch = batch, EndsBatch = index == count - 1, Floor = floor });
        }
    }

    private int CoreDonors() => Cycle == 1 && _round == 1 ? _tuning.Donors : 1 + _random.Below(_tuning.Donors);

    private Partition DonorFor(List<Member> group, Member seed)
    {
        var source = _random.Chance(_tuning.FirstBankShare) ? _bank.FirstBank : group;
        var index = _random.Below(source.Count);
        return source[source[index] == seed ? (index + 1 + _random.Below(source.Count - 1)) % source.Count : index].Partition;
    }
}
