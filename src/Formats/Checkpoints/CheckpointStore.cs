using ModCsa.Bounds;

namespace ModCsa.Formats.Checkpoints;

/// <summary>
/// Owns FILE, the save before it in FILE.prev, a draft in FILE.tmp, and a lock on FILE.lock that ends with the process.
/// The searches of the run's follow-ups are in FILE.searches.
/// FILE always holds a whole save, and never gives it up for one that is behind.
/// </summary>
internal sealed class CheckpointStore : IDisposable
{
    private const string Previous = ".prev";
    private const string Draft = ".tmp";
    private const string Exclusive = ".lock";
    private const string Searches = ".searches";

    private readonly string _target;
    private readonly Action<string> _warn;
    private readonly FileStream _exclusive;
    private InputsFile? _inputs;
    private PlanJournal? _journal;

    // Known once FILE has been seen to hold the inputs.
    private int? _inputsLength;
    private bool _failing;
    private bool _overtaken;
    private double? _refusedBound;

    private CheckpointStore(string path, Action<string> warn)
    {
        Path = path;
        _target = Resolve(path);
        _warn = warn;
        _exclusive = Lock();
    }

    public string Path { get; }

    /// <summary>Whether the latest save, or one that is ahead of it, is on the disk.</summary>
    public bool IsSaved { get; private set; }

    /// <summary>Fails at once if the file cannot be written, or another run is using it.</summary>
    public static CheckpointStore Open(string path, Action<string> warn) => new(path, warn);

    /// <summary>The files beside a checkpoint that its store writes and deletes.</summary>
    public static string[] SideFiles(string path) =>
        [.. new[] { Previous, Draft, Exclusive, Searches, Searches + Exclusive }.Select(suffix => Resolve(path) + suffix)];

    public static string LockFileOf(string path) => Resolve(path) + Exclusive;

    public static string JournalOf(string path) => Resolve(path) + Searches;

    /// <summary>The latest sound checkpoint, or null if there is none. Safe while a run is writing it.</summary>
    public static Checkpoint? Read(string path) => Read(path, Resolve(path), null, _ => { });

    /// <summary>The graph and the given partitions, or null if the checkpoint has none or they are damaged.</summary>
    public static InputsFile? ReadInputs(string path) =>
        InputsFile.Decode(InputsIn(Resolve(path))) ?? InputsFile.Decode(InputsIn(Resolve(path) + Previous));

    /// <summary>The latest sound checkpoint, or null if there is none yet.</summary>
    /// <param name="isWanted">Asked of a previous checkpoint that is left alone, since its user may have deleted FILE to start another search.</param>
    public Checkpoint? Load(Func<Checkpoint, bool>? isWanted = null) => Read(Path, _target, isWanted, _warn);

    /// <summary>From the next save on, FILE holds these too.</summary>
    public void Include(InputsFile inputs)
    {
        Graphs.GraphCodec.CheckSize(inputs.Graph);
        _inputs = inputs;
        _inputsLength = null;
    }

    /// <summary>A failure, such as a full disk, only warns, and leaves the latest checkpoint as it was.</summary>
    public bool Save(Checkpoint checkpoint)
    {
        try
        {
            var current = TryRead(_target, out _);

            // Where locks do not reach across machines, a standby may have carried the search on while this process was paused.
            if (current is not null && Usable(CheckpointFormat.Decode(current.Save)).IsAheadOf(checkpoint))
            {
                WarnOnce(ref _overtaken, $"Another run has taken the checkpoint {Path} further, so this run leaves it as it is.");
            }
            else
            {
                Write(current, CheckpointFormat.Encode(checkpoint));
            }

            _failing = false;
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or InvalidDataException or NotSupportedException)
        {
            Discard(_target + Draft);
            WarnOnce(ref _failing, $"The checkpoint {Path} was not saved ({cause.Message.TrimEnd('.')}). "
                + "The last one is kept, and the run goes on and will try again.");
        }

        return IsSaved = !_failing;
    }

    /// <summary>Warns that the saved proof is of no use. Its bound then no longer keeps a save from replacing it.</summary>
    public void GiveUpProof(StoredProof proof, string reason)
    {
        _refusedBound = proof.UpperBound;
        _warn($"The proof in the checkpoint {Path} cannot be used, so the run goes on without it. {reason}");
    }

    /// <summary>The journal of the run's follow-ups. It stays open for as long as the store does.</summary>
    public PlanJournal OpenJournal() => _journal ??= PlanJournal.Open(_target + Searches, _warn);

    public void Dispose()
    {
        _journal?.Dispose();
        _exclusive.Dispose();
    }

    private static string Resolve(string path) =>
        new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;

