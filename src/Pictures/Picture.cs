using System.Drawing;
using ModCsa.Analysis;
using ModCsa.Formats;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Writers;
using ModCsa.Pictures.Layout;

namespace ModCsa.Pictures;

/// <summary>
/// A partition with all that is needed to draw it. The figure, the report and a GEXF file are made from one, and so
/// agree.
/// </summary>
internal sealed class Picture
{
    private readonly IReadOnlyList<string> _communityNames;

    private Picture(Labelling partition, IReadOnlyList<string> communityNames, SearchOptions options, double? score, PictureOptions asked)
    {
        var (label, annotate, kind) = asked.Find(partition.Attributes);
        _communityNames = communityNames;
        FirstNumber = asked.FirstNumber;
        Options = options;
        Score = score;
        Attributes = partition.Attributes;
        IsLabelled = label is not null;
        Network = new PartitionedNetwork(partition.Graph, partition.Labels, partition.PerEdge, partition.Tree);
        Partition = partition;
        Names = label is null ? Graph.Names : [.. Graph.Names.Select((name, node) => label[node] is { Length: > 0 } text ? text : name)];
        Annotation = annotate is null ? null : Annotation.Of(Network, annotate, kind);
    }

    public PartitionedNetwork Network { get; }

    public Graph Graph => Network.Graph;

    public Labelling Partition { get; }

    public CommunityTree? Tree => Partition.Tree;

    public SearchOptions Options { get; }

    public double? Score { get; }

    public Proof? Proof { get; private init; }

    /// <summary>By node, if that was tested.</summary>
    public double[]? Robustness { get; private init; }

    /// <summary>Null unless the partition follows a previous one.</summary>
    public LastingNumbers? Lasting { get; private init; }

    public NodeRoles? Roles { get; private init; }

    public GraphAttributes Attributes { get; }

    /// <summary>What each node is called in the picture.</summary>
    public string[] Names { get; }

    public bool IsLabelled { get; }

    /// <inheritdoc cref="PictureOptions.FirstNumber"/>
    public int FirstNumber { get; }

    public Annotation? Annotation { get; }

    public NetworkLayout Layout => field ??= new NetworkLayout(Network, Names, Lasting?.OfCommunities);

    public int CommunityCount => Network.Sizes.Count(size => size > 0);

    /// <summary>Whether some colour stands for more than one community.</summary>
    public bool ColoursRepeat => Layout.Colours.Length > Palette.Colours.Length;

    /// <summary>What a community's size counts.</summary>
    public string Unit => Network.GroupsEdges ? "edge" : Graph.NodeNoun;

    /// <summary>Such as "18 left and 14 right nodes".</summary>
    public string Nodes => Graph.Parts switch
    {
        null => Printable.Count(Graph.NodeCount, "node"),
        { Kind: GraphKind.TwoMode, Starts: var starts } =>
            $"{Printable.Number(starts[1])} left and {Printable.Number(starts[2] - starts[1])} right nodes",
        var layers => $"{Printable.Count(layers.Numbers.Distinct().Count(), "node")} in {Printable.Count(layers.Count, "layer")}",
    };

    /// <summary>All that defines the best partition, besides the graph and the objective's name.</summary>
    public IEnumerable<string> Conditions => new[]
    {
        Options.Criterion.Resolution is { } resolution ? $"resolution {resolution}" : null,
        Graph.Kind == GraphKind.Layered
            ? $"coupling {Options.Criterion.Coupling} between {(Options.Criterion.IsOrderedOn(Graph) ? "neighbouring" : "all")} layers"
            : null,
        Options.MinSize is { } least ? $"at least {Printable.Count(least, Unit)} in a community" : null,
        Options.MaxSize is { } most ? $"at most {Printable.Count(most, Unit)} in a community" : null,
        Options.Communities is { } count ? $"the number of communities set to {count}" : null,
        Options.HasFixed ? "fixed groups" : null,
        Options.AppliedInertia > 0 ? $"inertia {Options.AppliedInertia} towards a previous partition" : null,
    }.OfType<string>();

    private string[] ShortCommunityNames => field ??= Lettering.ShortenApart(_communityNames);

    public static Picture Of(RunResult run, PictureOptions asked) =>
        new(run.Best.CountedFrom(asked.FirstNumber) with { Labels = run.Search.Labels }, NamesOf(run.Search, asked.FirstNumber), run.Search.Options, run.Search.Score, asked)
        {
            Robustness = run.Search.Robustness?.Nodes.ToArray(),
            Roles = run.Search.Roles,
            Proof = run.Search.Proof,
            Lasting = run.Search.Lasting,
        };

    /// <summary>Anyone's partition, whose communities keep their names.</summary>
    public static Picture Of(
        Labelling given, IReadOnlyList<string> communityNames, SearchOptions options, Proof? proof, PictureOptions asked)
    {
        int[] bySize = [.. given.Labels.CountBy(label => label).OrderByDescending(size => size.Value).Select(size => size.Key)];
        var ranks = bySize.Index().ToDictionary(label => label.Item, label => label.Index);
        var ranked = given with { Labels = Array.ConvertAll(given.Labels, label => ranks[label]) };

        // Limits were no condition of a partition that came from elsewhere.
        var scoredBy = options with { MaxSize = null, MinSize = null, Communities = null };
        var score = given.ScoreBy(options);
        return new Picture(ranked, Array.ConvertAll(bySize, label => communityNames[label]), scoredBy, score, asked) { Proof = proof };
    }

    public string NameOf(int community) => community < _communityNames.Count ? _communityNames[community] : Labelling.Text(community);

    /// <summary>A community's name as it is drawn: short, and unlike any other's.</summary>
    public string ShortNameOf(int community) => community < _communityNames.Count ? ShortCommunityNames[community] : NameOf(community);

    /// <summary>The right side of a two-mode graph is drawn as squares.</summary>
    public bool IsSquare(int node) => Graph.Kind == GraphKind.TwoMode && node >= Graph.Parts!.Starts[1];

    /// <summary>For a graph file. Gephi's y grows upwards.</summary>
    public Appearance Appearance() => new(AppearanceOf, ColourOf);

    private static string[] NamesOf(SearchResult search, int firstNumber) => search.Lasting is { } lasting
        ? Array.ConvertAll(lasting.OfCommunities, number => lasting.Labels.GetValueOrDefault(number) ?? Labelling.Text(number + firstNumber))
        : firstNumber == 0 ? [] : [.. Enumerable.Range(firstNumber, search.CommunityCount).Select(Labelling.Text)];

    private NodeAppearance AppearanceOf(int node)
    {
        var (x, y, radius) = Layout.Nodes[node];
        return new NodeAppearance(Names[node], x, -y, radius, Layout.Colours[Network.Homes[node]], IsSquare(node));
    }

    private Color ColourOf(int edge, int source, int target)
    {
        if (Graph.Weight(edge) < 0)
        {
            return Palette.Negative;
        }

        var community = Network.CommunityOf(edge, source, target);
        return community < 0 ? Palette.Neutral : Layout.Colours[community];
    }
}
