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

    /// <summary>The bound after each round since the last decision, which tells whether it has stalled.</summary>
    public double[] Bounds { get; init; } = [];

    /// <inheritdoc cref="Separation.LeastEfficacy"/>
    public double LeastEfficacy { get; init; }

    /// <inheritdoc cref="Tightening.IsFinished"/>
    public bool IsFinished { get; init; }

    /// <summary>The pair to decide next, if one is open.</summary>
    public (int U, int V)? Split { get; init; }

    /// <summary>Whether a split would gain more than further rounds.</summary>
    public bool IsStalled { get; init; }

    /// <summary>How long a worker may keep it.</summary>
    public int Milliseconds { get; init; }

    /// <summary>No star is added to a relaxation of this size, unless the machine's memory sets a lower limit.</summary>
    public int MaxEntries { get; init; } = int.MaxValue;

    /// <summary>The memory that it takes while it waits.</summary>
    public long Bytes => 200 + Leaf.Length + Solution.Length + sizeof(double) * Bounds.Length + 12 * Decisions.Length;

    public static Branch Root(PairModel model, int[] labels) => new(labels, model.Ceiling, CertificateWriter.Leaf(model, new Stars(), []));

    public static Branch Read(ReadOnlySpan<byte> bytes, int nodes)
    {
        var reader = new CertificateReader(bytes);
        var labels = reader.Labels(nodes);
        var decisions = new Decision[reader.UpTo(CertificateFormat.MaxDepth, Fault)];
        foreach (ref var decision in decisions.AsSpan())
        {
            var (u, v) = ReadPair(ref reader, nodes);
            decision = new Decision(u, v, reader.UpTo(1, Fault) == 1);
        }

        var branch = new Branch(labels, ReadDouble(ref reader), ReadBytes(ref reader))
        {
            Decisions = decisions,
            Milliseconds = reader.UpTo(int.MaxValue, Fault),
            MaxEntries = reader.UpTo(int.MaxValue, Fault),
        };
        return branch.WithProgress(ref reader, nodes);
    }

    public static (int U, int V) ReadPair(ref CertificateReader reader, int nodes)
    {
        var u = reader.NodeAfter(-1, nodes);
        return (u, reader.NodeAfter(u, nodes));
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
        writer.Numbers(Milliseconds, MaxEntries);
        WriteProgress(writer);
    });

    /// <summary>What it takes to go on, beside what a certificate holds. No bound rests on it.</summary>
    public void WriteProgress(BinaryWriter writer)
    {
        writer.Numbers(Bounds.Length);
        Array.ForEach(Bounds, writer.Write);
        writer.Write(LeastEfficacy);
        writer.Numbers(Rounds, IsFinished ? 1 : 0, IsStalled ? 1 : 0);
        writer.Numbers(Split is var (u, v) ? [1, u, v - u - 1] : [0]);
        writer.Numbers(Solution.Length);
        writer.Write(Solution);
    }

    /// <summary>This branch with what <see cref="WriteProgress"/> wrote.</summary>
    public Branch WithProgress(ref CertificateReader reader, int nodes)
    {
        var bounds = new double[reader.UpTo(reader.Rest.Length / sizeof(double), Fault)];
        foreach (ref var bound in bounds.AsSpan())
        {
            bound = ReadDouble(ref reader);
        }

        var branch = this with
        {
            Bounds = bounds,
            LeastEfficacy = Math.Abs(ReadDouble(ref reader)),
            Rounds = reader.UpTo(int.MaxValue / 2, Fault),
            IsFinished = reader.UpTo(1, Fault) == 1,
            IsStalled = reader.UpTo(1, Fault) == 1,
            Split = reader.UpTo(1, Fault) == 1 ? ReadPair(ref reader, nodes) : null,
            Solution = ReadBytes(ref reader),
        };

        // A damaged solution is refused here, and not by the worker that is given it.
        for (var solution = new CertificateReader(branch.Solution); !solution.Rest.IsEmpty;)
        {
            ReadPair(ref solution, nodes);
            solution.UpTo(Levels, Fault);
        }

        return branch;
    }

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

    private static byte[] ReadBytes(ref CertificateReader reader) => reader.Bytes(reader.UpTo(int.MaxValue, Fault)).ToArray();

    private static double ReadDouble(ref CertificateReader reader)
    {
        var value = BitConverter.UInt64BitsToDouble(reader.Word());
        CertificateReader.Require(double.IsFinite(value), Fault);
        return value;
    }
}
