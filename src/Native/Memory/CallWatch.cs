namespace ModCsa.Native.Memory;

/// <summary>
/// A call while it runs. Its work takes the caller's own thread, since starting another costs more than a small search.
/// One thread watches all calls for their callers' wish to stop. When none has run for a moment, it collects the garbage and ends.
/// </summary>
internal sealed class CallWatch : IDisposable
{
    private const int PollMilliseconds = 10;
    private const int QuietMilliseconds = 100;

    private static readonly Lock Gate = new();
    private static readonly List<CallWatch> Running = [];
    private static bool _isWatched;
    private static long _lastEnd;

    // It holds no timer, and may still be cancelled just after the call, so it is not disposed.
    private readonly CancellationTokenSource _stop = new();

    private CallWatch(Control control) => Control = control;

    public Control Control { get; }

    public CancellationToken Stop => _stop.Token;

    public static CallWatch Begin(Control control)
    {
        var call = new CallWatch(control);
        lock (Gate)
        {
            if (!_isWatched)
            {
                new Thread(Watch) { IsBackground = true }.Start();
                _isWatched = true;
            }

            Running.Add(call);
        }

        return call;
    }

    /// <summary>The caller's control is not read after this.</summary>
    public void Dispose()
    {
        lock (Gate)
        {
            Running.Remove(this);
            _lastEnd = Environment.TickCount64;
        }
    }

    /// <summary>It allocates nothing of its own, since a search may have taken all the memory.</summary>
    private static void Watch()
    {
        while (!HasEnded())
        {
            Thread.Sleep(PollMilliseconds);
            while (NextToStop() is { } call)
            {
                call._stop.Cancel();
            }
        }

        Garbage.CollectIfMuch();
    }

    private static CallWatch? NextToStop()
    {
        lock (Gate)
        {
            foreach (var call in Running)
            {
                if (call.Control.WantsToStop && !call._stop.IsCancellationRequested)
                {
                    return call;
                }
            }

            return null;
        }
    }

    private static bool HasEnded()
    {
        lock (Gate)
        {
            _isWatched = Running.Count > 0 || Environment.TickCount64 - _lastEnd < QuietMilliseconds;
            return !_isWatched;
        }
    }
}
