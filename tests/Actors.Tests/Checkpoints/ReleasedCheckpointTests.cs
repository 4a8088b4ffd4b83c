using System.Globalization;
using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Options;

namespace ModCsa.Actors.Tests.Checkpoints;

/// <summary>Searches that a release left unfinished. A change of the kernel's scale or of the reduction would freeze them in silence.</summary>
public sealed class ReleasedCheckpointTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Actors.Tests", "Checkpoints", "release-0.1.0");

    public static TheoryData<string> Names => [.. Rows("cases.tsv").Select(row => row[0])];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Each_opens_with_the_same_best_and_then_improves(string name)
    {
        var row = Rows("cases.tsv").Single(row => row[0] == name);
        var (score, later) = (Number(row[4]), Number(row[6]));
        var (graph, options) = Read(row[1], row[2]);

        // Half of the gain that the release made, with ten times its trials, leaves a changed search room to differ.
        options = options with { Target = (score + later) / 2, MaxTrials = 10 * (long)Number(row[5]) };
        var search = ResumableSearch.Resume(graph, options, CheckpointStore.Read(Path.Combine(Folder, $"{name}.checkpoint"))!);
        var opened = search.Result(StopReason.Cancelled);
        Assert.Equal((long)Number(row[3]), opened.Trials);
        Assert.Equal(score, opened.Score!.Value, 1e-9);
        Assert.Equal(score, search.ResumedAt!.Score!.Value, 1e-5 * score);
        Assert.Equal(Rows($"{name}.best.tsv").Select(best => (int)Number(best[^1])), opened.Labels);

        await using var engine = await Engine.StartAsync(new EngineOptions { Workers = 1 });
        var outcome = await search.Start(engine, TimeSpan.MaxValue, null, CancellationToken.None).EndAsync();
        Assert.Equal((null, StopReason.Target), (outcome.Error, outcome.Result.StopReason));
        Assert.InRange((outcome.Result.Score!.Value - score) / (later - score), 0.49, double.MaxValue);
    }

    private static (Graph Graph, SearchOptions Options) Read(string file, string line)
    {
        var flags = line.Split("--", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(flag => flag.Split(' ')).ToDictionary(words => words[0], words => words[^1]);
        var graph = GraphReader.Read(Path.Combine(Folder, file), flags.Remove("directed") ? new ReadOptions { Directed = true } : new ReadOptions()).Graph;
        var (initial, pinned) = (Partition("initial"), Partition("fixed"));
        var options = OptionCatalog.Resolve(flags.Select(flag => new Setting(flag.Key, flag.Value, flag.Key)));
        return (graph, options with { Initial = initial is null ? [] : [initial], Fixed = pinned });

        Dictionary<string, int>? Partition(string flag) => flags.Remove(flag, out var path) ? Rows(path).ToDictionary(row => row[0], row => (int)Number(row[1])) : null;
    }

    private static IEnumerable<string[]> Rows(string file) => File.ReadLines(Path.Combine(Folder, file)).Skip(1).Select(line => line.Split('\t'));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
