using System.Runtime.InteropServices;

namespace ModCsa.Host.Shell;

/// <summary>Turns Ctrl-C and SIGTERM into a cancellation. A later Ctrl-C ends the process at once.</summary>
internal sealed class Interrupts : IDisposable
{
    // A launcher such as timeout(1) forwards a signal that the process group has already had.
    private const long EchoMilliseconds = 500;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;
    private long firstAt;

    public Interrupts()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle);
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        // The source is left alone: a handler may still be running, and it holds no timer.
        interrupt.Dispose();
        terminate.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        long now = Environment.TickCount64;
        long first = Interlocked.CompareExchange(ref firstAt, now, 0);
        context.Cancel = first == 0 || context.Signal == PosixSignal.SIGTERM || now - first < EchoMilliseconds;
        _ = source.CancelAsync();
    }
}
