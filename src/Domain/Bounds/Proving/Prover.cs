namespace ModCsa.Bounds;

/// <summary>What to prove, and with what.</summary>
/// <param name="Graph">It has edges.</param>
/// <param name="Objective">Modularity or CPM.</param>
/// <param name="Resolution">The objective's.</param>
/// <param name="Labels">The partition that the certificate is to hold, with labels below the number of nodes.</param>
/// <param name="Time">For everything, the check included.</param>
internal sealed record ProofRequest(Graph Graph, Objective Objective, double Resolution, int[] Labels, TimeSpan Time)
{
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>For the stars and the branches, on top of <see cref="ProofMemory.Least"/>. Null where the proof has the machine to itself.</summary>
    public long? MemoryBytes { get; init; }

    /// <summary>Takes the branches. Without it, this process's threads do.</summary>
    public IBranchPool? Pool { get; init; }

    /// <summary>Given a better partition, returns the one for the certificate to hold instead. Without it the given one stays.</summary>
    public Func<int[], int[]>? Adopt { get; init; }

    /// <summary>Told the score and the bound so far, which the verifier has not yet seen.</summary>
    public Action<double, double>? Progress { get; init; }
}

/// <summary>A certificate and what the verifier made of it.</summary>
/// <param name="Certificate">As a file holds it.</param>
/// <param name="Verdict">The verifier's.</param>
/// <param name="BetterScore">The score of a better partition that the prover met and was not to adopt.</param>
internal sealed record Proven(byte[] Certificate, Verdict Verdict, double? BetterScore = null)
{
    /// <summary>Null for a certificate that was stored, and not made now.</summary>
    public ProofStop? Stop { get; init; }
}

/// <summary>
/// Works on an upper bound until the gap closes or the time is up: first with all threads on the one relaxation, and once its stars stall,
/// on a tree of branches in a pool. It computes in doubles and may be wrong in any way, since only the verifier's verdict leaves it.
/// </summary>
internal sealed class Prover
{
    // A larger relaxation gains more from further rounds than from a split.
    private const int MaxEntriesToSplit = 500_000;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    private readonly ProofRequest _request;
    private readonly Deadline _deadline;
    private readonly PairScores _scores;
    private readonly Verifier _verifier;
    private readonly int[] _listed;
    private readonly byte[] _header;
    private readonly TimeSpan _bareCheck;
    private readonly double _withoutStars;
    private Proven _proven;
    private (int[] Labels, double Gain) _best;
    private (long Size, double SecondsEach) _measured;
    private TimeSpan _reported;

    private Prover(ProofRequest request, CancellationToken cancellation)
    {
        (_request, _deadline) = (request, new Deadline(request.Time, cancellation));
        _scores = new PairScores(request.Graph, request.Objective, request.Resolution);
        _listed = PairModel.ListOf(_scores);
        _verifier = new Verifier(_scores, _listed);
        _withoutStars = _verifier.WithoutStars.RoundUp();
        _header = CertificateWriter.Header(request.Graph, request.Objective, request.Resolution);
        var before = _deadline.Elapsed;
        _proven = Check(request.Labels, writer => writer.Numbers(CertificateFormat.LeafTag, 0, 0));
        _deadline.Reserve = _bareCheck = _deadline.Elapsed - before;
    }

    private int MaxEntries => ProofMemory.EntriesIn(_request.MemoryBytes ?? long.MaxValue);

    /// <summary>Cancelling it ends the work, and the bound so far is checked and returned.</summary>
    public static Proven Prove(ProofRequest request, CancellationToken cancellation)
    {
        var prover = new Prover(request, cancellation);
        try
        {
            return prover.Run();
        }
        catch (Exception failure) when (failure.GetBaseException() is OutOfMemoryException)
        {
            // The last bound that was checked still holds, and the search's result must not be lost with the relaxation.
            return prover._proven with { Stop = ProofStop.OutOfMemory };
        }
    }

    private Proven Run()
    {
        // Setting the relaxation up takes about as long as the verifier did, and a first round as long again.
        var pairs = _request.Graph.EdgeCount + _listed.Length * _listed.Length / 2;
        var setUp = pairs > 50_000 ? _deadline.Elapsed : TimeSpan.Zero;
        _measured = (0, setUp.TotalSeconds / pairs / 2);
        if (_proven.Verdict.Gap.Numerator.IsZero)
        {
            return _proven with { Stop = ProofStop.Closed };
        }

        if (_deadline.Left <= 2 * setUp)
        {
            return _proven with { Stop = _deadline.Reason };
        }

        var model = new PairModel(_scores);
        var branching = Branches(model, Root(model));

        var (labels, better) = (_request.Labels, (double?)null);
        if (_scores.Of(_best.Labels) is var score && score > _proven.Verdict.Score.Numerator)
        {
            (labels, better) = _request.Adopt is { } adopt ? (adopt(_best.Labels), better) : (labels, new Fraction(score, _scores.Denominator).RoundUp());
        }

        var proven = Check(labels, branching.Tree.Write);
        return proven with { BetterScore = better, Stop = proven.Verdict.IsOptimal ? ProofStop.Closed : branching.Stop };
    }

