using ModCsa.Graphs;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>
/// The constant Potts model: the weight inside communities, of either sign, less γ for each edge that they could hold. That is each
/// pair of nodes (twice if directed), but only within a layer, and only between the sides. Couplings count where they are inside.
/// </summary>
internal sealed class CpmDefinition() : ResolutionDefinition(Objective.Cpm, "cpm", "CPM quality")
{
    public override Model CreateModel(Graph graph, Criterion criterion)
    {
        var coupled = Coupling.WithEdges(graph, criterion);
        var realPerPair = criterion.Resolution!.Value * EdgesPerPair(graph);
        var allPairs = graph.NodeCount / 2.0 * graph.NodeCount;
        var price = criterion.PriceOn(graph);
        var weights = WholeWeights.WithDominantReduced(coupled, realPerPair * allPairs + price * graph.NodeCount, negligible: realPerPair);
        var (level, isTwoMode) = (Levels.Of(coupled, weights.Values), graph.Kind == GraphKind.TwoMode);
        for (var node = 0; node < graph.NodeCount; node++)
        {
            var side = isTwoMode ? graph.Parts!.PartOf(node) : 0;
            (level.Masses[node].Out, level.Masses[node].In) = isTwoMode ? (1 - side, side) : (1, 1);
        }

        if (graph is { Kind: GraphKind.Layered, Parts: { } layers })
        {
            var nodes = Enumerable.Range(0, graph.NodeCount);
            level.Strata = new Strata(layers.Count, [.. nodes, graph.NodeCount], [.. nodes.Select(node => new StratumMass(layers.PartOf(node), 1, 1))]);
        }

        // Past the total weight and the price of every node, each merge loses already, and a larger penalty would only drown the weights in rounding.
        var perPair = Math.Min(criterion.Resolution!.Value / weights.Unit * EdgesPerPair(graph), weights.Total + 1.0 + price / weights.Unit * graph.NodeCount);
        new Rounding(graph, coupled, coupled.Weights, weights).CheckCpm(perPair);
        var selfPairs = perPair / 2 * graph.NodeCount;
        double[] penalties = [.. Enumerable.Repeat(isTwoMode ? perPair : perPair / 2, level.Strata?.Count ?? 1)];
        return new PottsModel(level, penalties, weights.Total + selfPairs, weights.Total + selfPairs * graph.NodeCount, ScoreOf)
        {
            IsSymmetric = !isTwoMode,
            DominantWeight = weights.Dominant,
            Price = price / weights.Unit,
        };

        double ScoreOf(double quality) => weights.Real(quality + (isTwoMode ? 0 : selfPairs));
    }

    public override (double Inside, double Penalty) Terms(Graph graph, Criterion criterion, int[] labels)
    {
        var (sizes, starts) = (new int[labels.Max() + 1], graph.Parts?.Starts ?? [0, graph.NodeCount]);
        var inside = criterion.Coupling * Coupling.Together(graph, criterion, labels);
        long pairs = 0;
        for (var part = 0; part + 1 < starts.Length; part++)
        {
            for (var node = starts[part]; node < starts[part + 1]; node++)
            {
                pairs += graph.Kind != GraphKind.TwoMode || part == 1 ? sizes[labels[node]] : 0;
                sizes[labels[node]] += graph.Kind != GraphKind.TwoMode || part == 0 ? 1 : 0;
            }

            for (var node = starts[part]; node < starts[part + 1] && graph.Kind == GraphKind.Layered; node++)
            {
                sizes[labels[node]] = 0;
            }
        }

        foreach (var (edge, source, target) in graph.Edges())
        {
            inside += labels[source] == labels[target] ? graph.Weight(edge) : 0;
        }

        return (inside, pairs * EdgesPerPair(graph));
    }

    private static int EdgesPerPair(Graph graph) => graph.IsDirected ? 2 : 1;
}
