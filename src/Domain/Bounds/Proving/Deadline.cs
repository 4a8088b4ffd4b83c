using System.Diagnostics;

namespace ModCsa.Bounds;

/// <summary>When work on a bound must stop. It reads the clock itself, since a timer would wait for a free thread.</summary>
internal sealed class Deadline(TimeSpan time, CancellationToken cancellation)
{
    private readonly long _started = Stopwatch.GetTimestamp();

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    /// <summary>Kept back for the check at the end.</summary>
    public TimeSpan Reserve { get; set; }

    public TimeSpan Left => cancellation.IsCancellationRequested ? TimeSpan.Zero : time - Elapsed - Reserve;

    public bool HasPassed => Left <= TimeSpan.Zero;

    /// <summary>Why work ends now, given that it is for lack of time.</summary>
    public ProofStop Reason => cancellation.IsCancellationRequested ? ProofStop.Cancelled
        : Elapsed < 0.8 * time ? ProofStop.TimeForCheck
        : ProofStop.TimeLimit;

    /// <summary>For long loops: looks only at every 256th step.</summary>
    public bool HasPassedAt(int step) => (step & 255) == 0 && HasPassed;
}
