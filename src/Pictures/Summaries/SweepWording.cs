namespace ModCsa.Pictures.Summaries;

/// <summary>What a sweep found, in the same words for the terminal, the chart and the report.</summary>
internal static class SweepWording
{
    public static string NameOf(SweepVerdict verdict) => verdict.ToString().ToLowerInvariant();

    /// <summary>A line for each wide range, and then the <see cref="Conclusion"/>.</summary>
    public static IEnumerable<string> Summary(IReadOnlyList<Plateau> plateaus)
    {
        foreach (var (index, plateau) in plateaus.Index())
        {
            var remark = plateau.Verdict switch
            {
                SweepVerdict.Stable => "and is more than chance",
                SweepVerdict.Chance => "but random graphs with the same degrees score about as well",
                SweepVerdict.Untested => "but was not compared with chance",
                _ => null,
            };
            if (remark is not null)
            {
                yield return $"{Named(plateau, index)} stays best from {plateau.From} to {plateau.To}, {remark}.";
            }
        }

        yield return Conclusion(plateaus);
    }

    public static string Conclusion(IReadOnlyList<Plateau> plateaus)
    {
        if (plateaus.Index().FirstOrDefault(entry => entry.Item.IsRecommended) is (var index, { } widest))
        {
            return $"{Named(widest, index)} is recommended, at a resolution such as {widest.Middle}: it has the widest stable range.";
        }

        var reason = plateaus.Max(plateau => plateau.Verdict) switch
        {
            SweepVerdict.Trivial => "each has nearly all nodes together, or most alone. Try other resolutions",
            SweepVerdict.Narrow => $"none but a trivial one was seen to stay best over a factor of {Plateau.LeastWidth} in resolution",
            SweepVerdict.Untested => "the comparison with chance was not finished",
            _ => "none was shown to be more than chance",
        };
        return $"No partition is recommended: {reason}.";
    }

    private static string Named(Plateau plateau, int index) => $"Partition {index + 1} ({Wording.Communities(plateau.CommunityCount)})";
}
