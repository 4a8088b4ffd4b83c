using ModCsa.Pictures.Summaries;

namespace ModCsa.Pictures.Web;

/// <summary>What a report shows of a significance test. Its fields are described in report/types.d.ts.</summary>
internal sealed record SignificanceDigest(string Verdict, string Method, string Axis, double Score, IReadOnlyList<double> NullScores)
{
    public static SignificanceDigest? Of(SearchResult? result) => result is { Significance: { } test, Options.Definition: var objective }
        ? new(
            TestWording.Verdict(result, test),
            TestWording.Method(result, test),
            $"{objective.Title}{(objective.Unit.Length > 0 ? $" in{objective.Unit}" : "")}, {Wording.Sense(objective)}",
            test.Score,
            test.NullScores)
        : null;

    public static IEnumerable<Fact> FactsOf(SearchResult result)
    {
        if (result.Significance is { } test)
        {
            var against = $"against {Printable.Count(test.Nulls, "random graph")}";
            yield return new Fact("Significance", TestWording.P(test), TestWording.Z(test) is { } z ? $"{z} {against}" : against);
        }
    }
}

/// <summary>What a report shows of a robustness test, beside each node's value. Its fields are described in report/types.d.ts.</summary>
internal sealed record RobustnessDigest(string Verdict, string Method, double[] Communities)
{
    /// <param name="communities">How many of the picture's communities the page holds.</param>
    public static RobustnessDigest? Of(SearchResult? result, Picture picture, int communities) => result is { Robustness: { } test }
        ? new(
            TestWording.Verdict(result, test),
            TestWording.Method(result, test),
            [.. picture.Network.Members.Take(communities).Select(members => test.Communities[result.Labels[members[0].Node]])])
        : null;
}
