using ModCsa.Searching;

namespace ModCsa.Actors.Pooling;

/// <summary>Runs trials on one thread's scratch memory.</summary>
internal delegate TrialResult RunTrial(Trial trial, CancellationToken interruption);

/// <summary>What the pool and its machines know of one run. Its identity is the run's.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The source has no timer, and trials hold its token after the run ends.")]
internal sealed class Workload(Problem? problem, Func<RunTrial>? createRunner = null)
{
    private readonly CancellationTokenSource _interruption = new();
    private double _bestQuality = double.NegativeInfinity;

    /// <summary>Whether its items are whole searches, each with a problem of its own.</summary>
    public bool IsPlan => problem is null;

    public Problem Problem => problem ?? throw new InvalidOperationException("A plan has no one problem.");

    public CancellationToken Interruption => _interruption.Token;

    /// <summary>The best quality absorbed so far. Another machine's claim to beat it is checked before the bank sees it.</summary>
    public double BestQuality
    {
        get => Volatile.Read(ref _bestQuality);
        set => Volatile.Write(ref _bestQuality, value);
    }

    public static Workload ForPlan() => new(null);

    public RunTrial CreateRunner() => createRunner?.Invoke() ?? Problem.CreateRunner().Run;

    /// <summary>Makes this process's running trials return soon, and its waiting ones never start.</summary>
    public void Interrupt() => _interruption.Cancel();
}
