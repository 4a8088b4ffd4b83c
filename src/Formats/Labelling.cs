using System.Globalization;
using ModCsa.Formats.Attributes;

namespace ModCsa.Formats;

/// <summary>A graph with the community of each node, or of each edge, ready to be written.</summary>
internal sealed record Labelling(Graph Graph, int[] Labels)
{
    /// <summary>The column or attribute that holds the labels, in every format.</summary>
    public const string Attribute = "community";

    /// <summary>A tree's levels are called level1, level2 and so on.</summary>
    public const string LevelStem = "level";

    /// <summary>The column or attribute that holds the communities' text labels, if any has one.</summary>
    public const string TextAttribute = "community_label";

    public bool PerEdge { get; init; }

    /// <summary>By community, the text labels that a previous partition handed on. Null if there are none.</summary>
    public IReadOnlyDictionary<int, string>? Texts { get; init; }

    /// <summary>The communities within communities, of which the labels are the top level.</summary>
    public CommunityTree? Tree { get; init; }

    /// <summary>What its own file calls each of the tree's communities. Null if they go by their numbers.</summary>
    public IReadOnlyList<string>? StepNames { get; init; }

    /// <summary>The tree's levels as tables and graph files name them.</summary>
    public IEnumerable<(string Name, int[] Labels)> Levels =>
        (Tree?.Levels ?? []).Select((labels, index) => ($"{LevelStem}{index + 1}", labels));

    /// <summary>Further values for each node. A table of edges and a .clu file have no place for them.</summary>
    public IReadOnlyList<NodeColumn> Columns { get; init; } = [];

    /// <summary>The input's attributes, which GraphML, GEXF and GML carry.</summary>
    public GraphAttributes Attributes { get; init; } = GraphAttributes.None;

    /// <summary>Places and colours, which GEXF carries.</summary>
    public Appearance? Appearance { get; init; }

    /// <summary>The one place that knows which kind of membership a search's labels are.</summary>
    public static Labelling Of(Graph graph, SearchOptions options, IReadOnlyList<int> labels) =>
        new(graph, labels as int[] ?? [.. labels]) { PerEdge = options.Definition.GroupsEdges };

    /// <summary>The same partition with every community's number raised, so that 0 becomes the given one.</summary>
    public Labelling CountedFrom(int first)
    {
        return first == 0 ? this : this with
        {
            Labels = Raised(Labels),
            Texts = Texts?.ToDictionary(text => text.Key + first, text => text.Value),
            Tree = Tree?.Renumbered(Raised(Tree.Steps), Array.ConvertAll(Tree.Levels, Raised)),
            Columns = [.. Columns.Select(column =>
                column.HoldsCommunities ? column with { Values = Array.ConvertAll(column.Values, number => number + first) } : column)],
        };

        int[] Raised(int[] numbers) => Array.ConvertAll(numbers, number => number + first);
    }

    /// <summary>The last part of the path of one of the tree's communities.</summary>
    public string StepNameOf(int community) => StepNames?[community] ?? Text(Tree!.Steps[community]);

    /// <summary>The path of one of the tree's communities, such as 3:0:1.</summary>
    public string PathNameOf(int community) => Tree!.Parents[community] == CommunityTree.Root
        ? StepNameOf(community)
        : $"{PathNameOf(Tree.Parents[community])}:{StepNameOf(community)}";

    /// <summary>Null for a graph without edges.</summary>
    public double? ScoreBy(SearchOptions options) => Tree is null ? options.Criterion.Score(Graph, Labels) : options.Criterion.Score(Graph, Tree);

    /// <summary>The shortest spelling that reads back as the same number.</summary>
    public static string Text(double number) => number.ToString(CultureInfo.InvariantCulture);

    public static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}

internal sealed record NodeColumn(string Name, double[] Values, bool HoldsCommunities = false);
