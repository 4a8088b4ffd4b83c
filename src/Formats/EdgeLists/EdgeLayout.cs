using ModCsa.Formats.Columns;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.EdgeLists;

/// <summary>Where an edge table's rows start and what its columns hold. Columns count from 0, and -1 is none.</summary>
internal sealed partial class EdgeLayout
{
    private readonly TableSample _sample;
    private readonly ReadOptions _options;
    private readonly List<SampleRow> _body;

    /// <param name="groupColumn">A column that tells the table's graphs apart, and so holds neither nodes nor weights.</param>
    public EdgeLayout(TableSample sample, ReadOptions options, EdgeListBanner banner, string? groupColumn = null)
    {
        (_sample, _options) = (sample, options);
        Header = sample.Header;
        var counts = Header is null && options.Header == true && sample.Body is [var top, ..] && HeaderGuess.MayBeCounts(top) ? top : null;
        if ((Header ?? counts) is null && options.Header != false && sample.Body.Count > 0 && HeaderGuess.Candidate(sample) is var candidate
            && (options.Header == true || HeaderGuess.IsHeader(sample, candidate)))
        {
            Header = candidate;
        }

        Start = (Header ?? counts)?.End ?? sample.Source.Start;
        _body = sample.Body.FindAll(row => row.Start >= Start);
        Names = Header is not null ? (HasRowNames(Header) ? ["", .. Header.Cells] : Header.Cells)
            : options.Header != false && sample.CommentedHeader() is { } names && NamesColumns(names, options) ? names
            : null;
        _isJudged = !banner.IsKonect;
        HasDictionaries = Names is null && _body.Exists(row => row[2] is ['{', '\'' or '}', ..]);
        Group = groupColumn is null ? -1 : PickCommented(groupColumn, Mention.Of("group-column"));
        Layer = options.IsLayered ? FindLayer(banner) : Group;
        (Source, Target) = FindEnds();
        Width = Names?.Length ?? Math.Max(sample.Width, 3);
        Weight = options.Unweighted ? -1
            : HasDictionaries ? 2
            : options.WeightColumn is { } column ? Pick(column, Mention.Of("weight-column"))
            : banner.IsUnweighted ? -1
            : Names is null ? GuessUnnamedWeight() : GuessNamedWeight(Names);
        Type = Names is not null && ColumnWords.Find(Names, "type", "edgetype", "direction") is >= 0 and var type
            && _body.Exists(row => ColumnWords.Normal(row[type]) is "directed" or "undirected" or "mutual") ? type : -1;
        if ((Source == Target && !HasJoinedEnds) || Weight == Source || Weight == Target)
        {
            throw sample.Source.Error(
                First, $"source, target and weight must be different columns. Pick them with {Mention.Of("source-column")}, {Mention.Of("target-column")} and {Mention.Of("weight-column")}.");
        }

        if (Group >= 0 && (Group == Source || Group == Target || Group == Weight || (Group == Layer && options.IsLayered)))
        {
            throw sample.Source.Error(First, $"{Called(Group)} cannot hold both the groups and the "
                + $"{(Group == Weight ? "weights" : Group == Source || Group == Target ? "nodes" : "layers")}. Pick the columns with "
                + $"{Mention.Of("group-column")}, {Mention.Of("source-column")} and {Mention.Of("target-column")}.");
        }

        if (Layer >= 0 && (Layer == Source || Layer == Target || Layer == Weight))
        {
            throw sample.Source.Error(First,
                $"{Called(Layer)} cannot hold both the layers and the {(Layer == Weight ? "weights" : "nodes")}. Pick another with {Mention.Of("layer-column")}.");
        }

        Explain();
    }

    public SampleRow? Header { get; }

    /// <summary>The columns' names, from the header or from a comment that serves as one.</summary>
    public string[]? Names { get; private set; }

    public int Start { get; }

    /// <summary>The most cells that a row may have.</summary>
    public int Width { get; }

    public int Source { get; }

    public int Target { get; }

    public int Weight { get; }

    /// <summary>The column of layers, or of the times that a window cuts into layers. Without either, that of the groups.</summary>
    public int Layer { get; }

    /// <summary>The column that says which of the table's graphs a row belongs to.</summary>
    public int Group { get; }

    /// <summary>Gephi's column that says Directed or Undirected.</summary>
    public int Type { get; }

    /// <summary>Whether the third column holds attributes as networkx writes them: <c>{'weight': 2}</c>.</summary>
    public bool HasDictionaries { get; }