    private Branch Root(PairModel model)
    {
        var root = new Tightening(model, Branch.Root(model, [.. _request.Labels]) with { MaxEntries = MaxEntries }, _request.Threads, _deadline);
        _best = (root.Labels, root.Gain);
        Report(model, () => root.Bound);
        Reserve(Separation.FirstEntries(model));
        while (root.Round() && !root.IsFinished)
        {
            _best = (root.Labels, root.Gain);
            Report(model, () => root.Bound);
            TimeCheck(root.Entries, writer => writer.Write(root.Result().Leaf));
            Reserve(root.Entries + Separation.FirstEntries(model));

            // Branches also give work to those whom one relaxation cannot use, here or on other machines.
            var hasSpareWorkers = (_request.Pool?.Workers ?? _request.Threads) >= 2 * Tightening.PartsFor(root.Entries, _request.Threads);
            var shouldSplit = root.IsStalled || (root.IsSlow && hasSpareWorkers);
            if (shouldSplit && root.Entries <= Math.Min(MaxEntriesToSplit, MaxEntries / 2) && root.Handover() is { Split: not null } stalled)
            {
                _measured = default;

                // The branches on this machine's threads share the allowance, and each needs room to double.
                var atOnce = Math.Clamp(MaxEntries / Math.Max(1, 2 * root.Entries), 1, _request.Threads);
                return stalled with { MaxEntries = MaxEntries / atOnce };
            }
        }

        return root.Result();
    }

    private Branching Branches(PairModel model, Branch root)
    {
        using var finished = new CancellationTokenSource();
        var pool = _request.Pool ?? new LocalBranchPool(new BranchSolver(new Lazy<PairModel>(model)), _request.Threads, finished.Token);
        var fitting = Math.Max(1, MaxEntries / Math.Max(1, root.MaxEntries));
        var branching = new Branching(model, root, pool, _deadline, _request.MemoryBytes ?? long.MaxValue)
        {
            // Other machines' workers take none of this one's memory.
            MostAtOnce = fitting < _request.Threads ? fitting : int.MaxValue,
        };
        var tree = branching.Tree;
        _best = branching.Best;
        while (branching.Step())
        {
            _best = branching.Best;
            TimeCheck(tree.Bytes, tree.Write);
            Reserve(tree.Bytes);
            Report(model, () => tree.Bound);
        }

        finished.Cancel();
        return branching;
    }

    /// <summary>Learns how long the last check will take, by timing one whenever the proof has grown sixfold.</summary>
    private void TimeCheck(long size, Action<BinaryWriter> tree)
    {
        if (size > Math.Max(30_000, 6 * _measured.Size) && _deadline.Left.TotalSeconds > 4 * size * _measured.SecondsEach)
        {
            var before = _deadline.Elapsed;
            _proven = Check(_request.Labels, tree);
            var seconds = (_deadline.Elapsed - before).TotalSeconds;
            _measured = (size, Math.Max(seconds - _bareCheck.TotalSeconds, seconds / 4) / size);
        }
    }

    /// <summary>Twice what the check should take, since the proof grows and the step under way must end too.</summary>
    private void Reserve(long size) => _deadline.Reserve = 2 * (_bareCheck + TimeSpan.FromSeconds(size * _measured.SecondsEach));

    private void Report(PairModel model, Func<double> bound)
    {
        if (_deadline.Elapsed - _reported >= ProgressInterval)
        {
            _reported = _deadline.Elapsed;
            var score = _request.Adopt is null ? _proven.Verdict.Score.RoundUp() : ScoreOf(_best.Gain);
            _request.Progress?.Invoke(score, Math.Max(score, ScoreOf(bound())));
        }

        double ScoreOf(double gain) => _withoutStars - model.Unit * (model.Ceiling - gain);
    }

    private Proven Check(int[] labels, Action<BinaryWriter> tree)
    {
        var certificate = CertificateWriter.Certificate(_header, labels, _listed, tree);
        return new Proven(certificate, Verifier.Verify(_request.Graph, certificate, (objective, resolution, listed) =>
            (objective, resolution) == (_request.Objective, _request.Resolution) && listed.SequenceEqual(_listed) ? _verifier : null));
    }
}
