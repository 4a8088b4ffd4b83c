using ModCsa.Formats.Text;

namespace ModCsa.Formats;

internal enum GraphFormat
{
    EdgeList,
    Matrix,
    AdjList,
    Gml,
    GraphMl,
    Gexf,
    Pajek,
    Metis,
    Mtx,
    Sif,
    Json,
    Dot,
    Dl,
    Dimacs,
    Tgf,
    Npz,
}

/// <summary>One option of <see cref="ReadOptions"/>, by the name that flags, configuration and the HTTP API share.</summary>
/// <param name="Name">In kebab case.</param>
/// <param name="ValueName">What the value looks like, for help; null for a flag.</param>
/// <param name="Description">For help.</param>
internal sealed record ReadOption(string Name, string? ValueName, string Description)
{
    public bool IsFlag => ValueName is null;
}

/// <summary>How to read a graph file. Null leaves the choice to the file.</summary>
internal sealed record ReadOptions
{
    // Each list of choices is in the order of the values that it stands for.
    private const string Formats = "edgelist|matrix|adjlist|gml|graphml|gexf|pajek|metis|mtx|sif|json|dot|dl|dimacs|tgf|npz";
    private const string Repeats = "once|sum";
    private const string Diagonals = "drop|keep";
    private const string Markers = "missing|name";
    private const string Answers = "no|yes";
    private const string Separators = "tab|comma|semicolon|pipe|space|colons";
    private const string SeparatorMarks = "\t,;| :";
    private const string Ids = "labels|numbers";
    private const string Decimals = "point|comma";

    public static IReadOnlyList<ReadOption> Definitions { get; } =
    [
        new("format", Formats, "The graph file's format. By default its name and content decide."),
        new("directed", null, "Read each edge as an arc from source to target, whatever the file declares."),
        new("undirected", null, "Ignore direction, whatever the file declares."),
        new("unweighted", null, "Ignore the file's weights."),
        new("duplicates", Repeats, "Whether a repeated pair counts once (default without weights) or adds up (default with weights)."),
        new("source-column", "COLUMN", "The column that holds an edge's source: a name, or a position from 1."),
        new("target-column", "COLUMN", "The column that holds an edge's target: a name, or a position from 1."),
        new("weight-column", "COLUMN", "The column or edge attribute that holds the weight: a name, or a position from 1."),
        new("header", "yes|no", "Whether a table's first row names its columns. By default its content decides."),
        new("separator", Separators, "What separates a table's columns. By default its content decides."),
        new("decimal", Decimals, "The decimal mark in a table's weights. By default its content decides."),
        new("encoding", "NAME", "The encoding of files that are not UTF-8, such as windows-1252, shift_jis or utf-16."),
        new("na", Markers, "Whether NA, NULL and the like among a table's names are missing values or names."),
        new("comments", "yes|no", "Whether a row of a table that starts with # or % is a comment. By default its content decides."),
        new("diagonal", "keep|drop", "Whether a diagonal holds loops. By default that of a matrix of similarities is dropped, also where it is listed as edges."),
        new("signed", null, "Allow negative weights, as in correlations or conflict: they push nodes apart."),
        new("bipartite", null, "Read a two-mode graph, whose edges join two sides with separate names, or an incidence matrix."),
        new("layer-column", "COLUMN", "The column or edge attribute that holds an edge's layer or time: a name, or a position from 1."),
        new("layer-order", "ORDER", "The layers' order: their names between commas, name, file, or how dates are written, such as day-month-year."),
        new("window", "LENGTH", $"Cut times into ordered layers of this length, such as 1h. The units are {TimeWindow.Units}; without one, the column's own."),
        new("node-sizes", "COLUMN", "The node table's column, or the node attribute, that says how many nodes each one counts as under CPM."),
        new("sheet", "SHEET", "The sheet of an Excel workbook that holds the graph: a name, or a position from 1."),
        new("member", "NAME", "The file inside a zip or tar archive that holds the graph."),
        new("network", "N", "Which of a file's several graphs to read, from 1."),
        new("infomap-ids", Ids, "Whether the ids in Infomap's .clu file are the graph's labels or its vertex numbers. By default the graph decides."),
        new("community-column", "COLUMN", "The column or attribute that holds the communities in a partition's file: a name, or a position from 1."),
    ];

