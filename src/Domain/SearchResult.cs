using ModCsa.Analysis;
using ModCsa.Graphs;
using ModCsa.Kernel;
using ModCsa.Options;
using ModCsa.Searching;

namespace ModCsa;

/// <summary>The best partition that a search found, and all that is said of it.</summary>
/// <remarks>
/// Communities are numbered from 0 by falling size, unless they keep the numbers of a previous partition.
/// It is cheap to make: each part is worked out when first read, on the reader's thread.
/// </remarks>
public sealed class SearchResult
{
    private readonly Lazy<IReadOnlyDictionary<string, int>> _membership;
    private readonly Lazy<List<Partition>?> _stabilityBasis;
    private readonly Lazy<double[]?> _stability;
    private readonly Lazy<List<Alternative>> _alternatives;
    private readonly FreeSearch _freeSearch;
    private readonly CommunityTree? _tree;

    internal SearchResult(Found found, Tally tally, StopReason stopReason, TimeSpan elapsed, TimeSpan elapsedToBest)
    {
        (Found, Tally, StopReason, Elapsed, ElapsedToBest) = (found, tally, stopReason, elapsed, elapsedToBest);
        Replicates = new Replicates(found.Problem);
        _freeSearch = new FreeSearch(found);
        _membership = new(() => Options.Definition.GroupsEdges ? throw new InvalidOperationException($"{Options.Definition.Title} groups edges, not nodes: read EdgeMembership.")
            : Graph.Parts is not null ? throw new InvalidOperationException("Names recur in a two-mode or layered graph: read PartMembership.")
            : Graph.Names.Zip(Numbers).ToDictionary());

        // The top level of a multilevel code is no near-optimal partition of one level.
        _stabilityBasis = new(() => Options.IsMultilevel ? null
            : NodeStability.Basis(found, AffordableReplicates(isAskedFor: Options.Stability)));
        _stability = new(() => _stabilityBasis.Value is { } basis ? Array.ConvertAll(NodeStability.Of(found, basis), value => Math.Round(value, 6)) : null);
        _alternatives = new(() => Options.Alternatives > 0
            ? AlternativeSelection.Of(found, Options.Alternatives, AffordableReplicates(isAskedFor: true)).ConvertAll(InLastingNumbers)
            : []);
    }

    /// <summary>A copy, for a follow-up to add to.</summary>
    /// <param name="earlier">The result so far.</param>
    /// <param name="found">Takes the place of its partition and bank.</param>
    internal SearchResult(SearchResult earlier, Found? found = null)
        : this(found ?? earlier.Found, earlier.Tally, earlier.StopReason, earlier.Elapsed, earlier.ElapsedToBest)
    {
        Replicates = earlier.Replicates;
        _freeSearch = found is null ? earlier._freeSearch : _freeSearch;
        _tree = earlier._tree;
        Proof = earlier.Proof;
        Significance = earlier.Significance;
        Robustness = earlier.Robustness;
    }

    /// <summary>The score, recomputed from the membership. It is null for a graph without edges.</summary>
    /// <remarks>With a <see cref="Tree"/> it is the top level's, except that the map equation's is the whole tree's.</remarks>
    public double? Score => Tree is null ? Found.Score : field ??= Options.Criterion.Score(Graph, Tree);

    /// <summary>For the planted objective: the bits saved over one community. Unless that is above 0, the partition is no evidence of communities.</summary>
    public double? BitsSaved => field ??= Options.Definition.BitsSaved(Graph, Labels, Score);

    /// <summary>The communities within communities, whose top level is the membership. Null unless the options asked for it.</summary>
    public CommunityTree? Tree
    {
        get => _tree is null ? null : Lasting?.Tree ?? _tree;
        internal init => _tree = value;
    }

    /// <summary>What has changed since the previous partition. Null without one.</summary>
    public Changes? Changes => Lasting?.Changes;

    /// <summary>By number, the text labels that the previous partition's file handed on.</summary>
    public IReadOnlyDictionary<int, string> CommunityLabels => Lasting?.Labels ?? new Dictionary<int, string>();

    /// <summary>The number of communities.</summary>
    public int CommunityCount => Found.Communities;

    /// <summary>Each node's community, in a one-mode graph, for every objective but partition density.</summary>
    public IReadOnlyDictionary<string, int> Membership => _membership.Value;

    /// <summary>Each edge's community, for partition density.</summary>
    public IEnumerable<(string Source, string Target, int Community)> EdgeMembership => Options.Definition.GroupsEdges
        ? Graph.Edges().Select(edge => (Graph.Names[edge.Source], Graph.Names[edge.Target], Labels[edge.Index]))
        : throw new InvalidOperationException("Only partition density groups edges: read Membership.");

    /// <summary>Each node's community with its side (left or right) or its layer, in a two-mode or layered graph.</summary>
    public IEnumerable<(string Node, string Part, int Community)> PartMembership => Graph.Parts is { } parts
        ? Numbers.Select((label, node) => (Graph.Names[node], parts.NameOf(node), label))
        : throw new InvalidOperationException("The graph has no sides or layers: read Membership.");

    /// <summary>From 0 to 1 for each of the graph's nodes: how well near-optimal partitions agree on its community.</summary>
    /// <remarks>Null unless the options asked for it, and null if the search was cut short before it had enough partitions.</remarks>
    public IReadOnlyList<double>? Stability => Options.Stability ? AnyStability : null;

    /// <summary>Each node's participation coefficient and within-community z-score. Null unless the options asked for them.</summary>
    public NodeRoles? Roles => Options.Roles ? field ??= new NodeRoles(Graph, Labels) : null;

