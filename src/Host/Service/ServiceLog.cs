using Microsoft.Extensions.Logging;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Service;

/// <summary>The service's log: one line an event on standard error, with control characters spelt out.</summary>
internal sealed class ServiceLog : ILoggerProvider, ILogger
{
    /// <summary>Everything else, the web server included, logs only warnings. That keeps headers, and so the token, out of the log.</summary>
    public const string Category = "modcsa";

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Terminal.Say($"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ssZ} {(logLevel >= LogLevel.Warning ? "warning: " : "")}{formatter(state, exception)} {exception}".TrimEnd());

    public void Dispose()
    {
    }
}

internal static partial class ServiceEvents
{
    [LoggerMessage(LogLevel.Information, "Job {Id} accepted: {Name}, {Nodes} nodes, {Edges} edges")]
    public static partial void JobAccepted(this ILogger log, string id, string name, int nodes, int edges);

    [LoggerMessage(LogLevel.Information, "Job {Id} {Status}: {Detail}")]
    public static partial void JobEnded(this ILogger log, string id, string status, string detail);

    [LoggerMessage(LogLevel.Warning, "Job {Id}: {Warning}")]
    public static partial void JobWarning(this ILogger log, string id, string warning, Exception? error = null);

    [LoggerMessage(LogLevel.Warning, "Cannot write to the data folder, and will try again: {Cause}")]
    public static partial void WriteFailed(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Error, "{Method} {Path} failed: {Cause}")]
    public static partial void RequestFailed(this ILogger log, string method, string path, string cause);

    [LoggerMessage(LogLevel.Information, "{Notice}")]
    public static partial void Notice(this ILogger log, string notice);
}
