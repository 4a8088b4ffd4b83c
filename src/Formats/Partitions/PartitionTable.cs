using ModCsa.Formats.Drafts;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Partitions;

/// <summary>Reads a partition from a table: a node and its community, or an edge and its community, or the community alone.</summary>
/// <param name="nodes">The graph's names, if there is a graph.</param>
internal sealed class PartitionTable(SourceText source, StoredPartition partition, KnownNames? nodes, ReadOptions options)
{
    /// <summary>Whether the table turned out to be Infomap's .clu: ids, modules and flows, under a comment at most.</summary>
    public bool IsInfomap { get; private set; }

    public void Read()
    {
        var sample = TableSample.Take(source, source.Separator, isEdgeList: false, row => NamesColumns(row.Cells));
        if (Numbers.Whole(options.CommunityColumn ?? "") < 0 && CommunityLines.Fits(sample, nodes))
        {
            CommunityLines.Read(sample, partition);
            return;
        }

        var header = source.ColumnTypes is not null ? sample.Header ?? sample.Body[0] : sample.Header ?? (IsUnknownHeader(sample) ? sample.Body[0] : null);
        var body = sample.Body.FindAll(row => row != header);
        var names = header is null ? (sample.CommentedHeader() is { } commented && NamesColumns(commented) ? commented : null)
            : sample.Width == header.Width + 1 && body.TrueForAll(row => row.Count == sample.Width) ? ["", .. header.Cells]
            : NodeKey.ColumnNames(header, body);
        var width = Math.Max(names?.Length ?? sample.Width, header?.Width ?? 0);
        var shown = names ?? [.. Enumerable.Range(1, width).Select(Labelling.Text)];
        var levels = new LevelColumns(names ?? [], options, partition);
        var (node, target, community) = Columns(CommunityColumn.FindAsked(shown, options) < 0 ? names : shown, width, body, levels) ?? throw source.Error(
            header?.Start ?? body.FirstOrDefault()?.Start ?? source.Start,
            (options.CommunityColumn is null ? $"it is not clear which of the {width} columns hold the node and its community. " : "")
                + CommunityColumn.Advice(shown, options));
        var (part, partColumn) = PartOf(names, node, community);
        IsInfomap = header is null && (node, target, community) == (0, -1, 1)
            && (names is null ? width == 3 : names is ["node_id", ..] or [_, _, "flow", ..]);
        var isGuarded = sample.IsOwnCsv;
        var text = names is not null && ColumnWords.Normal(names[community]) == Labelling.Attribute
            ? ColumnWords.Find(names, ColumnWords.Normal(Labelling.TextAttribute))
            : -1;
        partition.Handover.IsReplaceable = shown.Index().All(column =>
            column.Index == node || column.Index == community || column.Index == part || Handover.IsOwnColumn(column.Item));
        var rows = sample.RowsFrom(header?.End ?? source.Start);
        while (rows.Next())
        {
            if (rows.IsMarked && !sample.IsData(rows.Width))
            {
                continue;
            }

            if (rows.Count > width || rows.Width <= Math.Max(community, Math.Max(node, target)))
            {
                throw source.Error(
                    $"this row has {Printable.Count(rows.Width, "cell")} (separator: {ReadOptions.NameOf(sample.Separator)}), where the table has {width}.");
            }

            var label = Label(partition, community);
            Add(partition, label);
            if (text >= 0 && text < rows.Count)
            {
                partition.Handover.AddLabel(label, Name(text));
            }

            if (levels.Columns.Length > 0 && target < 0)
            {
                levels.Add(label, Label, Add);
            }
        }

        string Label(StoredPartition level, int column) => level.Labels.Cell(rows.Text(column), rows.IsQuoted(column));

        string Name(int column) => isGuarded ? Cells.Unguard(rows.Text(column)) : rows.Text(column);

        void Add(StoredPartition level, string label)
        {
            if (node < 0)
            {
                level.AddPosition(label);
            }
            else if (target < 0 && part >= 0)
            {
                level.AddState(partColumn, Name(part), Name(node), label);
            }
            else if (target < 0)
            {
                level.AddNode(Name(node), label);
            }
            else
            {
                level.AddEdge(Name(node), Name(target), label);
            }
        }
    }

