using System.Text.Json;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Shell;
using ModCsa.Pictures.Summaries;
using ModCsa.Requests.Replies;

namespace ModCsa.Host.Service.Client;

/// <summary>Jobs as the terminal shows them.</summary>
internal static class JobText
{
    private static readonly JsonSerializerOptions Indented = new(JsonSerializerOptions.Web) { WriteIndented = true, NewLine = "\n" };

    /// <summary>Prints the value as the API gives it, or else the lines. Other people named these jobs, so the lines are cleaned.</summary>
    public static void Print<T>(T value, bool json, IEnumerable<string> lines)
    {
        using var output = Terminal.OpenOutput();
        foreach (var line in json ? [JsonSerializer.Serialize(value, Indented)] : lines.Select(Spelling.AsFlags).Select(Terminal.Clean))
        {
            output.WriteLine(line);
        }
    }

    public static string Summary(Job job) =>
        $"Job {job.Id} {(job.IsFinished ? "" : "is ")}{job.Status.Name()}{(job.Progress is null ? "" : $": {Progress(job.Progress)}")}"
        + $". {job.UnspelledError ?? job.Waiting}".TrimEnd();

    public static IEnumerable<string> Details(Job job) => Align(new string?[][]
    {
        ["id", job.Id],
        ["name", job.Name],
        ["owner", job.Owner],
        ["operation", job.IsPlan ? job.Operation : null],
        ["graph", Size(job)],
        ["options", job.Options.Count == 0 ? null : string.Join(' ', job.Options.Select(option => Mention.Of(Message.NameOf(option.Key), option.Value)))],
        ["status", job.Status.Name() + (job is { Status: JobStatus.Completed, StopReason: { } reason } ? $" ({reason})" : "")],
        ["error", job.UnspelledError],
        ["waiting", job.Waiting],
        ["progress", job.Progress is null ? null : Progress(job.Progress)],
        ["created", Time(job.CreatedAt)],
        ["started", Time(job.StartedAt)],
        ["finished", Time(job.FinishedAt)],
    }.Where(row => row[1] is not null)
        .Concat(Notes(job).Select(note => new[] { "note", note }))
        .Concat(Findings(job).Select(finding => new[] { "finding", finding })));

    public static string Size(Job job) =>
        $"{(job.Graphs == 1 ? "" : $"{Printable.Count(job.Graphs, "graph")}, ")}{job.NodesInWords()}, {Printable.Count(job.Edges, "edge")}";

    public static IEnumerable<string> Notes(Job job) => job.Notes.Select(note => Message.Unspelled(note.Parts));

    public static IEnumerable<string> Findings(Job job) => job.Findings.Select(finding => Message.Unspelled(finding.Parts));

    public static IEnumerable<string> Table(IEnumerable<NamedToken> tokens) => Align(tokens
        .Select(token => new[] { token.Name, token.IsAdministrator ? "administrator" : "user", Time(token.CreatedAt) })
        .Prepend(["name", "role", "created"]));

    public static IEnumerable<string> Table(IEnumerable<Job> jobs) => Align(jobs
        .Select(job => new[]
        {
            job.Id, job.Status.Name(), Time(job.CreatedAt), job.Owner, job.Objective ?? "-", job.Progress?.Score is { } score ? Wording.Score(score) : "-",
            Printable.Number(job.Progress?.Trials ?? 0), job.IsPlan ? $"{job.Operation} of {job.Name}" : job.Name,
        })
        .Prepend(["id", "status", "created", "owner", "objective", "score", "trials", "name"]));

    private static string Progress(JobProgress progress) =>
        (progress.Searches is var (done, total, failed)
            ? $"{Printable.Number(done)} of {Printable.Number(total)} searches, {(failed > 0 ? $"{Printable.Number(failed)} failed, " : "")}"
            : $"score {(progress.Score is { } score ? Wording.Score(score) : "undefined")} with {Wording.Communities(progress.Communities)}, ")
        + (progress.FurtherSearches is { } further ? $"{Printable.Number(further.Done)} of {Printable.Number(further.Total)} further searches, " : "")
        + (progress.Optimal == true ? "proven optimal, " : progress.UpperBound is { } bound ? $"upper bound {ProofWording.Bound(bound)}, " : "")
        + $"{Printable.Count(progress.Trials, "trial")} in {Wording.Duration(TimeSpan.FromSeconds(progress.Seconds))}";

    private static string? Time(DateTime? time) => time is null ? null : $"{time.Value.ToLocalTime():yyyy-MM-dd HH:mm:ss}";

    private static IEnumerable<string> Align(IEnumerable<string?[]> table)
    {
        var rows = table.ToList();
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column]!.Length)).ToList();
        return rows.Select(row => string.Join("  ", row.Select((cell, column) => cell!.PadRight(widths[column]))).TrimEnd());
    }
}
