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
    Firefox = 1 << 4,

    /// <summary>The program rsvg-convert.</summary>
    Rsvg = 1 << 5,

    /// <summary>The program pdftoppm.</summary>
    Poppler = 1 << 6,
    Nginx = 1 << 8,
    Systemd = 1 << 9,

    /// <summary>Linux, where this user may make a mount namespace.</summary>
    Mounts = 1 << 10,

    /// <summary>Linux with iproute2, where this user may make network namespaces.</summary>
    Networks = 1 << 20,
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

    /// <summary>Debian keeps it off an ordinary user's PATH.</summary>
    public static string? Nginx => new[] { OnPath("nginx"), "/usr/sbin/nginx" }.FirstOrDefault(File.Exists);

    public static string? Firefox => OnPath("firefox-esr");

    public static string? OnPath(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    public static string? ReasonToSkip(Needs needs) =>
        Environment.GetEnvironmentVariable("MODCSA_REQUIRE_ALL") == "1" ? null
        : needs.HasFlag(Needs.Data) && !Directory.Exists(Repository.Data) ? "Needs the data folder (MODCSA_DATA)."
        : needs.HasFlag(Needs.Python) && FoundPython.Value is null ? "Needs Python with networkx, igraph and leidenalg."
        : needs.HasFlag(Needs.Browser) && OnPath("chromium") is null ? "Needs chromium on the PATH."
        : needs.HasFlag(Needs.Firefox) && Firefox is null ? "Needs firefox-esr on the PATH."
        : needs.HasFlag(Needs.Rsvg) && OnPath("rsvg-convert") is null ? "Needs rsvg-convert on the PATH."
        : needs.HasFlag(Needs.Poppler) && OnPath("pdftoppm") is null ? "Needs pdftoppm on the PATH."
        : needs.HasFlag(Needs.Unix) && OperatingSystem.IsWindows() ? "Needs POSIX signals."
        : needs.HasFlag(Needs.Networks) && !Succeeds(OnPath("unshare"), "--map-root-user", "--net", "ip", "link") ? "Needs ip, and leave to make a network namespace."
        : needs.HasFlag(Needs.Nginx) && Nginx is null ? "Needs nginx."
        : needs.HasFlag(Needs.Systemd) && OnPath("systemd-analyze") is null ? "Needs systemd-analyze on the PATH."
        : needs.HasFlag(Needs.Mounts) && !Succeeds(OnPath("unshare"), "--map-root-user", "--mount", "true") ? "Needs unshare, and leave to make a mount namespace."
        : null;

    private static bool HasPeers(string? python) => Succeeds(python, "-c", "import networkx, igraph, leidenalg");

    private static bool Succeeds(string? program, params string[] arguments)
    {
        if (!File.Exists(program))
        {
            return false;
        }

        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true })!;
        process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
