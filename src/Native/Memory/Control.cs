using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace ModCsa.Native.Memory;

/// <summary>A call's <c>modcsa_control</c>, which may be null. It lives until the call returns, and no report is made after that.</summary>
internal sealed unsafe class Control(Control.Shared* shared) : IProgress<SearchProgress>
{
    private const int ProgressBytes = 1024;

    private readonly Lock _writing = new();

    /// <summary>For work that nobody can stop or watch.</summary>
    public static Control None { get; } = new(null);

    public bool WantsToStop => shared is not null && Volatile.Read(ref shared->Cancel) != 0;

    public void Report(SearchProgress value) => Write($$"""
        {"score":{{Number(value.Score)}},"communities":{{value.Communities}},"trials":{{value.Trials}},
        "seconds":{{Number(value.Elapsed.TotalSeconds)}},"upperBound":{{Number(value.UpperBound)}},
        "furtherSearches":{{Counts(value.FurtherSearches)}}}
        """);

    public void ReportBatch(long finished, long total, TimeSpan elapsed) =>
        Write($$"""{"finished":{{finished}},"total":{{total}},"seconds":{{Number(elapsed.TotalSeconds)}}}""");

    private static string Counts((long Done, long? Total)? searches) =>
        searches is var (done, total) ? $$"""{"done":{{done}},"total":{{Number(total)}}}""" : "null";

    private static string Number(double? value) =>
        value is { } number && double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "null";

    private void Write(string json)
    {
        if (shared is null)
        {
            return;
        }

        lock (_writing)
        {
            Interlocked.Increment(ref shared->Version);
            Encoding.UTF8.GetBytes(json + '\0', new Span<byte>(shared->Progress, ProgressBytes));
            Interlocked.Increment(ref shared->Version);
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct Shared
    {
        public int Cancel;
        public int Version;
        public fixed byte Progress[ProgressBytes];
    }
}
