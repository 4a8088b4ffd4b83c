using System.Globalization;
using ModCsa.Kernel;
using ModCsa.Nesting;
using ModCsa.Objectives;

namespace ModCsa.Domain.Tests.Plans;

/// <summary>The search for a multilevel code. Lengths are checked by <see cref="TreeFlows"/>, which works from the definition.</summary>
public sealed class MultilevelTests
{
    private static readonly SearchOptions Map = new() { Nested = true, Objective = Objective.Map, MaxTrials = 10 };

    public static TheoryData<bool, bool> Kinds { get; } = new() { { false, false }, { false, true }, { true, false }, { true, true } };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_finds_planted_modules_within_planted_supermodules(bool isDirected, bool isWeighted)
    {
        var graph = Groups(isDirected, isWeighted).Build();

        var result = Communities.Find(graph, Map);

        Assert.Equal(2, result.Tree!.Depth);
        Assert.Equal(result.GetLabels(), result.Tree.GetLevel(1));
        AssertGroupsByPrefix(graph, result.Tree.GetLevel(1), length: 2);
        AssertGroupsByPrefix(graph, result.Tree.GetLevel(2), length: 4);
        Assert.True(result.Score < Communities.Find(graph, Map with { Nested = false }).Score);
    }

    [Fact]
    public void Components_and_lone_nodes_stay_at_the_top_and_branches_differ_in_depth()
    {
        var graph = Groups(isDirected: false, isWeighted: false).AddNode("alone").AddEdge("x", "y").AddEdge("loop", "loop").Build();

        var tree = Communities.Find(graph, Map).Tree!;

        var sizes = tree.GetLevel(1).CountBy(label => label).ToDictionary();
        foreach (var (name, size) in new[] { ("alone", 1), ("x", 2), ("loop", 1) })
        {
            Assert.Equal(size, sizes[Assert.Single(tree.PathOf(graph.Nodes.ToList().IndexOf(name)))]);
        }

        Assert.Equal(2, tree.Depth);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(3, false)]
    [InlineData(5, true)]
    public void A_graph_without_structure_gets_one_level(int nodes, bool isClique)
    {
        var builder = new GraphBuilder();
        for (var node = 0; node < nodes; node++)
        {
            builder.AddNode($"{node}");
            for (var other = 0; other < node && isClique; other++)
            {
                builder.AddEdge($"{node}", $"{other}");
            }
        }

        var result = Communities.Find(builder.Build(), Map);

        Assert.Equal((1, isClique ? 1 : nodes), (result.Tree!.Depth, result.CommunityCount));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Any_modules_subtree_changes_the_whole_code_by_what_the_search_works_out(bool isDirected, bool isWeighted)
    {
        var graph = Tangle(isDirected, isWeighted);
        var network = FlowNetwork.Whole(new MapModel(graph));
        var search = new TreeSearch(network.Model, network.Count, seed: 1, default);
        var tree = ModuleTree.OfPartition([.. Enumerable.Range(0, network.Count).Select(node => node * 3 / network.Count)]);
        foreach (var child in tree.Children())
        {
            var part = network.Part(child.Members);
            var divided = search.Improve(part, child.Tree);
            var gain = Codebooks.Length(part, child.Tree, search.Effort) - Codebooks.Length(part, divided, search.Effort);

            var bits = Bits(graph, tree) - Bits(graph, tree.WithChildren([child with { Tree = divided }]));

            Assert.InRange(bits, 0.01, 10);
            Assert.Equal(bits, network.Model.Score(0) - network.Model.Score(gain), 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void After_the_mover_has_settled_no_node_gains_in_a_neighbours_module(bool isDirected, bool isWeighted)
    {
        var graph = Tangle(isDirected, isWeighted);
        var network = FlowNetwork.Whole(new MapModel(graph));
        int[] parents = [ModuleTree.None, 0, 0, 1, 1, 2, 2, 3, 3, 0];
        var start = ModuleTree.Of(parents, [.. Enumerable.Range(0, network.Count).Select(node => 4 + node * 6 / network.Count)]);
        var mover = new TreeMover(network.Model, network.Count, network.Model.Tolerance(), new Effort(), new RandomStream(1, 0));
        var tree = start;
        for (var hasMoved = true; hasMoved;)
        {
            int[] labels = [.. tree.Leaves];
            mover.Load(network, tree);
            hasMoved = mover.Settle(network.Level, labels, earlier: null);
            tree = mover.Tree(labels);
        }

        var settled = Bits(graph, tree);
        Assert.True(settled < Bits(graph, start));
        var (sources, targets) = graph.GetEdges();
        foreach (var (node, neighbour) in sources.Zip(targets).Concat(targets.Zip(sources)))
        {
            int[] moved = [.. tree.Leaves];
            moved[node] = moved[neighbour];
            Assert.True(Bits(graph, new ModuleTree(tree.Parents, moved)) > settled - 1e-8);
        }
    }

    [Fact]
    public void Two_trees_that_share_modules_give_the_better_subtree_of_each()
    {
        var graph = Groups(isDirected: false, isWeighted: false).Build();
        var best = ModuleTree.Of(Communities.Find(graph, Map).Tree!);
        var children = best.Children();
        var (first, second) = (Flattened(children[..2]), Flattened(children[2..]));

        var combined = SharedModules.Combine(FlowNetwork.Whole(new MapModel(graph)), first, second, tolerance: 1e-9, new Effort());

        Assert.True(Math.Min(Bits(graph, first), Bits(graph, second)) > Bits(graph, best) + 0.01);
        Assert.Equal(best.Parents, combined.Parents);
        Assert.Equal(best.Leaves, combined.Leaves);

        ModuleTree Flattened(List<Subtree> modules) =>
            best.WithChildren(modules.ConvertAll(module => module with { Tree = ModuleTree.Flat(module.Members.Length) }));
    }

    [Fact]
    public void The_tree_depends_on_no_workers_and_gains_from_more_work_and_from_an_earlier_tree()
    {
        var graph = Tangle(isDirected: false, isWeighted: true, nodes: 500);
        var quick = Map with { MaxTrials = null, Effort = SearchEffort.Quick };

        var one = Communities.Find(graph, Map with { MaxTrials = 40, Workers = 1 });
        var three = Communities.Find(graph, Map with { MaxTrials = 40, Workers = 3 });
        var following = Communities.Find(graph, quick with { PreviousLabels = one.GetLabels(), PreviousSublevels = one.Tree!.Levels[1..] });

        Assert.Equal(one.Tree.Levels, three.Tree!.Levels);
        Assert.True(one.Score < Communities.Find(graph, quick).Score);
        Assert.True(following.Score <= one.Score + 1e-9);
    }

    [Fact]
    public void A_target_or_a_time_limit_ends_the_trees_search()
    {
        var graph = Tangle(isDirected: false, isWeighted: false, nodes: 1000);
        var twoLevel = Communities.Find(graph, Map with { Nested = false }).Score!.Value;
        var limit = TimeSpan.FromSeconds(0.2);

        var reached = Communities.Find(graph, Map with { Target = twoLevel - 0.1 });
        var timed = Communities.Find(graph, Map with { MaxTrials = null, TimeLimit = limit });

        Assert.Equal(StopReason.Target, reached.StopReason);
        Assert.True(reached.Score <= twoLevel - 0.1);
        Assert.Equal(StopReason.TimeLimit, timed.StopReason);
        Assert.True(timed.Elapsed > 0.9 * limit);
    }

    [FactNeeding(Needs.Data)]
    public void A_quick_search_is_shorter_than_Infomaps_best_on_the_power_grid()
    {
        var row = File.ReadLines(Repository.Network("NESTED.tsv")).Select(line => line.Split('\t')).First(row => row[0] == "power.edges");
        var edges = File.ReadLines(Repository.Network(row[0])).Where(line => line[0] != '#').Select(line => line.Split());
        var graph = edges.Aggregate(new GraphBuilder(), (builder, ends) => builder.AddEdge(ends[0], ends[1])).Build();

        var result = Communities.Find(graph, Map with { MaxTrials = null, Effort = SearchEffort.Quick });

        Assert.InRange(result.Score!.Value, 0, 0.98 * double.Parse(row[1], CultureInfo.InvariantCulture));
    }

    private static double Bits(Graph graph, ModuleTree tree) =>
        new TreeFlows(graph, [.. tree.Parents.Skip(1).Select(parent => parent - 1)], Array.ConvertAll(tree.Leaves, leaf => leaf - 1)).Length();

    private static void AssertGroupsByPrefix(Graph graph, int[] labels, int length)
    {
        var prefixes = Numbering.FromZero(graph.Nodes.Select(name => (true, name[..length])));
        Assert.Equal(prefixes, Numbering.WithoutGaps(labels).Labels);
    }

    /// <summary>A ring of five groups, each of five cliques that are all linked. A node is named as "g0c1n2".</summary>
    private static GraphBuilder Groups(bool isDirected, bool isWeighted)
    {
        var builder = new GraphBuilder(isDirected);
        for (var clique = 0; clique < 25; clique++)
        {
            var (group, place) = Math.DivRem(clique, 5);
            for (var pair = 0; pair < 36; pair++)
            {
                if (Math.DivRem(pair, 6) is var (first, second) && first < second)
                {
                    Link($"g{group}c{place}n{first}", $"g{group}c{place}n{second}", weight: 2.5);
                }
            }

            for (var other = 0; other < place; other++)
            {
                Link($"g{group}c{place}n{other}", $"g{group}c{other}n{place}", weight: 2);
            }

            if (place == 0)
            {
                Link($"g{group}c0n5", $"g{(group + 1) % 5}c1n5", weight: 0.5);
            }
        }

        return builder;

        void Link(string source, string target, double weight)
        {
            builder.AddEdge(source, target, isWeighted ? weight : 1);
            if (isDirected)
            {
                builder.AddEdge(target, source, isWeighted ? weight / 2 : 1);
            }
        }
    }

    /// <summary>Nodes in a row with random short edges and a few loops, which has structure at every scale and no obvious best tree.</summary>
    private static Graph Tangle(bool isDirected, bool isWeighted, int nodes = 150)
    {
        var random = new Random(1);
        var edges = Enumerable.Range(0, 2 * nodes).Select(end => (Source: end / 2, Target: Math.Clamp(end / 2 + random.Next(-5, 6), 0, nodes - 1)));
        var builder = new GraphBuilder(isDirected);
        foreach (var (source, target) in edges.Distinct())
        {
            builder.AddEdge($"{source}", $"{target}", isWeighted ? 0.2 + random.NextDouble() : 1);
        }

        return builder.Build();
    }
}
