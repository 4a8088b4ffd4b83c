namespace ModCsa.Bounds;

/// <summary>
/// Works on an upper bound until the gap closes or the time is up: first with all threads on the one relaxation, and once its stars stall,
/// on a tree of branches in a pool. It computes in doubles and may be wrong in any way, since only the verifier's verdict leaves it.
/// The same goes for an earlier proof that it carries on: the verifier bounds each end of that tree anew, for this graph and objective.
/// </summary>
internal sealed class Prover
{
    // A larger relaxation gains more from further rounds than from a split, unless its gap is narrow.
    private const int MaxEntriesToSplit = 500_000;

    // Each save is checked, and saves are spaced so that this takes at most a tenth of the time.
    private const int WorkPerSave = 9;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    private readonly ProofRequest _request;
    private readonly Deadline _deadline;
    private readonly TimeSpan _spentBefore;
    private readonly PairScores _scores;
    private readonly Verifier _verifier;
    private readonly int[] _listed;
    private readonly byte[] _header;
    private readonly TimeSpan _bareCheck;
    private readonly double _withoutStars;
    private ProverState? _earlier;
    private Proven _proven;
    private (int[] Labels, double Gain) _best;
    private (long Size, double SecondsEach) _measured;
    private TimeSpan _reported;
    private (TimeSpan At, TimeSpan Took) _saved;

    private Prover(ProofRequest request, CancellationToken cancellation)
    {
        _request = request;
        _earlier = request.Earlier is { } earlier ? ProverState.Read(earlier.State, request.Graph.NodeCount) : null;
        _spentBefore = _earlier?.Asked == request.Time ? _earlier.Spent : TimeSpan.Zero;
        _deadline = new Deadline(request.Time - _spentBefore, cancellation);
        _scores = new PairScores(request.Graph, request.Objective, request.Resolution);
        _listed = PairModel.ListOf(_scores);
        _verifier = new Verifier(_scores, _listed);
        _withoutStars = _verifier.WithoutStars.RoundUp();
        _header = CertificateWriter.Header(request.Graph, request.Objective, request.Resolution);
        var before = _deadline.Elapsed;
        _proven = Check(request.Labels, writer => writer.Numbers(CertificateFormat.LeafTag, 0, 0));
        _deadline.Reserve = _bareCheck = _deadline.Elapsed - before;
    }

    private long Allowance => _request.MemoryBytes ?? ProofMemory.Default;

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

        if (_request.Earlier is null && _deadline.Left <= 2 * setUp)
        {
            return _proven with { Stop = _deadline.Reason };
        }

