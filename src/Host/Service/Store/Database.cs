using System.Globalization;
using Microsoft.Data.Sqlite;
using ModCsa.Formats;
using ModCsa.Host.Service.Store.Migrations;
using SQLitePCL;

namespace ModCsa.Host.Service.Store;

/// <summary>The SQLite file. A write is on disk when it returns, and readers never wait for one.</summary>
internal sealed class Database : IDisposable
{
    // SQLite's default lets the log grow to 4 MB, and emptying it into the database could then need more room than the reserve has.
    private const int MostLogPages = 32;
    private const int PageBytes = 4096;

    private readonly string _path;
    private readonly Reserve _reserve;
    private readonly Action<string> _warn;
    private readonly SqliteConnection _writer;
    private readonly SqliteConnection _readers;

    // Shared by every read and write, and taken alone to replace the file.
    private readonly ReaderWriterLockSlim _inUse = new();

    // Set if the disk had no room for the index that connections share. The writer then keeps that in memory, and does the reading too.
    private readonly bool _isExclusive;

    public Database(string path, Reserve reserve, Action<string> warn)
    {
        _path = path;
        _reserve = reserve;
        _warn = warn;
        _writer = Connection(path, SqliteOpenMode.ReadWriteCreate, pooled: false);
        _readers = Connection(path, SqliteOpenMode.ReadWrite, pooled: true);
        try
        {
            try
            {
                WithReserve(OpenWriter);
            }
            catch (SqliteException error) when (IsFull(error))
            {
                _isExclusive = true;
                OpenWriter();
                warn("The disk is full. Jobs can be deleted, and 'modcsa backup' will work once the service has been started with room.");
            }

            WithReserve(() => Schema.Upgrade(_writer, Schema.Migrations));
            Disk.Attempt(RestartLog);
        }
        catch
        {
            _writer.Dispose();
            throw;
        }
    }

    public static SqliteConnection Connection(string path, SqliteOpenMode mode, bool pooled) =>
        new(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = pooled }.ConnectionString);

    public static string? Time(DateTime? time) => time?.ToString("O", CultureInfo.InvariantCulture);

    public static DateTime? ParseTime(object value) => value is string text ? DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind) : null;

    public static int Execute(SqliteConnection connection, string sql, params object?[] values)
    {
        using var command = Command(connection, sql, values);
        return command.ExecuteNonQuery();
    }

    public static List<T> Query<T>(SqliteConnection connection, string sql, Func<SqliteDataReader, T> convert, params object?[] values)
    {
        using var command = Command(connection, sql, values);
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(convert(reader));
        }

        return rows;
    }

    /// <summary>Returns the number of rows changed.</summary>
    public int Write(string sql, params object?[] values) => Use(() =>
    {
        lock (_writer)
        {
            var changed = 0;
            WithReserve(() => changed = Execute(_writer, sql, values));
            return changed;
        }
    });

    public List<T> Read<T>(string sql, Func<SqliteDataReader, T> convert, params object?[] values) => Use(() =>
    {
        if (_isExclusive)
        {
            lock (_writer)
            {
                return Query(_writer, sql, convert, values);
            }
        }

        using var connection = new SqliteConnection(_readers.ConnectionString);
        connection.Open();
        return Query(connection, sql, convert, values);
    });

    public void Dispose()
    {
        try
        {
            RestoreIfDeleted();
        }
        catch (RefusalException lost)
        {
            _warn(lost.Message);
        }

        SqliteConnection.ClearPool(_readers);
        _readers.Dispose();
        _writer.Dispose();
    }

    // An exceeded quota, and no room for the shared index, both come as errors of input and output.
    private static bool IsFull(SqliteException error) => error.SqliteErrorCode == raw.SQLITE_FULL
        || error.SqliteExtendedErrorCode is raw.SQLITE_IOERR_SHMSIZE or raw.SQLITE_IOERR_WRITE;

    /// <summary>On a full disk, starts the log over, which reuses its room, and then takes from the reserve until the work is done.</summary>
    private void WithReserve(Action work)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                work();
                return;
            }
            catch (SqliteException error) when (IsFull(error))
            {
                if (attempt > 1 && !_reserve.ReleasePiece())
                {
                    throw;
                }

                Disk.Attempt(RestartLog);
            }
        }
    }

    private T Use<T>(Func<T> work)
    {
        RestoreIfDeleted();
        _inUse.EnterReadLock();
        try
        {
            return work();
        }
        finally
        {
            _inUse.ExitReadLock();
        }
    }

    /// <summary>A deleted file lives on while it is open, and would take every job with it when the service stops.</summary>
    private void RestoreIfDeleted()
    {
        if (File.Exists(_path))
        {
            return;
        }

        _inUse.EnterWriteLock();
        try
        {
            if (!File.Exists(_path))
            {
                var draft = $"{_path}.restored";
                File.Delete(draft);
                Execute(_writer, "VACUUM INTO ?1", draft);
                Disk.FlushFile(draft);
                SqliteConnection.ClearPool(_readers);
                _writer.Close();
                Array.ForEach([$"{_path}-wal", $"{_path}-shm"], File.Delete);
                File.Move(draft, _path);
                OpenWriter();
                AtomicFile.FlushFolder(Path.GetDirectoryName(_path)!);
                _warn($"{_path} was deleted while the service ran. It has been written again from the open copy, with every job.");
            }
        }
        catch (Exception error) when (DataFolder.IsStorageFault(error))
        {
            throw RefusalException.Unavailable($"The data folder's {Path.GetFileName(_path)} is missing, and cannot be written again. The folder is gone, full or read-only.");
        }
        finally
        {
            _inUse.ExitWriteLock();
        }
    }

    private void OpenWriter()
    {
        _writer.Close();
        _writer.Open();
        Execute(_writer, $"PRAGMA locking_mode = {(_isExclusive ? "EXCLUSIVE" : "NORMAL")}");
        Execute(_writer, $"PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = {MostLogPages}");

        // Otherwise a log that once grew large would keep its room for as long as the service runs.
        Execute(_writer, $"PRAGMA journal_size_limit = {2 * MostLogPages * PageBytes}");

        // A new database makes its shared index only at the first read.
        Execute(_writer, "PRAGMA user_version");
    }

    private void RestartLog() => Execute(_writer, "PRAGMA wal_checkpoint(RESTART)");

    private static SqliteCommand Command(SqliteConnection connection, string sql, object?[] values)
    {
        var command = new SqliteCommand(sql, connection);
        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters.AddWithValue($"?{index + 1}", values[index] ?? DBNull.Value);
        }

        return command;
    }
}
