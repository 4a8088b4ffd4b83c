using ModCsa.Formats.Columns;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.EdgeLists;
using ModCsa.Formats.InMemory;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Grouping;

/// <summary>
/// A table of edges that holds many graphs, told apart by one column. What the other columns mean is judged once, from the
/// whole table, so that a group of three rows is read as the largest is. Each group is then read as a table of its own.
/// </summary>
/// <param name="Column">What the group column is called.</param>
/// <param name="Position">Its place among the columns, from 0.</param>
/// <param name="Groups">In the natural order of their names, whatever the order of the rows.</param>
internal sealed record GroupedTable(string Column, int Position, IReadOnlyList<TableGroup> Groups)
{
    /// <summary>Splits a file, which stays in memory until the groups are let go.</summary>
    /// <param name="column">By name, or by position from 1.</param>
    /// <param name="nodes">Gives a table of nodes to join to a group, or null.</param>
    /// <exception cref="InputException">It is no table of edges, lacks the column, or can be read in several ways.</exception>
    public static GroupedTable Of(SourceText source, string column, ReadOptions options, Func<SourceText?> nodes, ReadLimits? limits = null)
    {
        options = GraphReader.AsDeclaredBy(source, options);
        var format = options.Format ?? FormatDetection.BySignature(source, options) ?? FormatDetection.ByName(source) ?? GraphFormat.EdgeList;
        if (format != GraphFormat.EdgeList)
        {
            throw new InputException(
                $"{Printable.Of(source.Name)}: {Mention.Of("group-column")} is for a table of edges, and this is {ReadOptions.NameOf(format)}.");
        }

        var (sample, layout) = Judge(source, column, options);
        var settled = layout.Settle(options) with
        {
            Separator = sample.Separator,
            Comments = false,
            DecimalComma = layout.Weight < 0 ? null : DecimalMark.Of(sample, layout.Start, layout.Weight, layout.Weight, options).IsComma,
        };

        // A group's text is read in one piece, since only that piece knows the lines of the whole.
        var whole = (limits ?? ReadLimits.Default) with { BlockBytes = int.MaxValue / 2 };
        return Of(source, layout, RowsOf(sample, layout, options), rows => GraphReader.Read(new GroupText(source, layout.Header, rows), settled, whole, nodes()));
    }

    /// <summary>Splits a data frame, whose columns must stay as they are until each group has been read.</summary>
    /// <param name="withEdgeOrder">As for <see cref="MemoryGraph.Read"/>.</param>
    public static GroupedTable Of(DataFrameGraph frame, string column, ReadOptions options, Func<SourceText?> nodes, bool withEdgeOrder)
    {
        var (head, opened) = frame.Head(WithGroupsAsLayers(options, column));
        var (_, layout) = Judge(head, column, options with { Separator = opened.Separator, Header = opened.Header });
        var settled = layout.Settle(options);
        var values = frame.Table.Columns[layout.Group];
        var rows = Enumerable.Range(0, frame.Table.RowCount).Select(row => (values.IsMissing(row) ? "" : values.Text(row), row));
        return Of(head, layout, rows, group => (frame with { Table = frame.Table.Take([.. group]) }).Read(settled, nodes(), withEdgeOrder));
    }

    /// <summary>The rules for a table's columns pass over that of the layers, which is what a group column needs too.</summary>
    private static ReadOptions WithGroupsAsLayers(ReadOptions options, string column) =>
        options.IsLayered ? options : options with { LayerColumn = column };

    private static (TableSample Sample, EdgeLayout Layout) Judge(SourceText source, string column, ReadOptions options)
    {
        GraphReader.RefuseContradictions(options);
        var sample = EdgeLayout.Sample(source, WithGroupsAsLayers(options, column));
        var banner = new EdgeListBanner(sample);
        return banner.IsKonect
            ? throw source.Error(source.Start, $"this comment declares one KONECT network, so it has no {Mention.Of("group-column")}.")
            : (sample, new EdgeLayout(sample, options, banner, column));
    }

    private static GroupedTable Of<TRow>(SourceText source, EdgeLayout layout, IEnumerable<(string Group, TRow Row)> rows, Func<List<TRow>, LoadedGraph> read)
    {
        Dictionary<string, List<TRow>> rowsOf = [];
        List<TableGroup> groups = [];
        foreach (var (place, (name, row)) in rows.Index())
        {
            if (!rowsOf.TryGetValue(Lookalikes.AsSeen(name), out var own))
            {
                own = rowsOf[Lookalikes.AsSeen(name)] = [];
                groups.Add(new TableGroup(name, place, () => WithNotes(read(own), name)));
            }

            own.Add(row);
        }

        if (groups.Count == 0)
        {
            throw source.ErrorAtEnd("the table has no rows, and so no groups.");
        }

        // A name table holds no empty name.
        var order = NaturalOrder.Ranks(NaturalOrder.Places(groups.ConvertAll(group => $" {group.Name}")));
        if (Lookalikes.Find(Array.ConvertAll(order, index => groups[index].Name), "graphs") is { } lookalike)
        {
            source.Notes.Add($"warning: {lookalike}");
        }

        return new GroupedTable(layout.NameOf(layout.Group), layout.Group, Array.ConvertAll(order, index => groups[index]));

        LoadedGraph WithNotes(LoadedGraph loaded, string name)
        {
            string[] unnamed = name.Length > 0 ? [] : [$"warning: {Printable.Quote(layout.NameOf(layout.Group))} is empty in "
                + $"{Printable.Count(rowsOf[name].Count, "row")}, which made a graph without a name."];
            return loaded with { Summary = loaded.Summary with { Notes = [.. source.Notes.Union(loaded.Summary.Notes), .. unnamed] } };
        }
    }

    private static IEnumerable<(string Group, GroupText.Row Row)> RowsOf(TableSample sample, EdgeLayout layout, ReadOptions options)
    {
        var source = sample.Source;
        var (line, counted, comments) = (source.FirstLine, source.Start, 0);
        for (var rows = sample.RowsFrom(layout.Start); rows.Next();)
        {
            if (rows.IsMarked && !sample.IsData(rows.Width))
            {
                comments += rows.Width == sample.Width ? 1 : 0;
                continue;
            }

            // A group's reader gets its columns by position, and so would trust such a row. Not even its group is certain.
            if (layout.Header is null && options.TargetColumn is null && rows.Count > layout.Width)
            {
                throw source.Error(rows.RowStart, $"this row has {rows.Count} cells, where others have {sample.Width}. "
                    + $"Quote any name that holds the separator, or use {Mention.Of("separator")}.");
            }

            for (; source.EndOfLine(counted) < rows.RowStart; line++)
            {
                counted = source.AfterBreak(source.EndOfLine(counted));
            }

            // Files that were joined end to end have their header more than once.
            var name = rows.Text(layout.Group);
            if (layout.Header is not { } header || name != header[layout.Group] || !header.Cells.SequenceEqual(new SampleRow(rows, source).Cells))
            {
                yield return (name, new GroupText.Row(rows.RowStart, rows.RowEnd, line));
            }
        }

        if (comments > 0)
        {
            source.Notes.Add(
                $"{Printable.Count(comments, "line")} starting with # or % taken for comments. {Mention.Of("comments", "no")} reads them as edges.");
        }
    }
}
