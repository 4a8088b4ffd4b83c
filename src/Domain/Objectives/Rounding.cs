using ModCsa.Graphs;

namespace ModCsa.Objectives;

/// <summary>
/// Refuses a graph whose light edges are lost in fixed point, where the search would answer for other weights than the user's.
/// It judges node by node: a few faint edges beside a node's ordinary ones, as a kernel's tails give, decide nothing.
/// </summary>
/// <param name="graph">The user's.</param>
/// <param name="coupled">The same, with any couplings as edges at the end of each row.</param>
/// <param name="real">The weights or flows of <paramref name="coupled"/>.</param>
/// <param name="whole">Those in fixed point.</param>
internal sealed class Rounding(Graph graph, Graph coupled, double[]? real, WholeWeights whole)
{
    // In units. An edge this heavy is rounded by half a per cent at most.
    private const int Accurate = 100;

    // Under modularity and the map equation, a node is lost if a tenth of its strength is in doubt.
    // Light nodes hardly count in those scores, so a tenth of the nodes may be.
    private const double MostError = 0.1, MostLostShare = 0.1;

    // CPM holds each edge against one resolution, so a small error matters if it is common, and a gross one anywhere.
    private const double MostCommonCpmError = 0.01, MostCpmError = 0.25;

    // Below this resolution the penalty is so small that a node's lightest edges can decide its place.
    private const double TinyResolution = 0.001;

    public void CheckMap()
    {
        if (IsCoarse(Accurate))
        {
            var nodes = Nodes(double.PositiveInfinity);
            Require(nodes.Count(node => node.Error > MostError * node.Strength) <= MostLostShare * nodes.Count);
        }
    }

    /// <param name="resolution">Modularity's.</param>
    /// <param name="tolerance">In units: the kernel passes over smaller gains, and a huge resolution makes that coarse.</param>
    public void CheckModularity(double resolution, double tolerance)
    {
        if (!IsCoarse(Accurate * Math.Max(1, tolerance)))
        {
            return;
        }

        var nodes = Nodes(double.PositiveInfinity);
        var decidingShare = resolution is > 0 and < TinyResolution ? resolution / TinyResolution : 1;
        var isScaledOnly = OnlyScalesLightEdges(resolution);
        Require(nodes.Count(IsLost) <= MostLostShare * nodes.Count);

        bool IsLost(Node node)
        {
            var canGain = resolution * node.Strength < 2.0 * whole.Total;
            return (isScaledOnly ? 0 : node.Error) + (canGain ? tolerance : 0) > MostError * decidingShare * node.Strength;
        }
    }

    /// <param name="perPair">The penalty for a pair of nodes, in units.</param>
    public void CheckCpm(double perPair)
    {
        if (IsCoarse(Accurate))
        {
            // An edge that pays for all of its node's pairs is inside a community anyway, and the node's lighter edges decide the rest.
            var nodes = Nodes(mostPerEdge: perPair > 0 ? perPair * graph.NodeCount : double.PositiveInfinity);
            var errors = nodes.ConvertAll(node => node.Error / Math.Max(node.Strength, perPair));
            Require(!errors.Exists(error => error > MostCpmError) && errors.Count(error => error > MostCommonCpmError) <= MostLostShare * nodes.Count);
        }
    }

    private bool IsCoarse(double accurate) => whole.Values is not null && whole.Lightest < accurate;

    /// <summary>
    /// Equal light edges round alike. If they are also too light to pay any penalty among themselves, every gain of a light node
    /// under modularity is in proportion to them, so scaling them changes no decision.
    /// </summary>
    private bool OnlyScalesLightEdges(double resolution)
    {
        List<double> light = [.. real!.Where((_, edge) => Math.Abs(whole.Values![edge]) < Accurate)];
        var weight = (double)light.Count * whole.Lightest;
        return !graph.IsSigned && graph.Kind != GraphKind.Layered && light.TrueForAll(other => other == light[0])
            && resolution * weight * weight < MostError * whole.Lightest * whole.Total;
    }

    /// <summary>The nodes that have edges, apart from dominant ones.</summary>
    private List<Node> Nodes(double mostPerEdge)
    {
        var nodes = new Node[graph.NodeCount];
        foreach (var (edge, source, target) in graph.Edges())
        {
            var place = coupled.Offsets[source] + edge - graph.Offsets[source];
            var rounded = Math.Abs(whole.Values![place]);
            if (rounded < whole.Dominant)
            {
                var exact = Math.Abs(real![place]) / whole.Unit;
                var error = rounded < Accurate ? Math.Abs(rounded - exact) : 0;
                foreach (var end in (ReadOnlySpan<int>)[source, target])
                {
                    nodes[end].Strength += Math.Min(exact, mostPerEdge);
                    nodes[end].Error += error;
                }
            }
        }

        return [.. nodes.Where(node => node != default)];
    }

    private void Require(bool isAccurate)
    {
        if (isAccurate)
        {
            return;
        }

        var weights = coupled.Weights ?? [1];
        var (lightest, heaviest) = (weights.Min(Math.Abs), weights.Max(Math.Abs));
        var (subject, remedy) = coupled.EdgeCount > graph.EdgeCount && heaviest > graph.Heaviest()
            ? ("The weights and the coupling", $"Use a smaller {Mention.Of("coupling")}")
            : ("The weights", "Cap the heaviest, take logarithms, or drop the lightest edges");
        throw new InputException(
            $"{subject} range from {lightest:G3} to {heaviest:G3}, which is too wide for this search: it keeps about ten digits "
            + $"of their total, so rounding would decide the communities of the lightly linked nodes. {remedy}.");
    }

    /// <summary>In units: the weight of a node's edges, and how far their rounding moved it at most.</summary>
    private record struct Node(double Strength, double Error);
}
