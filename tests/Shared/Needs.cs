using System.Diagnostics;

namespace ModCsa.Tests;

/// <summary>What a test needs beyond the .NET SDK.</summary>
[Flags]
public enum Needs
{
    Data = 1,
    Python = 2,
    Browser = 4,
    Unix = 8,
}

/// <summary>A fact that skips visibly where its needs are missing, except in CI, where it runs and fails.</summary>
public sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(Needs needs) => Skip = Tools.ReasonToSkip(needs);
}

/// <summary>The theory counterpart of <see cref="FactNeedingAttribute"/>.</summary>
public sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(Needs needs) => Skip = Tools.ReasonToSkip(needs);
}

internal static class Tools
{
    private static readonly Lazy<string?> FoundPython = new(() => new[] { "/usr/bin/python3", OnPath("python3") }.FirstOrDefault(HasPeers));

    /// <summary>A Python with networkx, igraph and leidenalg.</summary>
    public static string Python => FoundPython.Value ?? throw new InvalidOperationException("No Python with networkx, igraph and leidenalg.");

    public static string? OnPath(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    public static string? ReasonToSkip(Needs needs) =>
        Environment.GetEnvironmentVariable("MODCSA_REQUIRE_ALL") == "1" ? null
        : needs.HasFlag(Needs.Data) && !Directory.Exists(Repository.Data) ? "Needs the data folder (MODCSA_DATA)."
        : needs.HasFlag(Needs.Python) && FoundPython.Value is null ? "Needs Python with networkx, igraph and leidenalg."
        : needs.HasFlag(Needs.Browser) && OnPath("chromium") is null ? "Needs chromium on the PATH."
        : needs.HasFlag(Needs.Unix) && OperatingSystem.IsWindows() ? "Needs POSIX signals."
        : null;

    private static bool HasPeers(string? python)
    {
        if (!File.Exists(python))
        {
            return false;
        }

        using var process = Process.Start(new ProcessStartInfo(python, ["-c", "import networkx, igraph, leidenalg"]) { RedirectStandardError = true })!;
        process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
