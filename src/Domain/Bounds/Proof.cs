using ModCsa.Bounds;

namespace ModCsa;

/// <summary>An upper bound on every partition's score, as the verifier has confirmed it in exact arithmetic.</summary>
public sealed class Proof
{
    private readonly Verdict _verdict;

    internal Proof(ReadOnlyMemory<byte> certificate, Verdict verdict) => (Certificate, _verdict, Score) = (certificate, verdict, verdict.Score.RoundUp());

    /// <summary>Modularity or CPM.</summary>
    public Objective Objective => _verdict.Objective;

    /// <summary>The objective's resolution.</summary>
    public double Resolution => _verdict.Resolution;

    /// <summary>The score of the certificate's partition.</summary>
    public double Score { get; internal init; }

    /// <summary>No partition scores more, whether or not it obeys fixed groups and size limits.</summary>
    public double UpperBound => Math.Max(Score, _verdict.UpperBound.RoundUp());

    /// <summary>The most that another partition could gain. It is 0 only when none is better at all.</summary>
    public double Gap => _verdict.Gap.RoundUp();

    /// <summary>The largest gap that counts as optimal: 0.000001 for modularity, and for CPM as much in the scale of the weights.</summary>
    public double Tolerance => _verdict.Tolerance.RoundUp();

    /// <summary>Whether the gap is within <see cref="Tolerance"/>, and the partition obeys any fixed groups and size limits that were given.</summary>
    public bool IsOptimal => _verdict.IsOptimal && !BreaksConstraints;

    /// <summary>The bytes that <see cref="Communities.Verify"/> and <c>modcsa verify</c> check.</summary>
    public ReadOnlyMemory<byte> Certificate { get; }

    internal int Branches => _verdict.Branches;

    internal long Stars => _verdict.Stars;

    internal TimeSpan Elapsed { get; init; }

    /// <summary>The search had fixed groups or size limits, which the bound leaves out.</summary>
    internal bool IgnoresConstraints { get; init; }

    /// <summary>The partition was given with fixed groups or size limits that it does not obey.</summary>
    internal bool BreaksConstraints { get; init; }

    /// <summary>The partition is a better one than the search's, which the prover found.</summary>
    internal bool IsImproved { get; init; }

    /// <summary>The score of a better partition that the prover met, but was not to use.</summary>
    internal double? BetterScore { get; init; }

    /// <summary>Null for a certificate that was stored, and not made now.</summary>
    internal ProofStop? Stop { get; init; }

    /// <inheritdoc cref="StoredProof.State"/>
    internal byte[] State { get; init; } = [];

    /// <summary>A copy of the certificate's partition, in the order of the graph's nodes.</summary>
    public int[] GetLabels() => [.. _verdict.Labels];
}
