using System.Diagnostics;
using System.Runtime.InteropServices;
using ModCsa.Plans;

namespace ModCsa.Bench;

/// <summary>A plan of small searches, each of its own graph, as a batch is. It keeps a digest of the answers, and times itself.</summary>
/// <param name="graphs">Search i takes graph i, with a seed of i. Both go round when there are more searches than graphs.</param>
internal sealed class ManyGraphs(Graph[] graphs, int searches, int trials) : Plan
{
    private readonly SearchOptions _options = new() { MaxTrials = trials };
    private readonly Stopwatch _clock = new();
    private int _issued;
    private HashCode _answers;

    public override long? Total => searches;

    /// <summary>From the first search's issue to the last one's result.</summary>
    public TimeSpan Elapsed { get; private set; }

    public int Digest => _answers.ToHashCode();

    public Action<PlannedResult>? Absorbed { get; init; }

    /// <summary>Graphs of 60 to 300 nodes and a mean degree of about 8, with three quarters of the edges in groups of 20.</summary>
    public static Graph[] Generate(int count) => [.. Enumerable.Range(0, count).Select(seed =>
    {
        const int GroupSize = 20;
        var random = new Random(seed);
        var builder = new GraphBuilder();
        var nodes = random.Next(60, 301);
        for (var end = 0; end < 4 * nodes; end++)
        {
            var node = end / 4;
            var other = random.Next(4) == 0 ? random.Next(nodes) : Math.Min(nodes - 1, (node / GroupSize * GroupSize) + random.Next(GroupSize));
            builder.AddEdge($"{node}", $"{other}");
        }

        return builder.Build();
    })];

    public override PlannedSearch? Next()
    {
        _clock.Start();
        var index = _issued % graphs.Length;
        return _issued++ < searches ? new PlannedSearch(new StoredGraph(graphs[index]), _options with { Seed = index }) : null;
    }

    public override void Absorb(PlannedSearch search, PlannedResult result)
    {
        _answers.AddBytes(MemoryMarshal.AsBytes(result.Labels.AsSpan()));
        Absorbed?.Invoke(result);
        Elapsed = _clock.Elapsed;
    }
}
