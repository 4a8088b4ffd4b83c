using ModCsa.Domain.Tests.Objectives;
using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Searching;

public sealed class EffortTests
{
    private const int Nodes = 60_000, Size = 300;

    private static readonly Lazy<Graph> Large = new(LargeGraph);

    [Fact]
    public void Each_effort_cuts_the_same_course_later_than_the_one_before()
    {
        var (graph, options) = (Planted.Graph(1000), new SearchOptions());
        options = options with { Tuning = options.Tuning with { WorkLimit = 30_000_000 } };

        var results = Enum.GetValues<SearchEffort>().Select(effort => Searches.Run(graph, options with { Effort = effort })).ToList();

        Assert.True(results[0].Trials < results[1].Trials && results[1].Trials < results[2].Trials);
        Assert.All(results, result => Assert.Equal(StopReason.Converged, result.StopReason));
        Assert.Equal(results[0].Labels, Searches.Run(graph, options with { MaxTrials = results[0].Trials }).Labels);
        Assert.Equal(results[0].Trials, Searches.Run(graph, options with { Effort = SearchEffort.Quick, MaxTrials = 1_000_000 }).Trials);
    }

    [Fact]
    public void A_search_that_only_ran_out_of_work_is_still_improving()
    {
        Assert.True(Searches.Run(Planted.Graph(1000), new SearchOptions { Effort = SearchEffort.Quick }).StillImproving);
        Assert.False(Searches.Run(Planted.Graph(50), new SearchOptions()).StillImproving);
    }

    [Fact]
    public void A_large_trial_is_the_same_on_any_number_of_threads()
    {
        var graph = Large.Value;
        var problem = Problem.Create(graph, new SearchOptions());

        var (alone, helped) = (Trials(1), Trials(4));

        Assert.True(problem.Level.IsLarge);
        Assert.Equal(alone.Select(Outline), helped.Select(Outline));
        Assert.True(problem.Score(alone[0].Partition!.Quality) >= Communities.Score(graph, [.. Enumerable.Range(0, Nodes).Select(node => node / Size)]) - 1e-3);

        static object Outline(TrialResult result) => (result.Partition?.Hash, result.Partition?.Quality, result.Work, result.Evaluations);

        TrialResult[] Trials(int threads)
        {
            var runner = problem.CreateRunner();
            runner.Team!.Threads = threads;
            var fresh = Array.ConvertAll([0, 1], number => runner.Run(Trial.Random(number, problem), CancellationToken.None));
            return [.. fresh, runner.Run(new Trial(2, TrialKind.CoreCrossover, [fresh[1].Partition!, fresh[0].Partition!]), CancellationToken.None)];
        }
    }

    [Theory]
    [InlineData(Objective.Modularity)]
    [InlineData(Objective.Map)]
    public void A_large_graphs_first_answer_is_scored_rightly_and_the_second_trial_starts_from_it(Objective objective)
    {
        var problem = Problem.Create(Large.Value, new SearchOptions { Objective = objective });
        var search = Search.Start(problem);

        var first = problem.CreateRunner().Run(Assert.Single(search.TakeTrials()), CancellationToken.None);
        search.Absorb(first);

        Assert.Equal(search.Found().Score!.Value, problem.Score(first.Partition!.Quality), 1e-5);
        Assert.InRange(first.Partition.Count, 2, Nodes / Size + 10);
        Assert.Equal([first.Partition], search.TakeTrials()[0].Parents);
    }

    [Fact]
    public void A_quick_search_of_a_large_graph_is_not_refused_the_memory_of_workers_that_run_no_trial()
    {
        var quick = new SearchOptions { Effort = SearchEffort.Quick };

        Assert.True(MemoryBudget.EstimateBytes(Large.Value, quick, 64) < 3 * MemoryBudget.EstimateBytes(Large.Value, quick, 1));
        Assert.True(MemoryBudget.EstimateBytes(Large.Value, quick, 1) < MemoryBudget.EstimateBytes(Large.Value, new SearchOptions(), 1));
    }

    [Theory]
    [InlineData(Objective.Modularity)]
    [InlineData(Objective.Map)]
    public void A_quick_search_is_one_trial_whose_work_grows_with_the_graph(Objective objective)
    {
        var quick = new SearchOptions { Effort = SearchEffort.Quick, Objective = objective };
        Assert.All([100, 1000, 10_000], nodes =>
        {
            var result = Searches.Run(Planted.Graph(nodes), quick);

            Assert.Equal(1, result.Trials);
            Assert.InRange(result.CommunityCount, 2, nodes / 4);
            Assert.InRange(result.Tally.Work, result.Problem.Level.Sweep, 40 * result.Problem.Level.Sweep);
        });
    }

    [Fact]
    public void A_first_answer_that_needs_more_communities_parts_single_nodes_and_not_clusters()
    {
        var result = Searches.Run(Large.Value, new SearchOptions { Effort = SearchEffort.Quick, Communities = 3000 });

        Assert.Equal(3000, result.CommunityCount);
        Assert.InRange(result.Labels.CountBy(label => label).Count(community => community.Value > 1), 1, Nodes / Size + 10);
    }

    private static Graph LargeGraph()
    {
        var random = new Random(1);
        int[] sources = [.. Enumerable.Range(0, 10 * Nodes).Select(edge => edge / 10)];
        var targets = Array.ConvertAll(sources, node => random.Next(4) == 0 ? random.Next(Nodes) : node / Size * Size + random.Next(Size));
        return Graph.FromEdges(new EdgeArrays { NodeCount = Nodes, Sources = sources, Targets = targets });
    }
}
