namespace ModCsa.Bounds;

/// <summary>Branch and bound below a root that has stalled: keeps a pool's workers busy with the tree's highest ends, and takes their answers in.</summary>
/// <param name="model">The pairs' scores.</param>
/// <param name="tree">As far as it has come.</param>
/// <param name="labels">The best partition so far.</param>
/// <param name="pool">Solves the branches.</param>
/// <param name="deadline">Ends the work.</param>
internal sealed class Branching(PairModel model, BranchTree tree, int[] labels, IBranchPool pool, Deadline deadline)
{
    private readonly List<(Task<byte[]> Reply, BranchTree.Fork End)> _running = [];

    /// <inheritdoc cref="Branch.MaxEntries"/>
    public int MaxEntries { get; init; } = int.MaxValue;

    /// <summary>The most branches that are solved at once, however many workers the pool has.</summary>
    public int MostAtOnce { get; init; } = int.MaxValue;

    /// <summary>Why <see cref="Step"/> returned false.</summary>
    public ProofStop Stop { get; private set; }

    /// <summary>The best partition known.</summary>
    public (int[] Labels, double Gain) Best { get; private set; } = (labels, model.Complete(labels));

    /// <summary>Waits a moment for one answer. Returns false when the gap is closed, or the work cannot go on.</summary>
    public bool Step()
    {
        if (deadline.HasPassed)
        {
            Stop = deadline.Reason;
            return false;
        }

        HandOut();
        if (_running.Count == 0)
        {
            Stop = ProofStop.Closed;
            return false;
        }

        var index = Task.WaitAny([.. _running.Select(item => item.Reply)], millisecondsTimeout: 20);
        if (index < 0)
        {
            return true;
        }

        var (reply, end) = _running[index];
        _running.RemoveAt(index);
        if (Read(reply) is not { } branch)
        {
            Stop = ProofStop.BranchFailed;
            return false;
        }

        var gain = model.Complete(branch.Labels);
        Best = gain > Best.Gain ? (branch.Labels, gain) : Best;
        if (!tree.TryAccept(end, branch))
        {
            Stop = ProofStop.TreeFull;
            return false;
        }

        return true;
    }

    private bool IsOpen(Branch branch) => branch.Bound - Best.Gain > (branch.IsFinished ? model.Tolerance : model.ExactGap);

    private void HandOut()
    {
        var workers = Math.Clamp(pool.Workers, 1, MostAtOnce);
        while (_running.Count < workers && tree.Take(IsOpen, workers - _running.Count) is { } end)
        {
            // While workers are idle, branches come back soon to be split.
            // Otherwise they come back within 10 s, which is the most work on a branch that a stop can lose.
            var time = (int)Math.Clamp(deadline.Left.TotalMilliseconds / 2, 50, tree.Count < workers ? 1000 : 10_000);
            var request = end.Branch! with { Labels = Best.Labels, Milliseconds = time, MaxEntries = MaxEntries };
            _running.Add((pool.SolveAsync(request.ToBytes()), end));
        }
    }

    /// <summary>Null if another machine failed or sent nonsense, which ends the work with the bound so far.</summary>
    private Branch? Read(Task<byte[]> reply)
    {
        try
        {
            var branch = Branch.Read(reply.GetAwaiter().GetResult(), model.NodeCount);
            CertificateWriter.ReadLeaf(model, branch.Leaf);
            return branch;
        }
        catch (Exception) when (pool is not LocalBranchPool)
        {
            return null;
        }
    }
}
