using ModCsa.Graphs;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>
/// The constant Potts model: the weight inside communities, of either sign, less γ for each edge that they could hold. That is each
/// pair of nodes (twice if directed), but only within a layer, and only between the sides. Couplings count where they are inside.
/// A node of size s counts as s nodes that cannot be parted.
/// </summary>
/// <remarks>
/// Loops add to the weight, but are not edges that a community could hold. leidenalg counts them by default if the graph has
/// loops, which changes every score by the same constant.
/// </remarks>
internal sealed class CpmDefinition() : ResolutionDefinition(Objective.Cpm, "cpm", "CPM quality")
{
    // The kernel passes over gains below its tolerance, which may be at most this share of the mean weight.
    private const double MostTolerance = 0.001;

    public override Model CreateModel(Graph graph, Criterion criterion)
    {
        var coupled = Coupling.WithEdges(graph, criterion);
        var sizes = new WholeSizes(graph);
        var resolution = criterion.Resolution!.Value * sizes.Unit * sizes.Unit;
        var realPerPair = resolution * EdgesPerPair(graph);
        var allPairs = sizes.Total / 2 * sizes.Total;
        var fewestPairs = sizes.Smallest * sizes.Smallest;
        var price = criterion.PriceOn(graph);
        var weights = WholeWeights.WithDominantReduced(coupled, realPerPair * allPairs + price * graph.NodeCount, negligible: realPerPair * fewestPairs);
        var (level, isTwoMode) = (Levels.Of(coupled, weights.Values), graph.Kind == GraphKind.TwoMode);
        for (var node = 0; node < graph.NodeCount; node++)
        {
            var side = isTwoMode ? graph.Parts!.PartOf(node) : 0;
            var size = sizes[node];
            (level.Masses[node].Out, level.Masses[node].In) = isTwoMode ? ((1 - side) * size, side * size) : (size, size);
        }

        if (graph is { Kind: GraphKind.Layered, Parts: { } layers })
        {
            var nodes = Enumerable.Range(0, graph.NodeCount);
            var masses = nodes.Select(node => new StratumMass(layers.PartOf(node), sizes[node], sizes[node]));
            level.Strata = new Strata(layers.Count, [.. nodes, graph.NodeCount], [.. masses]);
        }

        // Past the total weight and the price of every node, each merge loses already, and a larger penalty would only drown the weights in rounding.
        var mostPerMerge = weights.Total + 1.0 + price / weights.Unit * graph.NodeCount;
        var perPair = Math.Min(resolution / weights.Unit * EdgesPerPair(graph), mostPerMerge / fewestPairs);
        var meanSize = graph.Sizes is null ? 1 : sizes.Total / graph.NodeCount;
        new Rounding(graph, coupled, coupled.Weights, weights).CheckCpm(perPair * meanSize * meanSize);
        var selfPairs = perPair / 2 * sizes.Squares;
        if (graph is { Sizes: not null, EdgeCount: > 0 } && PottsModel.ToleranceAt(selfPairs) > MostTolerance * weights.Total / coupled.EdgeCount)
        {
            throw new InputException(
                $"At this resolution, {Mention.Of("node-sizes")} as large as {graph.Sizes.Max():G3} would drown the weights in rounding. "
                + $"Cap the largest sizes, or lower {Mention.Of("resolution")}.");
        }

        var ownPenalty = criterion.Resolution!.Value * PairsWithinNodes(graph) * EdgesPerPair(graph);
        double[] penalties = [.. Enumerable.Repeat(isTwoMode ? perPair : perPair / 2, level.Strata?.Count ?? 1)];
        return new PottsModel(level, penalties, weights.Total + selfPairs, weights.Total + selfPairs * graph.NodeCount, ScoreOf)
        {
            IsSymmetric = !isTwoMode,
            DominantWeight = weights.Dominant,
            Price = price / weights.Unit,
        };

        double ScoreOf(double quality) => weights.Real(quality + (isTwoMode ? 0 : selfPairs)) - ownPenalty;
    }

    public override (double Inside, double Penalty) Terms(Graph graph, Criterion criterion, int[] labels)
    {
        var (sizes, starts) = (new double[labels.Max() + 1], graph.Parts?.Starts ?? [0, graph.NodeCount]);
        var inside = criterion.Coupling * Coupling.Together(graph, criterion, labels);
        var pairs = PairsWithinNodes(graph);
        for (var part = 0; part + 1 < starts.Length; part++)
        {
            for (var node = starts[part]; node < starts[part + 1]; node++)
            {
                pairs += graph.Kind != GraphKind.TwoMode || part == 1 ? sizes[labels[node]] * graph.SizeOf(node) : 0;
                sizes[labels[node]] += graph.Kind != GraphKind.TwoMode || part == 0 ? graph.SizeOf(node) : 0;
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

    /// <summary>The pairs that no partition parts. On one side of a two-mode graph, they could hold no edge.</summary>
    private static double PairsWithinNodes(Graph graph) =>
        graph.Kind == GraphKind.TwoMode ? 0 : graph.Sizes?.Sum(size => size * (size - 1) / 2) ?? 0;

    private static int EdgesPerPair(Graph graph) => graph.IsDirected ? 2 : 1;
}
