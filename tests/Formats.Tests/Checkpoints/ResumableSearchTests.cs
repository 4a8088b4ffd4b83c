using ModCsa.Formats.Attributes;
using ModCsa.Formats.Checkpoints;

namespace ModCsa.Formats.Tests.Checkpoints;

public sealed class ResumableSearchTests
{
    [Fact]
    public void The_plain_loop_saves_as_it_goes_and_resumes_to_the_undisturbed_answer()
    {
        using var folder = new TempFolder();
        var graph = RandomNetwork.Of(nodes: 200, edges: 600).ToGraph();
        var options = new SearchOptions { MaxTrials = 12, Seed = 4 };
        SearchResult first;
        using (var store = CheckpointStore.Open(folder["state"], Assert.Fail))
        {
            var search = ResumableSearch.Open(graph, options, store, new GraphOrigin(GraphAttributes.None, ["graph"]));
            first = search.Run(threads: 1, saveEvery: TimeSpan.Zero, null, CancellationToken.None);
        }

        // Only a save before the last one can have left this.
        Assert.NotNull(CheckpointStore.Read(folder["state.prev"]));
        var saved = CheckpointStore.Read(folder["state"])!;
        var further = Options.OptionCatalog.Resolve(saved.SettingsWith([new("max-trials", "30", "max-trials")]));
        var resumed = ResumableSearch.Resume(CheckpointStore.ReadInputs(folder["state"])!.Graph, further, saved);
        var second = resumed.Run(threads: 1, TimeSpan.MaxValue, null, CancellationToken.None);

        var undisturbed = Communities.Find(graph, options with { MaxTrials = 30 });
        Assert.Equal(12, resumed.ResumedAt!.Trials);
        Assert.Equal(undisturbed.Labels, second.Labels);
        Assert.Equal(undisturbed.Evaluations, second.Evaluations);
        Assert.True(second.Elapsed > first.Elapsed);
    }
}
