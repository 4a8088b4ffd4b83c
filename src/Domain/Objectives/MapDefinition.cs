namespace ModCsa.Objectives;

/// <summary>The two-level map equation: the bits per step that describe a random walk. On a two-mode graph the walk goes from side to side.</summary>
internal sealed class MapDefinition() : ObjectiveDefinition(Objective.Map, "map", "Code length")
{
    public override string Unit => " bits";

    public override bool LowerIsBetter => true;

    public override void Check(Graph graph)
    {
        if (graph.IsSigned || graph.Kind == GraphKind.Layered)
        {
            throw new InputException(graph.IsSigned
                ? "The map equation follows a random walk, which cannot take a negative edge. For a signed graph, use modularity or cpm."
                : "The map equation has no coupling between layers. For a layered graph, use modularity or cpm.");
        }
    }

    public override Model CreateModel(Graph graph, Criterion criterion) => new MapModel(graph);

    /// <summary>The index codebook's entropy and each module's, weighted by how often they are used.</summary>
    public override double Score(Graph graph, Criterion criterion, int[] labels)
    {
        var parents = new int[labels.Max() + 1];
        Array.Fill(parents, CommunityTree.Root);
        return new TreeFlows(graph, parents, labels).Length();
    }

    /// <summary>The multilevel map equation.</summary>
    public override double Score(Graph graph, Criterion criterion, CommunityTree tree) =>
        new TreeFlows(graph, tree.Parents, tree.Leaves).Length();
}
