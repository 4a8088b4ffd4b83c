namespace ModCsa.Bounds;

/// <summary>A proof as a checkpoint keeps it: enough to report its bound, and to carry it on.</summary>
/// <param name="Certificate">The tree and its multipliers. It also holds the best partition at the time, which may be the prover's.</param>
/// <param name="UpperBound">What the verifier made of it.</param>
internal sealed record StoredProof(byte[] Certificate, double UpperBound)
{
    /// <summary>From <see cref="ProverState.Write"/>, or empty for a certificate alone.</summary>
    public byte[] State { get; init; } = [];
}
