using System.Globalization;
using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace ModCsa.Host.Service.Store;

/// <summary>The table of jobs. A write is on disk when it returns, and readers never wait for one.</summary>
internal sealed class JobStore : IDisposable
{
    private readonly string _connectionString;
    private readonly SqliteConnection _writer;

    public JobStore(string path)
    {
        _connectionString = new SqliteConnectionStringBuilder { DataSource = path }.ConnectionString;
        _writer = new SqliteConnection(_connectionString);
        try
        {
            _writer.Open();
            Write("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
            Schema.Upgrade(_writer, Schema.Migrations);
            RestartLog();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static bool IsFull(SqliteException error) => error.SqliteErrorCode == SQLitePCL.raw.SQLITE_FULL;

    public void Insert(StoredJob stored) => Write(
        """
        INSERT INTO jobs (id, name, status, created_at, options, nodes, edges, settings, partitions, estimated_bytes, idempotency_key, fingerprint)
        VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12)
        """,
        stored.Id, stored.Job.Name, stored.Job.Status.Name(), Time(stored.Job.CreatedAt), Json(stored.Job.Options), stored.Job.Nodes, stored.Job.Edges,
        Json(stored.Settings), Json(stored.Partitions), stored.EstimatedBytes, stored.IdempotencyKey, stored.Fingerprint);

    public void Update(Job job) => Write(
        "UPDATE jobs SET status = ?2, started_at = ?3, finished_at = ?4, options = ?5, progress = ?6, stop_reason = ?7, error = ?8 WHERE id = ?1",
        job.Id, job.Status.Name(), Time(job.StartedAt), Time(job.FinishedAt), Json(job.Options), Json(job.Progress), job.StopReason, job.Error);

    public void Delete(string id) => Write("DELETE FROM jobs WHERE id = ?1", id);

    public StoredJob? Find(string id) => Read("SELECT * FROM jobs WHERE id = ?1", ToJob, id).SingleOrDefault();

    public StoredJob? FindByKey(string key) => Read("SELECT * FROM jobs WHERE idempotency_key = ?1", ToJob, key).SingleOrDefault();

    /// <summary>Newest first, since ids begin with their time.</summary>
    public List<StoredJob> Page(JobStatus? status, string? before, int limit) => Read(
        $"SELECT * FROM jobs WHERE {(status is null ? "?1 IS NULL" : "status = ?1")} AND {(before is null ? "?2 IS NULL" : "id < ?2")} ORDER BY id DESC LIMIT ?3",
        ToJob, status?.Name(), before, limit);

    /// <summary>Those that were running come first, then the queue in order.</summary>
    public List<StoredJob> Unfinished() => Read("SELECT * FROM jobs WHERE status IN ('running', 'queued') ORDER BY status = 'queued', id", ToJob);

    public long Count(JobStatus status) => Read("SELECT count(*) FROM jobs WHERE status = ?1", row => row.GetInt64(0), status.Name())[0];

    public void Dispose()
    {
        _writer.Dispose();
        SqliteConnection.ClearPool(_writer);
    }

    private void Write(string sql, params object?[] values)
    {
        lock (_writer)
        {
            using var command = Command(_writer, sql, values);
            try
            {
                command.ExecuteNonQuery();
            }
            catch (SqliteException error) when (IsFull(error))
            {
                // A log that starts over needs no new room, so jobs can still be ended and deleted on a full disk.
                RestartLog();
                command.ExecuteNonQuery();
            }
        }
    }

    private void RestartLog()
    {
        using var command = new SqliteCommand("PRAGMA wal_checkpoint(RESTART)", _writer);
        command.ExecuteNonQuery();
    }

    private List<T> Read<T>(string sql, Func<SqliteDataReader, T> convert, params object?[] values)
    {
        using var connection = new SqliteConnection(_connectionString);
        connection.Open();
        using var command = Command(connection, sql, values);
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(convert(reader));
        }

        return rows;
    }

    private static SqliteCommand Command(SqliteConnection connection, string sql, object?[] values)
    {
        var command = new SqliteCommand(sql, connection);
        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters.AddWithValue($"?{index + 1}", values[index] ?? DBNull.Value);
        }

        return command;
    }

    private static StoredJob ToJob(SqliteDataReader row)
    {
        var job = new Job
        {
            Id = (string)row["id"],
            Name = (string)row["name"],
            Status = JobStatuses.Parse((string)row["status"]),
            CreatedAt = ParseTime(row["created_at"])!.Value,
            StartedAt = ParseTime(row["started_at"]),
            FinishedAt = ParseTime(row["finished_at"]),
            Options = ParseJson<Dictionary<string, string>>(row["options"])!,
            Nodes = (int)(long)row["nodes"],
            Edges = (int)(long)row["edges"],
            Progress = ParseJson<JobProgress>(row["progress"]),
            StopReason = row["stop_reason"] as string,
            Error = row["error"] as string,
        };
        return new StoredJob(
            job,
            ParseJson<Dictionary<string, string>>(row["settings"])!,
            ParseJson<PartitionNames>(row["partitions"])!,
            (long)row["estimated_bytes"],
            row["idempotency_key"] as string,
            (string)row["fingerprint"]);
    }

    private static string? Time(DateTime? time) => time?.ToString("O", CultureInfo.InvariantCulture);

    private static DateTime? ParseTime(object value) =>
        value is string text ? DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind) : null;

    private static string? Json<T>(T? value) => value is null ? null : JsonSerializer.Serialize(value, JsonSerializerOptions.Web);

    private static T? ParseJson<T>(object value) => value is string text ? JsonSerializer.Deserialize<T>(text, JsonSerializerOptions.Web) : default;
}