    /// <summary>The best clearly different partitions, best first: as many as the options asked for, or as were found.</summary>
    public IReadOnlyList<Alternative> Alternatives => _alternatives.Value;

    /// <summary>The upper bound, the gap and their certificate. Null unless the options asked for it and the graph has edges.</summary>
    public Proof? Proof { get; internal init; }

    /// <summary>The score against those of random graphs. Null unless the options asked for it and one of those was searched.</summary>
    public Significance? Significance { get; internal init; }

    /// <summary>How well each node and community withstands the loss of edges. Null unless the options asked for it and one repeat ended.</summary>
    public Robustness? Robustness { get; internal init; }

    /// <summary>What the search took off <see cref="Score"/> for the nodes that left their previous communities. Null without inertia.</summary>
    public double? InertiaPaid => Problem.Level.Anchors is null ? null : Problem.Score(Best) - Problem.Score(Best.Quality);

    /// <summary>The score that the inertia has cost, at least: what a short search without it gains, starting from this partition.</summary>
    /// <remarks>Null without inertia, after an interruption, and after a quick search of a large graph, whose time it would double.</remarks>
    public double? InertiaCost => CostOfInertia(Options.Workers ?? Environment.ProcessorCount, default);

    /// <summary>Why the search ended.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>Whether the search had found its best so recently that more work would likely find a better one.</summary>
    public bool StillImproving => Found.StillImproving && Proof is not { IsOptimal: true };

    /// <summary>The trials finished. The same graph and options with this as <see cref="SearchOptions.MaxTrials"/> repeat the result.</summary>
    public long Trials => Tally.Trials;

    /// <summary>The time that the search took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The time until the best partition was found.</summary>
    public TimeSpan ElapsedToBest { get; internal init; }

    /// <summary>The candidate moves whose change of score was computed.</summary>
    public long Evaluations => Tally.Evaluations;

    internal Found Found { get; }

    internal Replicates Replicates { get; init; }

    internal Tally Tally { get; }

    /// <summary>From 0 by falling size, whatever the previous partition. Users see <see cref="Numbers"/>.</summary>
    internal int[] Labels => Found.Labels;

    /// <summary>Each node's community as users see it. With a previous partition these have gaps, and may be large.</summary>
    internal int[] Numbers => Lasting?.OfNodes ?? Labels;

    /// <summary>Null without a previous partition.</summary>
    internal LastingNumbers? Lasting => field ??= Previous is null ? null : new LastingNumbers(Previous, Labels, _tree);

    /// <summary>The stability, asked for or not. Null if there are too few partitions for it.</summary>
    internal double[]? AnyStability => _stability.Value;

    /// <summary>How many partitions the stability rests on.</summary>
    internal int StabilityPartitions => _stabilityBasis.Value?.Count ?? 0;

    internal Problem Problem => Found.Problem;

    internal Graph Graph => Problem.Graph;

    internal SearchOptions Options => Problem.Options;

    internal Partition Best => Found.Best;

    /// <summary>Best first.</summary>
    internal IReadOnlyList<Partition> Bank => Found.Bank;

    private PreviousPartition? Previous => field ??= PreviousPartition.Of(Options, Graph);

    /// <summary>A copy of the communities in the order of the graph's nodes, or of <see cref="Graph.GetEdges"/> for partition density.</summary>
    public int[] GetLabels() => [.. Numbers];

    /// <summary>The options with this result as their previous partition. It hands on its numbers, its labels and its tree.</summary>
    /// <param name="graph">The later graph, which is the only one that the options then fit.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="InputException">The two graphs share hardly any names.</exception>
    public SearchOptions AsPrevious(Graph graph, SearchOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(graph);
        options ??= new SearchOptions();
        return PreviousResult.Over(this, graph, options.Nested).AddTo(options);
    }

    /// <summary>Makes the replicates that the options call for now, while they can be interrupted.</summary>
    internal void Analyse(int threads, CancellationToken cancellation)
    {
        // The interruption that ended the search does not count again. A small graph's replicates take a moment, and a large one gets none.
        Replicates.MakeFor(Read, threads, StopReason == StopReason.Cancelled ? default : cancellation);
        CostOfInertia(threads, cancellation);

        void Read()
        {
            _ = Options.Stability ? _stabilityBasis.Value : null;
            _ = Alternatives;
        }
    }

    private double? CostOfInertia(int threads, CancellationToken cancellation)
    {
        var isAffordable = Trials > 0 && StopReason is not (StopReason.Cancelled or StopReason.Failed)
            && !(Problem.Level.IsLarge && Options.Effort == SearchEffort.Quick);
        return Problem.Level.Anchors is not null && isAffordable ? _freeSearch.Gain(threads, cancellation) : null;
    }

    /// <summary>An alternative could follow the previous partition in the best one's place.</summary>
    private Alternative InLastingNumbers(Alternative other) => Previous is null
        ? other
        : new Alternative(new LastingNumbers(Previous, other.Labels).OfNodes, other.CommunityCount, other.Score, other.Distance);

    /// <summary>On a large graph each takes as long as the first trial, so they must be asked for, by a user who has not cut the search short.</summary>
    private IEnumerable<Partition> AffordableReplicates(bool isAskedFor)
    {
        var hadNoTime = StopReason == StopReason.TimeLimit && Trials == 0;
        var isAffordable = !Problem.Level.IsLarge || (isAskedFor && StopReason is not (StopReason.Cancelled or StopReason.Failed));
        return isAffordable && !hadNoTime ? Replicates.All() : [];
    }
}

internal static class SearchResults
{
    public static SearchResult Result(this Search search, StopReason stopReason, TimeSpan elapsed, TimeSpan elapsedToBest) =>
        new(search.Found(), search.Tally, stopReason, elapsed, elapsedToBest);
}
