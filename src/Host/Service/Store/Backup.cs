using Microsoft.Data.Sqlite;
using ModCsa.Formats;
using static ModCsa.Host.Service.Store.Database;

namespace ModCsa.Host.Service.Store;

/// <summary>
/// Copies a data folder that a service may be using. A job's files are only ever replaced whole, and whatever would set them at odds
/// with its row changes that row first. So a job is copied again until its row has stayed the same throughout.
/// </summary>
internal static class Backup
{
    private const int Attempts = 50;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    /// <summary>The copy appears under its name only once it is whole. Returns the number of jobs.</summary>
    public static int Take(string root, string destination, Action<string> warn, CancellationToken stop)
    {
        var target = destination.Length > 0 ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(destination)) : throw new InputException("The backup needs a folder's name.");
        if (!File.Exists(Path.Combine(root, DataFolder.DatabaseName)))
        {
            throw new InputException($"'{root}' is not a data folder: it has no {DataFolder.DatabaseName}.");
        }

        if (Path.Exists(target))
        {
            throw new InputException($"'{destination}' exists. A backup makes a new folder, and replaces nothing.");
        }

        var draft = Privacy.CreateFolder($"{target}.partial-{Path.GetRandomFileName()}");
        try
        {
            var count = Copy(root, draft, warn, stop);
            Privacy.RestrictAll(new DirectoryInfo(draft));
            AtomicFile.FlushFolder(draft);
            Directory.Move(draft, target);
            AtomicFile.FlushFolder(Path.GetDirectoryName(target)!);
            return count;
        }
        catch
        {
            Directory.Delete(draft, recursive: true);
            throw;
        }
    }

    private static int Copy(string root, string draft, Action<string> warn, CancellationToken stop)
    {
        var (jobs, copied) = (Directory.CreateDirectory(Path.Combine(draft, "jobs")).FullName, Path.Combine(draft, DataFolder.DatabaseName));
        using var database = Connection(Path.Combine(root, DataFolder.DatabaseName), SqliteOpenMode.ReadWrite, pooled: false);
        database.Open();
        Execute(database, "VACUUM INTO ?1", copied);
        Execute(database, "ATTACH ?1 AS copy", copied);
        var count = Query(database, "SELECT id FROM copy.jobs", row => row.GetString(0)).Count(CopyJob);
        Execute(database, "DETACH copy");
        Disk.FlushFile(copied);
        AtomicFile.FlushFolder(jobs);
        return count;

        bool CopyJob(string id)
        {
            for (var attempt = 1; ; attempt++, Thread.Sleep(Pause))
            {
                stop.ThrowIfCancellationRequested();

                // A job is in staging while its row is inserted.
                var folder = Path.Combine(jobs, id);
                var found = CopyFolder(Path.Combine(root, "jobs", id), folder) || CopyFolder(Path.Combine(root, "staging", id), folder);
                var isDeleted = Directory.Exists(Path.Combine(root, "staging", id + DataFolder.DeletedMark));
                if (isDeleted || Query(database, "SELECT * FROM copy.jobs WHERE id = ?1 EXCEPT SELECT * FROM main.jobs WHERE id = ?1", _ => 0, id).Count > 0)
                {
                    Execute(database, "DELETE FROM copy.jobs WHERE id = ?1", id);
                    if (isDeleted || Execute(database, "INSERT OR REPLACE INTO copy.jobs SELECT * FROM main.jobs WHERE id = ?1", id) == 0)
                    {
                        Directory.Delete(folder, recursive: true);
                        return false;
                    }
                }
                else if (found)
                {
                    return true;
                }
                else if (attempt >= Attempts)
                {
                    warn($"Job {id} has no folder, so only its entry was copied.");
                    return true;
                }
            }
        }
    }

    /// <summary>Returns false if the folder is not there, or changed too much to be copied.</summary>
    private static bool CopyFolder(string source, string target)
    {
        Array.ForEach(Directory.CreateDirectory(target).GetFiles(), file => file.Delete());
        try
        {
            // Drafts and locks belong to the running service.
            foreach (var file in Directory.GetFiles(source).Where(file => Path.GetExtension(file) is not (".tmp" or ".lock")))
            {
                using var from = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
                using var to = new FileStream(Path.Combine(target, Path.GetFileName(file)), FileMode.CreateNew);
                from.CopyTo(to);
                to.Flush(flushToDisk: true);
            }

            AtomicFile.FlushFolder(target);
            return true;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }
}
