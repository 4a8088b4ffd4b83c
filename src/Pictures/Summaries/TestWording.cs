using ModCsa.Graphs;

namespace ModCsa.Pictures.Summaries;

/// <summary>Says exactly what the tests of significance and robustness did, and what follows from them.</summary>
internal static class TestWording
{
    private const double UsualLevel = 0.05;

    /// <summary>A node below this keeps less than half of its company.</summary>
    private const double Weak = 0.5;

    /// <summary>A paragraph for each test that was asked for.</summary>
    public static IEnumerable<string> Findings(SearchResult result)
    {
        if (result.Options.Significance > 0)
        {
            yield return result.Significance is { } significance
                ? $"Significance: {Verdict(result, significance)} {Method(result, significance)}"
                : Missing("significance", result);
        }

        if (result.Options.Robustness > 0)
        {
            yield return result.Robustness is { } robustness
                ? $"Robustness: {Verdict(result, robustness)} {Method(result, robustness)}"
                : Missing("robustness", result);
        }
    }

    public static string P(Significance test) => test.P >= 0.001 ? $"p = {test.P:F3}" : $"p = {test.P:0.00000#}";

    public static string? Z(Significance test) => test.Z is { } z ? $"z = {z:F1}" : null;

    public static string Verdict(SearchResult result, Significance test)
    {
        var unit = result.Options.Definition.Unit;
        var spread = test.Deviation > 0 ? $" ± {test.Deviation:0.000###}" : "";
        var theirs = test.Nulls == 1 ? "one random graph" : $"{Printable.Number(test.Nulls)} random graphs";
        var figures = $"{Wording.Score(test.Score)}{unit} against {Wording.Score(test.Mean)}{spread}{unit} in {theirs}";
        var statistics = Z(test) is { } z ? $"{P(test)}, {z}" : P(test);
        var noZ = test is { Deviation: 0, IsTied: false } ? " They all have the same score, so there is no z." : "";
        var meaning = test switch
        {
            { IsTied: true, Nulls: > 1 } => "All of them have exactly this score, so the degrees alone explain it. "
                + "That is so where they allow no other graph, as in a star or a complete graph, or where one community is always best.",
            { P: <= UsualLevel } => "Graphs with these degrees seldom score so well. That does not show that these communities are the right ones.",
            { AsGood: 0 } => $"None scores as well, but it takes {Printable.Number((int)(1 / UsualLevel) - 1)} of them for p to reach {UsualLevel}.",
            { AsGood: 1 } => "One scores at least as well, so the score may be chance.",
            _ => $"{Printable.Number(test.AsGood)} of them score at least as well, so the score may be chance.",
        };
        return $"{figures} ({statistics}).{noZ} {meaning}";
    }

    public static string Method(SearchResult result, Significance test)
    {
        var graph = result.Graph;
        var degrees = (graph.IsDirected ? "in- and out-degree" : "degree")
            + (graph.IsSigned ? " of each sign" : "")
            + (graph.Kind == GraphKind.Layered ? " in each layer" : graph.Kind == GraphKind.TwoMode ? " and side" : "");
        var loops = graph.SelfLoops() > 0 ? " Loops stay where they are." : "";
        var weights = graph.Weights?.Any(weight => Math.Abs(weight) != Math.Abs(graph.Weights[0])) == true
            ? " The weights are dealt out among the edges at random, so strengths are not kept."
            : "";
        var hadHelp = result.Options is { HasInitial: true } or { HasFixed: true } or { HasPrevious: true };
        var ownScore = !hadHelp && Wording.Score(test.Score) == Wording.Score(result.Score!.Value)
            ? ""
            : " The score tested is that of the same plain search of this graph, without given partitions, a proof or further levels.";
        return $"Each random graph keeps every node's {degrees}, and {WorkOf(result)}.{loops}{weights}{ownScore}"
            + Shortfall(test.Nulls, result.Options.Significance);
    }

    public static string Verdict(SearchResult result, Robustness test)
    {
        var noun = result.Graph.Kind == GraphKind.Layered ? "states" : "nodes";
        return $"{test.Nodes.Average():F2} on average, where 1 means that a node always keeps the same company. "
            + $"{Printable.Number(test.Nodes.Count(value => value < Weak))} of {Printable.Number(test.Nodes.Count)} {noun} and "
            + $"{Printable.Number(test.Communities.Count(value => value < Weak))} of {Wording.Communities(test.Communities.Count)} are below {Weak}.";
    }

    public static string Method(SearchResult result, Robustness test) =>
        $"{(test.Repeats == 1 ? "One repeat" : $"Each of {Printable.Number(test.Repeats)} repeats")} left out "
        + $"{Printable.Number(test.EdgesLeftOut)} of the {Printable.Count(result.Graph.EdgeCount, "edge")} at random, and {WorkOf(result)}."
        + Shortfall(test.Repeats, result.Options.Robustness);

    private static string WorkOf(SearchResult result) => result switch
    {
        { Options.Method: ModCsa.Method.Sa, StopReason: StopReason.Converged } => "was annealed to the end, as this graph was",
        { Options.Effort: SearchEffort.Quick } => "had a quick search, as this graph had",
        _ => $"was searched for {Printable.Count(Math.Max(1, result.Trials), "trial")}, as this graph was",
    };

    private static string Shortfall(int done, int asked) =>
        done < asked ? $" The test was cut short after {Printable.Number(done)} of {Printable.Number(asked)}." : "";

    private static string Missing(string test, SearchResult result) => result.Graph.EdgeCount == 0
        ? $"warning: There is no {test}: the graph has no edges."
        : $"warning: There is no {test}: the run was cut short before that test had a result.";
}
