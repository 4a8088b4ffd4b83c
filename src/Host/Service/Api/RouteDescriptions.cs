namespace ModCsa.Host.Service.Api;

/// <summary>The OpenAPI document's longer texts, in Markdown. That document is the API's only reference.</summary>
internal static class RouteDescriptions
{
    public const string Api = """
        Finds the communities in networks, as long-lived jobs. Submit a job, follow its events until it ends, and fetch its result.

        Send a token as `Authorization: Bearer TOKEN`. Times are in UTC. `/healthz` and `/readyz` also take HEAD.
        `GET /metrics` needs a token too, and is for Prometheus. It has `modcsa_jobs{status}`, `modcsa_workers{node}`,
        `modcsa_trials_total{node}`, `http_server_*` and `dotnet_*`.

        An error is a ProblemDetails object, with one of these statuses:

        | Status | Meaning |
        |---|---|
        | 400 | A file, an option or a parameter is wrong. |
        | 401 | The token is missing, wrong or revoked. |
        | 403 | The route needs an administrator's token, or the request came from another site's page. |
        | 404 | There is no such job, or it belongs to another owner. |
        | 409 | The job's state does not allow this, such as a result before there is a partition. |
        | 410 | One of the job's files is missing or damaged, or the job is `misread`. |
        | 413 | The upload is larger than `--max-upload`, or the job would need more than `--max-memory`. |
        | 415 | The body has the wrong content type. |
        | 422 | The `Idempotency-Key` was used before, with other files or options. |
        | 429 | The owner's queue is full. `Retry-After` says when to try again. |
        | 503 | The service is not ready. `Retry-After` says when to try again. |
        | 507 | The data folder has no room, or cannot be used. |
        """;

    public const string Problem = """
        `detail` is the message that the command would print, with options spelled as JSON keys. `parts` is the same text as
        `[{text, option, value}]`, so that a client can spell options in its own way. `option` is null for plain text.

        If a table can be read in several ways, the problem also has a `question`, the same as `questionParts`, the table's first
        `rows`, and `readings` as `[{description, options}]`. To choose a reading, submit again with its `options`.
        """;

    /// <summary>By the name of the route, for those that need more than their summary.</summary>
    public static IReadOnlyDictionary<string, string> Routes { get; } = new Dictionary<string, string>
    {
        [JobRoutes.Submit] = """
            The files are read before the answer, so a bad one gets 400 and makes no job. A batch is an exception: it goes on without
            a graph that cannot be read or searched, or that needs too much memory. It then ends as `completed`, with such graphs in
            its summary and the first 50 in its notes. A batch with no usable graph is refused.

            Limits such as `timeLimit` apply to each search of a sweep, a study or a batch.

            The options may take 64 KiB. A file's name and the idempotency key may have 255 characters each. A job may have
            10,000 graph files and 100 initial partitions, and its graphs together as many nodes and edges as `--max-upload` has bytes.
            An upload that is slower than 240 bytes a second is dropped.
            """,
        [JobRoutes.Inspect] = """
            It takes the body of a submission, and reads the first graph or group. The answer also has `summary`, the notes that the
            job would have.
            """,
        [JobRoutes.Extend] = """
            The body's limits replace all of the job's limits, and are totals. A job that ran 500 trials and is extended to
            `{"maxTrials": 800}` runs 300 more, and gives the same answer as one that was submitted with 800.
            An empty body resumes a cancelled or failed job with the limits that it had.

            A job with `prove` then carries its proof on. `{"prove": "8h"}` alone keeps the limits, and proves for 8 hours more.
            However an extension ends, the job keeps its best partition, its lowest bound and that bound's certificate.

            A sweep, a study or a batch takes no new limits, since they would change the searches that have ended.
            A job that has not ended answers 409.
            """,
        [JobRoutes.Resubmit] = "The new job has the same owner. The answer is that of a submission.",
        ["followJob"] = "Each server-sent event holds the whole job. There are at most four a second.",
        ["cancelJob"] = "The answer comes once the job has stopped and its best partition is saved.",
        ["deleteJob"] = "If this fails, the job's files are untouched.",
        ["getResult"] = """
            The bytes are those that the command writes for the same files and options, except for measured times. A running search
            gives its best partition with a null `stopReason`, or 409 until it has one. A running sweep, study or batch gives the
            searches that have ended.
            """,
        ["getFiles"] = """
            These are a sweep's table and partitions, or a batch's folder. If the format cannot hold one of a batch's graphs, the
            refusal names that graph.
            """,
        ["getTable"] = "`rows` has at most 1,000 rows, and `total` counts them all.",
        ["getHistory"] = "A long history is thinned to about 1,000 points.",
        ["proveIdentity"] = "The answer is in hexadecimal. A service that was given its token answers 404.",
        ["getReadiness"] = "When jobs cannot be taken, the answer is 503 with the cause, such as a full disk.",
    };
}
