using Microsoft.Data.Sqlite;
using ModCsa.Formats;

namespace ModCsa.Host.Service.Store;

/// <summary>
/// The service's folder: the database, and a folder of files for each job. A new job's folder is in <c>staging</c> while its row is
/// inserted, so after a crash one rule settles it: with a row it belongs in <c>jobs</c>, and without one it goes.
/// A job is deleted by renaming its folder to <c>staging/ID.deleted</c>, which needs no room. Its row and files go afterwards.
/// </summary>
internal sealed class DataFolder : IDisposable
{
    public const string DatabaseName = "jobs.db";
    public const string DeletedMark = ".deleted";
    public const string Unwritable = "the data folder is full, or cannot be written";

    // With less than this free, a job could hardly save its first checkpoint.
    private const int LeastRoom = 1 << 20;

    private readonly string _jobs;
    private readonly string _staging;
    private readonly FileStream _lock;
    private readonly Reserve _reserve;
    private readonly Database _database;

    private DataFolder(string root, Action<string> warn)
    {
        Privacy.CreateFolder(root);
        _jobs = Privacy.CreateFolder(Path.Combine(root, "jobs"));
        _staging = Privacy.CreateFolder(Path.Combine(root, "staging"));
        _reserve = new Reserve(Path.Combine(root, Reserve.FileName));
        _lock = Lock(root);
        try
        {
            RequireDatabase(root);
            Array.ForEach(Directory.GetFiles(Scratch, "*.tmp"), File.Delete);
            MakePrivate(root, warn);
            _database = new Database(Path.Combine(root, DatabaseName), _reserve, warn);
            (Store, Tokens) = (new JobStore(_database), new TokenStore(_database));
            IdsIn(_staging).ForEach(Settle);
            IdsIn(_staging, DeletedMark).ForEach(Store.Hide);
            FinishDeleting();
            AtomicFile.FlushFolder(root);
            Disk.Attempt(() => AtomicFile.FlushFolder(Path.GetDirectoryName(root) ?? root));
            WarnOfStrays(warn);
        }
        catch
        {
            _database?.Dispose();
            _lock.Dispose();
            throw;
        }
    }

    public JobStore Store { get; }

    public TokenStore Tokens { get; }

    /// <summary>Where the web server may keep large answers while it sends them.</summary>
    public string Scratch => _staging;

    public static DataFolder Open(string root, Action<string> warn)
    {
        try
        {
            return new DataFolder(Path.TrimEndingDirectorySeparator(Path.GetFullPath(root)), warn);
        }
        catch (Exception error) when (IsStorageFault(error) || error is ArgumentException)
        {
            throw new InputException($"Cannot use the data folder '{root}': {error.Message}", error);
        }
    }

    public static bool IsStorageFault(Exception error) => error is IOException or UnauthorizedAccessException or SqliteException;

    public JobFiles Files(string id) => new(Path.Combine(_jobs, id));

    /// <summary>The ids of the jobs that have a folder.</summary>
    public List<string> Folders() => IdsIn(_jobs);