    private static Checkpoint? Read(string name, string file, Func<Checkpoint, bool>? isWanted, Action<string> warn)
    {
        var previous = file + Previous;
        if (!File.Exists(file))
        {
            if (!File.Exists(previous) || Sound(previous, out _) is not { } left || isWanted?.Invoke(left) == false)
            {
                return null;
            }

            warn($"The checkpoint {name} is missing. Falling back to the previous one, {previous}. To start afresh, delete that too.");
            return left;
        }

        // An empty file with no past is a name that mktemp has reserved.
        if (new FileInfo(file).Length == 0 && !File.Exists(previous))
        {
            return null;
        }

        if (Sound(file, out var damage) is { } current)
        {
            return current;
        }

        var earlier = Sound(previous, out _) ?? throw new InputException(
            $"The checkpoint {name} cannot be used: {damage}, and there is no sound previous one. To start afresh, delete it or name another file.");
        warn($"The checkpoint {name} is damaged: {damage}. Falling back to the previous one, {previous}.");
        return earlier;

        Checkpoint? Sound(string path, out string damage)
        {
            try
            {
                return TryRead(path, out damage) is { } read ? CheckpointFormat.Decode(read.Save) : null;
            }
            catch (Exception cause) when (cause is NotSupportedException or UnauthorizedAccessException or InvalidDataException)
            {
                // It may well be sound, so falling back would throw its work away.
                throw new InputException($"The checkpoint {name} cannot be read: {cause.Message.TrimEnd('.')}.", cause);
            }
        }
    }

    /// <summary>Null if the file is missing or damaged.</summary>
    private static CheckpointFile? TryRead(string path, out string damage)
    {
        try
        {
            damage = "";
            using var file = OpenShared(path, FileAccess.Read);
            return CheckpointFile.Read(file);
        }
        catch (Exception cause) when (cause is InvalidDataException or IOException)
        {
            damage = cause.Message.TrimEnd('.');
            return null;
        }
    }

    private static byte[] InputsIn(string path)
    {
        try
        {
            using var file = OpenShared(path, FileAccess.Read);
            return CheckpointFile.ReadInputs(file);
        }
        catch (Exception cause) when (cause is InvalidDataException or IOException)
        {
            return [];
        }
    }

    private static FileStream OpenShared(string path, FileAccess access) =>
        new(path, FileMode.Open, access, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static void Discard(string draft)
    {
        try
        {
            File.Delete(draft);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            // Creating the next draft will report it.
        }
    }

    private Checkpoint Usable(Checkpoint saved) => saved.Proof?.UpperBound == _refusedBound ? saved with { Proof = null } : saved;

    private void Write(CheckpointFile? current, byte[] save)
    {
        var holdsInputs = current is not null && current.InputsLength == _inputsLength;
        var inputs = holdsInputs || _inputs is null ? [] : _inputs.Encode();
        if (current is not null && (holdsInputs || (inputs.Length > 0 && InputsIn(_target).AsSpan().SequenceEqual(inputs))))
        {
            File.Move(WriteDraft([], current.Save), _target + Previous, overwrite: true);
            using var file = OpenShared(_target, FileAccess.Write);
            current.Update(file, save);
            _inputsLength = current.InputsLength;
            return;
        }

        // A damaged FILE must not replace a sound FILE.prev.
        if (current is null)
        {
            File.Move(WriteDraft(inputs, save), _target, overwrite: true);
        }
        else
        {
            File.Replace(WriteDraft(inputs, save), _target, _target + Previous);
        }

        AtomicFile.FlushFolder(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(_target))!);
        _inputsLength = inputs.Length > 0 ? inputs.Length : null;
    }

    private string WriteDraft(byte[] inputs, byte[] save)
    {
        var draft = _target + Draft;
        Discard(draft);
        using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None);
        CheckpointFile.Write(stream, inputs, save);
        stream.Flush(flushToDisk: true);
        return draft;
    }

    private void WarnOnce(ref bool hasWarned, string warning)
    {
        if (!hasWarned)
        {
            _warn(warning);
        }

        hasWarned = true;
    }

    private FileStream Lock()
    {
        const int LinuxWouldBlock = 11, MacWouldBlock = 35, WindowsSharingViolation = unchecked((int)0x80070020);
        if (new FileInfo(_target + Exclusive) is { Exists: true, Length: > 0 })
        {
            throw new InputException($"The checkpoint {Path} needs {Path}{Exclusive} for its lock, but that is some other file. Name another checkpoint.");
        }

        try
        {
            return new FileStream(_target + Exclusive, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                cause.HResult is LinuxWouldBlock or MacWouldBlock or WindowsSharingViolation
                    ? $"The checkpoint {Path} is in use by another run."
                    : $"The checkpoint {Path} cannot be locked: {cause.Message}",
                cause);
        }
    }
}
