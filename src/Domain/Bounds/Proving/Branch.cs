namespace ModCsa.Bounds;

internal readonly record struct Decision(int U, int V, bool IsTogether);

/// <summary>The partitions that obey some decisions, and how far their bound has come. It travels to a worker and back as bytes.</summary>
/// <param name="Labels">The best partition known, within the branch or not.</param>
/// <param name="Bound">On the gain, as doubles have it.</param>
/// <param name="Leaf">The stars that show it, as a certificate holds them.</param>
internal sealed record Branch(int[] Labels, double Bound, byte[] Leaf)
{
    private const string Fault = "a branch is damaged";
    private const int Levels = (1 << 21) - 1;

    public Decision[] Decisions { get; init; } = [];

    /// <summary>The relaxation's solution, to go on from.</summary>
    public byte[] Solution { get; init; } = [];

    /// <summary>The rounds that led here.</summary>
    public int Rounds { get; init; }

    /// <summary>The pair to decide next, if one is open.</summary>
    public (int U, int V)? Split { get; init; }

    /// <summary>Whether a split would gain more than further rounds.</summary>
    public bool IsStalled { get; init; }

    /// <summary>How long a worker may keep it.</summary>
    public int Milliseconds { get; init; }

    /// <summary>No star is added to a relaxation of this size, unless the machine's memory sets a lower limit.</summary>
    public int MaxEntries { get; init; } = int.MaxValue;

    public static Branch Root(PairModel model, int[] labels) => new(labels, model.Ceiling, CertificateWriter.Leaf(model, new Stars(), []));

    public static Branch Read(ReadOnlySpan<byte> bytes, int nodes)
    {
        var reader = new CertificateReader(bytes);
        var labels = new int[nodes];
        foreach (ref var label in labels.AsSpan())
        {
            label = reader.UpTo(nodes - 1, Fault);
        }

        var decisions = new Decision[reader.UpTo(CertificateFormat.MaxDepth, Fault)];
        foreach (ref var decision in decisions.AsSpan())
        {
            var (u, v) = ReadPair(ref reader, nodes);
            decision = new Decision(u, v, reader.UpTo(1, Fault) == 1);
        }

        return new Branch(labels, BitConverter.UInt64BitsToDouble(reader.Word()), reader.Bytes(reader.UpTo(int.MaxValue, Fault)).ToArray())
        {
            Decisions = decisions,
            Rounds = reader.UpTo(int.MaxValue / 2, Fault),
            Milliseconds = reader.UpTo(int.MaxValue, Fault),
            MaxEntries = reader.UpTo(int.MaxValue, Fault),
            IsStalled = reader.UpTo(1, Fault) == 1,
            Split = reader.UpTo(1, Fault) == 1 ? ReadPair(ref reader, nodes) : null,
            Solution = reader.Rest.ToArray(),
        };
    }

    public static byte[] SolutionOf(Relaxation relaxation) => CertificateWriter.Bytes(writer =>
    {
        foreach (ref var pair in relaxation.Pairs)
        {
            if (pair.Together > 0 || pair.IsKept)
            {
                writer.Numbers(pair.U, pair.V - pair.U - 1, (int)Math.Round(pair.Together * Levels));
            }
        }
    });

    public byte[] ToBytes() => CertificateWriter.Bytes(writer =>
    {
        writer.Numbers([.. Labels, Decisions.Length, .. Decisions.SelectMany(decision => new[] { decision.U, decision.V - decision.U - 1, decision.IsTogether ? 1 : 0 })]);
        writer.Write(Bound);
        writer.Numbers(Leaf.Length);
        writer.Write(Leaf);
        writer.Numbers(Rounds, Milliseconds, MaxEntries, IsStalled ? 1 : 0);
        writer.Numbers(Split is var (u, v) ? [1, u, v - u - 1] : [0]);
        writer.Write(Solution);
    });

    /// <summary>Sets the pairs to the solution and the decisions.</summary>
    public void Restore(Relaxation relaxation)
    {
        for (var reader = new CertificateReader(Solution); !reader.Rest.IsEmpty;)
        {
            var (u, v) = ReadPair(ref reader, Labels.Length);
            relaxation.PairOf(u, v).Together = reader.UpTo(Levels, Fault) / (double)Levels;
        }

        foreach (var (u, v, isTogether) in Decisions)
        {
            ref var pair = ref relaxation.PairOf(u, v);
            (pair.IsKept, pair.IsDecided, pair.Together) = (true, true, isTogether ? 1 : 0);
        }
    }

    private static (int U, int V) ReadPair(ref CertificateReader reader, int nodes)
    {
        var u = reader.NodeAfter(-1, nodes);
        return (u, reader.NodeAfter(u, nodes));
    }
}
