namespace ModCsa.Host.Tests.Running;

/// <summary>A checkpoint's multilevel code, when the run is made again or with other limits.</summary>
public sealed class ExtendedTreeTests : IDisposable
{
    private const int Nodes = 400;

    private readonly TempFolder _folder = new();
    private readonly string[] _run;

    public ExtendedTreeTests()
    {
        // A ring with irregular short edges has many trees of nearly the same length.
        var edges = Enumerable.Range(0, Nodes).Select(node =>
            $"{node} {(node + 1 + (node * node % 5)) % Nodes}\n{node} {(node + 2 + (node * node * node % 7)) % Nodes}\n");
        var graph = _folder.Write("ring.edges", string.Concat(edges));
        _run = ["run", graph, "--nested", "--objective", "map", "--json", "--checkpoint", _folder["run.checkpoint"]];
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task More_trials_never_give_a_longer_code()
    {
        List<double> lengths = [];
        for (var trials = 5; trials <= 8; trials++)
        {
            var result = (await Tool.RunAsync([.. _run, "--max-trials", $"{trials}"])).Json;
            lengths.Add(result.GetProperty("score").GetDouble());
        }

        Assert.Equal(lengths.OrderDescending(), lengths);
    }

    [Fact]
    public async Task The_trace_ends_at_the_trees_length_and_the_report_repeats_its_limit()
    {
        var (trace, report) = (_folder["trace.csv"], _folder["report.html"]);

        var result = (await Tool.RunAsync([.. _run, "--time-limit", "0.5s", "--trace", trace, "--report", report])).Json;

        Assert.Contains(result.GetProperty("score").ToString(), File.ReadLines(trace).Last().Split(','));
        Assert.Matches("modcsa run [^\"<]*--time-limit", File.ReadAllText(report));
    }

    [Fact]
    public async Task A_time_limit_that_is_used_up_gives_the_saved_tree()
    {
        var first = (await Tool.RunAsync([.. _run, "--time-limit", "1s"])).Json;

        var again = (await Tool.RunAsync([.. _run, "--time-limit", "0.5s"])).Json;

        Assert.Equal(first.GetProperty("paths").ToString(), again.GetProperty("paths").ToString());
    }
}
