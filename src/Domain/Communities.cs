using ModCsa.Analysis;
using ModCsa.Bounds;
using ModCsa.Kernel;
using ModCsa.Options;
using ModCsa.Plans;
using ModCsa.Searching;

namespace ModCsa;

/// <summary>Finds, scores and compares communities in this process, with the same answers as the <c>modcsa</c> command.</summary>
public static class Communities
{
    /// <summary>Searches for the graph's best partition.</summary>
    /// <param name="graph">The network.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told of each new best, and a few times a second.</param>
    /// <param name="cancellationToken">Ends the search early. The best partition so far is returned; nothing is thrown.</param>
    /// <exception cref="InputException">An option is out of range, does not suit the graph or the method, or needs more memory than there is.</exception>
    public static SearchResult Find(Graph graph, SearchOptions? options = null, IProgress<SearchProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        options ??= new SearchOptions();
        Preconditions.Check(graph, options);
        var workers = options.Workers ?? Environment.ProcessorCount;
        MemoryBudget.Check(graph, options, workers);
        var searched = SearchLoop.Run(Search.Start(Problem.Create(graph, options)), workers, progress, cancellationToken);
        var proven = searched.Proven(MeansOf(options, progress), cancellationToken);
        var followed = FollowUps.RunAsync(proven, RunPlan).GetAwaiter().GetResult();
        return followed.Error is { } error ? throw new InputException(error) : followed.Result;

        Task<PlanEnd> RunPlan(Plan plan) =>
            Task.FromResult(PlanLoop.Run(plan, workers, journal: null, point => progress?.Report(point.After(proven)), cancellationToken));
    }

    /// <summary>Bounds how much better than a given partition any other can be.</summary>
    /// <param name="graph">The network.</param>
    /// <param name="labels">Any numbers, in the order of the graph's nodes.</param>
    /// <param name="options">The objective, and the time as <see cref="SearchOptions.Prove"/>.</param>
    /// <param name="progress">Told of the bound a few times a second.</param>
    /// <param name="cancellationToken">Ends the work early. The bound so far is returned; nothing is thrown.</param>
    /// <exception cref="InputException">As for <see cref="Score"/>, or no time is given, or the graph or the objective has no bound.</exception>
    public static Proof Prove(Graph graph, ReadOnlySpan<int> labels, SearchOptions options, IProgress<SearchProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        Score(graph, labels, options);
        return Proofs.Of(graph, FromZero(labels), options, MeansOf(options, progress), cancellationToken);
    }

