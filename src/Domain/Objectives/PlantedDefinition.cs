using ModCsa.Graphs;

namespace ModCsa.Objectives;

/// <summary>The planted partition's <see cref="DescriptionLength"/>, for simple undirected graphs.</summary>
internal sealed class PlantedDefinition() : ObjectiveDefinition(Objective.Planted, "planted", "Description length")
{
    public override string Unit => " bits";

    public override bool LowerIsBetter => true;

    /// <summary>One message names all that is wrong, so that following it once is enough.</summary>
    public override void Check(Graph graph)
    {
        if (FaultsOf(graph).ToList() is not [_, ..] faults)
        {
            return;
        }

        var message = $"The planted objective is for simple undirected graphs, and this one {Joined(faults.Select(fault => fault.Name))}. "
            + $"To read it as one, {Joined(faults.Select(fault => fault.Remedy))}.";
        if (graph.Weights?.Any(weight => weight < 0) == true)
        {
            message += " A negative edge then counts as a tie like any other, so you may want to remove those first.";
        }
        else if (graph.Weights?.All(double.IsInteger) == true)
        {
            message += $" If the weights count repeated pairs, {Mention.Of("duplicates", "once")} counts each pair once.";
        }

        throw new InputException(message);

        static string Joined(IEnumerable<string> parts) =>
            parts.ToArray() is [_, .., var last] all ? $"{string.Join(", ", all[..^1])} and {last}" : parts.Single();
    }

    public override Model CreateModel(Graph graph, Criterion criterion) => new PlantedModel(graph);

    public override double Score(Graph graph, Criterion criterion, int[] labels) => DescriptionLength.Of(graph, labels);

    public override double? BitsSaved(Graph graph, int[] labels, double? score)
    {
        var saved = score is null ? null : DescriptionLength.OfOneCommunity(graph) - score;
        return saved > 0 && IsSpurious(graph, labels) ? 0 : saved;
    }

    public override bool IsSpurious(Graph graph, int[] labels) =>
        new PlantedModel(graph).IsSpurious(labels, DescriptionLength.Of(graph, labels));

    private static IEnumerable<(string Name, string Remedy)> FaultsOf(Graph graph)
    {
        if (graph.Kind == GraphKind.TwoMode)
        {
            yield return ("is two-mode", $"leave out {Mention.Of("bipartite")} (if the two sides share no name)");
        }

        if (graph.Kind == GraphKind.Layered)
        {
            yield return ("is layered", $"leave out {Mention.Of("layer-column")} (with any {Mention.Of("window")})");
        }

        if (graph.IsDirected)
        {
            yield return ("is directed", $"add {Mention.Of("undirected")}");
        }

        if (graph.Weights is { } weights)
        {
            var remedy = graph.IsSigned ? $"replace {Mention.Of("signed")} by {Mention.Of("unweighted")}" : $"add {Mention.Of("unweighted")}";
            yield return (weights.Any(weight => weight < 0) ? "is signed" : "is weighted", remedy);
        }

        if (graph.SelfLoops() is > 0 and var loops)
        {
            yield return ($"has {Printable.Count(loops, "self-loop")}", $"add {Mention.Of("diagonal", "drop")}");
        }
    }
}