    public GraphFormat? Format { get; init; }

    public bool? Directed { get; init; }

    public bool Unweighted { get; init; }

    public bool? SumDuplicates { get; init; }

    public string? SourceColumn { get; init; }

    public string? TargetColumn { get; init; }

    public string? WeightColumn { get; init; }

    public bool? Header { get; init; }

    /// <summary>A space stands for any run of spaces and tabs, and a colon for one or two.</summary>
    public char? Separator { get; init; }

    public bool? DecimalComma { get; init; }

    /// <summary>The encoding of any text that is not UTF-8 and has no byte-order mark.</summary>
    public string? Encoding { get; init; }

    /// <summary>Whether NA and the like are names, and not missing ones.</summary>
    public bool? MarkersAreNames { get; init; }

    /// <summary>Whether a row that starts with # or % is a comment even if it is as wide as the table.</summary>
    public bool? Comments { get; init; }

    public bool? KeepDiagonal { get; init; }

    public bool Signed { get; init; }

    public bool Bipartite { get; init; }

    public string? LayerColumn { get; init; }

    /// <summary>The choice that <see cref="Graphs.LayerOrder.Of"/> takes.</summary>
    public string? LayerOrder { get; init; }

    public TimeWindow? Window { get; init; }

    public bool IsLayered => LayerColumn is not null || Window is not null;

    /// <summary>The name of the nodes' attribute that holds them.</summary>
    public string? NodeSizes { get; init; }

    public string? Sheet { get; init; }

    public string? Member { get; init; }

    /// <summary>Which of a file's several graphs, from 1.</summary>
    public int? Network { get; init; }

    /// <summary>For the partitions that are read with the graph.</summary>
    public string? CommunityColumn { get; init; }

    /// <inheritdoc cref="CommunityColumn"/>
    public bool? InfomapIdsAreNumbers { get; init; }

    /// <summary>From the options' names and values. A later one wins.</summary>
    public static ReadOptions From(IEnumerable<KeyValuePair<string, string>> options) =>
        options.Aggregate(new ReadOptions(), (sofar, option) => sofar.With(option.Key, option.Value));

    public static bool Defines(string name) => Definitions.Any(definition => definition.Name == name);

    public static string NameOf(GraphFormat format) => Formats.Split('|')[(int)format];

    public static string NameOf(char separator) => Separators.Split('|')[SeparatorMarks.IndexOf(separator, StringComparison.Ordinal)];

