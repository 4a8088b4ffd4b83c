using ModCsa.Formats;
using ModCsa.Formats.Columns;
using ModCsa.Formats.InMemory;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Readers;
using ModCsa.Formats.Text;

namespace ModCsa.Native.Calls;

/// <summary>Turns a request's graphs, tables and partitions into the types of Formats, without copying their arrays or judging them.</summary>
internal static class Inputs
{
    public static MemoryGraph ToGraph(this Arguments source)
    {
        var name = source.Optional("name")?.Text ?? "graph";
        if (source.Optional("table") is { } table)
        {
            return new DataFrameGraph(table.ToTable(source.Optional("name") is null ? "the table" : $"the table {Printable.Quote(name)}")) { Name = name };
        }

        if (source.Optional("matrix") is { } matrix)
        {
            return ToMatrix(matrix) with { Name = name };
        }

        if (source.Optional("edges") is { } edges)
        {
            return ToEdges(edges) with { Name = name };
        }

        return new LayerStack([.. source["layers"].Items.Select(ToGraph)], source.IsOn("keepsOrder"));
    }

    public static StoredPartition ToPartition(this Arguments source, Graph? graph, ReadOptions options, bool withLevels = false)
    {
        if (source.Optional("path") is { } path)
        {
            return PartitionReader.Load(path.Text, graph, options, withLevels);
        }

        var name = source.Optional("name")?.Text ?? "the partition";
        return source.Optional("labels") is { } labels
            ? StoredPartition.Of(name, labels.Ints.Span)
            : PartitionReader.Load(source["table"].ToTable(name), graph, options, withLevels);
    }

    /// <summary>A partition whose communities' own numbers and labels matter, with its tree and what its result hands on.</summary>
    public static StoredPartition ToNamedPartition(this Arguments source, Graph? graph, ReadOptions options, bool withLevels)
    {
        var partition = source.ToPartition(graph, options, withLevels);
        if (source.Optional("paths") is not null)
        {
            var paths = source.List("paths", path => path.Items.Select(step => step.Text).ToArray());
            partition.Decode(code => paths.ElementAtOrDefault(NumberedPartition.WholeOf(code)) is [var top, ..] path
                ? withLevels ? path : [top]
                : throw source.Fault("has a code without a path"));
        }

        partition.Handover.CountsFromOne |= source.IsOn("countsFromOne");
        partition.Handover.Read(source.Json, partition.Error);
        return partition;
    }

    public static SourceText ToNodeTable(this Arguments source, ReadOptions options) => source.Optional("path") is { } path
        ? GraphReader.LoadNodeTable(path.Text, options)
        : source["table"].ToTable("the table of nodes").Whole();

    public static int FirstNumber(this Arguments owner) => owner.IsOn("countsFromOne") ? 1 : 0;

    private static ColumnTable ToTable(this Arguments table, string name)
    {
        var columns = table.List("columns", ToColumn);
        var labels = table.Optional("rowLabels") is { } given ? ToColumn(given) : null;
        var indexColumns = table.Optional("indexColumns")?.Whole ?? 0;
        RequireLength(table, labels is null ? columns : [.. columns, labels], labels?.Count ?? columns.FirstOrDefault()?.Count ?? 0);
        var frame = new ColumnTable(name, columns)
        {
            RowLabels = labels,
            IndexColumns = indexColumns >= 0 && indexColumns <= columns.Count ? (int)indexColumns : throw table.Fault("has too few columns"),
            HeaderIsText = table.IsOn("headerIsText"),
        };
        return table.IsOn("countsFromOne") ? frame.CountedFromOne() : frame;
    }

    public static TypedColumn ToColumn(this Arguments column)
    {
        var name = column.Optional("name")?.Text;
        if (column.Optional("texts")?.PackedTexts is not { } levels)
        {
            return column.Optional("ticksPerSecond") is { Whole: > 0 } unit
                ? new TimeColumn(column["values"].Numbers, unit.Whole, column.IsOn("isDate")) { Name = name }
                : column["values"].Numbers with { Name = name };
        }

        var codes = column.Optional("codes")?.Ints;
        return codes?.Span.ContainsAnyInRange(levels.Length, int.MaxValue) == true
            ? throw column.Fault("has a code without a text")
            : new TextColumn(levels, codes) { Name = name, IsOrdered = column.IsOn("isOrdered") };
    }

    private static MatrixGraph ToMatrix(Arguments matrix)
    {
        var graph = new MatrixGraph(matrix["rows"].Whole, matrix["columns"].Whole, entries => Add(entries, matrix)) { FirstNumber = matrix.FirstNumber() };
        if (matrix.Optional("rowNames")?.ToColumn() is not { } rows)
        {
            return graph;
        }

        var columns = matrix.Optional("columnNames")?.ToColumn() ?? rows;
        return rows.Count == graph.Rows && columns.Count == graph.Columns
            ? graph with { Names = (rows, columns) }
            : throw matrix.Fault("has not one name for each row and each column");
    }

    private static EdgeArrayGraph ToEdges(Arguments edges)
    {
        var nodes = edges["nodes"].Whole is >= 0 and <= int.MaxValue and var count ? (int)count : throw edges.Fault("has no count of nodes");
        var graph = new EdgeArrayGraph(nodes, edges["sources"].Ints, edges["targets"].Ints)
        {
            Names = edges.Optional("names") is { } names ? ToColumn(names) : null,
            FirstNumber = edges.FirstNumber(),
            IsGraph = edges.IsOn("isGraph"),
            IsDirected = edges.IsOn("directed"),
            EdgeAttributes = edges.List("attributes", ToColumn),
            NodeAttributes = edges.List("nodeAttributes", ToColumn),
        };
        RequireLength(edges, [edges["targets"].Numbers, .. graph.EdgeAttributes], graph.Sources.Length);
        RequireLength(edges, graph.Names is null ? graph.NodeAttributes : [graph.Names, .. graph.NodeAttributes], nodes);
        return graph;
    }

    private static void Add(ArrayMatrix entries, Arguments matrix)
    {
        var values = matrix["values"].Numbers;
        entries.IsBoolean = values is TruthColumn;
        switch (matrix["layout"].Text)
        {
            case "dense":
                entries.AddDense(values);
                break;
            case "coo":
                entries.AddCoordinates(matrix["rowIndices"].Numbers, matrix["columnIndices"].Numbers, values);
                break;
            case ("csr" or "csc") and var layout:
                entries.AddCompressed(matrix["starts"].Numbers, matrix["indices"].Numbers, values, isByColumn: layout == "csc");
                break;
            default:
                throw matrix.Fault("has a layout other than dense, coo, csr and csc");
        }
    }

    private static void RequireLength(Arguments owner, IEnumerable<TypedColumn> columns, int length)
    {
        if (columns.Any(column => column.Count != length))
        {
            throw owner.Fault("has arrays that differ in length");
        }
    }
}
