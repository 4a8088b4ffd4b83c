using System.Diagnostics;
using ModCsa.Options;
using ModCsa.Searching;

namespace ModCsa.Bounds;

/// <summary>What a proof runs on, and whom it tells of its progress.</summary>
internal sealed record ProofMeans(int Threads, Action<SearchProgress>? Progress = null, IBranchPool? Pool = null, long? MemoryBytes = null)
{
    /// <inheritdoc cref="ProofRequest.Earlier"/>
    public StoredProof? Earlier { get; init; }

    /// <inheritdoc cref="ProofRequest.Saving"/>
    public ProofSaving? Saving { get; init; }
}

/// <summary>What a plan's journal keeps of a proof that has ended. Journals hold these names.</summary>
internal sealed record EndedProof(byte[] Certificate, ProofStop? Stop, bool IsImproved, double? BetterScore)
{
    public static EndedProof Of(Proof proof) => new(proof.Certificate.ToArray(), proof.Stop, proof.IsImproved, proof.BetterScore);
}

/// <summary>Proves a search's result or a given partition, for as long as the options say.</summary>
internal static class Proofs
{
    /// <summary>The result with its proof, and with a better partition if the prover found one. It is unchanged if no proof is asked for or there are no edges.</summary>
    public static SearchResult Proven(this SearchResult result, ProofMeans means, CancellationToken cancellation)
    {
        var options = result.Options;
        if (options.Prove is null || result.Graph.EdgeCount == 0)
        {
            return result;
        }

        var started = Stopwatch.GetTimestamp();
        var request = Request(result.Graph, options, result.Labels, means, result.Trials, result.Elapsed);
        List<Found> adopted = [result.Found];
        var proven = Prover.Prove(request with { Adopt = IsConstrained(options) ? null : Adopt }, cancellation);

        // A prover that runs out of memory returns an earlier certificate.
        return With(result, adopted.Last(found => proven.Verdict.Labels.SequenceEqual(found.Labels)), proven, started);

        int[] Adopt(int[] labels)
        {
            adopted.Add(Adopting(adopted[^1], labels));
            return adopted[^1].Labels;
        }
    }

    /// <summary>The result with the bound of an earlier certificate for its problem, made out anew for the result's partition.</summary>
    /// <param name="result">A search's.</param>
    /// <param name="certificate">One that this program wrote. It is checked anew.</param>
    /// <param name="isImproved">Whether the result's partition is a prover's.</param>
    public static SearchResult WithBoundOf(this SearchResult result, byte[] certificate, bool isImproved)
    {
        var started = Stopwatch.GetTimestamp();
        var bytes = CertifiedPartition.Replace(result.Graph, result.Options, certificate, result.Labels);
        return With(result, result.Found, new Proven(bytes, Verifier.Verify(result.Graph, bytes)) { Stop = result.Proof?.Stop }, started, isImproved);
    }

    /// <summary>The result as that proof left it, with the prover's partition if that was better. The certificate is checked anew.</summary>
    public static SearchResult WithProof(this SearchResult result, EndedProof ended)
    {
        var started = Stopwatch.GetTimestamp();
        var proven = new Proven(ended.Certificate, Verifier.Verify(result.Graph, ended.Certificate), ended.BetterScore) { Stop = ended.Stop };
        if (!ended.IsImproved)
        {
            return With(result, result.Found, proven, started);
        }

        var problem = result.Problem;
        var better = problem.CreateRunner().Rescore(problem.Reduction.Reduce([.. proven.Verdict.Labels]));
        return With(result, new Found(problem, better, [better, .. result.Found.Bank]), proven, started);
    }

    public static Proof Verify(Graph graph, ReadOnlyMemory<byte> certificate, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        return new Proof(certificate, Verifier.Verify(graph, certificate.Span, cancellation: cancellation)) { Elapsed = Stopwatch.GetElapsedTime(started) };
    }

    /// <summary>Labels are below the number of nodes.</summary>
    public static Proof Of(Graph graph, int[] labels, SearchOptions options, ProofMeans means, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var score = options.Criterion.Score(graph, labels) ?? throw new InputException("A graph without edges has no score, so there is nothing to prove.");
        return ProofOf(Prover.Prove(Request(graph, options, labels, means, 0, default), cancellation), graph, options, score, started, isImproved: false);
    }

    private static bool IsConstrained(SearchOptions options) => options.HasFixed || options.HasSizeLimits;

    /// <summary>The partition is finished as a trial's is, so its communities are connected wherever the search's would be.</summary>
    private static Found Adopting(Found found, int[] labels) =>
        found.Problem.CreateRunner().Finish(found.Problem.Reduction.Reduce(labels)) is var better && better.Quality > found.Best.Quality
            ? new Found(found.Problem, better, [better, .. found.Bank])
            : found;

    private static SearchResult With(SearchResult result, Found found, Proven proven, long started, bool isImproved = false) =>
        new(found, result.Tally, result.StopReason, result.Elapsed, result.ElapsedToBest)
        {
            Replicates = result.Replicates,
            Proof = ProofOf(proven, result.Graph, result.Options, found.Score!.Value, started, isImproved || found != result.Found),
        };

    private static ProofRequest Request(Graph graph, SearchOptions options, int[] labels, ProofMeans means, long trials, TimeSpan before)
    {
        OptionCatalog.Validate(options);
        Preconditions.CheckProvable(graph, options);
        var (started, communities) = (Stopwatch.GetTimestamp(), labels.Distinct().Count());
        var time = options.Prove ?? throw new InputException($"Say how long the proof may take, with {Mention.Of("prove")}.");
        return new ProofRequest(graph, options.Objective, options.Criterion.Resolution!.Value, labels, time)
        {
            Threads = Math.Max(1, means.Threads),
            Pool = means.Pool,
            MemoryBytes = means.MemoryBytes,
            Earlier = means.Earlier,
            Saving = means.Saving,
            Progress = (score, bound) => means.Progress?.Invoke(
                new SearchProgress(score, communities, 0, 0, trials, before + Stopwatch.GetElapsedTime(started)) { UpperBound = bound }),
        };
    }

    private static Proof ProofOf(Proven proven, Graph graph, SearchOptions options, double score, long started, bool isImproved) => new(proven.Certificate, proven.Verdict)
    {
        Score = score,
        Elapsed = Stopwatch.GetElapsedTime(started),
        IgnoresConstraints = IsConstrained(options),
        BreaksConstraints = !Feasibility.IsFeasible(graph, options, proven.Verdict.Labels),
        IsImproved = isImproved,
        BetterScore = proven.BetterScore,
        Stop = proven.Stop,
        State = proven.State,
    };
}
