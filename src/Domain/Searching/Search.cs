using System.Buffers.Binary;
using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>
/// The search as a pure state machine: it issues trials and absorbs their results strictly in trial order, and
/// reads no clock. Its course therefore depends on the problem alone, and limits only say where it is cut.
/// </summary>
internal sealed class Search
{
    /// <summary>The least time that a first trial gets, however little is left of the limit.</summary>
    public static readonly TimeSpan LeastAllowance = TimeSpan.FromSeconds(1);

    private readonly ISchedule _schedule;
    private readonly Queue<Trial> _inFlight = new();
    private readonly Dictionary<long, TrialResult> _early = [];
    private long _taken;
    private Partition? _best;
    private Partition? _interrupted;
    private Partition? _offered;
    private bool _targetReached;

    private Search(Problem problem, List<Partition> initial)
    {
        Problem = problem;
        _schedule = problem.Options.Method == Method.Sa ? new SimulatedAnnealing(problem, initial) : new ConformationalSpaceAnnealing(problem, initial);
        _best = initial.MaxBy(partition => partition.Quality);
    }

    public Problem Problem { get; }

    public Tally Tally { get; private set; }

    /// <summary>Whether it was loaded from a state that was saved in other units of the kernel.</summary>
    public bool IsRescaled { get; private set; }

    /// <summary>Told of each new best in trial order, so the series is the same however the results arrive.</summary>
    public Action<Partition, Tally>? Improved { get; set; }

    /// <summary>Null until there is a first result. An interrupted trial's partition counts only while no trial has finished.</summary>
    public Partition? Best => _best is null || (Tally.Trials == 0 && _interrupted?.Quality > _best.Quality) ? _interrupted : _best;

    /// <summary>Whether the partition from <see cref="Offer"/> is better than any that the search has found.</summary>
    public bool ShowsOffered => _offered is not null && !(Best?.Quality >= _offered.Quality);

    /// <summary>Best first.</summary>
    public IReadOnlyList<Partition> Bank => [.. _schedule.Partitions.OrderByDescending(partition => partition.Quality)];

    /// <summary>Why the search is over, as far as it can know without a clock.</summary>
    public StopReason? Finished => Problem.Options switch
    {
        _ when Problem.Graph.EdgeCount == 0 => StopReason.NoEdges,
        _ when _targetReached => StopReason.Target,
        { MaxTrials: { } limit } when Tally.Trials >= limit => StopReason.MaxTrials,
        { TimeLimit: null, MaxTrials: null } or { Effort: not null } when _schedule.HasConverged(Tally) => StopReason.Converged,
        _ => null,
    };

    public static Search Start(Problem problem) => new Search(problem, StartingPoints.Initial(problem)).Ready();

    /// <exception cref="InvalidDataException">The state is damaged, from a later release, or of another problem.</exception>
    public static Search Load(Problem problem, byte[] state)
    {
        try
        {
            using var reader = new StateReader(state, problem);
            var search = new Search(problem, [])
            {
                Tally = new Tally(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt32()),
                _best = reader.ReadBoolean() ? reader.ReadPartition() : null,
                _interrupted = reader.ReadBoolean() ? reader.ReadPartition() : null,
            };

            // A temperature is in the kernel's units, so it is not saved. The schedule issues the same trial again.
            foreach (var trial in reader.ReadTrials().Where(trial => trial.Kind != TrialKind.Anneal))
            {
                search._inFlight.Enqueue(trial);
            }

            search._schedule.Load(reader);

            // Work that was done with differently rounded weights says nothing about what is left to find, so the count
            // starts again.
            search.IsRescaled = reader.IsRescaled;
            search.Tally = reader.IsRescaled ? search.Tally with { Work = 0, WorkToBest = 0 } : search.Tally;
            return search.Ready();
        }
        catch (EndOfStreamException cause)
        {
            throw new InvalidDataException("The search state ends early.", cause);
        }
    }

    /// <summary>How many trials a saved state has absorbed. The count follows the version.</summary>
    public static long TrialsIn(byte[] state) =>
        state.Length < sizeof(int) + sizeof(long) ? 0 : BinaryPrimitives.ReadInt64LittleEndian(state.AsSpan(sizeof(int)));

    public byte[] Save()
    {
        var stream = new MemoryStream();
        using var writer = new StateWriter(stream, Problem);
        Array.ForEach([Tally.Trials, Tally.Work, Tally.Evaluations, Tally.WorkToBest, Tally.EvaluationsToBest], writer.Write);
        writer.Write(Tally.CycleOfBest);
        foreach (var partition in new[] { _best, Best == _interrupted ? _interrupted : null })
        {
            writer.Write(partition is not null);
            if (partition is not null)
            {
                writer.Write(partition);
            }
        }

        writer.WriteAll(_inFlight);
        _schedule.Save(writer);
        return stream.ToArray();
    }

