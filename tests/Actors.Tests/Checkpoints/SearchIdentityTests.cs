using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Options;

namespace ModCsa.Actors.Tests.Checkpoints;

public sealed class SearchIdentityTests
{
    private static readonly RandomNetwork Network = RandomNetwork.Of(nodes: 20, edges: 60);
    private static readonly Graph Graph = Network.ToGraph();
    private static readonly SearchIdentity Plain = SearchIdentity.Of(Graph, new SearchOptions());

    [Fact]
    public async Task The_version_1_checkpoint_still_resumes()
    {
        var saved = CheckpointStore.Read(Path.Combine(Repository.Root, "tests", "Actors.Tests", "Checkpoints", "version1.checkpoint"))!;
        var graph = GraphReader.Read(Path.Combine(Repository.Root, "examples", "lesmis.edges"), new ReadOptions()).Graph;
        var search = ResumableSearch.Resume(graph, new SearchOptions { Seed = 7, MaxTrials = 400 }, saved);
        Assert.Equal(100, search.ResumedAt!.Trials);
        Assert.Equal(0.566688, search.Result(StopReason.MaxTrials).Score!.Value, 1e-6);

        await using var engine = await Engine.StartAsync(new EngineOptions { Workers = 1 });
        var outcome = await search.Start(engine, TimeSpan.MaxValue, null, CancellationToken.None).Outcome;

        Assert.Equal((null, 400), (outcome.Error, outcome.Result.Trials));
        Assert.Equal(0.566688, outcome.Result.Score!.Value, 1e-6);
    }

    [Fact]
    public void Limits_and_the_order_of_rows_may_change()
    {
        var options = new SearchOptions { TimeLimit = TimeSpan.FromHours(1), MaxTrials = 5, Target = 0.3, Resolution = 1 };

        Assert.Equal(options, Reconcile(Plain, options, Network.Shuffled().ToGraph()));
    }

    [Fact]
    public void A_layered_graph_is_counted_in_states()
    {
        var graph = new GraphBuilder { Kind = GraphKind.Layered }.AddLayerEdge("May", "a", "b").AddLayerEdge("June", "a", "b").Build();

        Assert.StartsWith("4 states, 2 edges", SearchIdentity.Of(graph, new SearchOptions()).GraphSummary);
    }

    [Fact]
    public void Another_graph_is_refused()
    {
        var reweighted = new RandomNetwork([Network.Edges[0] with { Weight = 11 }, .. Network.Edges.Skip(1)]).ToGraph();

        AssertRefused("different graph: both have", Plain, new SearchOptions(), reweighted);
        AssertRefused("it has 20 nodes, 60 edges", Plain, new SearchOptions(), RandomNetwork.Of(5, 5).ToGraph());
    }

    [Theory]
    [InlineData("seed", "2")]
    [InlineData("objective", "map")]
    [InlineData("method", "paper")]
    [InlineData("bank-size", "3")]
    [InlineData("max-size", "7")]
    public void An_option_that_was_added_or_dropped_is_refused_by_name(string name, string text)
    {
        var options = OptionCatalog.Resolve([new Setting(name, text, name)]);

        AssertRefused($"{name} was ", Plain, options);
        AssertRefused($"{name} was {text}", SearchIdentity.Of(Graph, options), new SearchOptions());
    }

    [Fact]
    public void Known_partitions_count_by_their_grouping_and_not_by_their_labels()
    {
        var apart = new Dictionary<string, int> { ["n1"] = 0, ["n2"] = 1 };
        var relabelled = new Dictionary<string, int> { ["n2"] = 5, ["n1"] = 9 };
        var together = new Dictionary<string, int> { ["n1"] = 0, ["n2"] = 0 };
        var stored = SearchIdentity.Of(Graph, new SearchOptions { Initial = [apart], Fixed = apart });

        Reconcile(stored, new SearchOptions { Initial = [relabelled], Fixed = relabelled });
        int[] labels = [.. Graph.Nodes.Select(name => relabelled.GetValueOrDefault(name, -1))];
        Reconcile(stored, new SearchOptions { InitialLabels = [labels], FixedLabels = labels });
        AssertRefused("fixed", stored, new SearchOptions { Initial = [apart], Fixed = together });
        AssertRefused("initial", stored, new SearchOptions { Fixed = apart });
    }

    [Fact]
    public void A_checkpoint_keeps_the_defaults_of_its_own_release()
    {
        var older = Plain with
        {
            Settings = [.. Plain.Settings.Where(setting => setting.Name is not ("bank-size" or "rounds")), new("bank-size", "3", true)],
        };

        var options = Reconcile(older, new SearchOptions());

        Assert.Equal(Tuning.For(Method.Csa) with { BankSize = 3 }, options.Tuning);
        Assert.Equal(options, Reconcile(older.Including(Plain), new SearchOptions()));
        AssertRefused("rounds was unset", older, OptionCatalog.Resolve([new Setting("rounds", "77", "rounds")]));
    }

    private static SearchOptions Reconcile(SearchIdentity stored, SearchOptions options, Graph? graph = null) =>
        stored.Reconcile(SearchIdentity.Of(graph ?? Graph, options), options, "state");

    private static void AssertRefused(string fragment, SearchIdentity stored, SearchOptions options, Graph? graph = null) =>
        Assert.Contains(fragment, Assert.Throws<InputException>(() => Reconcile(stored, options, graph)).Message);
}