    /// <summary>The column of the side or layer, or -1, and which of the two it is.</summary>
    private (int Column, string Kind) PartOf(string[]? names, int node, int community)
    {
        string[] others = [.. (names ?? []).Select((name, column) => column == node || column == community ? "" : name)];
        var layer = ColumnWords.Find(others, StateNames.Layer, "layerid", ColumnWords.Normal(options.LayerColumn ?? StateNames.Layer));
        var side = ColumnWords.Find(others, StateNames.Side);
        return side >= 0 && (layer < 0 || partition.Expects == StateNames.Side) ? (side, StateNames.Side) : (layer, StateNames.Layer);
    }

    private bool IsKnown(string name) => nodes?.Contains(name) == true;

    private bool NamesColumns(string[] cells) => !Array.Exists(cells, Numbers.IsNumber) && cells.Length > 1
        && (ColumnWords.FindCommunity(cells) > 0 || ColumnWords.Find(cells, NodeKey.Words) == 0
            || (ColumnWords.FindCommunity(cells) == 0 && ColumnWords.Find(cells, NodeKey.Words) > 0)
            || (cells is ["", _, _, ..] && cells.Any(CommunityColumn.IsLikely))
            || (partition.WantsLevels && cells.Any(cell => LevelColumns.NumberOf(cell) == 1) && cells.Any(cell => LevelColumns.NumberOf(cell) == 2))
            || (options.CommunityColumn is { } asked && ColumnWords.FindNamed(cells, asked) >= 0));

    /// <summary>A first row without a corner, or with text above numbers and no node of the graph in it.</summary>
    private bool IsUnknownHeader(TableSample sample)
    {
        if (sample.Body is not [var first, _, ..])
        {
            return false;
        }

        var (below, last) = (sample.Body[1..], sample.Width - 1);
        var lacksCorner = first[0].Length == 0 || (first.Width == last && first.IsQuoted);
        var headsNumbers = IsAboveNumbers(last) || (last == 1 && IsAboveNumbers(0) && !Numbers.IsNumber(first[1]));
        if (lacksCorner || (headsNumbers && !IsKnown(first[0])))
        {
            return true;
        }

        // Above words, a header has no node and no number, and nothing in it recurs.
        var standsApart = last > 0 && !first.Cells.Any(cell => IsKnown(cell) || Numbers.IsNumber(cell))
            && !below.Exists(row => row.Cells.Intersect(first.Cells).Any());
        var isHeader = standsApart && (nodes is null ? last > 2 || (last > 1 && IsAboveNumbers(1)) : below.Exists(row => row.Cells.Any(IsKnown)));
        if (isHeader)
        {
            source.Notes.Add($"The first row, {Printable.List(first.Cells)}, was read as a header.");
        }
        else if (standsApart && nodes is null && below.CountBy(row => row[last]).All(label => label.Value > 1))
        {
            throw source.Error(first.Start, $"the first row, {Printable.List(first.Cells)}, may be a header, or a node in a community of its own. "
                + $"Give the graph with {Mention.Of("graph")}, or head the columns 'node' and 'community'.");
        }

        return isHeader;

        bool IsAboveNumbers(int column) => !Numbers.IsNumber(first[column]) && below.TrueForAll(row => Numbers.IsNumber(row[column]));
    }

    /// <summary>The columns of the node (or source), the target and the community, with -1 for those that a table does not have.</summary>
    private (int Node, int Target, int Community)? Columns(string[]? names, int width, List<SampleRow> body, LevelColumns levels)
    {
        if (names is null)
        {
            return width switch
            {
                <= 1 => (-1, -1, 0),
                2 => (0, -1, 1),

                // Infomap's third column is a node's flow.
                3 => body.TrueForAll(row => Numbers.Whole(row[1]) >= 0 && Numbers.IsNumber(row[2])) && body.Exists(row => Numbers.Whole(row[2]) < 0)
                    ? (0, -1, 1)
                    : (0, 1, 2),
                _ => null,
            };
        }

        var first = names.Length > 2 && names[0].Length == 0 ? 1 : 0;
        var community = levels.Top(options) is >= 0 and var top ? top
            : CommunityColumn.Find(names, column => body.Select(row => row[column]), options, partition, source) is >= 0 and var named ? named
            : names.Length - first <= 2 ? names.Length - 1
            : -1;
        if (community < 0)
        {
            return null;
        }

        if (ColumnWords.FindEnds(names) is [var from, var to])
        {
            return (from, to, community);
        }

        // A table of levels alone goes by position.
        var hasNodes = Enumerable.Range(0, names.Length).Any(column => column != community && !levels.Columns.Contains(column));
        return (hasNodes ? NodeKey.Find(names, body, IsKnown, except: community) : -1, -1, community);
    }
}