    /// <summary>
    /// How long a run's first trial may take before it is interrupted, or null for as long as it needs. A limit that has nearly passed
    /// would leave every node alone, so the trial gets a second at least. On a small graph that is always enough.
    /// </summary>
    /// <param name="elapsed">The time that counts against the limit already.</param>
    public TimeSpan? FirstTrialAllowance(TimeSpan elapsed)
    {
        var isSmallAndUnstarted = Tally.Trials == 0 && Problem.HasShortTrials;

        // A timer cannot be set for much more than three weeks.
        if (isSmallAndUnstarted || Problem.Options.TopTimeLimit - elapsed is not { TotalDays: < 21 } left)
        {
            return null;
        }

        return left > LeastAllowance ? TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds)) : LeastAllowance;
    }

    /// <summary>The trials in flight that have not been handed out yet, in order.</summary>
    public IReadOnlyList<Trial> TakeTrials()
    {
        var end = Math.Min(Tally.Trials + _inFlight.Count, Math.Min(Problem.Options.MaxTrials ?? long.MaxValue, _schedule.MostTrials));
        if (_taken >= end || Finished is not null)
        {
            return [];
        }

        var trials = new List<Trial>((int)(end - _taken));
        foreach (var trial in _inFlight)
        {
            if (trial.Number >= _taken && trial.Number < end)
            {
                trials.Add(trial);
            }
        }

        _taken = end;
        return trials;
    }

    /// <summary>Takes a result in any order; late and duplicate ones are harmless. Returns whether the best improved.</summary>
    public bool Absorb(TrialResult result)
    {
        var before = Best;
        if (result.Interrupted)
        {
            if (result.Partition?.Quality > (_interrupted?.Quality ?? double.MinValue))
            {
                _interrupted = result.Partition;
            }
        }
        else if (result.Number >= Tally.Trials && result.Number < Tally.Trials + _inFlight.Count)
        {
            _early.TryAdd(result.Number, result);
            while (Finished is null && _early.Remove(Tally.Trials, out var next))
            {
                AbsorbInOrder(next);
            }
        }

        return Best != before;
    }

    /// <summary>
    /// Takes a partition from elsewhere, such as the prover's, as the answer until the search finds one as good.
    /// It stays out of the bank and the saved state, so the search's course is the same with or without it.
    /// </summary>
    public void Offer(int[] labels)
    {
        var partition = Problem.CreateRunner().Rescore(Problem.Reduction.Reduce(labels));
        _offered = _offered?.Quality >= partition.Quality ? _offered : partition;
    }

    public SearchProgress Progress(TimeSpan elapsed)
    {
        var best = ShowsOffered ? _offered : Best;
        var (score, communities) = best is null ? ((double?)null, 0) : (Problem.Score(best), Problem.Reduction.CommunitiesOf(best));
        return new(score, communities, _schedule.DCut, _schedule.Cycle, Tally.Trials, elapsed);
    }

    /// <summary>What has been found so far. It does not change as the search goes on.</summary>
    public Found Found() => ShowsOffered
        ? new(Problem, _offered!, [_offered!, .. Bank])
        : new(Problem, Best ?? StartingPoints.Singletons(Problem), Bank, Problem.Graph.EdgeCount > 0 && _schedule.IsImproving(Tally));

    private Search Ready()
    {
        _taken = Tally.Trials;
        CheckTarget();
        Issue();
        return this;
    }

    private void AbsorbInOrder(TrialResult result)
    {
        var tally = Tally with { Trials = Tally.Trials + 1, Work = Tally.Work + result.Work, Evaluations = Tally.Evaluations + result.Evaluations };
        if (result.Partition is { } partition && (_best is null || partition.Quality > _best.Quality + Problem.Tolerance))
        {
            _best = partition;
            tally = tally with { WorkToBest = tally.Work, EvaluationsToBest = tally.Evaluations, CycleOfBest = _schedule.Cycle };
            Improved?.Invoke(partition, tally);
            CheckTarget();
        }

        Tally = tally;
        _schedule.Absorb(_inFlight.Dequeue(), result, tally);
        Issue();
    }

    private void Issue()
    {
        var tuning = Problem.Options.Tuning;
        var widened = Math.Max(Heuristics.LeastWidth, tuning.Width - Heuristics.LateWidth) + Tally.Trials / Heuristics.TrialsPerWidening;

        // The first answer on a large graph comes soonest with every core on the first trial.
        var width = !tuning.Overlap ? tuning.Width : Tally.Trials == 0 && Problem.Level.IsLarge ? 1 : Math.Min(tuning.Width, widened);
        while (_inFlight.Count < width && _schedule.Next(Tally.Trials + _inFlight.Count, Tally) is { } trial)
        {
            _inFlight.Enqueue(trial);
        }
    }

    private void CheckTarget()
    {
        if (_best is null || Problem.Options.Target is not { } target)
        {
            return;
        }

        // Close to the target, the rounding of real weights could decide, so the real score does.
        var score = Problem.Score(_best);
        var scale = Math.Abs(target);
        if ((Problem.Graph.IsWeighted || Problem.Graph.IsDirected || Problem.Options.Coupling is not null) && Math.Abs(score - target) < 1e-7 * scale)
        {
            score = Problem.Options.Criterion.Score(Problem.Graph, Problem.Reduction.Expand(_best)) ?? score;
        }

        _targetReached = (Problem.Options.Definition.LowerIsBetter ? target - score : score - target) >= -1e-12 * scale;
    }
}
