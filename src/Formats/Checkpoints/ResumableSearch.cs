using System.Diagnostics;
using ModCsa.Analysis;
using ModCsa.Bounds;
using ModCsa.Plans;
using ModCsa.Searching;

namespace ModCsa.Formats.Checkpoints;

/// <summary>
/// One search with its clock, its history and its best proof, carried on from a checkpoint if there is one. Whatever drives
/// <see cref="Search"/>, the actors or the plain loop, calls <see cref="Save"/> as it goes and <see cref="Conclude"/> at the end.
/// Across any number of runs, the best partition and the bound only get better.
/// </summary>
internal sealed class ResumableSearch
{
    public static readonly TimeSpan DefaultSaveEvery = TimeSpan.FromSeconds(60);

    private readonly Graph _graph;
    private readonly SearchOptions _asked;
    private readonly Lazy<SearchIdentity> _askedIdentity;
    private readonly CheckpointStore? _store;
    private readonly GraphOrigin? _origin;
    private SearchIdentity? _identity;
    private StoredProof? _proof;
    private Checkpoint? _unsaved;
    private bool _isProvenElsewhere;

    private ResumableSearch(Graph graph, SearchOptions options, Checkpoint? saved, CheckpointStore? store, GraphOrigin? origin)
    {
        _graph = graph;
        _asked = options;
        _askedIdentity = new(() => SearchIdentity.Of(graph, options));
        _store = store;
        _origin = origin;
        saved ??= store?.Load(left => Difference(left) is null);
        if (saved is null)
        {
            // Preparing the graph for the kernel is part of the search, so it counts as search time.
            var started = Stopwatch.GetTimestamp();
            Search = Search.Start(Problem.Create(graph, options));
            Elapsed = ElapsedToBest = Stopwatch.GetElapsedTime(started);
            History.Add(Search.Progress(Elapsed));
        }
        else
        {
            CarryOn(saved, Load(saved, store?.Path ?? "file"));
            ResumedAt = Search.Progress(Elapsed);
        }

        Journal = HasFollowUps ? store?.OpenJournal() : null;
        if (origin is not null)
        {
            store?.Include(new InputsFile(graph, origin.Attributes, Problem.InitialLabels, Problem.FixedLabels)
            {
                Previous = Options.PreviousPartition.Of(options, graph),
            });
        }
    }

    public Search Search { get; private set; } = null!;

    public Problem Problem => Search.Problem;

    /// <summary>Where the checkpoint stood, or null for a new search.</summary>
    public SearchProgress? ResumedAt { get; }

    public History History { get; private set; } = new();

    /// <summary>As of the last save.</summary>
    public TimeSpan Elapsed { get; private set; }

    public TimeSpan ElapsedToBest { get; private set; }

    public bool HasStore => _store is not null;

    /// <summary>Whether there is any partition to show. Read it only before or after running.</summary>
    public bool HasResult => Search.Best is not null;

    public long Trials => Search.Tally.Trials;

    /// <summary>The lowest bound that any run has proven.</summary>
    public double? UpperBound => _proof?.UpperBound;

    /// <summary>Whether <see cref="Conclude"/> has a proof to work on, so that the run does not end with its search.</summary>
    public bool Proves => _asked.Prove is not null && !_isProvenElsewhere;

    /// <summary>Whether plans follow the search and its proof, so that the run does not end with those.</summary>
    public bool HasFollowUps => FollowUps.AreAsked(_asked);

    /// <summary>Keeps the searches of the follow-ups, if there is a store or there may be a standby.</summary>
    public PlanJournal? Journal { get; set; }

    /// <summary>Gets each checkpoint of the proof, for the standbys. With the last comes why the run ended.</summary>
    public Action<Checkpoint, StopReason?>? Replicate { get; set; }

    /// <summary>Carries on from the store's checkpoint, or starts afresh. Refuses the checkpoint of another graph or search.</summary>
    /// <param name="origin">With it, the checkpoint holds the graph. It is null where the caller has stored the graph already.</param>
    public static ResumableSearch Open(Graph graph, SearchOptions options, CheckpointStore? store = null, GraphOrigin? origin = null) =>
        new(graph, options, null, store, origin);

    /// <summary>A checkpoint's search, which is not saved again.</summary>
    public static ResumableSearch Resume(Graph graph, SearchOptions options, Checkpoint saved) => new(graph, options, saved, null, null);

    /// <summary>The result without running, and without its proof.</summary>
    public SearchResult Result(StopReason stopReason) => Search.Result(stopReason, Elapsed, ElapsedToBest);

