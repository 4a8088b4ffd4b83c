using CsCheck;
using ModCsa.Graphs;

namespace ModCsa.Domain.Tests.Objectives;

[Flags]
public enum Kinds
{
    Plain = 0,
    Negative = 1,
    TwoMode = 2,
    Layered = 4,
}

/// <summary>A random graph with options that suit it: weights, loops, direction, isolated nodes and resolutions, as far as the objective takes them.</summary>
internal sealed record Case(Graph Graph, SearchOptions Options)
{
    public static TheoryData<Objective> Objectives => [.. Enum.GetValues<Objective>()];

    public static TheoryData<Objective> NodeObjectives => [Objective.Modularity, Objective.Cpm, Objective.Map, Objective.Planted];

    /// <summary>Every objective with every kind of graph that it takes.</summary>
    public static TheoryData<Objective, Kinds> ObjectivesAndKinds
    {
        get
        {
            TheoryData<Objective, Kinds> all = new() { { Objective.Map, Kinds.Plain }, { Objective.Map, Kinds.TwoMode }, { Objective.PartitionDensity, Kinds.Plain } };
            all.Add(Objective.Planted, Kinds.Plain);
            all.Add(Objective.AsymmetricModularity, Kinds.Negative);
            all.Add(Objective.AsymmetricModularity, Kinds.Negative | Kinds.TwoMode);
            foreach (var kinds in Enumerable.Range(0, 6))
            {
                all.Add(Objective.Modularity, (Kinds)kinds);
                all.Add(Objective.Cpm, (Kinds)kinds);
            }

            return all;
        }
    }

    /// <summary>The number of things that get a community.</summary>
    public int Items => Options.Objective == Objective.PartitionDensity ? Graph.EdgeCount : Graph.NodeCount;

    /// <summary>Covers the kernel's rounding of real weights to fixed point.</summary>
    public double Precision => 1e-7 * (Options.Objective == Objective.Cpm ? (Graph.Weights?.Sum(Math.Abs) ?? Graph.EdgeCount) + Items * Items * (Options.Coupling ?? 0) : 1);

    /// <summary>Checks the same cases on every run. CsCheck seeds only its first iteration, so each gets a seed of its own.</summary>
    public static void ForMany(Objective objective, int cases, int maxItems, Action<Case, Random> check) => ForMany(objective, Kinds.Plain, cases, maxItems, check);

    public static void ForMany(Objective objective, Kinds kinds, int cases, int maxItems, Action<Case, Random> check)
    {
        for (var index = 0; index < (kinds == Kinds.Plain ? cases : cases / 3); index++)
        {
            Of(objective, kinds, maxItems).Sample(
                sample => check(sample, new Random((int)sample.Options.Seed)), seed: new PCG(1, 0x9E3779B97F4A7C15 * (ulong)(index + 1)).ToString(), iter: 1, threads: 1);
        }
    }

    public double Score(int[] labels) => Options.Criterion.Score(Graph, labels)!.Value;

    /// <summary>The score, with higher always better.</summary>
    public double Merit(int[] labels) => Options.Definition.LowerIsBetter ? -Score(labels) : Score(labels);

    /// <summary>The best merit of all the partitions that are allowed.</summary>
    public double BruteForce(Func<int[], bool>? allowed = null) =>
        Highest(labels => allowed?.Invoke(labels) == false ? double.NegativeInfinity : Merit(labels));

    /// <summary>The highest value of any partition.</summary>
    public double Highest(Func<int[], double> value)
    {
        var labels = new int[Items];
        return Best(0, 0);

        double Best(int item, int used)
        {
            if (item == labels.Length)
            {
                return value(labels);
            }

            var best = double.NegativeInfinity;
            for (var label = 0; label <= used; label++)
            {
                labels[item] = label;
                best = Math.Max(best, Best(item + 1, Math.Max(used, label + 1)));
            }

            return best;
        }
    }

