namespace ModCsa.Objectives;

/// <summary>An objective with its parameters: all that decides what a partition of a graph scores.</summary>
/// <param name="Definition">The objective.</param>
/// <param name="Resolution">As used, so null only where the objective has none.</param>
/// <param name="GivenCoupling">The weight between a node's states in two layers, if one was given.</param>
/// <param name="Ordered">Whether only neighbouring layers were asked to be coupled.</param>
internal sealed record Criterion(ObjectiveDefinition Definition, double? Resolution, double? GivenCoupling, bool Ordered)
{
    public double Coupling => GivenCoupling ?? 1;

    /// <summary>The price of a node that leaves its previous community, in mean edge weights. It steers a search, and is no part of a score.</summary>
    public double Inertia { get; init; }

    /// <summary>That price in the units of the graph's weights.</summary>
    public double PriceOn(Graph graph) => Inertia == 0 || graph.EdgeCount == 0 ? 0
        : Inertia * (graph.Weights?.Sum(weight => Math.Abs(weight) / graph.EdgeCount) ?? 1);

    public bool IsOrderedOn(Graph graph) => Ordered || graph.Parts is { IsOrdered: true };

    /// <exception cref="InputException">The criterion has no meaning for the graph.</exception>
    public void Check(Graph graph)
    {
        if (graph.Kind != GraphKind.Layered && (GivenCoupling is not null || Ordered))
        {
            throw new InputException($"{Mention.Of(Ordered ? "ordered" : "coupling")} is for layers, and this graph has none.");
        }

        if (graph.Sizes is not null && Definition.Objective != Objective.Cpm)
        {
            throw new InputException($"{Mention.Of("node-sizes")} is for {Mention.Of("objective", "cpm")}. No other objective counts them.");
        }

        Definition.Check(graph);
        Objectives.Coupling.Check(graph, this);
    }

    /// <summary>Null when the graph has no edges. Labels count from 0, per node, or per edge where edges are grouped.</summary>
    public double? Score(Graph graph, int[] labels)
    {
        Check(graph);
        return graph.EdgeCount == 0 ? null : Definition.Score(graph, this, labels);
    }

    /// <summary>Null when the graph has no edges.</summary>
    public double? Score(Graph graph, CommunityTree tree)
    {
        Check(graph);
        return graph.EdgeCount == 0 ? null : Definition.Score(graph, this, tree);
    }

    public Model CreateModel(Graph graph)
    {
        Check(graph);
        return Definition.CreateModel(graph, this);
    }
}
