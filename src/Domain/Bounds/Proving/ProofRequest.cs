namespace ModCsa.Bounds;

/// <summary>How a proof is saved while it runs.</summary>
/// <param name="Every">The least time between two saves.</param>
/// <param name="Save">Gets the proof so far, which the verifier has checked. It may block.</param>
internal sealed record ProofSaving(TimeSpan Every, Action<StoredProof> Save);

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

    /// <summary>The proof to carry on from. Nothing in it is trusted.</summary>
    public StoredProof? Earlier { get; init; }

    /// <summary>Without it the proof cannot be carried on.</summary>
    public ProofSaving? Saving { get; init; }
}

/// <summary>A certificate and what the verifier made of it.</summary>
/// <param name="Certificate">As a file holds it.</param>
/// <param name="Verdict">The verifier's.</param>
/// <param name="BetterScore">The score of a better partition that the prover met and was not to adopt.</param>
internal sealed record Proven(byte[] Certificate, Verdict Verdict, double? BetterScore = null)
{
    /// <summary>Null for a certificate that was stored, and not made now.</summary>
    public ProofStop? Stop { get; init; }

    /// <inheritdoc cref="StoredProof.State"/>
    public byte[] State { get; init; } = [];
}
