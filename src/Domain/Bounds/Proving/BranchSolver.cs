namespace ModCsa.Bounds;

/// <summary>Workers that run <see cref="BranchSolver.Solve"/>, here or on other machines.</summary>
internal interface IBranchPool
{
    int Workers { get; }

    Task<byte[]> SolveAsync(byte[] request);
}

/// <summary>Tightens one branch at a time on one thread, until it closes, stalls or has had its time.</summary>
internal sealed class BranchSolver(Lazy<PairModel> model)
{
    public BranchSolver(Graph graph, SearchOptions options)
        : this(new Lazy<PairModel>(() => new PairModel(new PairScores(graph, options.Objective, options.Resolution ?? 1))))
    {
    }

    public byte[] Solve(byte[] request, CancellationToken cancellation)
    {
        var branch = Branch.Read(request, model.Value.NodeCount);
        var deadline = new Deadline(TimeSpan.FromMilliseconds(branch.Milliseconds), cancellation);

        // A branch that stalled and could not be split gets its patience anew.
        var start = branch.IsStalled ? branch with { Bounds = [] } : branch;
        var tightening = new Tightening(model.Value, start, threads: 1, deadline);
        while (tightening.Round() && !tightening.IsFinished && !tightening.IsStalled)
        {
        }

        return (tightening.Rounds == 0 ? branch : tightening.Handover()).ToBytes();
    }
}

/// <summary>This process's threads as a pool.</summary>
internal sealed class LocalBranchPool(BranchSolver solver, int threads, CancellationToken cancellation) : IBranchPool
{
    public int Workers => threads;

    public Task<byte[]> SolveAsync(byte[] request) =>
        Task.Factory.StartNew(() => solver.Solve(request, cancellation), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
