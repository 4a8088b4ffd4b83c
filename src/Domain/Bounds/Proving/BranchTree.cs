namespace ModCsa.Bounds;

/// <summary>The branches of a proof. Each partition is in exactly one of its ends, and the end with the highest bound is worked on first.</summary>
internal sealed class BranchTree
{
    private readonly long _maxBytes;
    private readonly Fork _root;
    private readonly HashSet<Fork> _ends = [];
    private readonly PriorityQueue<Fork, double> _waiting = new();
    private long _heldBytes;

    /// <param name="root">The first relaxation.</param>
    /// <param name="memoryBytes">The proof's allowance. The branches that are being solved and the certificate's copies need most of it.</param>
    public BranchTree(Branch root, long memoryBytes)
    {
        // At most half of what a certificate may hold, which leaves the ends room to grow.
        _maxBytes = Math.Min(CertificateFormat.MaxBytes / 2, memoryBytes / 6);
        _root = new Fork(root);
        Accept(Add(_root), root);
    }

    public double Bound => _ends.Max(end => end.Branch!.Bound);

    public int Count => _ends.Count;

    /// <summary>The size of the ends' stars.</summary>
    public long Bytes { get; private set; }

    public bool IsFull => _heldBytes > 1.5 * _maxBytes;

    /// <summary>The waiting end with the highest bound, if that is above the given one. It is split first if it has stalled, or if idle workers would find no other.</summary>
    public Fork? Take(double above, int idleWorkers)
    {
        if (!_waiting.TryPeek(out var end, out var priority) || -priority <= above)
        {
            return null;
        }

        _waiting.Dequeue();
        var branch = end.Branch!;
        var isWanted = branch.IsStalled || (idleWorkers > 1 && !(_waiting.TryPeek(out _, out var next) && -next > above));
        var hasRoom = _heldBytes <= _maxBytes && Count < CertificateFormat.MaxBranches && branch.Decisions.Length < CertificateFormat.MaxDepth;
        if (!isWanted || !hasRoom || branch.Split is not var (u, v) || branch.Decisions.Any(decision => (decision.U, decision.V) == (u, v)))
        {
            return end;
        }

        // Until it has its own, a branch has its parent's stars, which bound it too.
        Fork Side(bool isTogether) => Add(new Fork(branch with { Decisions = [.. branch.Decisions, new Decision(u, v, isTogether)], Split = null, IsStalled = false }));
        Remove(end);
        (end.Branch, end.Sides) = (null, (u, v, Side(true), Side(false)));
        _waiting.Enqueue(end.Sides.Value.Apart, priority);
        return end.Sides.Value.Together;
    }

    public void Accept(Fork end, Branch result)
    {
        Remove(end);
        end.Branch = result with { Labels = [], Decisions = end.Branch!.Decisions };
        _waiting.Enqueue(Add(end), -result.Bound);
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
        _heldBytes += sign * (branch.Leaf.Length + branch.Solution.Length);
    }

    /// <summary>An end with its branch, or a pair with its two sides.</summary>
    internal sealed class Fork(Branch branch)
    {
        public Branch? Branch { get; set; } = branch;

        public (int U, int V, Fork Together, Fork Apart)? Sides { get; set; }
    }
}
