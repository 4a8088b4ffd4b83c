using System.Text.Json;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Writers;
using ModCsa.Pictures.Summaries;
using ModCsa.Requests.Replies;

namespace ModCsa.Requests.Partitions;

/// <summary>Measures how alike two partitions are, and says what changed from the first to the second.</summary>
/// <param name="Graph">Names the nodes of a partition that goes by position.</param>
/// <param name="SharedOnly">Whether to leave out the nodes that only one of them lists, which are otherwise an error.</param>
internal sealed record CompareRequest(StoredPartition First, StoredPartition Second, Graph? Graph, bool SharedOnly)
{
    /// <summary>Whether each was read for a column of its own, so that each must have it.</summary>
    public bool HasTwoColumns { get; init; }

    public CompareReply Run(Action<string> say)
    {
        StoredPartition.Report(HasTwoColumns ? [First] : [First, Second], say);
        StoredPartition.Report(HasTwoColumns ? [Second] : [], say);
        var pair = PartitionPair.Of(First, Second, Graph, SharedOnly);
        var count = pair.First.Labels.Length;
        if (SharedOnly)
        {
            say($"Compared the {Printable.Count(count, pair.Noun)} that both have, and left out {Printable.Number(pair.OnlyFirst)} of "
                + $"{Printable.Of(First.Name)} and {Printable.Number(pair.OnlySecond)} of {Printable.Of(Second.Name)}.");
        }

        return new CompareReply(Comparison.Of(pair.First.Labels, pair.Second.Labels), SharedOnly ? count : null, PairChanges.Of(First, Second, pair));
    }
}

/// <param name="Shared">How many nodes were compared, if the others were left out.</param>
internal sealed record CompareReply(Comparison Comparison, int? Shared, PairChanges Account) : IReply
{
    public IEnumerable<(string Key, double Value)> Measures =>
    [
        ("vi", Comparison.Vi),
        ("nmi", Comparison.Nmi),
        ("rand", Comparison.Rand),
        ("adjustedRand", Comparison.AdjustedRand),
        .. Shared is { } count ? [("shared", count)] : Array.Empty<(string, double)>(),
    ];

    public string Summary => ChangeWording.Summary("From the first to the second", Account.Changes, Account.Noun);

    public void WriteKeys(Utf8JsonWriter json, ArrayWriter? arrays = null)
    {
        foreach (var (key, value) in Measures)
        {
            json.WriteNumber(key, value);
        }

        ChangesJson.Write(json, Account.Changes, Account.Labels, change => json.WriteString("second", Account.InSecond.GetValueOrDefault(change.Community)));
    }
}
