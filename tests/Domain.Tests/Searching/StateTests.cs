using ModCsa.Domain.Tests.Objectives;
using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Searching;

/// <summary>A state outlives the kernel that wrote it. Other weights stand in for other units, and a setting for another reduction.</summary>
public sealed class StateTests
{
    private static readonly List<(string, string)> Edges = [.. Planted.Edges(300).Distinct(), .. Enumerable.Range(0, 60).Select(leaf => ($"leaf{leaf}", $"n{leaf}"))];

    /// <summary>The state is that of a checkpoint from <c>run karate.edges --max-trials 1000</c>.</summary>
    [Fact]
    public void A_state_of_release_0_2_0_opens_with_its_trials_under_their_present_names()
    {
        var state = File.ReadAllBytes(Path.Combine(Repository.Root, "tests", "Domain.Tests", "Searching", "release-0.2.0", "karate.state"));

        var search = Search.Load(Problem.Create(Searches.Karate(), new SearchOptions { MaxTrials = 1100 }), state);

        Assert.Equal((1000, 0.419790), (search.Tally.Trials, Math.Round(search.Found().Score!.Value, 6)));
        Assert.Contains(TrialKind.CopyAnnealing, search.TakeTrials().Select(trial => trial.Kind));
    }

    [Theory]
    [InlineData(Method.Csa, 8, 60)]
    [InlineData(Method.Paper, 2, 900)]
    [InlineData(Method.Sa, 3, 90)]
    public void A_state_in_other_units_and_of_another_reduction_opens_with_the_same_best_and_improves(Method method, int before, int after)
    {
        var options = new SearchOptions { Method = method, MaxTrials = before };
        options = options with { Tuning = options.Tuning with { Cooling = 0.95, MergeLeaves = true } };
        var plain = Edges.Aggregate(new GraphBuilder(), (builder, edge) => builder.AddEdge(edge.Item1, edge.Item2)).Build();

        // Weights that are all equal would get the units of no weights, so one differs by a hair.
        var scaled = new Graph(plain.Names, plain.Offsets, plain.Targets, [3 + 1e-14, .. plain.Targets[1..].Select(_ => 3.0)], directed: false);
        var written = Search.Start(Problem.Create(scaled, options));
        var then = Searches.Finish(written);

        var read = Search.Load(Problem.Create(plain, options with { MaxTrials = after, Tuning = options.Tuning with { MergeLeaves = false } }), written.Save());

        Assert.True(written.Best!.Quality > 1000 * read.Best!.Quality && written.Problem.Size < read.Problem.Size);
        Assert.Equal(then.Labels, read.Found().Labels);
        Assert.True(Searches.Finish(read).Score > then.Score + 1e-4);
    }
}