    /// <summary>Whether one column holds both nodes, as in Cytoscape's <c>TP53 (pp) MDM2</c>.</summary>
    public bool HasJoinedEnds { get; private set; }

    /// <summary>Without a header, <see cref="Weight"/> may be a column that no row has.</summary>
    private bool HasWeights => Weight >= 0 && Weight < Width;

    private int First => Header?.Start ?? (_body.Count > 0 ? _body[0].Start : Start);

    private bool IsPicked => (_options.SourceColumn ?? _options.TargetColumn) is not null;

    public static TableSample Sample(SourceText source, ReadOptions options) => TableSample.Take(
        source, options.Separator, isEdgeList: true, options.Header == false ? null : row => NamesColumns(row.Cells, options), options.Comments);

    /// <summary>Tells of numbers that are not named as weights, and so might as well be years or distances.</summary>
    public static void NoteUnusedNumbers(SourceText source, IReadOnlyCollection<string> names)
    {
        if (names.Count > 0)
        {
            var option = Mention.Of("weight-column", names.Count == 1 ? Printable.Of(names.First()) : null);
            source.Notes.Add($"The numbers in {Printable.List(names)} were not used; {option} reads them as weights.");
        }
    }

    /// <summary>The options under which any of the table's rows, below its header, are read with these columns and no guess.</summary>
    public ReadOptions Settle(ReadOptions options) => options with
    {
        Format = GraphFormat.EdgeList,
        Header = Header is not null,
        SourceColumn = HasJoinedEnds ? null : Position(Source),
        TargetColumn = HasJoinedEnds ? null : Position(Target),
        WeightColumn = HasWeights ? Position(Weight) : null,
        LayerColumn = options.IsLayered ? Position(Layer) : null,
        Unweighted = !HasWeights,
        Signed = options.Signed && HasWeights,
    };

    public string NameOf(int column) =>
        Names is not null && column < Names.Length && Names[column].Length > 0 ? Names[column] : $"column {column + 1}";

    private static bool NamesColumns(string[] cells, ReadOptions options)
    {
        string[] asked = [options.SourceColumn ?? "0", options.TargetColumn ?? "0", options.WeightColumn ?? "0", options.LayerColumn ?? "0"];
        asked = Array.FindAll(asked, name => Numbers.Whole(name) < 0);
        var isEdge = cells.Length == 0 || (cells.Length <= 3 && (Numbers.IsNumber(cells[0]) || DecimalMark.IsNumber(cells[^1])));
        return (asked.Length > 0 && Array.TrueForAll(asked, name => ColumnWords.FindNamed(cells, name) >= 0))
            || (!isEdge && ColumnWords.FindEnds(cells) is not null);
    }

    /// <summary>R's write.table puts a name before each row, and nothing above it in the header.</summary>
    private bool HasRowNames(SampleRow header) =>
        _body.Count > 0 && _body.TrueForAll(row => row.Width == header.Width + 1) && _body.Exists(row => row.Count == row.Width)
        && _body.DistinctBy(row => row[0]).Count() == _body.Count
        && ((header.IsQuoted && _body[0].IsQuoted) || (_sample.Separator != ',' && IsCounter(0)));

    private bool IsCounter(int column) =>
        Numbers.Whole(_body[0][column]) is (0 or 1) and var first
            && Enumerable.Range(0, _body.Count).All(row => Numbers.Whole(_body[row][column]) == first + row);

    private bool IsEmpty(int column) => _body.TrueForAll(row => row[column].Length == 0);

    private bool IsText(int column) => !IsEmpty(column) && !_body.Exists(row => DecimalMark.IsNumber(row[column]));

    private int Pick(string column, string option)
    {
        if (Names is not null && ColumnWords.FindNamed(Names, column) is >= 0 and var named)
        {
            return named;
        }

        var width = Names?.Length ?? _body.Select(row => row.Width).DefaultIfEmpty().Max();
        return Numbers.Whole(column) is > 0 and var position && position <= width
            ? (int)position - 1
            : throw _sample.Source.Error(First, $"{option} {Printable.Quote(column)} is not a column. "
                + (Names is null ? $"No header names it; give a position from 1 to {width}." : $"The columns are {Printable.List(Names)}."));
    }

    private int PickCommented(string column, string option)
    {
        // A comment may be the only place that has the name.
        Names ??= Numbers.Whole(column) < 0 && _options.Header != false ? _sample.CommentedColumns() : null;
        return Pick(column, option);
    }

