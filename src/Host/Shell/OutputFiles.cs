using ModCsa.Formats;

namespace ModCsa.Host.Shell;

/// <summary>
/// The files that a command reads and writes. Outputs are claimed before the search, so that none fails after it for a reason
/// that was plain before, and none overwrites an input or another output.
/// </summary>
internal sealed class OutputFiles
{
    private static readonly string[] KnownFormats =
    [
        ".html", ".htm", ".svg", ".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".eps", ".ps", ".pdf", ".md", ".tex", ".docx", ".xls", ".xlsx", ".csv", ".tsv",
        ".json", ".xml", ".yaml", ".yml", ".parquet", ".clu", ".graphml", ".gexf", ".gml", ".gz", ".zip", ".bz2", ".xz", ".zst",
    ];

    private readonly Dictionary<string, string> _owners = [];

    public bool AnyFailed { get; private set; }

    /// <summary>Whether what is written now will be written again.</summary>
    public bool IsProvisional { get; private set; }

    /// <summary>Keeps an input from being claimed as an output.</summary>
    public void Protect(string role, string? path)
    {
        if (path != "-" && File.Exists(path))
        {
            _owners[Identify(path)] = role;
        }
    }

    /// <param name="extensions">What can be written, when the name does not pick among the result's formats. A name that claims no format is let through.</param>
    public void Claim(string flag, string? path, params string[] extensions)
    {
        if (path is null)
        {
            return;
        }

        if (extensions.Length > 0 && Path.GetExtension(path).ToLowerInvariant() is var given && KnownFormats.Contains(given) && !extensions.Contains(given))
        {
            throw new InputException($"{flag} cannot write {given} files. Give it a name that ends in {string.Join(" or ", extensions)}, not {path}.");
        }

        AtomicFile.Probe(path == "-" ? throw new InputException($"{flag} needs a file's name, not -.") : path);
        if (!SpecialFile.Is(path) && !_owners.TryAdd(Identify(path), flag))
        {
            throw new InputException($"{flag} and {_owners[Identify(path)]} both name {path}. Give each its own file.");
        }
    }

    public void ClaimCheckpoint(string flag, string? path)
    {
        Claim(flag, path);
        if (path is not null && SpecialFile.Is(path))
        {
            throw new InputException($"The checkpoint {path} must be a regular file.");
        }
    }

    /// <summary>
    /// Writes a result that more work may improve, so that a kill does not lose it. Standard output, pipes and devices cannot take
    /// anything back, so they wait for the final result. So does word of a failure.
    /// </summary>
    public void Provisionally(Action write)
    {
        IsProvisional = true;
        write();
        IsProvisional = false;
    }

    /// <summary>A failure is reported and remembered, so that the other outputs are still written.</summary>
    public bool Write(string path, Action<Stream> write)
    {
        try
        {
            if (!IsProvisional || AtomicFile.IsReplaceable(path))
            {
                AtomicFile.Write(path, write);
            }

            return true;
        }
        catch (InputException) when (IsProvisional)
        {
            return false;
        }
        catch (InputException failure)
        {
            Terminal.Error(failure.Text);
            AnyFailed = true;
            return false;
        }
    }

    /// <summary>Prints on standard output. A terminal that has gone counts as one more failed output.</summary>
    public void Print(Action<Stream> write)
    {
        try
        {
            if (!IsProvisional)
            {
                StandardOutput.Print(write);
            }
        }
        catch (IOException failure)
        {
            Terminal.Error($"Cannot write to standard output: {failure.Message.TrimEnd('.')}.");
            AnyFailed = true;
        }
    }

    private static string Identify(string path) =>
        new FileInfo(path) is var file && file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
}
