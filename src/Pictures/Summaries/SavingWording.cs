using ModCsa.Formats;

namespace ModCsa.Pictures.Summaries;

/// <summary>What the bits that a partition saves over one community mean.</summary>
internal static class SavingWording
{
    public static string Bits(double bits) => Math.Abs(bits) < 1 ? $"{bits:G2} bits" : $"{bits:N1} bits";

    /// <summary>Nothing, unless the objective is a description length.</summary>
    public static IEnumerable<string> Findings(SearchResult result)
    {
        var isFreeChoice = result is { Trials: > 0, Options: { HasSizeLimits: false, HasFixed: false } };
        return result is { BitsSaved: < 0 } or { BitsSaved: 0, CommunityCount: 1 } && isFreeChoice
            ? ["No communities were found: no division into them that was tried saves any bits over one community. "
                + "By this measure, any groups in this network could be chance."]
            : Findings(result.Score, new Labelling(result.Graph, [.. result.Labels]), result.Options);
    }

    /// <summary>For a partition that was given, or that had to obey limits.</summary>
    public static IEnumerable<string> Findings(double? score, Labelling partition, SearchOptions options)
    {
        var (graph, labels) = partition;
        var bitsSaved = options.Definition.BitsSaved(graph, labels, score);
        return bitsSaved == 0 && options.Definition.IsSpurious(graph, labels)
            ? ["This partition shortens the description, but not by the edges inside its groups, so it counts as saving no bits "
                + "and is no evidence of communities. Parting hubs from the rest shortens even a random graph's."]
            : Findings(bitsSaved);
    }

    private static IEnumerable<string> Findings(double? bitsSaved) => bitsSaved switch
    {
        null => [],
        > 0 => [$"This partition saves {Bits(bitsSaved.Value)} over one community."],
        0 => ["This partition saves no bits over one community, so it is no evidence of communities."],
        _ => [$"This partition saves no bits: it takes {Bits(-bitsSaved.Value)} more than one community, so it is no evidence of communities."],
    };
}