    /// <summary>Why nothing can be saved now, or null. Only trying tells, since a quota does not show in the free space.</summary>
    public string? Obstacle()
    {
        var path = Path.Combine(_staging, $"{Path.GetRandomFileName()}.tmp");
        try
        {
            File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose, LeastRoom).Dispose();
            return Directory.Exists(_jobs) ? null : "the data folder's 'jobs' is missing";
        }
        catch (Exception error) when (IsStorageFault(error))
        {
            return error is DirectoryNotFoundException ? "the data folder's 'staging' is missing" : Unwritable;
        }
    }

    /// <summary>Makes the folder that a new job's files are received into. Follow with <see cref="Commit"/> or <see cref="Settle"/>.</summary>
    public JobFiles Stage(string id) => new(Directory.CreateDirectory(Staged(id)).FullName);

    /// <summary>Puts the names of a staged job's files on disk. Its files are flushed as they are received.</summary>
    public void Flush(string id)
    {
        AtomicFile.FlushFolder(Staged(id));
        AtomicFile.FlushFolder(_staging);
    }

    public void Commit(StoredJob job)
    {
        // A new job must not take the room that is kept for ending the others.
        FinishDeleting();
        _reserve.Fill();
        Store.Insert(job);
        try
        {
            Unstage(job.Id);
        }
        catch (Exception error) when (IsStorageFault(error))
        {
            Store.Delete(job.Id);
            throw;
        }
    }

    /// <summary>If this throws, the job is as it was.</summary>
    public void Delete(string id)
    {
        if (Directory.Exists(Files(id).Folder))
        {
            Directory.Move(Files(id).Folder, Staged(id) + DeletedMark);
            Store.Hide(id);
            Disk.Attempt(FlushMove);
            FinishDeleting();
        }
        else
        {
            Store.Delete(id);
        }
    }

    public void Settle(string id)
    {
        if (!Directory.Exists(Staged(id)))
        {
            return;
        }

        if (Store.Find(id) is null)
        {
            Directory.Delete(Staged(id), recursive: true);
        }
        else
        {
            Unstage(id);
        }
    }

    public void Dispose()
    {
        // Closing the database frees room that the next start will need.
        _database.Dispose();
        Disk.Attempt(_reserve.Fill);
        _lock.Dispose();
    }

    /// <summary>Removes what is left of deleted jobs, as far as the disk allows. The empty folder stays until the row has gone.</summary>
    private void FinishDeleting()
    {
        foreach (var id in Store.Hidden)
        {
            var folder = new DirectoryInfo(Staged(id) + DeletedMark);
            Disk.Attempt(() => Array.ForEach(folder.GetFiles(), file => file.Delete()));
            Disk.Attempt(() =>
            {
                Store.Delete(id);
                folder.Delete(recursive: true);
            });
        }

        Disk.Attempt(_reserve.Fill);
    }

    private string Staged(string id) => Path.Combine(_staging, id);

    private void Unstage(string id)
    {
        Directory.CreateDirectory(_jobs);
        Directory.Move(Staged(id), Files(id).Folder);
        FlushMove();
    }

    private void FlushMove() => Array.ForEach([_jobs, _staging], AtomicFile.FlushFolder);

    /// <summary>A folder that also holds other things, such as a home or /tmp, is not the service's to close. What it keeps there is.</summary>
    private static void MakePrivate(string root, Action<string> warn)
    {
        // SQLite gives its other files the permissions of the database.
        foreach (var path in new[] { DatabaseName, Reserve.FileName }.Select(name => Path.Combine(root, name)).Where(path => !File.Exists(path)))
        {
            Disk.Attempt(() => Privacy.CreateFile(path));
        }

        var folder = new DirectoryInfo(root);
        var entries = folder.GetFileSystemInfos();
        var own = entries.Where(entry => entry.Name is "jobs" or "staging" or "lock" or Reserve.FileName
            || entry.Name.StartsWith(DatabaseName, StringComparison.Ordinal)).ToList();
        var isClosed = own.Count == entries.Length && Disk.Attempt(() => Privacy.Restrict(folder));
        var refused = own.Where(entry => !Disk.Attempt(() => Privacy.RestrictAll(entry))).Select(entry => entry.Name).ToList();
        if (refused.Count > 0 && !isClosed)
        {
            warn($"Other users may be able to read {root}: this user cannot change the permissions of {Printable.List(refused)}.");
        }
    }

    /// <summary>A new database would show no jobs, and would have those in staging deleted.</summary>
    private void RequireDatabase(string root)
    {
        if (new FileInfo(Path.Combine(root, DatabaseName)) is not { Exists: true, Length: > 0 } && Folders().Count + IdsIn(_staging).Count is > 0 and var count)
        {
            throw new InputException(
                $"The data folder '{root}' holds the files of {Printable.Count(count, "job")}, but its {DatabaseName} is missing or empty. Nothing was deleted. "
                + $"Restore {DatabaseName} from a backup, or move 'jobs' and 'staging' away to start afresh. Each ended job's result is in jobs/ID/result.json.");
        }
    }

    private void WarnOfStrays(Action<string> warn)
    {
        var (listed, present) = (Store.Ids(), Folders());
        if (listed.Except(present).ToList() is [_, ..] missing)
        {
            warn($"{_jobs} is missing the folders of {Printable.Count(missing.Count, "job")}: {Printable.List(missing)}.");
        }

        if (present.Except(listed).ToList() is [_, ..] unlisted)
        {
            warn($"{_jobs} holds {Printable.Count(unlisted.Count, "job")} that {DatabaseName} does not list, which the service leaves alone: {Printable.List(unlisted)}.");
        }
    }

    private static List<string> IdsIn(string folder, string suffix = "") =>
        [.. Directory.GetDirectories(folder, $"*{suffix}").Select(path => Path.GetFileName(path)[..^suffix.Length]).Where(JobId.IsValid)];

    private static FileStream Lock(string root)
    {
        var path = Path.Combine(root, "lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new InputException($"Cannot lock the data folder '{root}'. Is another modcsa serve using it? {error.Message}", error);
        }
    }
}
