using System.Globalization;
using System.Runtime.InteropServices;

namespace ModCsa.Host.Tests;

/// <summary>Many tests leave an endless search running while they wait for something else, and its trials would take the cores from that.</summary>
internal static class TrialThreads
{
    // A ninth of an ordinary thread's share of a busy core, and all of an idle one.
    private const int Niceness = 10;

    /// <summary>Lowers the priority of a process's trial threads as they appear. Only Linux can do that from outside.</summary>
    public static Timer? GiveWay(int process) => OperatingSystem.IsLinux() ? new Timer(_ => Lower(process), null, 500, 500) : null;

    private static void Lower(int process)
    {
        try
        {
            foreach (var thread in Directory.GetDirectories($"/proc/{process}/task"))
            {
                if (File.ReadAllText($"{thread}/comm").StartsWith("quench", StringComparison.Ordinal))
                {
                    _ = setpriority(0, int.Parse(Path.GetFileName(thread), CultureInfo.InvariantCulture), Niceness);
                }
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The thread or the process has ended.
        }
    }

    [DllImport("libc")]
    private static extern int setpriority(int kind, int thread, int niceness);
}
