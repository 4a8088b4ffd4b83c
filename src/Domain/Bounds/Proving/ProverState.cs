namespace ModCsa.Bounds;

/// <summary>
/// What a prover saves beside its certificate, which holds the tree and the multipliers. No bound rests on it. So where it is missing,
/// damaged or of another version, the proof goes on from the certificate alone, and only has to find each end's solution again.
/// </summary>
/// <param name="Asked">The time that the proof was given.</param>
/// <param name="Spent">How much of that it had used when it was interrupted. It is 0 for one that ended by itself.</param>
/// <param name="Labels">The best partition known, which under constraints is not the certificate's.</param>
/// <param name="Progress">That of each end, in the tree's order.</param>
internal sealed record ProverState(TimeSpan Asked, TimeSpan Spent, int[] Labels, IReadOnlyList<Branch> Progress)
{
    private const int Version = 1;
    private const string Fault = "the prover's state is damaged";

    /// <summary>Null if the bytes are of no use.</summary>
    public static ProverState? Read(byte[] bytes, int nodes)
    {
        try
        {
            var reader = new CertificateReader(bytes);
            CertificateReader.Require(reader.UpTo(int.MaxValue, Fault) == Version, Fault);
            var asked = new TimeSpan(reader.Below(long.MaxValue, Fault));
            var spent = new TimeSpan(reader.Below(long.MaxValue, Fault));
            var labels = reader.Labels(nodes);
            List<Branch> progress = [];
            while (!reader.Rest.IsEmpty)
            {
                progress.Add(new Branch([], 0, []).WithProgress(ref reader, nodes));
            }

            return new ProverState(asked, spent, labels, progress);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public byte[] Write() => CertificateWriter.Bytes(writer =>
    {
        writer.Numbers(Version);
        writer.Write7BitEncodedInt64(Math.Min(Asked.Ticks, long.MaxValue - 1));
        writer.Write7BitEncodedInt64(Spent.Ticks);
        writer.Numbers(Labels);
        foreach (var end in Progress)
        {
            end.WriteProgress(writer);
        }
    });
}