    /// <summary>Tells of the best so far, if there is one, and then of each new best.</summary>
    public void OnImprovement(Action<Improvement> tell)
    {
        Search.Improved = (best, tally) => tell(new Improvement(tally.Evaluations, Problem.Score(best)));
        if (Search.Best is { } initial)
        {
            Search.Improved(initial, Search.Tally);
        }
    }

    /// <summary>Sets the clock to that of a state of the search, and returns its checkpoint. The search may run on meanwhile.</summary>
    /// <param name="state">From <see cref="Search.Save"/>.</param>
    public Checkpoint Record(byte[] state, TimeSpan elapsed, TimeSpan elapsedToBest)
    {
        Elapsed = elapsed;
        ElapsedToBest = elapsedToBest;
        return CheckpointOf(state);
    }

    public void Save(Checkpoint checkpoint) => _unsaved = _store?.Save(checkpoint) == false ? checkpoint : null;

    /// <summary>The checkpoint of a search that is not running.</summary>
    public Checkpoint Snapshot() => CheckpointOf(Search.Save());

    /// <summary>After the run, repeats a last save that failed. Returns whether it is on the disk now.</summary>
    public bool SaveAgain()
    {
        if (_unsaved is { } checkpoint)
        {
            Save(checkpoint);
        }

        return _store is { IsSaved: true };
    }

    /// <summary>A result of this search with the stored bound, if there is one. Its certificate is checked anew.</summary>
    public SearchResult WithStoredProof(SearchResult result)
    {
        if (_proof is not { } stored)
        {
            return result;
        }

        try
        {
            var proven = result.WithBoundOf(stored.Certificate, isImproved: Search.ShowsOffered);
            _proof = stored with { UpperBound = proven.Proof!.UpperBound };
            return proven;
        }
        catch (InputException refusal)
        {
            _proof = null;
            _store?.GiveUpProof(stored, refusal.Text);
            return result;
        }
    }

    /// <summary>Runs the search and its proof on this process's own threads, with no actors.</summary>
    /// <param name="progress">Told of each new best, and a few times a second.</param>
    public SearchResult Run(int threads, TimeSpan saveEvery, IProgress<SearchProgress>? progress, CancellationToken cancellation)
    {
        var saving = new Saving(Elapsed, ElapsedToBest, HasStore ? saveEvery : TimeSpan.MaxValue, SaveNow);
        return SearchLoop.Run(Search, threads, new Recorder(History, progress), cancellation, saving);

        void SaveNow(TimeSpan elapsed, TimeSpan elapsedToBest)
        {
            History.Add(Search.Progress(elapsed));
            if (HasStore)
            {
                Save(Record(Search.Save(), elapsed, elapsedToBest));
            }
        }
    }

    /// <summary>The ended search's result with the stored bound, after carrying that proof on if its options ask for one.</summary>
    /// <param name="beginProof">Called only if there is a proof to make, with the result as it stands.</param>
    public SearchResult Conclude(SearchResult searched, Func<SearchResult, ProofMeans> beginProof, TimeSpan saveEvery, CancellationToken cancellation)
    {
        var stored = WithStoredProof(searched);
        var isEnough = stored.Proof is { } proof && (proof.IsOptimal || cancellation.IsCancellationRequested);
        var result = !Proves || isEnough ? stored : Prove(searched, beginProof(stored), saveEvery, cancellation);
        if (Proves && Replicate is { } replicate)
        {
            var isCutShort = cancellation.IsCancellationRequested && result.Proof is { IsOptimal: false };
            replicate(Snapshot(), isCutShort ? StopReason.Cancelled : HasFollowUps ? null : searched.StopReason);
        }

        return result;
    }

    /// <summary>Takes in a certificate of this search that was stored elsewhere.</summary>
    /// <exception cref="InputException">The certificate is refused.</exception>
    public void KeepCertificate(byte[] certificate)
    {
        var proof = Proofs.Verify(_graph, certificate, CancellationToken.None);
        if ((proof.Objective, proof.Resolution) == (_asked.Objective, _asked.Criterion.Resolution))
        {
            Keep(new StoredProof(certificate, proof.UpperBound));
        }
    }

    /// <summary>How another machine's checkpoint differs from this search, or null if it is of this one.</summary>
    public string? Difference(Checkpoint other)
    {
        var options = _asked;
        return other.Identity.Difference(_askedIdentity.Value, ref options, Sides.OnMachines);
    }

