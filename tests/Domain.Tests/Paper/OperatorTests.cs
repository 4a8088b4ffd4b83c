using ModCsa.Kernel;
using ModCsa.Objectives;
using ModCsa.Operators;

namespace ModCsa.Domain.Tests.Paper;

public sealed class OperatorTests
{
    private const int Draws = 3000;

    [Fact]
    public void A_convergent_copy_takes_a_neighbouring_index_in_proportion_as_in_figure_1()
    {
        // Nodes 0 to 2 are copied. Two of them lie beside index 1, and one beside index 3.
        var graph = Edges((0, 3), (1, 3), (2, 4), (5, 6));

        var indices = Outcomes(graph, [0, 0, 0, 1, 3, 5, 5], bench => Copy.ConvergentOnNeighbour(bench, [0, 1, 2]))
            .Select(labels => Assert.Single(labels[..3].Distinct())).ToList();

        Assert.Equal([1, 3], indices.Distinct().Order());
        Assert.InRange(indices.Count(index => index == 1) / (double)Draws, 0.63, 0.70);
    }

    [Fact]
    public void A_divisive_copy_takes_an_index_that_the_target_lacks()
    {
        var labels = Outcomes(Ring(6), [0, 0, 0, 1, 1, 1], bench => Copy.Divisive(bench, [2, 3])).First();

        Assert.Equal([0, 0, labels[2], labels[2], 1, 1], labels);
        Assert.True(labels[2] > 1);
    }

    [Fact]
    public void A_crossover_copies_whole_communities_until_1_to_40_percent_of_the_nodes_is_exceeded()
    {
        int[] pairs = [.. Enumerable.Range(0, 200).Select(node => node / 2)];

        // Into a single community, only the divisive half of the copies shows.
        var children = Outcomes(Ring(200), new int[200], bench => Copy.Crossover(bench, Grouped(pairs), [.. pairs], 0.01, 0.4)).ToList();

        var copied = children.Select(labels => labels.Count(label => label != 0)).Where(count => count > 0).ToList();
        Assert.InRange(copied.Count / (double)Draws, 0.46, 0.54);
        Assert.Equal((4, 80), (copied.Min(), copied.Max()));
        Assert.All(children, labels => Assert.All(labels.Chunk(2), pair => Assert.Equal(pair[0], pair[1])));
    }

    [Fact]
    public void A_random_merge_joins_two_adjacent_communities()
    {
        int[] start = [0, 0, 1, 1, 2, 2, 3, 3];

        var joined = Outcomes(Ring(8), start, bench => Mutation.RandomMerge(bench, Grouped(start)))
            .Select(labels => string.Concat(Assert.Single(start.Index().GroupBy(node => labels[node.Index]), group => group.Count() == 4).Select(node => node.Item)));

        Assert.Equal(["0011", "0033", "1122", "2233"], joined.Distinct().Order());
    }

    [Fact]
    public void A_random_split_divides_one_community_in_every_possible_way()
    {
        int[] start = [0, 0, 0, 1, 1, 1];

        var moved = Outcomes(Ring(6), start, bench => Mutation.RandomSplit(bench, Grouped(start)))
            .Select(labels => string.Concat(labels.Select(label => label > 1 ? 'x' : '.'))).Distinct().ToList();

        Assert.Equal(15, moved.Count);
        Assert.All(moved, pattern => Assert.Matches(@"^\.{3}|\.{3}$", pattern));
    }

    [Fact]
    public void The_quench_ends_where_no_single_move_improves_the_score()
    {
        var (graph, options) = (Planted.Graph(50), Course.Options("method=paper"));

        var quenched = Outcomes(graph, new int[graph.NodeCount], bench =>
        {
            RandomPartition.Draw(bench, bench.Mover.Level, bench.Mover.Labels, options.Tuning);
            bench.Quench.SingleNode();
        }).Take(10).ToList();

        Assert.Equal(10, quenched.Select(labels => options.Criterion.Score(graph, labels)).Distinct().Count());
        Assert.All(quenched, labels =>
        {
            var moves = from node in Enumerable.Range(0, labels.Length)
                        from to in labels.Distinct().Append(labels.Length)
                        select options.Criterion.Score(graph, [.. labels[..node], to, .. labels[(node + 1)..]]);
            Assert.Equal(options.Criterion.Score(graph, labels)!.Value, moves.Max()!.Value, 12);
        });
    }

    [Fact]
    public void Nested_annealing_mostly_cuts_two_cliques_at_their_bridge()
    {
        var cliques = from first in Enumerable.Range(0, 12) from second in Enumerable.Range(0, first) where first / 6 == second / 6 select (second, first);
        var level = new SearchOptions().Criterion.CreateModel(Edges([.. cliques, (5, 6)])).Items;
        var split = new NestedSplit(12, new Effort(), new RandomStream(1, 1));

        var cuts = Enumerable.Range(0, 200).Count(_ =>
        {
            split.Propose(level, new int[12], [.. Enumerable.Range(0, 12)], 8);
            return Enumerable.Range(0, 12).All(node => split.Parts(0, node) == node >= 6);
        });

        Assert.InRange(cuts, 120, 200);
    }

    [Fact]
    public void Metropolis_accepts_exactly_the_draws_below_the_Boltzmann_factor()
    {
        var random = new RandomStream(1, 1);
        for (var trial = 0; trial < 100_000; trial++)
        {
            var (gain, temperature, draw) = (1 - 5 * random.Fraction(), 0.01 + random.Fraction(), random.Fraction());

            Assert.Equal(gain >= 0 || 1 - draw < Math.Exp(gain / temperature), Metropolis.Accepts(gain, 1 / temperature, draw));
        }

        Assert.Equal([false, false, true], new[] { -1e-300, 0, 1e-300 }.Select(gain => Metropolis.Accepts(gain, double.PositiveInfinity, 0.5)));
    }

    private static Graph Ring(int nodes) => Edges([.. Enumerable.Range(0, nodes).Select(node => (node, (node + 1) % nodes))]);

    private static Graph Edges(params (int From, int To)[] edges) =>
        edges.Aggregate(new GraphBuilder(), (builder, edge) => builder.AddEdge($"{edge.From}", $"{edge.To}")).Build();

    private static Groups Grouped(int[] labels)
    {
        var groups = new Groups();
        groups.Load(labels, labels.Max() + 1);
        return groups;
    }

    private static IEnumerable<int[]> Outcomes(Graph graph, int[] start, Action<Workbench<Potts<Asymmetric>>> apply)
    {
        var level = new SearchOptions().Criterion.CreateModel(graph).Items;
        var bench = new Workbench<Potts<Asymmetric>>(new Potts<Asymmetric>(level.Count, 0.25 / graph.EdgeCount, 1e-9), level.Count);
        for (var draw = 0; draw < Draws; draw++)
        {
            int[] labels = [.. start];
            bench.Mover.Load(level, labels);
            apply(bench);
            yield return labels;
        }
    }
}
