using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using ModCsa.Analysis;
using ModCsa.Formats;

namespace ModCsa.Requests.Studying;

/// <summary>
/// A study's finished runs, and the file that keeps them: a header, then one line of JSON for each run, on the disk before
/// the next begins. Runs are found by their series' key and seed, so one file serves any study that needs some of them.
/// </summary>
internal sealed class StudyJournal : IDisposable
{
    private static readonly string ThisRelease = typeof(StudyJournal).Assembly.GetName().Version!.ToString(3);
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly ConcurrentDictionary<(string Key, long Seed), Entry> _runs = [];
    private readonly Lock _gate = new();
    private readonly FileStream? _file;
    private readonly Action<string> _warn;
    private readonly bool _temporary;
    private readonly bool _isNew;

    private StudyJournal(FileStream? file, Action<string> warn, bool temporary, bool isNew)
    {
        _file = file;
        _warn = warn;
        _temporary = temporary;
        _isNew = isNew;
        IsSaved = file is not null;
    }

    /// <summary>Whether every run is in the file.</summary>
    public bool IsSaved { get; private set; }

    public string? Path => _file?.Name;

    private static ReadOnlySpan<byte> Header => "{\"format\":\"modcsa-study\",\"version\":1}\n"u8;

    /// <summary>Fails at once if the file cannot be written, is in use, or holds something else.</summary>
    public static StudyJournal Open(string path, Action<string> warn, bool temporary = false)
    {
        AtomicFile.Probe(path);
        var isNew = !File.Exists(path);
        var journal = new StudyJournal(Lock(path), warn, temporary, isNew);
        try
        {
            journal.Read(journal._file!, path);
            return journal;
        }
        catch
        {
            journal._file!.Dispose();
            throw;
        }
    }

    /// <summary>A file in the user's data folder that lasts until the study is complete, or none if that cannot be had.</summary>
    public static StudyJournal OpenTemporary(string name, Action<string> warn)
    {
        try
        {
            var data = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
            var folder = data.Length > 0 ? Directory.CreateDirectory(System.IO.Path.Combine(data, "modcsa", "studies")) : throw new IOException("There is no home folder.");
            return Open(System.IO.Path.Combine(folder.FullName, name + ".jsonl"), warn, temporary: true);
        }
        catch (Exception cause) when (cause is InputException or IOException or UnauthorizedAccessException)
        {
            warn($"{cause.Message} This study cannot be resumed unless you give {Mention.Of("checkpoint", "FILE")}.");
            return new StudyJournal(null, warn, temporary: true, isNew: true);
        }
    }

    public StudyRun? Find(string key, long seed) => _runs.GetValueOrDefault((key, seed))?.Run;

    /// <summary>The release that made a run, unless it was this one.</summary>
    public string? OtherReleaseOf(string key, long seed) => _runs.GetValueOrDefault((key, seed))?.Release is var release && release != ThisRelease ? release : null;

    /// <summary>
    /// The series' key and the file of each run that another release made. A temporary journal is named after its study's keys,
    /// so the same study may have had another file then, and those beside it count too.
    /// </summary>
    public List<(string Key, string Journal)> RunsOfOtherReleases()
    {
        var others = _temporary && Path is not null ? Directory.GetFiles(System.IO.Path.GetDirectoryName(Path)!, "*.jsonl") : [];
        var runs = others.Where(file => file != Path).SelectMany(file => EntriesIn(file).Select(entry => (Entry: entry, File: file)))
            .Concat(_runs.Values.Select(entry => (Entry: entry, File: Path!)));
        return [.. runs.Where(run => run.Entry.Release != ThisRelease).Select(run => (run.Entry.Key, run.File))];
    }

    /// <summary>A failure to write, such as a full disk, only warns.</summary>
    public void Add(string key, StudyRun run)
    {
        lock (_gate)
        {
            var entry = _runs[(key, run.Seed)] = new Entry(key, run, ThisRelease);
            try
            {
                if (IsSaved)
                {
                    _file!.Write([.. JsonSerializer.SerializeToUtf8Bytes(entry, Json), (byte)'\n']);
                    _file.Flush(flushToDisk: true);
                }
            }
            catch (IOException cause)
            {
                IsSaved = false;
                _warn($"No more runs can be saved to {Path} ({cause.Message.TrimEnd('.')}). The study goes on.");
            }
        }
    }

    /// <summary>Removes a temporary file once the study's result is out, and a new file that never got a run.</summary>
    public void Complete()
    {
        if ((_temporary || (_isNew && _runs.IsEmpty)) && _file is not null)
        {
            _file.Dispose();
            File.Delete(_file.Name);
        }
    }

    public void Dispose() => _file?.Dispose();

    private static FileStream Lock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException cause)
        {
            throw new InputException($"The checkpoint {path} is in use by another study.", cause);
        }
    }

    /// <summary>None if the file is in use, as a running study's is.</summary>
    private static List<Entry> EntriesIn(string path)
    {
        try
        {
            return [.. File.ReadLines(path).Select(line => Parse(Encoding.UTF8.GetBytes(line))).OfType<Entry>()];
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static Entry? Parse(ReadOnlySpan<byte> line)
    {
        try
        {
            return JsonSerializer.Deserialize<Entry>(line, Json) is { Run.Improvements.Count: > 0 } entry && !entry.Run.Improvements.Contains(null) ? entry : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private void Read(FileStream stream, string path)
    {
        var start = new byte[Math.Min(stream.Length, Header.Length)];
        stream.ReadExactly(start);
        if (!Header.StartsWith(start))
        {
            throw new InputException($"{path} is not a study's checkpoint, or is from a later release. Name another file.");
        }

        stream.Write(Header[start.Length..]);
        var lines = new byte[stream.Length - stream.Position];
        stream.ReadExactly(lines);

        // A line without its end was cut short by a crash, and is dropped.
        ReadOnlySpan<byte> whole = lines.AsSpan(0, Array.LastIndexOf(lines, (byte)'\n') + 1);
        var damaged = 0;
        stream.SetLength(Header.Length + whole.Length);
        foreach (var line in whole.Split((byte)'\n'))
        {
            if (Parse(whole[line]) is { } entry)
            {
                _runs[(entry.Key, entry.Run.Seed)] = entry;
            }
            else
            {
                damaged += whole[line].IsEmpty ? 0 : 1;
            }
        }

        if (damaged > 0)
        {
            _warn($"{path} has {Printable.Count(damaged, "damaged line")}. A run that is missing will be made again.");
        }
    }

    /// <param name="Release">The first one did not write its number.</param>
    private sealed record Entry(string Key, StudyRun Run, string Release = "0.1.0");
}
