using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using ModCsa.Requests.Replies;

namespace ModCsa.Host.Service;

/// <summary>A job as the API shows it.</summary>
internal sealed record Job
{
    /// <summary>The operation that is a single search. Every other is a plan of many.</summary>
    public const string Search = "run";

    public required string Id { get; init; }

    [Description("The name of the uploaded graph file, or of the first with a count of the others.")]
    public required string Name { get; init; }

    [Description("The command whose work it does: run, sweep, study or batch.")]
    public string Operation { get; init; } = Search;

    [Description("The name of the token that submitted it.")]
    public string Owner { get; init; } = Account.Administrator.Name;

    public JobStatus Status { get; init; }

    public DateTime CreatedAt { get; init; }

    public DateTime? StartedAt { get; init; }

    public DateTime? FinishedAt { get; init; }

    [Description("The options as submitted, with the limits of the last extension.")]
    public required IReadOnlyDictionary<string, string> Options { get; init; }

    [Description("What the score measures.")]
    public string? Objective { get; init; }

    [Description("How many graphs it has. 'nodes' and 'edges' are their sums.")]
    public int Graphs { get; init; } = 1;

    [Description("As in the result: in a layered network it counts states, which are nodes in one layer.")]
    public int Nodes { get; init; }

    [Description("Whether its network has layers.")]
    public bool Layered { get; init; }

    [Description("The nodes, each counted once however many layers it is in. Null for a layered job of an earlier release.")]
    public int? DistinctNodes { get; init; }

    [Description("The attributes that 'label' and 'annotate' can name. Of several graphs, those of the first.")]
    public IReadOnlyList<string> NodeAttributes { get; init; } = [];

    public int Edges { get; init; }

    [Description("Null until the search has a partition, or a sweep, study or batch has started.")]
    public JobProgress? Progress { get; init; }

    [Description("Why the search ended, as in the result.")]
    public string? StopReason { get; init; }

    [Description("Why the job failed. It keeps the best partition that it had.")]
    public string? Error { get; init; }

    [Description("The error in parts, as a problem has them.")]
    public IReadOnlyList<MessagePart>? ErrorParts { get; init; }

    [Description("Why the job does not advance or its result is not saved, such as no worker or a full disk. Null if it only waits its turn.")]
    public string? Waiting { get; init; }

    [Description("How its files were read, and any warnings.")]
    public IReadOnlyList<Message> Notes { get; init; } = [];

    [Description("Once a single search has ended: what 'modcsa run' says of its result, its proof and its tests.")]
    public IReadOnlyList<Message> Findings { get; init; } = [];

    [Description("An earlier release misread its files. It keeps its result as a table, and cannot be extended. Resubmit it.")]
    public bool Misread { get; init; }

    [JsonIgnore]
    public bool IsPlan => Operation != Search;

    [JsonIgnore]
    public bool HasFailedGraphs => Progress?.Searches?.Failed > 0;

    [JsonIgnore]
    public bool IsFinished => Status is not (JobStatus.Queued or JobStatus.Running);

    [JsonIgnore]
    public string? UnspelledError => ErrorParts is null ? Error : Message.Unspelled(ErrorParts);

    /// <summary>Such as "34 nodes", or "242 nodes (3,938 states)".</summary>
    public string NodesInWords() => !Layered ? Printable.Count(Nodes, "node")
        : DistinctNodes is { } distinct ? $"{Printable.Count(distinct, "node")} ({Printable.Count(Nodes, "state")})"
        : Printable.Count(Nodes, "state");

    public Job WithError(string? unspelled) => unspelled is not null && Message.Of(unspelled) is var message
        ? this with { Error = message.Text, ErrorParts = message.Parts }
        : this with { Error = null, ErrorParts = null };
}

[JsonConverter(typeof(JobStatusConverter))]
internal enum JobStatus
{
    Queued,
    Running,
    Completed,
    Cancelled,
    Failed,
}

internal sealed class JobStatusConverter() : JsonStringEnumConverter<JobStatus>(JsonNamingPolicy.CamelCase, allowIntegerValues: false);

/// <summary>The one spelling of each status, for queries, the store and the terminal.</summary>
internal static class JobStatuses
{
    public static IReadOnlyList<JobStatus> All { get; } = Enum.GetValues<JobStatus>();

    public static string Name(this JobStatus status) => JsonNamingPolicy.CamelCase.ConvertName(status.ToString());

    public static JobStatus Parse(string name) => All.Where(status => status.Name() == name).Cast<JobStatus?>().FirstOrDefault()
        ?? throw new InputException($"'{name}' is not a status. Choose from {string.Join(", ", All.Select(Name))}.");
}

internal sealed record JobProgress(double? Score, int Communities, double DCut, int Cycle, long Trials, double Seconds)
{
    [Description("With the option 'prove', once the search has ended: no partition scores more. It is verified when the job ends.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? UpperBound { get; init; }

    [Description("With the option 'prove', once the job has ended: whether the partition is proven optimal, within the proof's tolerance.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Optimal { get; init; }

    [Description("Only for a sweep, a study or a batch, which has no score of its own.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SearchCounts? Searches { get; init; }

    [Description("While further searches follow a run's ended one, as those of 'significance' and 'nested' do.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SearchCounts? FurtherSearches { get; init; }

    public static JobProgress From(SearchProgress progress) =>
        new(progress.Score, progress.Communities, progress.DCut, progress.Cycle, progress.Trials, progress.Elapsed.TotalSeconds) { UpperBound = progress.UpperBound };
}

internal sealed record SearchCounts(
    [property: Description("The searches that have ended, the failed ones included.")] int Done,
    int Total,
    [property: Description("The graphs of a batch that could not be read or searched.")] int Failed);

internal sealed record JobPage(
    IReadOnlyList<Job> Jobs,
    [property: Description("Pass this as 'before' to get the next page. Null on the last one.")] string? Next);
