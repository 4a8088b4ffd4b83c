using ModCsa.Formats.Attributes;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Drafts;

/// <summary>Joins a table with a row for each node to a graph: its other columns become attributes, and nodes that the graph lacks isolated ones.</summary>
internal static class NodeTable
{
    public static void Join(SourceText source, GraphDraft draft, NameTable names, DraftColumns attributes)
    {
        var (byName, byId) = (IndexOf(names), IndexOf(draft.Ids));
        var spellings = new KnownNames(byName.Keys.Concat(byId.Keys));
        var sample = TableSample.Take(source, source.Separator, isEdgeList: false, row => !row.Cells.Any(IsKnown) && NodeKey.IsNamed(row.Cells));
        if (sample.Separator == ' ' && sample.Header is null && sample.Body.Exists(row => row.Count > 1 && IsKnown(string.Join(' ', row.Cells))))
        {
            sample = TableSample.Take(source, '\t', isEdgeList: false, null);
        }

        var header = sample.Header ?? (source.ColumnTypes is not null || HasHeader(sample, IsKnown) ? sample.Body[0] : null);
        var body = sample.Body.FindAll(row => row != header);
        var columns = header is not null ? NodeKey.ColumnNames(header, body)
            : sample.CommentedHeader() is { } commented && NodeKey.IsNamed(commented) ? commented
            : [.. Enumerable.Range(1, sample.Width).Select(column => $"column{column}")];
        var key = NodeKey.Find(columns, body, IsKnown, except: -1);
        var index = body.Count(row => byId.ContainsKey(row[key])) > body.Count(row => byName.ContainsKey(row[key])) ? byId : byName;
        var sides = draft.Options.Bipartite && draft.Sides.AreSeparate ? ColumnWords.Find(columns, StateNames.Side) : -1;
        var (listed, before) = (new HashSet<int>(), names.Count);
        var isGuarded = sample.IsOwnCsv;
        for (var rows = sample.RowsFrom(header?.End ?? source.Start); rows.Next();)
        {
            if (rows.IsMarked && !sample.IsData(rows.Width))
            {
                continue;
            }

            if (rows.Count > columns.Length || (rows.Width < columns.Length && rows.IsUnfinished) || rows[key].Length is 0 or > ReadLimits.MaxNameBytes)
            {
                throw source.Error($"expected a node's name in column {key + 1} of {columns.Length} (separator: {ReadOptions.NameOf(sample.Separator)}), "
                    + $"but this row has {Printable.Count(rows.Count, "cell")} and {Printable.Quote(rows[key])} there.");
            }

            var name = spellings.Spell(isGuarded ? Cells.Unguard(rows.Text(key)) : rows.Text(key));
            var node = index.TryGetValue(name, out var known) ? known : names.Intern(System.Text.Encoding.UTF8.GetBytes(name));
            draft.ExpectNodes(names.Count);
            var item = sides < 0 ? node : OnSide(node, rows.Text(sides));
            if (!listed.Add(item))
            {
                throw source.Error($"the node {Printable.Quote(name)} has a second row. A node table has each node once.");
            }

            attributes.Add(item, replaces: true, values: Enumerable.Range(0, rows.Count).Where(column => column != key && column != sides && !rows[column].IsEmpty)
                .Select(column => new AttributeValue(columns[column], rows.Text(column), source.ColumnTypes?.ElementAtOrDefault(column))));
        }

        string[] added = [.. Enumerable.Range(before, names.Count - before).Select(names.Text)];
        var found = listed.Select(item => item < 0 ? ~item / 2 : item).Distinct().Count() - added.Length;
        if (found == 0 && columns.Length > 1)
        {
            throw new InputException($"{Printable.Of(source.Name)}: the column {Printable.Quote(columns[key])} has none of the graph's nodes, "
                + $"which are named like {Printable.Quote(names[0])}. Head the column that has them 'node'.");
        }

        string[] kept = [.. columns.Where((name, column) => column != key && column != sides && name.Length > 0)];
        draft.Source.Notes.AddRange(source.Notes.Select(note => $"{Printable.Of(source.Name)}: {note}"));
        draft.Source.Notes.Add($"{Printable.Of(source.Name)} lists {Printable.Count(listed.Count, "node")} in column {key + 1}"
            + (kept.Length == 0 ? "." : $", with {Printable.List(kept)}.")
            + (added.Length == 0 ? "" : $" Added without edges: {Printable.List(added)}.")
            + (found == before ? "" : $" It has no row for {Printable.Number(before - found)} of the graph's nodes."));

        bool IsKnown(string name) => spellings.Contains(name);

        int OnSide(int node, string text)
        {
            var side = Array.IndexOf(GraphParts.Sides, text.ToLowerInvariant());
            draft.Sides.Declare(node, side >= 0 ? side : throw source.Error($"a side is left or right, not {Printable.Quote(text)}."));
            return DraftAttributes.ItemOf(node, side);
        }
    }

    private static Dictionary<string, int> IndexOf(NameTable names) => Enumerable.Range(0, names.Count).ToDictionary(names.Text, StringComparer.Ordinal);

    /// <summary>A first row heads the table if it lacks a corner, or has no node, no number and nothing that recurs below it.</summary>
    private static bool HasHeader(TableSample sample, Func<string, bool> isKnown) => sample.Body is [var first, ..]
        && (sample.Width == 1 ? !isKnown(first[0]) && NodeKey.IsNamed(first.Cells)
            : first[0].Length == 0 || !first.Cells.Where((cell, column) =>
                isKnown(cell) || Numbers.IsNumber(cell) || (cell.Length > 0 && sample.Body.Skip(1).Any(row => row[column] == cell))).Any());
}
