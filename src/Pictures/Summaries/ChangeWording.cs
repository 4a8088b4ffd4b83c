using ModCsa.Formats;
using ModCsa.Formats.Writers;

namespace ModCsa.Pictures.Summaries;

/// <summary>What has changed since an earlier partition, as people read it.</summary>
internal static class ChangeWording
{
    /// <summary>Nothing for a search without a previous partition.</summary>
    public static IEnumerable<string> Findings(SearchResult result)
    {
        if (result.Changes is not { } changes)
        {
            yield break;
        }

        yield return Summary("Since the previous partition", changes, StateNames.Noun(result.Graph));
        if (changes.Sublevels is [.., var lowest])
        {
            yield return $"Their smallest subcommunities: {Statuses(lowest)}.";
        }
    }

    /// <param name="span">The words that say from when to when.</param>
    public static string Summary(string span, Changes changes, string noun) =>
        $"{span}, {Printable.Count(changes.Moved, noun)} moved, {Printable.Number(changes.Arrived)} arrived and {Printable.Number(changes.Departed)} departed. "
        + $"Communities: {Statuses(changes)}.";

    /// <summary>Such as "12 unchanged, 3 changed, 1 new".</summary>
    private static string Statuses(Changes changes) => string.Join(", ", changes.Communities
        .CountBy(community => community.Status)
        .OrderBy(count => count.Key)
        .Select(count => $"{Printable.Number(count.Value)} {ChangesJson.NameOf(count.Key)}"));
}
