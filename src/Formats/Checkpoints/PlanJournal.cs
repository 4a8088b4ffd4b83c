using System.Diagnostics;
using ModCsa.Plans;

namespace ModCsa.Formats.Checkpoints;

/// <summary>
/// The checkpoint of a plan: a header, then one line of JSON for each search that has ended. The file only grows. Results are found
/// by their search, and not by their place, so one file serves any plan that needs some of them. Only an index of the lines that
/// came from elsewhere is kept in memory. It is safe from any thread.
/// </summary>
internal sealed class PlanJournal : IPlanJournal, IDisposable
{
    private static readonly string ThisRelease = typeof(PlanJournal).Assembly.GetName().Version!.ToString(3);

    // A killed process loses nothing that was flushed. Only a power cut can, and a sync for each tiny search would cost more than the search.
    private static readonly TimeSpan SyncEvery = TimeSpan.FromSeconds(1);

    private readonly Dictionary<ResultKey, Place> _index = [];
    private readonly SearchKey _keys = new();
    private readonly MemoryStream _unwritten = new();
    private readonly Lock _gate = new();
    private readonly Stream _stream;
    private readonly Action<string> _warn;
    private long _syncedAt;
    private long _syncedLength;
    private bool _isNew;
    private bool _isWritable = true;

    private PlanJournal(Stream stream, string? path, Action<string> warn)
    {
        _stream = stream;
        _warn = warn;
        Path = path;
    }

    /// <summary>Null for a journal that ends with its process.</summary>
    public string? Path { get; }

    /// <summary>Whether every result is in a file that outlasts the process.</summary>
    public bool IsSaved => Path is not null && _isWritable;

    /// <summary>The bytes of its lines so far.</summary>
    public long Length { get; private set; }

    /// <summary>How many finished searches it has from earlier runs and other coordinators.</summary>
    public int FinishedElsewhere => _index.Values.Count(place => place.Stage == Stage.Finished);

    /// <summary>The key of each result that another release made.</summary>
    public IEnumerable<string> KeysOfOtherReleases => _index.Where(entry => entry.Value.Release != ThisRelease).Select(entry => entry.Key.Search);

    private static ReadOnlySpan<byte> Header => "{\"format\":\"modcsa-study\",\"version\":1}\n"u8;

    /// <summary>Whether a file begins as a journal of any version does.</summary>
    public static bool Begins(ReadOnlySpan<byte> start) => start.StartsWith(Header[..Header.IndexOf((byte)',')]);

    /// <summary>Fails at once if the file cannot be written, is in use, or holds something else.</summary>
    public static PlanJournal Open(string path, Action<string> warn)
    {
        AtomicFile.Probe(path);
        var isNew = !File.Exists(path);
        var file = JournalFile.OpenToWrite(path);
        return new PlanJournal(file, file.Name, warn) { _isNew = isNew }.Load(path);
    }

    /// <summary>The results that the file has now, even while a plan writes it. There are none if it does not exist.</summary>
    public static PlanJournal Read(string path) =>
        new PlanJournal(File.Exists(path) ? JournalFile.OpenToRead(path) : new MemoryStream(), path, _ => { }) { _isWritable = false }.Load(path);

    /// <summary>A journal in an empty stream, which it then owns. It is for a plan that is not saved, but may have a standby.</summary>
    public static PlanJournal In(Stream stream, Action<string> warn) => new PlanJournal(stream, null, warn).Load("");

    public ResultKey KeyOf(PlannedSearch search) => new(_keys.Of(search), search.Options.Seed);

    public PlannedResult? Find(ResultKey key)
    {
        lock (_gate)
        {
            return _index.TryGetValue(key, out var place) ? JournalLine.Parse(ReadBytes(place.Start, place.Length))?.Run.ToResult() : null;
        }
    }

    /// <summary>The release that made a result, unless it was this one.</summary>
    public string? OtherReleaseOf(ResultKey key) => _index.TryGetValue(key, out var place) && place.Release != ThisRelease ? place.Release : null;

    public void Add(ResultKey key, PlannedResult result)
    {
        lock (_gate)
        {
            if (_isWritable)
            {
                _unwritten.Write(new JournalLine(key.Search, StoredResult.Of(result, key.Seed), ThisRelease).Encode());
            }
        }
    }

    /// <summary>A failure to write, such as a full disk, only warns.</summary>
    public void Flush() => Flush(sync: Stopwatch.GetElapsedTime(_syncedAt) >= SyncEvery);

    /// <summary>Its lines between two values of <see cref="Length"/>, for another journal's <see cref="Adopt"/>.</summary>
    public byte[] Lines(long from, long to)
    {
        lock (_gate)
        {
            return ReadBytes(from, checked((int)(to - from)));
        }
    }

