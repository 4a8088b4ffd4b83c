using ModCsa.Domain.Tests.Objectives;
using ModCsa.Nesting;
using ModCsa.Plans;

namespace ModCsa.Domain.Tests.Searching;

/// <summary>Quick searches on the paths for large graphs, and trees, from a previous result.</summary>
public sealed class UpdateTests
{
    private static readonly SearchOptions Quick = ObjectiveContractTests.AsLarge(new SearchOptions { Effort = SearchEffort.Quick });

    [Fact]
    public void An_update_does_far_less_work_than_a_first_answer_and_loses_nothing()
    {
        var (yesterday, today) = (Planted(20_000, 400, strays: 0), Planted(20_000, 400, strays: 100));
        var previous = Searches.Run(yesterday, Quick).Labels;

        var fresh = Searches.Run(today, Quick);
        var updated = Searches.Run(today, Quick with { PreviousLabels = previous });

        Assert.InRange(updated.Tally.Work, 1, fresh.Tally.Work / 2);
        Assert.InRange(updated.Score!.Value, Communities.Score(today, previous)!.Value, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(7)]
    public void An_update_replaces_a_partition_that_is_far_too_coarse(int communities)
    {
        var graph = Planted(4200, 100, strays: 0);
        int[] previous = [.. Enumerable.Range(0, 4200).Select(node => node * communities / 4200)];

        var scores = Enumerable.Range(1, 5).Select(seed => Searches.Run(graph, Quick with { PreviousLabels = previous, Seed = seed }).Score!.Value);

        Assert.All(scores, score => Assert.InRange(score, 0.98 * Searches.Run(graph, Quick).Score!.Value, 1));
    }

    [Theory]
    [InlineData(Objective.Modularity)]
    [InlineData(Objective.Map)]
    public void A_first_answer_leaves_no_node_alone_that_would_gain_by_joining_a_neighbour(Objective objective)
    {
        for (var seed = 1; seed <= 6; seed++)
        {
            var graph = Planted(10_000, 10_000, strays: 0, edgesPerNode: 2, seed);
            var result = Searches.Run(graph, Quick with { Objective = objective, Seed = seed });
            var sizes = result.Labels.CountBy(label => label).ToDictionary();
            var (sources, targets) = graph.GetEdges();
            var loneEnds = sources.Zip(targets).Concat(targets.Zip(sources)).Where(arc => sizes[result.Labels[arc.First]] == 1);
            foreach (var (node, neighbour) in loneEnds)
            {
                var labels = result.GetLabels();
                labels[node] = labels[neighbour];
                var change = Communities.Score(graph, labels, result.Options)!.Value - result.Score!.Value;
                Assert.InRange(result.Options.Definition.LowerIsBetter ? -change : change, double.MinValue, 1e-12);
            }
        }
    }

    [Fact]
    public void A_tree_keeps_its_leaves_only_if_it_is_given_the_previous_levels()
    {
        var (yesterday, today) = (Planted(2000, 200, strays: 0), Planted(2000, 200, strays: 10));
        var options = new SearchOptions { Nested = true, Effort = SearchEffort.Quick, Workers = 1 };
        var earlier = Communities.Find(yesterday, options with { Seed = 1 });
        var following = earlier.AsPrevious(today, options with { Seed = 2 }) with { Inertia = 0.1 };

        Assert.InRange(ShareUnchanged(following), 0.8, 1);
        Assert.InRange(ShareUnchanged(following with { PreviousSublevels = [] }), 0, 0.4);

        double ShareUnchanged(SearchOptions search)
        {
            var leaves = LeavesOf(Communities.Find(today, search).Tree!);
            return (double)leaves.Intersect(LeavesOf(earlier.Tree!)).Count() / leaves.Count;
        }

        static List<string> LeavesOf(CommunityTree tree) =>
            [.. tree.Leaves.Index().GroupBy(node => node.Item, node => node.Index).Select(members => string.Join(' ', members))];
    }

    [Fact]
    public void A_community_is_held_to_the_children_of_the_previous_one_that_is_most_like_it()
    {
        // The first community had two children, and the first of those had two of its own. The last node has arrived.
        var tree = PreviousTree.Of([5, 5, 5, 5, 5, 5, 5, 9, 9, -1], [[3, 3, 3, 3, 4, 4, 4, -1, -1, -1], [7, 7, 8, 8, -1, -1, -1, -1, -1, -1]]);

        Assert.Equal([0, 0, 0, 0, 1, 1, 1, -1, -1], LabelsFor(0, 1, 2, 3, 4, 5, 6, 7, 9)!);
        Assert.Equal([0, 0, 1, 1], LabelsFor(0, 1, 2, 3)!);
        Assert.Null(LabelsFor(4, 5, 6));

        // As a worker of a cluster reads it.
        int[]? LabelsFor(params int[] members)
        {
            var graph = Planted(10, 10, strays: 0);
            var branch = (Branch)GraphRecipe.Read(graph, new Branch(graph, members, Work: 0, LeafSize: 2, tree.Within(members)).Write());
            Assert.Equal(members, branch.Members);
            return branch.Previous.AddTo(new SearchOptions()).PreviousLabels;
        }
    }

    /// <summary>Random edges within groups of consecutive nodes, and one in ten at large. The first few are then replaced.</summary>
    private static Graph Planted(int nodes, int groupSize, int strays, int edgesPerNode = 4, int seed = 1)
    {
        var random = new Random(seed);
        int[] sources = [.. Enumerable.Range(0, nodes * edgesPerNode).Select(_ => random.Next(nodes))];
        var targets = Array.ConvertAll(sources, node => random.Next(10) == 0 ? random.Next(nodes) : node - node % groupSize + random.Next(groupSize));
        for (var edge = 0; edge < strays; edge++)
        {
            targets[edge] = random.Next(nodes);
        }

        return Graph.FromEdges(new EdgeArrays { NodeCount = nodes, Sources = sources, Targets = targets });
    }
}