    /// <summary>A window needs no column's name where just one column holds times.</summary>
    private int FindLayer(EdgeListBanner banner)
    {
        if (_options.LayerColumn is { } column)
        {
            return PickCommented(column, Mention.Of("layer-column"));
        }

        int[] times = banner.IsKonect && ColumnCount > 3 ? [3] : [.. Columns.Columns.Where(profile => profile.IsTime).Select(profile => profile.Index)];
        times = times.Length == 0 && Names is not null && ColumnWords.Find(Names, "time", "timestamp", "t", "date", "datetime", "year") is >= 0 and var named ? [named]
            : times;
        if (times is [var only])
        {
            _reasons.Add($"The times are in {Called(only)}.");
            return only;
        }

        var choices = times.Length > 0 ? times
            : [.. Columns.Columns.Where(profile => profile.IsNumeric).OrderBy(profile => !profile.IsRising).Select(profile => profile.Index)];
        throw ColumnCount < 3 || choices.Length == 0
            ? _sample.Source.Error(First, $"{Mention.Of("window")} needs a column of times beside the two of nodes.")
            : _sample.Ask($"it is not clear which column holds the times for {Mention.Of("window")}.",
                choices.Take(4).Select(choice => new Reading($"times from {Called(choice)}", ("layer-column", Position(choice)))));
    }

    private bool IsSetAside(int column) => column == Layer || column == Group;

    /// <summary>The next column but for those of the layers and the groups.</summary>
    private int After(int column) => IsSetAside(column + 1) ? After(column + 1) : column + 1;

    /// <summary>A column as a message names it.</summary>
    private string Called(int column) => Names is not null && column < Names.Length && Names[column].Length > 0 ? Printable.Quote(Names[column]) : NameOf(column);

    /// <summary>A column that counts the rows holds a tree's children, unless the next two look more like edges.</summary>
    private void AskAboutIndex()
    {
        if (IsPicked || Layer >= 0 || HasDictionaries)
        {
            return;
        }

        var usual = new ColumnPair(Columns.Columns[0], Columns.Columns[1]);
        var next = new ColumnPair(Columns.Columns[1], Columns.Columns[2]);
        if (next is { IsSimple: true, Shared: >= 2 } && next.Strength > usual.Strength && !usual.IsForest)
        {
            throw _sample.Ask("the first column counts the rows, so it may be an index.", ReadingOf(next), ReadingOf(usual));
        }
    }

    private void Explain()
    {
        var source = _sample.Source;
        var ends = HasJoinedEnds ? $"the two names in {Called(Source)}" : $"{Printable.Quote(NameOf(Source))} and {Printable.Quote(NameOf(Target))}";
        if (Header is not null && source is FrameHead)
        {
            source.Notes.Add($"Edges join {ends}.");
        }
        else if (Header is not null)
        {
            var title = _sample.Title.Count + _sample.Body.FindAll(row => row.Start < Header.Start).Count;
            var (line, separator) = source.Separator is null ? ("Line", $" (separator: {ReadOptions.NameOf(_sample.Separator)})") : ("Row", "");
            source.Notes.Add($"{line} {source.LineAt(Header.Start)} is the header{(title > 0 ? ", below a title" : "")}; edges join {ends}{separator}.");
        }
        else if (Names is not null && (Source, Target) != (0, 1))
        {
            source.Notes.Add($"A comment names the columns; edges join {ends}.");
        }
        else if (Names is null && Source == 0 && _sample.Width > 2 && _sample.Separator != ' ' && _body.Count > 2 && _options.SourceColumn is null && IsCounter(0))
        {
            AskAboutIndex();
            source.Notes.Add($"The first column counts the rows. If it is an index, use {Mention.Of("source-column", "2")} {Mention.Of("target-column", "3")}.");
        }
        else if (Names is null && _body.Exists(row => row.Filled > (Weight < 0 ? 2 : 3) + (Layer < 0 ? 0 : 1)) && !_options.Unweighted && _reasons.Count == 0)
        {
            source.Notes.Add($"There is no header. Edges join columns {Source + 1} and {Target + 1}, and some columns were not used; "
                + $"{Mention.Of("source-column")}, {Mention.Of("target-column")} and {Mention.Of("weight-column")} pick others.");
        }

        if (Names is not null && !_options.IsLayered && ColumnWords.Find(Names, StateNames.Layer) is >= 0 and var layer
            && !new[] { Source, Target, Weight, Group }.Contains(layer))
        {
            var option = Mention.Of("layer-column", Printable.Of(Names[layer]));
            source.Notes.Add($"The layers in {Printable.Quote(Names[layer])} were merged; {option} keeps them apart.");
        }

        source.Notes.AddRange(_reasons);
    }
}
