namespace ModCsa.Objectives;

/// <summary>
/// The asymmetric signed modularity of Rubinov and Sporns (2011): S⁺/m⁺ − S⁻/(m⁺ + m⁻), in which positive edges count for more
/// than negative ones. A surplus grows in proportion to its edges' weights. So with the negative weights multiplied by m⁺/(m⁺ + m⁻),
/// this is the usual signed modularity but for a constant factor, and is searched as that.
/// </summary>
internal sealed class AsymmetricDefinition()
    : ResolutionDefinition(Objective.AsymmetricModularity, "asymmetric-modularity", "Asymmetric modularity")
{
    public override double? DefaultResolution => 1;

    public override void Check(Graph graph)
    {
        if (graph.Kind == GraphKind.Layered)
        {
            throw new InputException("Asymmetric modularity has no coupling between layers. For a layered graph, use modularity or cpm.");
        }
    }

    public override Model CreateModel(Graph graph, Criterion criterion)
    {
        var (damped, factor) = DampNegativeEdges(graph);
        return ModularityDefinition.ModelOf(damped, criterion, criterion.PriceOn(graph), factor);
    }

    public override (double Inside, double Penalty) Terms(Graph graph, Criterion criterion, int[] labels)
    {
        var (damped, factor) = DampNegativeEdges(graph);
        var (inside, penalty) = ModularityDefinition.TermsOf(damped, criterion, labels);
        return (factor * inside, factor * penalty);
    }

    /// <summary>The graph with lighter negative edges, and the factor that turns its signed modularity into this score.</summary>
    private static (Graph Damped, double Factor) DampNegativeEdges(Graph graph)
    {
        var weights = graph.Weights ?? [];
        var positive = weights.Sum(weight => Math.Max(0, weight));
        var negative = weights.Sum(weight => Math.Max(0, -weight));
        if (positive == 0 || negative == 0)
        {
            return (graph, 1);
        }

        var total = positive + negative;
        var dampedWeights = Array.ConvertAll(weights, weight => weight < 0 ? weight / total * positive : weight);
        var damped = new Graph(names: null, graph.Offsets, graph.Targets, dampedWeights, graph.IsDirected) { IsSigned = true, Parts = graph.Parts };
        return (damped, 1 + negative / total);
    }
}
