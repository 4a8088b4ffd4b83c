using Microsoft.Data.Sqlite;

namespace ModCsa.Host.Service.Store;

/// <summary>
/// The service's folder: the database, and a folder of files for each job. A job's folder is in <c>staging</c> while its row is
/// inserted or deleted, so after a crash one rule settles it: with a row it belongs in <c>jobs</c>, and without one it goes.
/// </summary>
internal sealed class DataFolder : IDisposable
{
    private readonly string _jobs;
    private readonly string _staging;
    private readonly FileStream _lock;

    private DataFolder(string root)
    {
        _jobs = Directory.CreateDirectory(Path.Combine(root, "jobs")).FullName;
        _staging = Directory.CreateDirectory(Path.Combine(root, "staging")).FullName;
        _lock = Lock(root);
        try
        {
            Store = new JobStore(Path.Combine(root, "jobs.db"));
            Directory.GetDirectories(_staging).Select(Path.GetFileName).OfType<string>().Where(JobId.IsValid).ToList().ForEach(Settle);
            Array.ForEach(Directory.GetFiles(Scratch, "ASPNETCORE_*.tmp"), File.Delete);
        }
        catch
        {
            Store?.Dispose();
            _lock.Dispose();
            throw;
        }
    }

    public JobStore Store { get; }

    /// <summary>Where the web server may keep large answers while it sends them.</summary>
    public string Scratch => _staging;

    public static DataFolder Open(string root)
    {
        try
        {
            return new DataFolder(Path.GetFullPath(root));
        }
        catch (Exception error) when (IsStorageFault(error) || error is ArgumentException)
        {
            throw new InputException($"Cannot use the data folder '{root}': {error.Message}", error);
        }
    }

    public static bool IsStorageFault(Exception error) => error is IOException or UnauthorizedAccessException or SqliteException;

    public JobFiles Files(string id) => new(Path.Combine(_jobs, id));

    /// <summary>Makes the folder that a new job's files are received into. Follow with <see cref="Commit"/> or <see cref="Settle"/>.</summary>
    public JobFiles Stage(string id) => new(Directory.CreateDirectory(Staged(id)).FullName);

    /// <summary>Puts the names of a staged job's files on disk. Its files are flushed as they are received.</summary>
    public void Flush(string id)
    {
        Disk.FlushFolder(Staged(id));
        Disk.FlushFolder(_staging);
    }

    public void Commit(StoredJob job)
    {
        Store.Insert(job);
        try
        {
            Directory.Move(Staged(job.Id), Files(job.Id).Folder);
        }
        catch (Exception error) when (IsStorageFault(error))
        {
            Store.Delete(job.Id);
            throw;
        }
    }

    public void Delete(string id)
    {
        if (Directory.Exists(Files(id).Folder))
        {
            Directory.Move(Files(id).Folder, Staged(id));
        }

        try
        {
            Store.Delete(id);
        }
        catch (SqliteException error) when (JobStore.IsFull(error) && Directory.Exists(Staged(id)))
        {
            // Deleting jobs is how users make room, so it must not need any.
            Directory.Delete(Staged(id), recursive: true);
            Store.Delete(id);
        }
        finally
        {
            Settle(id);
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
            Directory.Move(Staged(id), Files(id).Folder);
        }
    }

    public void Dispose()
    {
        Store.Dispose();
        _lock.Dispose();
    }

    private string Staged(string id) => Path.Combine(_staging, id);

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
