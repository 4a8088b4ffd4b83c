using ModCsa.Graphs;
using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa.Nesting;

/// <summary>
/// Divides a community under modularity or CPM. The community is searched as a graph of its own, and so is each of its
/// parts. That ends at a part that is small, or that is best left whole. If such a part is above the largest size, it
/// is searched again with that limit.
/// </summary>
/// <param name="options">Those of the nested search.</param>
/// <param name="cancellation">Makes <see cref="Levels"/> end early. Its result must then be discarded.</param>
internal sealed class Division(SearchOptions options, CancellationToken cancellation)
{
    private readonly List<int[]> _levels = [];

    /// <summary>The trials of all the searches together.</summary>
    public long Trials { get; private set; }

    /// <summary>Whether a community of this many nodes is searched.</summary>
    public static bool IsSearched(int size, SearchOptions options) =>
        size > options.MaxSize || (size > options.AppliedLeafSize && size >= 2L * (options.MinSize ?? 1));

    /// <summary>The options of the search of one community.</summary>
    /// <param name="options">Those of the nested search.</param>
    /// <param name="work">What the search may spend. With none it gives its first answer.</param>
    /// <param name="mustDivide">Whether the community is too large, although it is best left whole.</param>
    public static SearchOptions OptionsOf(SearchOptions options, long work, bool mustDivide) => options with
    {
        LeafSize = null,
        MaxSize = mustDivide ? options.MaxSize : null,
        Effort = work == 0 ? SearchEffort.Quick : options.Effort,

        // A thorough search multiplies its work limit. This work has been multiplied already, so it is divided first.
        Tuning = work == 0 ? options.Tuning : options.Tuning with
        {
            WorkLimit = options.Effort == SearchEffort.Thorough ? 1 + work / Heuristics.ThoroughFactor : work,
        },
    };

    /// <summary>
    /// A part's share of its parent's work. Each level gets half as much as the one above, so that the sum is bounded.
    /// </summary>
    public static long WorkOf(Graph parent, int[] part, long work) =>
        (long)(work / 2.0 * parent.EdgesAt(part) / Math.Max(1, parent.EdgeCount));

    /// <summary>The members of each community, in ascending order.</summary>
    public static int[][] PartsOf(int[] labels)
    {
        var groups = new Groups();
        groups.Load(labels, labels.Length == 0 ? 0 : labels.Max() + 1);
        var parts = new int[groups.Count][];
        for (var part = 0; part < parts.Length; part++)
        {
            parts[part] = groups[part].ToArray();
        }

        return parts;
    }

    /// <summary>
    /// Divides the community, and returns an array for each level under it. The array gives each node's part within its
    /// parent, counted from 1, or 0 if the node's branch has ended.
    /// </summary>
    public List<int[]> Levels(Graph community, PreviousTree previous, long work)
    {
        var nodes = new int[community.NodeCount];
        Numbering.Singletons(nodes);
        Divide(community, nodes, previous, work, depth: 0);
        return _levels;
    }

    private void Divide(Graph graph, int[] nodes, PreviousTree previous, long work, int depth)
    {
        var anchored = previous.AddTo(options);
        var labels = graph.EdgeCount == 0 ? [] : Search(graph, OptionsOf(anchored, work, mustDivide: false), work);
        if (!labels.AsSpan().ContainsAnyExcept(0) && graph.NodeCount > options.MaxSize)
        {
            labels = Search(graph, OptionsOf(anchored, work, mustDivide: true), work);
        }

        if (!labels.AsSpan().ContainsAnyExcept(0) || cancellation.IsCancellationRequested)
        {
            return;
        }

        if (depth == _levels.Count)
        {
            _levels.Add(new int[depth == 0 ? nodes.Length : _levels[0].Length]);
        }

        for (var node = 0; node < nodes.Length; node++)
        {
            _levels[depth][nodes[node]] = labels[node] + 1;
        }

        foreach (var part in PartsOf(labels))
        {
            if (IsSearched(part.Length, options))
            {
                var members = Array.ConvertAll(part, member => nodes[member]);
                Divide(graph.Subgraph(part), members, previous.Within(part), WorkOf(graph, part, work), depth + 1);
            }
        }
    }

    /// <summary>
    /// Most of these searches take microseconds, so they run without the clock, threads and checks of a search's loop.
    /// </summary>
    private int[] Search(Graph graph, SearchOptions searchOptions, long work)
    {
        var problem = Problem.CreateUnchecked(graph, searchOptions);
        var search = Searching.Search.Start(problem);
        var runner = problem.CreateRunner();
        var pending = new Queue<Trial>();
        while (search.Finished is null && search.Tally.Work <= work && !cancellation.IsCancellationRequested)
        {
            foreach (var trial in search.TakeTrials())
            {
                pending.Enqueue(trial);
            }

            search.Absorb(runner.Run(pending.Dequeue(), cancellation));
        }

        Trials += search.Tally.Trials;
        return problem.Reduction.Project(search.Best ?? StartingPoints.Singletons(problem));
    }
}
