using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Paper;

public sealed class SimulatedAnnealingTests
{
    private static readonly SearchOptions Quick = Course.Options("method=sa", "cooling=0.9");

    [Fact]
    public void One_chain_cools_by_alpha_and_weighs_about_N_squared_moves_and_more_at_each_temperature()
    {
        var course = new Course(Course.Karate, Course.Options("method=sa"));

        var steps = course.Waves.Skip(1).Select(wave => (Trial: (AnnealTrial)Assert.Single(wave.Trials), Result: wave.Results[0])).ToList();
        Assert.True(steps.Count > 100);
        Assert.All(steps, step => Assert.True(step.Result.Evaluations > 34 * 34));
        Assert.All(steps.Zip(steps.Skip(1)), pair =>
        {
            Assert.Equal(0.995, pair.Second.Trial.Temperature / pair.First.Trial.Temperature, 12);
            Assert.Same(pair.First.Result.Partition ?? pair.First.Trial.Parents[0], Assert.Single(pair.Second.Trial.Parents));
        });
        Assert.Contains(steps, step => step.Result.Partition?.Quality < step.Trial.Parents[0].Quality);
        Assert.Equal((StopReason.Converged, 0.419790), (course.Result.StopReason, Math.Round(course.Result.Score!.Value, 6)));
    }

    [Theory]
    [InlineData("objective=modularity")]
    [InlineData("objective=cpm", "resolution=0.2")]
    [InlineData("objective=map")]
    [InlineData("objective=partition-density")]
    public void With_any_objective_a_cold_step_never_loses_and_annealing_beats_the_quench(params string[] objective)
    {
        var course = new Course(Planted.Graph(40), Course.Options(["method=sa", "cooling=0.9", .. objective]));
        var runner = course.Search.Problem.CreateRunner();

        Assert.All(course.Waves.Skip(1).Take(10).Select(wave => (AnnealTrial)wave.Trials[0]), trial =>
            Assert.False(runner.Run(trial with { Temperature = 0 }, default).Partition?.Quality < trial.Parents[0].Quality - 1e-6));
        Assert.True(course.Search.Best!.Quality > course.Waves[0].Results[0].Partition!.Quality);
    }

    [Fact]
    public void The_scale_of_the_weights_does_not_change_the_course()
    {
        int[] Labels(double unit) => new Course(
            Planted.Edges(50).Index().Aggregate(new GraphBuilder(), (builder, edge) => builder.AddEdge(edge.Item.Item1, edge.Item.Item2, unit * (1 + edge.Index % 3))).Build(),
            Quick with { MaxTrials = 12 }).Result.Labels;

        Assert.Equal(Labels(1e-9), Labels(1e9));
    }

    [Fact]
    public void Fixed_nodes_keep_their_grouping_at_every_temperature()
    {
        var graph = Course.Karate;
        var groups = new Dictionary<string, int> { [graph.Names[0]] = 0, [graph.Names[33]] = 0, [graph.Names[1]] = 1, [graph.Names[3]] = 2 };

        var course = new Course(graph, Quick with { Fixed = groups });

        Assert.All(course.Waves.Select(wave => wave.Results[0].Partition).OfType<Partition>().Select(course.Search.Problem.Reduction.Expand), labels =>
            Assert.True(labels[0] == labels[33] && new[] { labels[0], labels[1], labels[3] }.Distinct().Count() == 3));
    }

    [Fact]
    public void An_initial_partition_starts_the_chain()
    {
        var best = new Course(Course.Karate, Quick).Result;

        var course = new Course(Course.Karate, Quick with { Initial = [best.Membership], MaxTrials = 3, Seed = 2 });

        Assert.Equal(best.Best.Hash, course.Waves[1].Trials[0].Parents[0].Hash);
        Assert.Equal(best.Score, course.Result.Score);
    }

    [Fact]
    public void A_limit_reheats_a_frozen_chain_and_a_saved_state_carries_on_alike()
    {
        var (graph, options) = (Planted.Graph(40), Quick with { MaxTrials = 150 });
        var whole = new Course(graph, options);

        var saved = new Course(graph, options with { MaxTrials = 37 }).Search.Save();
        var resumed = new Course(Search.Load(Problem.Create(graph, options), saved));

        Assert.Equal(((AnnealTrial)whole.Waves[1].Trials[0]).Temperature, ((AnnealTrial)whole.Waves.First(wave => wave.Cycle == 2).Trials[0]).Temperature);
        Assert.Equal(whole.Search.Save(), resumed.Search.Save());
    }

    [Fact]
    public void Cancelling_ends_a_temperature_part_way()
    {
        var problem = Problem.Create(Planted.Graph(2000), Quick);

        var result = problem.CreateRunner().Run(new AnnealTrial(1, [StartingPoints.Singletons(problem)], Temperature: 1), new CancellationToken(canceled: true));

        Assert.True(result.Interrupted);
        Assert.InRange(result.Evaluations, 0, 2000);
    }

    [Theory]
    [InlineData("has no use for distance", "method=sa", "distance=rand")]
    [InlineData("has no use for cycles", "method=sa", "cycles=3")]
    [InlineData("has no use for width", "method=sa", "width=8")]
    [InlineData("has no use for cooling", "method=paper", "cooling=0.9")]
    [InlineData("above 0 and below 1", "method=sa", "cooling=1")]
    [InlineData("below end-temperature", "method=sa", "start-temperature=0.0001")]
    public void What_a_method_cannot_honour_is_refused(string message, params string[] settings) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Course.Options(settings)).Message);
}
