namespace ModCsa.Bounds;

/// <summary>The branches of a proof. Each partition is in exactly one of its ends, and the end with the highest bound is worked on first.</summary>
internal sealed class BranchTree
{
    // Splitting ends here, which leaves the ends room to grow.
    private const double SplittingShare = 0.8;

    private readonly Fork _root;
    private readonly HashSet<Fork> _ends = [];
    private readonly PriorityQueue<Fork, double> _waiting = new();

    public BranchTree(Branch root)
        : this(new Fork(root with { Labels = [] }))
    {
    }

    private BranchTree(Fork root)
    {
        _root = root;
        foreach (var end in EndsOf(root))
        {
            _waiting.Enqueue(Add(end), -end.Branch!.Bound);
        }
    }

    /// <summary>The limit of <see cref="HeldBytes"/>.</summary>
    public long MaxBytes { get; set; } = long.MaxValue;

    public double Bound => _ends.Max(end => end.Branch!.Bound);

    public int Count => _ends.Count;

    /// <summary>In the order of a certificate.</summary>
    public IEnumerable<Branch> Ends => EndsOf(_root).Select(end => end.Branch!);

    /// <summary>The size of the ends' stars.</summary>
    public long Bytes { get; private set; }

    /// <summary>The memory of the ends.</summary>
    public long HeldBytes { get; private set; }

    /// <summary>Reads what <see cref="Write(BinaryWriter)"/> wrote, and the verifier has accepted.</summary>
    /// <param name="model">The pairs' scores.</param>
    /// <param name="tree">A certificate's.</param>
    /// <param name="complete">Gives each end in turn its bound and its progress.</param>
    public static BranchTree Read(PairModel model, ReadOnlySpan<byte> tree, Func<Branch, Branch> complete)
    {
        var reader = new CertificateReader(tree);
        return new BranchTree(ReadFork(ref reader, []));

        Fork ReadFork(ref CertificateReader reader, Decision[] decisions)
        {
            var start = reader.Rest;
            if (start[0] != CertificateFormat.SplitTag)
            {
                CertificateWriter.ReadLeaf(model, ref reader);
                return new Fork(complete(new Branch([], model.Ceiling, start[..^reader.Rest.Length].ToArray()) { Decisions = decisions }));
            }

            reader.Bytes(1);
            var (u, v) = Branch.ReadPair(ref reader, model.NodeCount);
            var together = ReadFork(ref reader, [.. decisions, new Decision(u, v, IsTogether: true)]);
            var apart = ReadFork(ref reader, [.. decisions, new Decision(u, v, IsTogether: false)]);
            return new Fork(null) { Sides = (u, v, together, apart) };
        }
    }

    /// <summary>The waiting end with the highest bound that is still open. It is split first if it has stalled, or if idle workers would find no other.</summary>
    /// <param name="isOpen">Once false for an end, it must stay so.</param>
    /// <param name="idleWorkers">Including the one that this end is for.</param>
    public Fork? Take(Func<Branch, bool> isOpen, int idleWorkers)
    {
        if (!HasWaiting(isOpen))
        {
            return null;
        }

        var end = _waiting.Dequeue();
        var branch = end.Branch!;
        var isWanted = branch.IsStalled || (idleWorkers > 1 && !HasWaiting(isOpen));
        var hasRoom = HeldBytes + branch.Bytes <= SplittingShare * MaxBytes
            && Count < CertificateFormat.MaxBranches
            && branch.Decisions.Length < CertificateFormat.MaxDepth;
        if (!isWanted || !hasRoom || branch.Split is not var (u, v) || branch.Decisions.Any(decision => (decision.U, decision.V) == (u, v)))
        {
            return end;
        }

        Remove(end);
        end.Branch = null;
        end.Sides = (u, v, Side(isTogether: true), Side(isTogether: false));
        _waiting.Enqueue(end.Sides.Value.Apart, -branch.Bound);
        return end.Sides.Value.Together;

        // Until it has its own, a branch has its parent's stars, which bound it too.
        Fork Side(bool isTogether) => Add(new Fork(branch with
        {
            Decisions = [.. branch.Decisions, new Decision(u, v, isTogether)],
            Split = null,
            IsStalled = false,
            Bounds = [],
        }));
    }

    /// <summary>Returns false, and leaves the end as it was, if there is no room for the result.</summary>
    public bool TryAccept(Fork end, Branch result)
    {
        result = result with { Labels = [], Decisions = end.Branch!.Decisions };
        if (result.Bytes > end.Branch.Bytes && HeldBytes - end.Branch.Bytes + result.Bytes > MaxBytes)
        {
            return false;
        }

        Remove(end);
        end.Branch = result;
        _waiting.Enqueue(Add(end), -result.Bound);
        return true;
    }

    public void Write(BinaryWriter writer) => Write(writer, _root);

    private static void Write(BinaryWriter writer, Fork fork)
    {
        if (fork.Sides is var (u, v, together, apart))
        {
            writer.Numbers(CertificateFormat.SplitTag, u, v - u - 1);
            Write(writer, together);
            Write(writer, apart);
        }
        else
        {
            writer.Write(fork.Branch!.Leaf);
        }
    }

    private static IEnumerable<Fork> EndsOf(Fork fork) => fork.Sides is var (_, _, together, apart) ? EndsOf(together).Concat(EndsOf(apart)) : [fork];

    private bool HasWaiting(Func<Branch, bool> isOpen)
    {
        while (_waiting.TryPeek(out var end, out _) && !isOpen(end.Branch!))
        {
            _waiting.Dequeue();
        }

        return _waiting.Count > 0;
    }

    private Fork Add(Fork end)
    {
        _ends.Add(end);
        Tally(end.Branch!, 1);
        return end;
    }

    private void Remove(Fork end)
    {
        _ends.Remove(end);
        Tally(end.Branch!, -1);
    }

    private void Tally(Branch branch, int sign)
    {
        Bytes += sign * branch.Leaf.Length;
        HeldBytes += sign * branch.Bytes;
    }

    /// <summary>An end with its branch, or a pair with its two sides.</summary>
    internal sealed class Fork(Branch? branch)
    {
        public Branch? Branch { get; set; } = branch;

        public (int U, int V, Fork Together, Fork Apart)? Sides { get; set; }
    }
}
