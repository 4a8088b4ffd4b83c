using ModCsa.Formats.Writers;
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
    public static void Write(
        Stream output, Picture picture, string name, RunResult? run, RepeatCommand? command = null, DigestLimits? limits = null)
    {
        var graph = picture.Graph;
        var stability = run?.Search.AnyStability is { } shares ? picture.Network.PerNode(shares) : null;
        var network = Digester.Digest(picture, stability, limits ?? new DigestLimits());
        var data = new ReportData(
            name,
            command,
            Figure.Of(picture).ToString(),
            [.. FactsOf(picture), .. run is null ? [] : FactsOf(run)],
            string.Join(' ', Conditions(picture, run)),
            NetworkCaption.Of(picture, network),
            run is null ? null : DigestOf(run, network),
            MakeUp: Panel(picture.Annotation is not null, "Make-up of the communities", MakeUpPanel.Draw),
            Alluvial: Panel(graph.Kind == GraphKind.Layered, "Communities across the layers", AlluvialPanel.Draw),
            Changes: Panel(picture.Lasting is not null, "Flows from the previous communities", ChangesPanel.Draw),
            network)
        {
            Significance = SignificanceDigest.Of(run?.Search),
            Robustness = RobustnessDigest.Of(run?.Search, picture, network.Communities.Length),
        };
        Page.Saved("report").Write(output, data, PageJson.Default.ReportData);

        string? Panel(bool isShown, string title, Action<Sheet, Picture> draw) =>
            isShown ? Figure.Of(picture, title, draw).ToString() : null;
    }

    private static SearchDigest DigestOf(RunResult run, NetworkDigest network)
    {
        var partitions = run.Search.StabilityPartitions;
        var basis = partitions > 1
            ? $"{Printable.Number(partitions)} of them, and moves of single nodes"
            : "moves of single nodes alone, since five more searches found the same partition";
        var note = "Stability, from 0 to 1, is how consistently near-optimal partitions keep a node with its community; "
            + $"it is not a probability. Here it rests on {basis}.{(network.LeastStable.Length > 0 ? "" : " No node is below 1.")}";
        var history = run.History.Select(moment => new Moment(
            moment.Elapsed.TotalSeconds,
            moment.Score,
            moment.DCut,
            Wording.Duration(moment.Elapsed),
            moment.Score is { } score ? Wording.Score(score) : null));
        return new SearchDigest(HasBank: run.Search.Options.Method != Method.Sa, partitions > 0 ? note : null, [.. history]);
    }

    private static IEnumerable<Fact> FactsOf(Picture picture)
    {
        var graph = picture.Graph;
        var objective = picture.Options.Definition;
        yield return picture.Score is { } score
            ? new Fact(objective.Title, Wording.Score(score) + objective.Unit, Wording.Sense(objective))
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

        if (picture.Tree is { } tree)
        {
            yield return new Fact("Levels", Printable.Number(tree.Depth), $"with {Wording.Leaves(tree)}");
        }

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
            .. SignificanceDigest.FactsOf(result),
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

        var saving = run is { IsRunning: false }
            ? SavingWording.Findings(run.Search)
            : SavingWording.Findings(picture.Score, picture.Partition, picture.Options);
        foreach (var finding in saving.Concat(run is null ? [] : ChangeWording.Findings(run)))
        {
            yield return finding;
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