    /// <summary>Moves on to another machine's checkpoint of this search, unless this one is further along already.</summary>
    /// <param name="isFinished">Whether that machine's run is over, its proof included, so that there is nothing left to prove here.</param>
    public void Adopt(Checkpoint received, bool isFinished)
    {
        _isProvenElsewhere = isFinished && received.RunSettings.Any(setting => setting.Name == "prove");
        var search = Load(received, "of the coordinator");
        if (search.Tally.Trials < Trials)
        {
            return;
        }

        CarryOn(received, search);
        if (Trials > 0)
        {
            Save(CheckpointOf(received.State));
        }
    }

    /// <summary>Carries the stored proof on, and saves as it goes. Should a faulty worker leave the bound higher, the stored one stays.</summary>
    private SearchResult Prove(SearchResult result, ProofMeans means, TimeSpan saveEvery, CancellationToken cancellation)
    {
        var saving = HasStore || Replicate is not null ? new ProofSaving(saveEvery, SaveProof) : null;
        var proven = result.Proven(means with { Earlier = _proof, Saving = saving }, cancellation);
        if (proven.Proof is not { } proof)
        {
            return proven;
        }

        var isImproved = proof.IsImproved || Search.ShowsOffered;
        var lower = UpperBound < proof.UpperBound ? _proof : null;
        if (lower is not null || isImproved != proof.IsImproved)
        {
            proven = proven.WithBoundOf(lower?.Certificate ?? proof.Certificate.ToArray(), isImproved);
        }

        if (saving is not null)
        {
            _proof = null;
            SaveProof(new StoredProof(proven.Proof!.Certificate.ToArray(), proven.Proof.UpperBound) { State = lower?.State ?? proof.State });
        }

        return proven;
    }

    // The standbys come first, since this machine's disk may hang.
    private void SaveProof(StoredProof proof)
    {
        Keep(proof);
        var checkpoint = Snapshot();
        Replicate?.Invoke(checkpoint, null);
        Save(checkpoint);
    }

    private Search Load(Checkpoint saved, string name)
    {
        var holdsOtherGraph = saved.InputArguments.Count > 0 && saved.Identity.Graph != _askedIdentity.Value.Graph;
        var advice = holdsOtherGraph ? "To resume the graph that it holds, give no graph. For a new search, name another checkpoint." : null;
        var options = saved.Identity.Reconcile(_askedIdentity.Value, _asked, name, advice);
        try
        {
            var problem = Search?.Problem is { } prepared && prepared.Options == options ? prepared : Problem.Create(_graph, options);
            return Search.Load(problem, saved.State);
        }
        catch (InvalidDataException cause)
        {
            throw new InputException($"The checkpoint {name} cannot be resumed. {cause.Message}", cause);
        }
    }

    private void CarryOn(Checkpoint saved, Search search)
    {
        Search = search;
        _identity = saved.Identity.Including(_askedIdentity.Value);
        Elapsed = saved.Elapsed;
        ElapsedToBest = saved.ElapsedToBest;
        Keep(_proof);
        Keep(saved.Proof);

        // In other units the same best had another score, and the difference would pass for a gain.
        var now = search.Progress(Elapsed);
        var stale = search.IsRescaled && saved.History is [.., var last] ? last.Score : null;
        History = new History(saved.History.Select(point => point.Score != stale ? point
            : new SearchProgress(now.Score, point.Communities, point.DCut, point.Cycle, point.Trials, point.Elapsed)));
        History.Add(now);
    }

    /// <summary>Keeps the proof unless its bound is above the stored one. Its partition, which may be the prover's, is offered to the search.</summary>
    private void Keep(StoredProof? proof)
    {
        if (proof is null)
        {
            return;
        }

        try
        {
            Search.Offer(CertifiedPartition.Read(_graph, _asked, proof.Certificate));
            _proof = UpperBound < proof.UpperBound ? _proof : proof;
        }
        catch (InputException refusal)
        {
            _store?.GiveUpProof(proof, refusal.Text);
        }
    }

    private Checkpoint CheckpointOf(byte[] state)
    {
        // What the search has found since the state was taken is not in this checkpoint.
        var history = History.Points.TakeWhile(point => point.Elapsed <= Elapsed);
        return new Checkpoint(_identity ?? _askedIdentity.Value, state, Elapsed, ElapsedToBest, [.. history])
        {
            RunSettings = SearchIdentity.RunSettingsOf(_asked),
            InputArguments = _origin?.Arguments ?? [],
            Proof = _proof,
        };
    }

    private sealed class Recorder(History history, IProgress<SearchProgress>? listener) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value)
        {
            history.Add(value);
            listener?.Report(value);
        }
    }
}