        var model = new PairModel(_scores);
        int[] labels = [.. _request.Labels];
        _best = (labels, model.Complete(labels));
        var tree = CarryOn(model) ?? new BranchTree(Branch.Root(model, labels));
        var stop = Work(model, ref tree);
        var proven = Conclude(tree, isInterrupted: stop == ProofStop.Cancelled);
        return proven with { Stop = proven.Verdict.IsOptimal ? ProofStop.Closed : stop };
    }

    private ProofStop Work(PairModel model, ref BranchTree tree)
    {
        if (_deadline.HasPassed)
        {
            return _deadline.Reason;
        }

        // An earlier run may have had more memory.
        if (LargestEntries(model, tree) > ProofMemory.RootEntries(Allowance))
        {
            return ProofStop.TreeFull;
        }

        if (tree.Count > 1 || TightenRoot(model, ref tree))
        {
            return Split(model, tree);
        }

        return tree.Bound - _best.Gain <= model.Tolerance ? ProofStop.Closed : _deadline.Reason;
    }

    private static long LargestEntries(PairModel model, BranchTree tree)
    {
        var stars = CertificateWriter.ReadLeaf(model, tree.Ends.MaxBy(end => end.Leaf.Length)!.Leaf);
        return Enumerable.Range(0, stars.Count).Sum(star => (long)Stars.PairsOf(stars[star]));
    }

    /// <summary>The earlier proof's tree, with each end's bound as the verifier has it. Null if there is none, or the verifier refuses it.</summary>
    private BranchTree? CarryOn(PairModel model)
    {
        var (state, before) = (_earlier, _deadline.Elapsed);
        _earlier = null;
        if (_request.Earlier is not { } earlier)
        {
            return null;
        }

        try
        {
            var stored = CertifiedPartition.TreeOf(_header, model.NodeCount, earlier.Certificate);
            _proven = Check(_request.Labels, writer => writer.Write(stored.Span)) with { State = earlier.State };
            var (bounds, index) = (_proven.Verdict.Ends, 0);
            var progress = state?.Progress.Count == bounds.Count ? state.Progress : null;
            var tree = BranchTree.Read(model, stored.Span, end =>
            {
                var drop = new Fraction(_verifier.WithoutStars.Numerator - bounds[index], _scores.Denominator).RoundUp();
                var begun = progress?[index] ?? end;
                index++;
                return begun with { Bound = model.Ceiling - drop / model.Unit, Leaf = end.Leaf, Decisions = end.Decisions };
            });
            if (state is not null && model.Complete(state.Labels) is var gain && gain > _best.Gain)
            {
                _best = (state.Labels, gain);
            }

            _measured = (0, (_deadline.Elapsed - before).TotalSeconds / Math.Max(30_000, tree.Bytes));
            Reserve(tree.Bytes);
            return tree;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Works on a tree of one end with all threads. Returns true if that is to be split, and false if it is closed or out of time.</summary>
    private bool TightenRoot(PairModel model, ref BranchTree tree)
    {
        var start = tree.Ends.Single() with { Labels = _best.Labels, MaxEntries = ProofMemory.RootEntries(Allowance) };
        var root = new Tightening(model, start, _request.Threads, _deadline);
        Report(model, () => root.Bound);
        Reserve(root.Entries + Separation.FirstEntries(model));
        while (root.Round() && !root.IsFinished)
        {
            _best = (root.Labels, root.Gain);
            Report(model, () => root.Bound);

            // Branches also give work to those whom one relaxation cannot use, here or on other machines.
            var hasSpareWorkers = (_request.Pool?.Workers ?? _request.Threads) >= 2 * Tightening.PartsFor(root.Entries, _request.Threads);
            var shouldSplit = root.IsStalled || (root.IsSlow && hasSpareWorkers);
            var fits = (root.IsNarrow || root.Entries <= MaxEntriesToSplit) && 2 * root.Entries <= ProofMemory.BranchEntries(Allowance);
            if (shouldSplit && fits && root.Handover() is { Split: not null } stalled)
            {
                _measured = default;
                tree = new BranchTree(stalled);
                return true;
            }

            CheckIfDue(root.Entries, Snapshot);
            Reserve(root.Entries + Separation.FirstEntries(model));
        }

        _best = (root.Labels, root.Gain);
        tree = root.Rounds == 0 ? tree : Snapshot();
        return false;

        BranchTree Snapshot() => new(_request.Saving is null ? root.Result() : root.Handover());
    }

    private ProofStop Split(PairModel model, BranchTree tree)
    {
        // The branches on this machine's threads share their half of the allowance, and each needs room to double.
        var shared = ProofMemory.BranchEntries(Allowance);
        var entries = LargestEntries(model, tree);
        tree.MaxBytes = ProofMemory.TreeBytes(Allowance);
        if (entries > shared || tree.HeldBytes > tree.MaxBytes)
        {
            return ProofStop.TreeFull;
        }

        var atOnce = (int)Math.Clamp(shared / Math.Max(1, 2 * entries), 1, _request.Threads);
        using var finished = new CancellationTokenSource();
        var pool = _request.Pool ?? new LocalBranchPool(new BranchSolver(new Lazy<PairModel>(model)), _request.Threads, finished.Token);
        var branching = new Branching(model, tree, _best.Labels, pool, _deadline)
        {
            MaxEntries = shared / atOnce,

            // Other machines' workers take none of this one's memory.
            MostAtOnce = atOnce < _request.Threads ? atOnce : int.MaxValue,
        };
        try
        {
            while (branching.Step())
            {
                _best = branching.Best;
                CheckIfDue(tree.Bytes, () => tree);
                Reserve(tree.Bytes);
                Report(model, () => tree.Bound);
            }
        }
        finally
        {
            finished.Cancel();
        }

        _best = branching.Best;
        return branching.Stop;
    }

    /// <summary>Checks the proof so far when a save is due. It also learns how long the last check will take, whenever the proof has grown sixfold.</summary>
    private void CheckIfDue(long size, Func<BranchTree> tree)
    {
        var before = _deadline.Elapsed;
        var isSaveDue = before - _saved.At >= _request.Saving?.Every && before - _saved.At >= WorkPerSave * _saved.Took;
        if (!(isSaveDue || size > Math.Max(30_000, 6 * _measured.Size)) || _deadline.Left.TotalSeconds <= 4 * size * _measured.SecondsEach)
        {
            return;
        }

        _proven = Conclude(tree(), isInterrupted: true);
        if (size > 30_000)
        {
            var seconds = (_deadline.Elapsed - before).TotalSeconds;
            _measured = (size, Math.Max(seconds - _bareCheck.TotalSeconds, seconds / 4) / size);
        }

        if (isSaveDue)
        {
            _request.Saving!.Save(new StoredProof(_proven.Certificate, _proven.Verdict.UpperBound.RoundUp()) { State = _proven.State });
            _saved = (_deadline.Elapsed, _deadline.Elapsed - before);
        }
    }

    /// <summary>The tree's certificate, for the best partition that it may hold.</summary>
    private Proven Conclude(BranchTree tree, bool isInterrupted)
    {
        var (labels, better) = (_proven.Verdict.Labels, (double?)null);
        var score = _scores.Of(_best.Labels);
        if (score > _proven.Verdict.Score.Numerator)
        {
            labels = _request.Adopt?.Invoke(_best.Labels) ?? labels;
            better = _request.Adopt is null ? new Fraction(score, _scores.Denominator).RoundUp() : null;
        }

        var spent = isInterrupted ? _spentBefore + _deadline.Elapsed : TimeSpan.Zero;
        return Check(labels, tree.Write) with
        {
            BetterScore = better,
            State = _request.Saving is null ? [] : new ProverState(_request.Time, spent, _best.Labels, [.. tree.Ends]).Write(),
        };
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
