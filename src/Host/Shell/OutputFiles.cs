using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;

namespace ModCsa.Host.Shell;

/// <summary>
/// The files that a command reads and writes. Outputs are claimed before the search, so that none fails after it for a reason
/// that was plain before, and none overwrites an input or another output, under any of its names.
/// </summary>
internal sealed class OutputFiles
{
    private static readonly string[] KnownFormats =
    [
        ".html", ".htm", ".svg", ".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".eps", ".ps", ".pdf", ".md", ".tex", ".docx", ".xls", ".xlsx", ".csv", ".tsv",
        ".json", ".xml", ".yaml", ".yml", ".parquet", ".clu", ".tree", ".ftree", ".graphml", ".gexf", ".gml", ".gz", ".zip", ".bz2", ".xz", ".zst",
    ];

    // These know files by their FileIdentity.
    private readonly Dictionary<string, List<Input>> _inputs = [];
    private readonly Dictionary<string, string> _flags = [];

    // By path: each output as it was when it was claimed or last written here.
    private readonly Dictionary<string, (DateTime Written, long Length)?> _stamps = [];

    public bool AnyFailed { get; private set; }

    /// <summary>Whether what is written now will be written again.</summary>
    public bool IsProvisional { get; private set; }

    /// <summary>Asked before replacing a file that another process has written meanwhile. True leaves that file as it is.</summary>
    public Func<bool>? LeavesChanged { get; set; }

    /// <summary>Keeps an input, which may be standard input or a folder of parts, from being claimed as an output.</summary>
    /// <param name="replaceableBy">The flags that may replace it all the same.</param>
    public void Protect(string role, string? path, params string[] replaceableBy)
    {
        var identity = path == "-" ? FileIdentity.OfStandardInput() : Path.Exists(path) ? FileIdentity.Of(path) : null;
        if (identity is not null)
        {
            _inputs.TryAdd(identity, []);
            _inputs[identity].Add(new Input(path == "-" ? $"{role}, through standard input," : role, replaceableBy));
        }
    }

    /// <param name="extensions">What can be written, when the name does not pick among the result's formats. A name that claims no format is let through.</param>
    public void Claim(string flag, string? path, params string[] extensions)
    {
        if (path is null)
        {
            return;
        }

        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (extensions.Length > 0 && KnownFormats.Contains(extension) && !extensions.Contains(extension))
        {
            throw new InputException($"{flag} cannot write {extension} files. Give it a name that ends in {string.Join(" or ", extensions)}, not {path}.");
        }

        AtomicFile.Probe(path == "-" ? throw new InputException($"{flag} needs a file's name, not -.") : path);
        if (SpecialFile.Is(path))
        {
            return;
        }

        if (Reserve(flag, path) is { } owner)
        {
            throw new InputException($"{flag} and {owner} both name {path}. Give each its own file.");
        }

        if (extension == ".parquet" && _inputs.GetValueOrDefault(FileIdentity.OfFolderOf(path)) is [var folder, ..])
        {
            throw new InputException($"{flag} names {path}, which would be one of the parts of {folder.Role}. Write it outside that folder.");
        }

        _stamps[path] = StampOf(path);
    }

    /// <summary>Claims a checkpoint, and the files that it keeps beside it.</summary>
    public void ClaimCheckpoint(string flag, string? path)
    {
        Claim(flag, path);
        if (path is not null && SpecialFile.Is(path))
        {
            throw new InputException($"The checkpoint {path} must be a regular file.");
        }

        foreach (var side in path is null ? [] : CheckpointStore.SideFiles(path))
        {
            if (Reserve(flag, side) is { } owner)
            {
                throw new InputException($"{flag} {path} also writes {side}, which {owner} names. Give the checkpoint another name.");
            }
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

    /// <summary>Whether another process has written a claimed file since it was claimed or last written here.</summary>
    public bool HasChanged(string path) => _stamps.TryGetValue(path, out var known) && StampOf(path) is { } now && now != known;

    /// <summary>A failure is reported and remembered, so that the other outputs are still written.</summary>
    public bool Write(string path, Action<Stream> write)
    {
        try
        {
            if (IsProvisional && !AtomicFile.IsReplaceable(path))
            {
                return true;
            }

            if (!AtomicFile.Write(path, write, mayReplace: () => !(LeavesChanged is not null && HasChanged(path) && LeavesChanged())))
            {
                Terminal.Insist($"Left {path} as the other coordinator of this search wrote it.");
            }
            else if (_stamps.ContainsKey(path))
            {
                _stamps[path] = StampOf(path);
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

    /// <summary>Removes an earlier run's output, unless this command reads it.</summary>
    public void Remove(string path)
    {
        if (!File.Exists(path) || HasChanged(path) || _inputs.ContainsKey(FileIdentity.Of(path)))
        {
            return;
        }

        try
        {
            File.Delete(path);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            Terminal.Warn($"{path} is from an earlier run, and could not be removed: {cause.Message}");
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

    /// <summary>Null if there is no such file. It opens the file, since only that makes NFS ask the server.</summary>
    private static (DateTime Written, long Length)? StampOf(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return (File.GetLastWriteTimeUtc(file), RandomAccess.GetLength(file));
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Gives a file to a flag. Returns the input or the other flag that has it, if one does.</summary>
    private string? Reserve(string flag, string path)
    {
        var identity = FileIdentity.Of(path);
        var reader = _inputs.GetValueOrDefault(identity)?.Find(input => !input.ReplaceableBy.Contains(flag));
        return reader?.Role ?? (_flags.TryAdd(identity, flag) ? null : _flags[identity]);
    }

    private sealed record Input(string Role, string[] ReplaceableBy);
}