    /// <summary>Takes in another journal's lines, but for those that it has had already.</summary>
    public void Adopt(ReadOnlySpan<byte> lines)
    {
        lock (_gate)
        {
            foreach (var range in lines.Split((byte)'\n'))
            {
                if (_isWritable && JournalLine.Parse(lines[range]) is { } line && Index(line, Length + _unwritten.Length, lines[range].Length))
                {
                    _unwritten.Write(lines[range]);
                    _unwritten.WriteByte((byte)'\n');
                }
            }

            Flush();
        }
    }

    /// <summary>Closes the file and removes it.</summary>
    public void Delete() => Close(keepsFile: false);

    /// <summary>A new file that never got a result is removed.</summary>
    public void Dispose() => Close(keepsFile: !_isNew || Length + _unwritten.Length > 0);

    private static Stage StageOf(StoredResult run) => run.Refusal is not null ? Stage.Refused : run.ToResult().IsCutShort ? Stage.Unfinished : Stage.Finished;

    private void Close(bool keepsFile)
    {
        lock (_gate)
        {
            Flush(sync: true);
            _isWritable = false;
            _isNew = false;
            _stream.Dispose();
            if (!keepsFile && Path is not null)
            {
                File.Delete(Path);
            }
        }
    }

    private void Flush(bool sync)
    {
        lock (_gate)
        {
            try
            {
                if (_isWritable && _unwritten.Length > 0)
                {
                    _stream.Position = Header.Length + Length;
                    _unwritten.WriteTo(_stream);
                    Length += _unwritten.Length;
                    _unwritten.SetLength(0);
                }

                if (sync && IsSaved && _syncedLength < Length)
                {
                    ((FileStream)_stream).Flush(flushToDisk: true);
                    _syncedAt = Stopwatch.GetTimestamp();
                    _syncedLength = Length;
                }
            }
            catch (IOException cause)
            {
                _isWritable = false;
                _warn($"No more searches can be saved to {Path ?? "a temporary file"} ({cause.Message.TrimEnd('.')}). The work goes on.");
            }
        }
    }

    /// <summary>Nothing if the bytes could not be written.</summary>
    private byte[] ReadBytes(long start, int length)
    {
        var bytes = new byte[start + length <= Length ? length : 0];
        _stream.Position = Header.Length + start;
        _stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Returns whether the line says more than the one that the index has.</summary>
    private bool Index(JournalLine line, long start, int length)
    {
        var (key, run) = (new ResultKey(line.Key, line.Run.Seed), line.Run);
        var place = new Place(start, length, line.Release, StageOf(run), run.Trials);
        if (_index.TryGetValue(key, out var known) && !place.SaysMoreThan(known))
        {
            return false;
        }

        // Another release's search may take another course from the same state.
        if (place.Stage != Stage.Unfinished || (line.Release == ThisRelease && run.State is not null))
        {
            _index[key] = place;
        }

        return true;
    }

    private PlanJournal Load(string name)
    {
        try
        {
            ReadHeader(name);
            ReadLines(name);
            return this;
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    private void ReadHeader(string name)
    {
        var start = new byte[Math.Min(_stream.Length, Header.Length)];
        _stream.ReadExactly(start);
        if (!Header.StartsWith(start))
        {
            throw new InputException($"{name} is not the checkpoint of a sweep, study or batch, or is from a later release. Name another file.");
        }

        if (_isWritable)
        {
            _stream.Write(Header[start.Length..]);
        }
    }

    private void ReadLines(string name)
    {
        var damaged = 0;
        foreach (var text in JournalFile.WholeLines(_stream))
        {
            var line = JournalLine.Parse(text.Span);
            damaged += line is null && !text.IsEmpty ? 1 : 0;

            // A search that was refused is tried again, since its cause may have been this machine's memory.
            if (line is not null && (line.Run.Refusal is null || !_isWritable))
            {
                Index(line, Length, text.Length);
            }

            Length += text.Length + 1;
        }

        _syncedLength = Length;
        if (_isWritable)
        {
            // A line without its end was cut short by a crash, and is dropped.
            _stream.SetLength(Header.Length + Length);
        }

        if (damaged > 0)
        {
            _warn($"{name} has {Printable.Count(damaged, "damaged line")}. A search that is missing will be made again.");
        }
    }

    /// <summary>A line of a later stage replaces one of an earlier stage.</summary>
    private enum Stage
    {
        Unfinished,
        Refused,
        Finished,
    }

    private readonly record struct Place(long Start, int Length, string Release, Stage Stage, long Trials)
    {
        // Of two finished ones, the longer has the labels, the bank or the proof that the other lacks.
        public bool SaysMoreThan(Place other) =>
            Stage != other.Stage ? Stage > other.Stage : Stage == Stage.Finished ? Length > other.Length : Trials > other.Trials;
    }
}
