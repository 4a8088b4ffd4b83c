using ModCsa.Graphs;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>
/// Modularity. Each stratum (the edges of one sign in one layer) has the surplus Σ [w_c − γ·Out_c·In_c / m] with its own m, and a
/// negative one counts against. Two-mode edges point right, and an undirected edge half each way. Couplings count where they are inside.
/// </summary>
internal sealed class ModularityDefinition() : ResolutionDefinition(Objective.Modularity, "modularity", "Modularity")
{
    public override double? DefaultResolution => 1;

    public override Model CreateModel(Graph graph, Criterion criterion) => ModelOf(graph, criterion, criterion.PriceOn(graph), factor: 1);

    public override (double Inside, double Penalty) Terms(Graph graph, Criterion criterion, int[] labels) => TermsOf(graph, criterion, labels);

    /// <summary>Its scores are modularity times <paramref name="factor"/>. The inertia's <paramref name="price"/> is in the units of the weights.</summary>
    public static Model ModelOf(Graph graph, Criterion criterion, double price, double factor)
    {
        var coupled = Coupling.WithEdges(graph, criterion);
        var resolution = criterion.Resolution!.Value;

        // Only a coupling can be dominant, since an edge's weight is in the null model too.
        var weights = coupled != graph && criterion.Coupling > graph.Heaviest()
            ? WholeWeights.WithDominantReduced(coupled, resolution * WeightOf(graph) + price * graph.NodeCount)
            : WholeWeights.Of(coupled);
        var level = Levels.Of(coupled, weights.Values, joinsMasses: !Points(graph));
        var total = (double)Math.Max(1, weights.Total);
        double[] totals = [total];
        if (graph.IsSigned || graph.Kind == GraphKind.Layered)
        {
            (level.Strata, totals) = StrataOf(graph, coupled, weights.Values);
        }

        var penalties = Array.ConvertAll(totals, weight => weight == 0 ? 0 : resolution / (Points(graph) ? weight : 4 * weight));
        var scale = total * Math.Max(1, resolution);
        new Rounding(graph, coupled, coupled.Weights, weights).CheckModularity(resolution, PottsModel.ToleranceAt(scale));
        var realTotal = weights.RealDominant is null ? 0 : WeightOf(coupled);
        return new PottsModel(level, penalties, scale, 2 * scale, ScoreOf)
        {
            // A leaf gains its weight less at most γ times that beside its neighbour, and nothing elsewhere. Negative edges undo both halves.
            LeavesFollowNeighbours = resolution <= 1 && !graph.IsSigned,
            IsSymmetric = !Points(graph),
            DominantWeight = weights.Dominant,
            Price = price / weights.Unit,
        };

        double ScoreOf(double quality) => factor * (weights.RealDominant is null ? quality / total : weights.Real(quality) / realTotal);
    }

    public static (double Inside, double Penalty) TermsOf(Graph graph, Criterion criterion, int[] labels)
    {
        var pairs = Coupling.Pairs(graph, criterion);
        var (unit, starts) = (Math.Max(graph.Heaviest(), pairs > 0 ? criterion.Coupling : 0), graph.LayerStarts());
        var (outward, inward) = (new double[labels.Max() + 1], new double[labels.Max() + 1]);
        var (inside, total) = pairs == 0 ? default : (criterion.Coupling / unit * Coupling.Together(graph, criterion, labels), criterion.Coupling / unit * pairs);
        var strata = new List<(double Expected, double Weight)>();
        for (var layer = 0; layer + 1 < starts.Length; layer++)
        {
            foreach (var sign in graph.IsSigned ? [1, -1] : (int[])[1])
            {
                double weight = 0, expected = 0;
                for (var node = starts[layer]; node < starts[layer + 1]; node++)
                {
                    for (var edge = graph.Offsets[node]; edge < graph.Offsets[node + 1]; edge++)
                    {
                        var (share, from, to) = (Math.Max(0, sign * graph.Weight(edge) / unit), labels[node], labels[graph.Targets[edge]]);
                        weight += share;
                        outward[from] += share;
                        inward[to] += share;
                        inside += from == to ? sign * share : 0;
                    }
                }

                foreach (var label in starts.Length == 2 ? Enumerable.Range(0, outward.Length) : labels[starts[layer]..starts[layer + 1]])
                {
                    var half = (outward[label] + inward[label]) / 2;
                    expected += Points(graph) ? outward[label] * inward[label] : half * half;
                    outward[label] = inward[label] = 0;
                }

                total += weight;
                strata.Add((sign * expected, weight));
            }
        }

        return (inside / total, strata.Sum(stratum => stratum.Weight == 0 ? 0 : stratum.Expected / (stratum.Weight * total)));
    }

    private static double WeightOf(Graph graph) => graph.Weights?.Sum(Math.Abs) ?? graph.EdgeCount;

    private static bool Points(Graph graph) => graph.IsDirected || graph.Kind == GraphKind.TwoMode;

    /// <summary>Each node's strengths in the strata of its layer, and each stratum's weight, with its sign.</summary>
    private static (Strata Strata, double[] Totals) StrataOf(Graph graph, Graph coupled, long[]? weights)
    {
        var (layers, signs) = (graph.LayerStarts(), graph.IsSigned ? 2 : 1);
        var (masses, totals) = (new StratumMass[graph.NodeCount * signs], new double[(layers.Length - 1) * signs]);
        for (int node = 0, layer = 0; node < graph.NodeCount; node++)
        {
            layer += node == layers[layer + 1] ? 1 : 0;
            for (var edge = coupled.Offsets[node]; edge < coupled.Offsets[node + 1] && coupled.Targets[edge] < layers[layer + 1]; edge++)
            {
                var weight = weights?[edge] ?? 1;
                var sign = weight < 0 ? 1 : 0;
                ref var source = ref masses[node * signs + sign];
                ref var target = ref masses[coupled.Targets[edge] * signs + sign];
                source.Out += Math.Abs(weight);
                target.In += Math.Abs(weight);
                totals[source.Stratum = target.Stratum = layer * signs + sign] += weight;
            }
        }

        var (starts, written) = (new int[graph.NodeCount + 1], 0);
        for (var place = 0; place < masses.Length; starts[place++ / signs + 1] = written)
        {
            if (masses[place] is var mass && mass.Out + mass.In > 0)
            {
                masses[written++] = Points(graph) ? mass : mass with { Out = mass.Out + mass.In, In = mass.Out + mass.In };
            }
        }

        return (new Strata(totals.Length, starts, masses), totals);
    }
}
