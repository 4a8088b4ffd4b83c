using System.Text.Json;
using Microsoft.Data.Sqlite;
using ModCsa.Requests.Replies;
using static ModCsa.Host.Service.Store.Database;

namespace ModCsa.Host.Service.Store;

/// <summary>A job that has ended, as far as retention needs to know it.</summary>
internal sealed record EndedJob(string Id, string Owner, DateTime FinishedAt);

/// <summary>The table of jobs. Errors, notes and findings are stored with their options unspelled.</summary>
internal sealed class JobStore(Database database)
{
    // Stands in the place of the digest of a graph that cannot be read again.
    private const string Misread = "misread";

    private volatile string[] _hidden = [];

    /// <summary>The jobs that are deleted, but whose rows the disk has not yet let go.</summary>
    public IReadOnlyList<string> Hidden => _hidden;

    // Ids are hexadecimal digits, so they can stand in the statement.
    private string Jobs => _hidden is [_, ..] ids ? $"(SELECT * FROM jobs WHERE id NOT IN ('{string.Join("', '", ids)}'))" : "jobs";

    public void Insert(StoredJob stored) => database.Write(
        """
        INSERT INTO jobs (
            id, name, status, created_at, options, nodes, edges, settings, partitions, estimated_bytes, idempotency_key, fingerprint,
            owner, notes, digest, operation, graphs, outline)
        VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17, ?18)
        """,
        stored.Id, stored.Job.Name, stored.Job.Status.Name(), Time(stored.Job.CreatedAt), Json(stored.Job.Options), stored.Job.Nodes, stored.Job.Edges,
        Json(stored.Settings), Json(stored.Uploads), stored.EstimatedBytes, stored.IdempotencyKey, stored.Fingerprint, stored.Job.Owner,
        Unspelled(stored.Job.Notes), stored.Digest, stored.Job.Operation, stored.Job.Graphs,
        Json(new Outline(stored.Job.Layered, stored.Job.DistinctNodes, stored.Job.NodeAttributes)));

    public void Update(Job job) => database.Write(
        """
        UPDATE jobs SET status = ?2, started_at = ?3, finished_at = ?4, options = ?5, progress = ?6, stop_reason = ?7, error = ?8, findings = ?9
        WHERE id = ?1
        """,
        job.Id, job.Status.Name(), Time(job.StartedAt), Time(job.FinishedAt), Json(job.Options), Json(job.Progress), job.StopReason, job.UnspelledError,
        Unspelled(job.Findings));

    /// <summary>Returns whether the note is new to the job.</summary>
    public bool AddNote(string id, string note) => database.Write(
        "UPDATE jobs SET notes = json_insert(notes, '$[#]', ?2) WHERE id = ?1 AND ?2 NOT IN (SELECT value FROM json_each(notes))", id, note) > 0;

    public void MarkMisread(string id) => database.Write("UPDATE jobs SET digest = ?2 WHERE id = ?1", id, Misread);

    public void Hide(string id) => _hidden = [.. _hidden, id];

    public void Delete(string id)
    {
        database.Write("DELETE FROM jobs WHERE id = ?1", id);
        _hidden = [.. _hidden.Except([id])];
    }

    public StoredJob? Find(string id) => database.Read($"SELECT * FROM {Jobs} WHERE id = ?1", ToJob, id).SingleOrDefault();

    public StoredJob? FindByKey(string owner, string key) =>
        database.Read($"SELECT * FROM {Jobs} WHERE owner = ?1 AND idempotency_key = ?2", ToJob, owner, key).SingleOrDefault();

    /// <summary>Newest first, since ids begin with their time.</summary>
    public List<StoredJob> Page(string? owner, JobStatus? status, string? before, int limit) => database.Read(
        $"SELECT * FROM {Jobs} WHERE {(owner is null ? "?1 IS NULL" : "owner = ?1")} AND {(status is null ? "?2 IS NULL" : "status = ?2")} "
            + $"AND {(before is null ? "?3 IS NULL" : "id < ?3")} ORDER BY id DESC LIMIT ?4",
        ToJob, owner, status?.Name(), before, limit);

