using ModCsa.Formats.Columns;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.EdgeLists;
using ModCsa.Formats.Readers;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.InMemory;

/// <summary>
/// A data frame of edges, or one that holds a matrix. It is read as the same table in a file would be, but a data frame
/// knows two things that a file must leave to a guess: which row is its header, and what labels its rows.
/// </summary>
internal sealed record DataFrameGraph(ColumnTable Table) : MemoryGraph
{
    // With no more columns than this, a table without any labels could as well hold edges.
    private const int WidestEdgeList = 3;

    private bool HoldsOnlyNumbers => Table.Columns.All(column => column.IsNumeric);

    /// <summary>The first rows as text, and the options with what the frame itself settles.</summary>
    public (SourceText Source, ReadOptions Options) Head(ReadOptions options) => Open(options);

    protected override (SourceText Source, ReadOptions Options) Open(ReadOptions options)
    {
        RefuseOthers(options, "a data frame", [.. ReadOptions.Definitions.Select(option => option.Name).Except(["separator", "encoding", "sheet", "member"])]);
        options = options with { Separator = '\t' };
        if (Table.Columns.Count < 2 && !IsMatrix(options))
        {
            throw new InputException($"A table of edges needs a column for each end, and this one has {Printable.Count(Table.Columns.Count, "column")}"
                + (Table.Names is [[_, ..] only] ? $": {Printable.Quote(only)}. If it came from a file, that has another separator." : "."));
        }

        if (IsNamedByNumberedColumns(options))
        {
            var labelled = Table with { RowLabels = new TextColumn(Table.Names) };
            return (labelled.WithRowLabels().Head(), options with { Format = GraphFormat.Matrix, Header = true });
        }

        if (IsMatrix(options))
        {
            return (Table.WithRowLabels().Head(), options with { Format = GraphFormat.Matrix, Header = true });
        }

        var head = Table.Head();
        if (options.Header is null && HeaderMayBeEdge())
        {
            throw EdgeLayout.Sample(head, options with { Header = false }).Ask(
                "the columns' names look like an edge, as when a file without a header is read as if it had one.",
                new Reading("an edge", ("header", "no")),
                new Reading("a header", ("header", "yes")));
        }

        return (head, options with { Header = options.Header ?? Table.HasHeader });
    }

    protected override LoadedGraph Fill(GraphDraft draft) => GraphReader.Read(draft);

    private static bool PicksColumns(ReadOptions options) =>
        (options.SourceColumn ?? options.TargetColumn ?? options.WeightColumn) is not null || options.IsLayered;

    /// <summary>In a file, a header of numbers could be one more row. Here it is known to name the nodes of a square matrix.</summary>
    private bool IsNamedByNumberedColumns(ReadOptions options)
    {
        var isSquare = Table is { RowLabels: null, IndexColumns: 0, HasHeader: true } && Table.RowCount == Table.Columns.Count;
        var isWanted = options.Format == GraphFormat.Matrix || (options.Format is null && Table.RowCount > WidestEdgeList && !PicksColumns(options));
        if (!isSquare || !isWanted || options.Bipartite || !HoldsOnlyNumbers || !Table.Names.All(Numbers.IsNumber))
        {
            return false;
        }

        // Columns that bear the rows' own numbers are matched to them by name.
        return !Table.Names.ToHashSet().SetEquals(Enumerable.Range(0, Table.RowCount).Select(row => Labelling.Text(row)));
    }

    /// <summary>Whether it would be an incidence matrix in a file, with no column of labels. There its rows would be numbered from 1.</summary>
    private bool IsIncidenceWithoutLabels(ReadOptions options)
    {
        var withHeader = options with { Header = true };
        var sample = EdgeLayout.Sample(Table.Head(), withHeader);
        return IncidenceLayout.Fits(sample, withHeader) && IncidenceLayout.Of(sample, withHeader) is { LabelColumn: < 0 };
    }

    /// <summary>Whether its labels show it to be a matrix. One that they do not may still be found to be one, as in a file.</summary>
    private bool IsMatrix(ReadOptions options)
    {
        var hasRowLabels = Table.RowLabels is not null || Table.IndexColumns == 1;
        if (options.Format is not null)
        {
            return options.Format == GraphFormat.Matrix && (hasRowLabels || !Table.HasHeader || (options.Bipartite && HoldsOnlyNumbers));
        }

        if (PicksColumns(options) || Table.IndexColumns > 1 || Table.RowCount == 0 || ColumnWords.FindEnds(Table.Names[Table.IndexColumns..]) is not null)
        {
            return false;
        }

        var labelled = Table.WithRowLabels();
        var (labels, entries) = (labelled.Columns[0], labelled.Columns.Skip(1).ToList());
        if (options.Bipartite)
        {
            var namesItsRows = Table.IndexColumns == 1 || !labels.IsNumeric;
            return entries.TrueForAll(column => column.IsNumeric)
                && (namesItsRows || (Table.HasHeader ? IsIncidenceWithoutLabels(options) : entries.Count > WidestEdgeList));
        }

        // A pivot may lack some rows or columns, and a spreadsheet may add totals or remarks.
        var namesItsNodes = hasRowLabels && (Table.HasHeader || !labels.IsNumeric);
        var larger = Math.Max(Table.RowCount, entries.Count);
        if (larger > 2 * Math.Min(Table.RowCount, entries.Count))
        {
            return false;
        }

        var numeric = entries.Where(column => column.IsNumeric).Select(column => column.Name!).ToHashSet();
        var shared = Enumerable.Range(0, Table.RowCount).Count(row => !labels.IsMissing(row) && numeric.Contains(labels.Text(row)));
        if (shared == larger && !Table.HasHeader && shared is > 1 and <= WidestEdgeList)
        {
            throw EdgeLayout.Sample(Table.Head(), options with { Header = false }).Ask(
                "this square table of numbers may be an adjacency matrix or an edge list.",
                new Reading("an adjacency matrix", ("format", "matrix")),
                new Reading("an edge list", ("format", "edgelist")));
        }

        return namesItsNodes ? 2 * shared > larger : shared == larger;
    }

    /// <summary>Whether each column's name could be one of its values, and two are numbers or one is a node.</summary>
    private bool HeaderMayBeEdge()
    {
        if (!Table.HeaderIsText || Table.IndexColumns > 0 || ColumnWords.FindEnds(Table.Names) is not null || Table.Names is ["u", "v", ..] or ["i", "j", ..])
        {
            return false;
        }

        var numeric = Table.Columns.Where(column => column.IsNumeric).ToList();
        var texts = Table.Columns.OfType<TextColumn>().ToList();
        var isSquare = numeric.Count == Table.RowCount && texts.Count == 0 && numeric.Count > WidestEdgeList;
        var namesANode = texts.Take(2).Any(column => texts.Take(2).Any(other => other.Levels.Contains(column.Name)));
        return !isSquare && numeric.TrueForAll(column => Numbers.IsNumber(column.Name!)) && (numeric.Count > 0 || namesANode);
    }
}
