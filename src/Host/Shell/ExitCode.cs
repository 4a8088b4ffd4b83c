namespace ModCsa.Host.Shell;

/// <summary>What the process tells its caller. Scripts rely on these.</summary>
internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>The input was fine, but the work could not be finished.</summary>
    public const int Failure = 1;

    public const int BadInput = 2;

    /// <summary>Stopped by a signal before there was anything to write, or before a batch had every result.</summary>
    public const int Interrupted = 130;
}