    /// <summary>Those that were running come first, then the queue in order.</summary>
    public List<StoredJob> Unfinished() => database.Read($"SELECT * FROM {Jobs} WHERE status IN ('running', 'queued') ORDER BY status = 'queued', id", ToJob);

    public List<StoredJob> SearchesWithoutDigest() =>
        database.Read($"SELECT * FROM {Jobs} WHERE digest IS NULL AND operation = ?1 ORDER BY id DESC", ToJob, Job.Search);

    public List<EndedJob> Ended() => database.Read(
        $"SELECT id, owner, finished_at FROM {Jobs} WHERE status NOT IN ('running', 'queued')", row => new EndedJob(row.GetString(0), row.GetString(1), ParseTime(row[2])!.Value));

    public List<string> Ids() => database.Read($"SELECT id FROM {Jobs}", row => row.GetString(0));

    public long Count(JobStatus status) => database.Read($"SELECT count(*) FROM {Jobs} WHERE status = ?1", row => row.GetInt64(0), status.Name())[0];

    private static StoredJob ToJob(SqliteDataReader row)
    {
        var settings = ParseJson<Dictionary<string, string>>(row["settings"])!;
        var options = ParseJson<Dictionary<string, string>>(row["options"])!;
        var nodes = (int)(long)row["nodes"];
        var outline = ParseJson<Outline>(row["outline"]) ?? Outline.OfEarlierJob(options, nodes);
        var job = new Job
        {
            Id = (string)row["id"],
            Name = (string)row["name"],
            Owner = (string)row["owner"],
            Operation = (string)row["operation"],
            Graphs = (int)(long)row["graphs"],
            Status = JobStatuses.Parse((string)row["status"]),
            CreatedAt = ParseTime(row["created_at"])!.Value,
            StartedAt = ParseTime(row["started_at"]),
            FinishedAt = ParseTime(row["finished_at"]),
            Options = options,
            Objective = settings.GetValueOrDefault("objective"),
            Nodes = nodes,
            Layered = outline.Layered,
            DistinctNodes = outline.DistinctNodes,
            NodeAttributes = outline.NodeAttributes,
            Edges = (int)(long)row["edges"],
            Progress = ParseJson<JobProgress>(row["progress"]),
            StopReason = row["stop_reason"] as string,
            Misread = row["digest"] is Misread,
            Notes = [.. ParseJson<string[]>(row["notes"])!.Select(Message.Of)],
            Findings = [.. ParseJson<string[]>(row["findings"])!.Select(Message.Of)],
        };
        return new StoredJob(
            job.WithError(row["error"] as string),
            settings,
            ParseJson<UploadNames>(row["partitions"])!,
            (long)row["estimated_bytes"],
            row["idempotency_key"] as string,
            (string)row["fingerprint"],
            row["digest"] as string);
    }

    private static string? Unspelled(IEnumerable<Message> messages) => Json(messages.Select(message => Message.Unspelled(message.Parts)));

    private static string? Json<T>(T? value) => value is null ? null : JsonSerializer.Serialize(value, JsonSerializerOptions.Web);

    private static T? ParseJson<T>(object value) => value is string text ? JsonSerializer.Deserialize<T>(text, JsonSerializerOptions.Web) : default;

    /// <summary>What is kept of a job's network besides its size.</summary>
    private sealed record Outline(bool Layered, int? DistinctNodes, IReadOnlyList<string> NodeAttributes)
    {
        /// <summary>Earlier releases kept none, and only the options tell whether they counted states.</summary>
        public static Outline OfEarlierJob(Dictionary<string, string> options, int nodes) =>
            options.ContainsKey("layerColumn") || options.ContainsKey("window") ? new(true, null, []) : new(false, nodes, []);
    }
}