    public override string ToString() =>
        $"{Options.Objective}, resolution {Options.Resolution}, seed {Options.Seed}, {Graph.NodeCount} nodes: " + string.Join(", ", Graph.Edges().Select(edge =>
            $"{Graph.Names[edge.Source]}{(Graph.IsDirected ? '>' : '-')}{Graph.Names[edge.Target]} {Graph.Weight(edge.Index)}"));

    private static Gen<Case> Of(Objective objective, Kinds kinds, int maxItems)
    {
        var plain = objective == Objective.PartitionDensity;
        var simple = objective == Objective.Planted;
        return from nodes in Gen.Int[plain ? 4 : 2, plain ? 4 + maxItems / 3 : maxItems]
               from count in Gen.Int[plain ? maxItems / 2 : 1, plain ? maxItems : 3 * nodes]
               from edges in Gen.Select(Gen.Int[0, nodes - 1], Gen.Int[0, nodes - 1], Gen.Int[1, 1000]).Array[count]
               from directed in Gen.Bool
               from unit in OneOf(0, 0, 1, 0.0137, 3e9)
               from resolution in OneOf(0, 0.1, 0.3, 0.5, 1, 1, 1.7, 4)
               from seed in Gen.Int[1, 1_000_000]
               let graph = simple
                   ? Build(kinds, nodes, Array.FindAll(edges, edge => edge.Item1 != edge.Item2), directed: false, unit: 0)
                   : Build(kinds, nodes, edges, directed && !plain && !kinds.HasFlag(Kinds.TwoMode), plain ? 0 : unit)
               where graph.EdgeCount > 0
               select new Case(graph, new SearchOptions
               {
                   Objective = objective,
                   Seed = seed,
                   Resolution = Resolution(objective, graph, resolution),
                   Coupling = kinds.HasFlag(Kinds.Layered) ? seed % 5 / 2.0 * (graph.Weights?.Average(Math.Abs) ?? 1) : null,
                   Ordered = kinds.HasFlag(Kinds.Layered) && seed % 2 == 0,
               });
    }

    private static Gen<double> OneOf(params double[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    // CPM's resolution is a weight per pair, so it only matters near the graph's own weights.
    private static double? Resolution(Objective objective, Graph graph, double relative) => objective switch
    {
        Objective.Modularity or Objective.AsymmetricModularity => relative,
        Objective.Cpm => Math.Min(relative / 3, graph.EdgeCount / 2.0) * (graph.Weights?.Average(Math.Abs) ?? 1),
        _ => null,
    };

    /// <summary>It has at most <paramref name="nodes"/> nodes or states. An edge's drawn weight also picks its sign and its layer.</summary>
    private static Graph Build(Kinds kinds, int nodes, (int Source, int Target, int Weight)[] edges, bool directed, double unit)
    {
        var (signed, layers, left) = (kinds.HasFlag(Kinds.Negative), Math.Min(3, nodes / 2), nodes / 2);
        var (sources, targets) = kinds.HasFlag(Kinds.TwoMode) ? (left, nodes - left) : kinds.HasFlag(Kinds.Layered) ? (nodes / layers, nodes / layers) : (nodes, nodes);
        return Graph.FromEdges(new EdgeArrays
        {
            NodeCount = sources,
            RightNodeCount = kinds.HasFlag(Kinds.TwoMode) ? targets : null,
            Sources = Array.ConvertAll(edges, edge => edge.Source % sources),
            Targets = Array.ConvertAll(edges, edge => edge.Target % targets),
            Weights = unit == 0 && !signed ? default : Array.ConvertAll(edges, edge => (unit == 0 ? 1 : edge.Weight * unit) * (signed && edge.Weight % 5 < 2 ? -1 : 1)),
            Layers = kinds.HasFlag(Kinds.Layered) ? Array.ConvertAll(edges, edge => edge.Weight % layers) : default,
            IsDirected = directed,
            IsSigned = signed,
        });
    }
}