    /// <summary>Works out, from the graph and the certificate alone, what the certificate proves.</summary>
    /// <exception cref="InputException">The certificate is damaged, cut short, too large or for another graph.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Proof Verify(Graph graph, ReadOnlyMemory<byte> certificate, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return Proofs.Verify(graph, certificate, cancellationToken);
    }

    /// <summary>Searches at each resolution, and finds the ranges in which one partition stays best. The options' limits apply to each search.</summary>
    /// <param name="graph">The network.</param>
    /// <param name="resolutions">In any order.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told of each search in turn.</param>
    /// <param name="cancellationToken">Ends the sweep early, with the resolutions searched so far.</param>
    /// <exception cref="InputException">As for <see cref="Find"/>, or the objective has no resolution.</exception>
    public static IReadOnlyList<Plateau> Sweep(
        Graph graph, IEnumerable<double> resolutions, SearchOptions? options = null, IProgress<SearchProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        double[] all = [.. resolutions];
        var sweep = new Sweep(graph, options ??= new SearchOptions(), all);
        if (options.Prove is not null)
        {
            throw new InputException($"A sweep proves nothing: leave {Mention.Of("prove")} out, and prove the partition that you choose.");
        }

        Array.ForEach(all, resolution => OptionCatalog.Validate(options with { Resolution = resolution }));
        PlanLoop.Run(sweep, options.Workers ?? Environment.ProcessorCount, journal: null, Report, cancellationToken);
        return sweep.Plateaus();

        void Report(PlanProgress point)
        {
            if (point.Search is { } search)
            {
                progress?.Report(search);
            }
        }
    }

    /// <summary>Any partition's score under the options' objective, or null for a graph without edges.</summary>
    /// <param name="graph">The network.</param>
    /// <param name="labels">Any numbers, in the order of the graph's nodes, or of <see cref="Graph.GetEdges"/> for partition density.</param>
    /// <param name="options">Null for modularity.</param>
    /// <exception cref="InputException">There is not one label for each, or the objective does not suit the graph.</exception>
    public static double? Score(Graph graph, ReadOnlySpan<int> labels, SearchOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(graph);
        OptionCatalog.Validate(options ??= new SearchOptions());
        var (count, noun) = options.Definition.GroupsEdges ? (graph.EdgeCount, "edge") : (graph.NodeCount, graph.NodeNoun);
        return labels.Length == count ? options.Criterion.Score(graph, FromZero(labels))
            : throw new InputException($"The partition has {Printable.Count(labels.Length, "label")}, and the graph {Printable.Count(count, noun)}.");
    }

    /// <summary>Any tree's score: the multilevel code length under the map equation, and otherwise that of its top level.</summary>
    /// <param name="graph">The network.</param>
    /// <param name="tree">Of the graph's nodes.</param>
    /// <param name="options">Null for modularity.</param>
    /// <exception cref="InputException">As for <see cref="Score"/>.</exception>
    public static double? ScoreTree(Graph graph, CommunityTree tree, SearchOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(tree);
        var ofTop = Score(graph, tree.CommunitiesAt(1), options);
        return options?.Objective == Objective.Map ? options.Criterion.Score(graph, tree) : ofTop;
    }

    /// <summary>How alike two partitions of the same nodes are. Labels are any numbers.</summary>
    /// <exception cref="InputException">They differ in length.</exception>
    public static Comparison Compare(ReadOnlySpan<int> first, ReadOnlySpan<int> second) => first.Length == second.Length
        ? Comparison.Of(FromZero(first), FromZero(second))
        : throw new InputException($"One partition has {Printable.Count(first.Length, "label")}, and the other {Printable.Number(second.Length)}.");

    /// <summary>What became of each community between two partitions. The later one's communities are matched to the earlier one's numbers.</summary>
    /// <param name="earlier">From name to community. The numbers count from 0, and may have gaps.</param>
    /// <param name="later">The same. It need not have the same nodes.</param>
    /// <exception cref="InputException">A number is over a billion.</exception>
    public static Changes ChangesBetween(IReadOnlyDictionary<string, int> earlier, IReadOnlyDictionary<string, int> later)
    {
        ArgumentNullException.ThrowIfNull(earlier);
        ArgumentNullException.ThrowIfNull(later);
        var nodes = later.Where(node => node.Value >= 0).ToList();
        var departed = earlier.Where(node => node.Value >= 0 && later.GetValueOrDefault(node.Key, -1) < 0).CountBy(node => node.Value);
        var before = new PreviousLevel([.. nodes.Select(node => earlier.GetValueOrDefault(node.Key, -1))], departed.ToDictionary());
        var nextNumber = PreviousPartition.Of(before, nextNumber: 0).NextNumber;
        return NumberMatching.Of(before, nextNumber, [.. nodes.Select(node => node.Value)]).Matching.Account();
    }

    private static ProofMeans MeansOf(SearchOptions options, IProgress<SearchProgress>? progress) =>
        new(options.Workers ?? Environment.ProcessorCount, point => progress?.Report(point));

    private static int[] FromZero(ReadOnlySpan<int> labels) =>
        labels.IsEmpty || !labels.ContainsAnyExceptInRange(0, labels.Length - 1) ? labels.ToArray() : Numbering.FromZero(labels.ToArray().Select(label => (true, label)));
}