    /// <summary>These options with one more set. <paramref name="origin"/> is what messages call it, by default its flag.</summary>
    public ReadOptions With(string name, string text, string? origin = null)
    {
        origin = Printable.Of(origin ?? Mention.Of(name));
        return name switch
        {
            "format" => this with { Format = (GraphFormat)Choose(Formats, FormatByAlias(text)) },
            "directed" => WithDirection(true),
            "undirected" => WithDirection(false),
            "unweighted" => this with { Unweighted = IsOn() },
            "duplicates" => this with { SumDuplicates = Choose(Repeats, text) == 1 },
            "source-column" => this with { SourceColumn = Column() },
            "target-column" => this with { TargetColumn = Column() },
            "weight-column" => this with { WeightColumn = Column() },
            "signed" => this with { Signed = IsOn() },
            "bipartite" => this with { Bipartite = IsOn() },
            "layer-column" => this with { LayerColumn = Column() },
            "window" => this with
            {
                Window = TimeWindow.Parse(text)
                    ?? throw new InputException($"{origin} must be a positive length such as 1h, with the unit {TimeWindow.Units} or none, not {Printable.Quote(text)}.")
            },
            "node-sizes" => this with { NodeSizes = Column() },
            "sheet" => this with { Sheet = text },
            "member" => this with { Member = text },
            "network" => this with
            {
                Network = Numbers.Whole(text.Trim()) is > 0 and <= int.MaxValue and var number ? (int)number
                    : throw new InputException($"{origin} must be a graph's position from 1, not {Printable.Quote(text)}.")
            },
            "infomap-ids" => this with { InfomapIdsAreNumbers = Choose(Ids, text) == 1 },
            "community-column" => this with { CommunityColumn = Column() },
            "header" => this with { Header = IsOn() },
            "separator" => this with
            {
                Separator = text == "::" ? ':' : text is [var mark] && SeparatorMarks.Contains(mark)
                ? mark
                : SeparatorMarks[Choose(Separators, text)]
            },
            "decimal" => this with { DecimalComma = Choose(Decimals, text) == 1 },
            "na" => this with { MarkersAreNames = Choose(Markers, text) == 1 },
            "comments" => this with { Comments = IsOn() },
            "layer-order" => this with { LayerOrder = text.Trim() },
            "diagonal" => this with { KeepDiagonal = Choose(Diagonals, text) == 1 },
            "encoding" => this with
            {
                Encoding = TextDecoding.Named(text.Trim())?.WebName ?? throw new InputException(
                    $"{origin} must name an encoding, such as windows-1252, shift_jis or utf-16, not {Printable.Quote(text)}.")
            },
            _ => throw new InputException($"{origin} is not an option for reading a graph."),
        };

        int Choose(string choices, string choice) => Array.IndexOf(choices.Split('|'), choice.Trim().ToLowerInvariant()) is >= 0 and var index
            ? index
            : throw new InputException(
                $"{origin} must be one of {choices.Replace("|", ", ", StringComparison.Ordinal)}, not {Printable.Quote(text)}.");

        bool IsOn() => bool.TryParse(text, out var on) ? on : Choose(Answers, text) == 1;

        string Column() => string.IsNullOrWhiteSpace(text) ? throw new InputException($"{origin} needs a column's name or position.") : text.Trim();

        ReadOptions WithDirection(bool directed) => this with { Directed = IsOn() ? directed : Directed == directed ? null : Directed };
    }

    /// <summary>The options that are set, as <see cref="With"/> reads them.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Describe()
    {
        (string Name, string? Text)[] all =
        [
            ("format", Format is { } format ? NameOf(format) : null),
            (Directed == true ? "directed" : "undirected", Directed is null ? null : "true"),
            ("unweighted", Unweighted ? "true" : null),
            ("duplicates", Choice(Repeats, SumDuplicates)),
            ("source-column", SourceColumn),
            ("target-column", TargetColumn),
            ("weight-column", WeightColumn),
            ("header", Choice(Answers, Header)),
            ("separator", Separator is { } separator ? NameOf(separator) : null),
            ("decimal", Choice(Decimals, DecimalComma)),
            ("encoding", Encoding),
            ("na", Choice(Markers, MarkersAreNames)),
            ("comments", Choice(Answers, Comments)),
            ("diagonal", Choice(Diagonals, KeepDiagonal)),
            ("signed", Signed ? "true" : null),
            ("bipartite", Bipartite ? "true" : null),
            ("layer-column", LayerColumn),
            ("layer-order", LayerOrder),
            ("window", Window?.ToString()),
            ("node-sizes", NodeSizes),
            ("sheet", Sheet),
            ("member", Member),
            ("network", Network is { } network ? Labelling.Text(network) : null),
            ("infomap-ids", Choice(Ids, InfomapIdsAreNumbers)),
            ("community-column", CommunityColumn),
        ];
        return [.. all.Where(option => option.Text is not null).Select(option => KeyValuePair.Create(option.Name, option.Text!))];

        static string? Choice(string choices, bool? second) => second is null ? null : choices.Split('|')[second.Value ? 1 : 0];
    }

    private static string FormatByAlias(string text) => text.Trim().ToLowerInvariant() switch
    {
        "edges" or "edge-list" or "table" or "csv" or "tsv" or "snap" or "konect" or "ncol" => "edgelist",
        "matrix-market" or "matrixmarket" => "mtx",
        "net" => "pajek",
        "gv" => "dot",
        "ucinet" => "dl",
        "cyjs" or "node-link" => "json",
        "npy" => "npz",
        _ => text,
    };
}
