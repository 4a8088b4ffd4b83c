using ModCsa.Formats;
using ModCsa.Options;
using ModCsa.Pictures.Drawing;
using ModCsa.Pictures.Summaries;

namespace ModCsa.Pictures.Web;

/// <summary>Writes a partition as one page that works offline.</summary>
internal static class Report
{
    /// <param name="name">The graph's, for the title.</param>
    /// <param name="run">Null for a partition that came from elsewhere.</param>
    /// <param name="command">Without one, the page does not say how to repeat it.</param>
    public static void Write(Stream output, Picture picture, string name, RunResult? run, RepeatCommand? command = null)
    {
        var graph = picture.Graph;
        var stability = run?.Search.AnyStability is { } shares ? picture.Network.PerNode(shares) : null;
        var data = new ReportData(
            name,
            command,
            Figure.Of(picture).ToString(),
            [.. FactsOf(picture), .. run is null ? [] : FactsOf(run)],
            string.Join(' ', Conditions(picture, run)),
            new GraphSummary(
                picture.CommunityCount, graph.NodeCount, picture.Unit, graph.Kind.ToString(),
                graph.IsDirected, graph.IsWeighted, graph.IsSigned),
            run is null ? null : DigestOf(run),
            MakeUp: Panel(picture.Annotation is not null, "Make-up of the communities", MakeUpPanel.Draw),
            Alluvial: Panel(graph.Kind == GraphKind.Layered, "Communities across the layers", AlluvialPanel.Draw),
            Digester.Digest(picture, stability, new DigestLimits()));
        Page.Saved("report").Write(output, data, PageJson.Default.ReportData);

        string? Panel(bool isShown, string title, Action<Sheet, Picture> draw) =>
            isShown ? Figure.Of(picture, title, draw).ToString() : null;
    }

    private static SearchDigest DigestOf(RunResult run) => new(
        HasBank: run.Search.Options.Method != Method.Sa,
        run.Search.StabilityPartitions,
        [.. run.History.Select(moment => new Moment(moment.Elapsed.TotalSeconds, moment.Score, moment.DCut))]);

    private static IEnumerable<Fact> FactsOf(Picture picture)
    {
        var graph = picture.Graph;
        var objective = picture.Options.Definition;
        var sense = $"{(objective.LowerIsBetter ? "lower" : "higher")} is better";
        yield return picture.Score is { } score
            ? new Fact(objective.Title, Wording.Score(score) + objective.Unit, sense)
            : new Fact(objective.Title, "undefined", "the network has no edges");

        if (picture.Proof is { } proof)
        {
            var gap = proof.Gap == 0 ? "0" : ProofWording.Gap(proof.Score, proof.Gap);
            var verdict = proof.IsOptimal ? "proven optimal" : "not proven optimal";
            yield return new Fact("Upper bound", ProofWording.Bound(proof.UpperBound), $"gap {gap}; {verdict}");
        }

        var largest = $"largest has {Printable.Count(picture.Network.Sizes.DefaultIfEmpty().Max(), picture.Unit)}";
        yield return new Fact(
            "Communities", Printable.Number(picture.CommunityCount), picture.CommunityCount < graph.NodeCount ? largest : "");

        yield return new Fact(
            graph.Kind == GraphKind.Layered ? "States" : "Nodes",
            Printable.Number(graph.NodeCount),
            graph.Parts is null ? "" : picture.Nodes);

        var edges = $"{(graph.IsDirected ? "directed" : "undirected")}, {(graph.IsWeighted ? "weighted" : "unweighted")}";
        var negative = graph.Weights?.Count(weight => weight < 0) ?? 0;
        yield return new Fact(
            "Edges", Printable.Number(graph.EdgeCount), negative > 0 ? $"{edges}, {Printable.Number(negative)} negative" : edges);

        if (picture.Annotation is { } annotation)
        {
            yield return annotation.Agreement is { } agreement
                ? new Fact("Agreement (NMI)", $"{agreement.Nmi:F3}", $"adjusted Rand {agreement.AdjustedRand:F3}")
                : new Fact("Agreement (NMI)", "undefined", "no node has a value");
        }
    }

    private static Fact[] FactsOf(RunResult run)
    {
        var result = run.Search;
        var method = $"method {OptionText.Of(result.Options.Method)}, seed {OptionText.Of(result.Options.Seed)}";
        var ending = run.IsRunning ? "still running" : Wording.Ending(result);
        return
        [
            new Fact("Trials", Printable.Number(result.Trials), method),
            new Fact("Search time", Wording.Duration(result.Elapsed), $"best at {Wording.Duration(result.ElapsedToBest)}; {ending}"),
        ];
    }

    /// <summary>The sentences that say what the facts hold under.</summary>
    private static IEnumerable<string> Conditions(Picture picture, RunResult? run)
    {
        if (picture.Conditions.Any())
        {
            yield return $"With {string.Join(", ", picture.Conditions)}.";
        }

        if (run is { IsRunning: false, Search.StillImproving: true })
        {
            yield return "A longer search may find a better partition.";
        }

        foreach (var finding in ProofWording.Findings(picture.Proof))
        {
            yield return finding;
        }
    }
}
