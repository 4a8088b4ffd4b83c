namespace ModCsa.Formats;

/// <summary>
/// Reads an adjacency matrix, labelled as R and pandas write it or bare as NumPy does.
/// <see cref="MatrixRules"/> makes edges of its entries.
/// </summary>
internal static class MatrixReader
{
    private static string IncidenceAdvice => $" If its rows and columns are different things, use {Mention.Of("bipartite")}.";

    /// <summary>Whether the table is a labelled matrix. A bare one could as well be an edge list, so it must be asked for.</summary>
    public static bool Fits(TableSample sample, ReadOptions options)
    {
        if (FindLayout(sample, options) is not null || (options.Bipartite && IncidenceLayout.Fits(sample, options)))
        {
            return true;
        }

        if (MatrixLayout.IsSquare(sample, sample.Body) && sample.LeadingComments().Count == 0)
        {
            throw Question.Ask(sample, "this square table of numbers may be an adjacency matrix or an edge list.",
                new Reading("an adjacency matrix", ("format", "matrix")), new Reading("an edge list", ("format", "edgelist")));
        }

        return false;
    }

    public static void Read(GraphDraft draft, TableSample sample)
    {
        var source = draft.Source;
        if (draft.Options.Bipartite
            && !(MatrixLayout.Find(sample, isCertain: false) is { IsMismatched: false, LabelColumn: >= 0, Header: { } top } && !Numbers.IsNumber(top.Cells[^1])))
        {
            ReadIncidence(draft, sample, IncidenceLayout.Of(sample, draft.Options));
            return;
        }

        var isBare = draft.Options.Header == false || (draft.Options.Header is null && sample.Body.Count > 0
            && sample.Body[0].Width == sample.Width && Array.TrueForAll(sample.Body[0].Cells, MatrixLayout.IsNumber));
        var layout = isBare ? MatrixLayout.FindPositional(sample, draft.Options) : FindLayout(sample, draft.Options) ?? MatrixLayout.Find(sample, isCertain: true)
            ?? throw source.Error(source.Start, "expected a row that labels the matrix's columns, and rows of one width below it.");
        var labels = ColumnLabels(draft, sample, layout);
        var start = layout?.Header?.End ?? source.Start;
        var mark = DecimalMark.Of(sample, start, labels.FirstOrDefault().Column, labels.LastOrDefault().Column, draft.Options);
        List<(int Row, int Column, double Weight)> entries = [];
        var blanks = new Blanks();
        for (var rows = sample.RowsFrom(start); rows.Next();)
        {
            if (!rows.IsMarked || sample.IsData(rows.Width))
            {
                ReadRow(rows, draft.Ids.Count);
            }
        }

        if (draft.Ids.Count < labels.Count)
        {
            throw source.ErrorAtEnd(
                $"the matrix has {labels.Count} columns, but ends after {Printable.Count(draft.Ids.Count, "row")}. It must be square.{IncidenceAdvice}");
        }

        draft.DeclaresOrder = true;
        source.Position = layout?.Header?.Start ?? start;
        if (layout is { IsPositional: true })
        {
            var labelled = layout is { LabelColumn: >= 0, IsNamedByColumns: false } ? "rows" : "header";
            source.Notes.Add($"The columns were taken in the order of the rows, and the nodes are named by the {labelled}.");
        }
        else
        {
            var nodes = NodesOfColumns(draft, labels.ConvertAll(label => label.Name));
            entries = entries.ConvertAll(entry => (entry.Row, nodes[entry.Column], entry.Weight));
        }

        foreach (var (position, text, isAbove) in blanks.Markers)
        {
            if (entries.Exists(entry => isAbove ? entry.Row < entry.Column : entry.Row > entry.Column))
            {
                throw source.Error(position, $"the entry {Printable.Quote(text)} is not a number. Only the diagonal, or one whole triangle, may be marked as missing.");
            }
        }

        MatrixRules.Add(draft, entries, blanks.Any);

        void ReadRow(Rows rows, int row)
        {
            // The rows of a lower triangle may end at the diagonal, or just before it.
            var isTriangular = row < labels.Count && rows.Width - labels[row].Column is 0 or 1 && (row == 0 || blanks.IsRagged);
            blanks.IsRagged |= isTriangular && rows.Width < sample.Width;
            if (row == labels.Count || (rows.Width != sample.Width && !isTriangular) || rows.Count > Math.Max(labels[^1].Column, layout?.LabelColumn ?? 0) + 1)
            {
                throw source.Error(row == labels.Count
                    ? $"the matrix has {labels.Count} columns, and more rows. It must be square.{IncidenceAdvice}"
                    : $"this row does not have one entry for each of the matrix's {labels.Count} columns.");
            }

            var name = layout is { LabelColumn: >= 0, IsNamedByColumns: false } ? rows.Text(layout.LabelColumn) : labels[row].Name;
            if (draft.Node(name) != row)
            {
                throw source.Error($"two rows are labelled {Printable.Quote(name)}.");
            }

            for (var column = 0; column < labels.Count; column++)
            {
                var cell = rows[labels[column].Column];
                if (MissingNames.MayBeMarker(cell))
                {
                    blanks.Add(rows, labels[column].Column, column == row || labels[column].Name == name ? null : column > row);
                }
                else if (draft.Entry(MatrixLayout.Truth(cell) ?? mark.Parse(cell), cell) is not 0 and var weight)
                {
                    draft.ExpectEdges(entries.Count + 1);
                    entries.Add((row, column, weight));
                }
            }
        }
    }

    private static void ReadIncidence(GraphDraft draft, TableSample sample, MatrixLayout? layout)
    {
        var (source, labels, start) = (draft.Source, ColumnLabels(draft, sample, layout), layout?.Header?.End ?? draft.Source.Start);
        var mark = DecimalMark.Of(sample, start, labels.FirstOrDefault().Column, labels.LastOrDefault().Column, draft.Options);
        List<(int Row, int Column, double Weight)> entries = [];
        HashSet<int>[] sides = [[], []];
        source.Position = layout?.Header?.Start ?? start;
        var columns = labels.ConvertAll(label => Node(label.Name, 1));
        for (var rows = sample.RowsFrom(start); rows.Next();)
        {
            if (rows.IsMarked && !sample.IsData(rows.Width))
            {
                continue;
            }

            var row = rows.Width == sample.Width && rows.Count <= labels.LastOrDefault().Column + 1
                ? Node(layout is { LabelColumn: 0 } ? rows.Text(0) : Labelling.Text(sides[0].Count + 1), 0)
                : throw source.Error($"this row does not have one entry for each of the matrix's {labels.Count} columns.");
            for (var column = 0; column < labels.Count; column++)
            {
                if (rows[labels[column].Column] is [_, ..] cell && draft.Entry(MatrixLayout.Truth(cell) ?? mark.Parse(cell), cell) is not 0 and var weight)
                {
                    draft.ExpectEdges(entries.Count + 1);
                    entries.Add((row, columns[column], weight));
                }
            }
        }

        var isWeighted = entries.Exists(entry => entry.Weight != 1);
        (draft.WeightColumn, draft.Sides.AreSeparate) = ("matrix entries", true);
        entries.ForEach(entry => draft.Add(entry.Row, entry.Column, isWeighted ? entry.Weight : null, Direction.Edge));
        source.Notes.Add($"It is an incidence matrix: the rows are the left side{(layout is { LabelColumn: 0 } ? ", named in the first column," : "")} "
            + $"and the columns the right{(layout?.Header is null ? "" : ", named in the header")}.");

        int Node(string name, int side)
        {
            var node = draft.Node(name);
            draft.Sides.Declare(node, side);
            return sides[side].Add(node) ? node : throw source.Error($"two {(side == 0 ? "rows" : "columns")} are labelled {Printable.Quote(name)}.");
        }
    }

    private static MatrixLayout? FindLayout(TableSample sample, ReadOptions options) => MatrixLayout.Find(sample, isCertain: false) is var labelled
        && labelled is { IsMismatched: false } ? labelled : MatrixLayout.FindPositional(sample, options) ?? labelled;

    private static List<(int Column, string Name)> ColumnLabels(GraphDraft draft, TableSample sample, MatrixLayout? layout)
    {
        if (layout?.Header is not { } header)
        {
            return [.. Enumerable.Range(0, draft.ExpectNodes(sample.Width)).Skip(layout is null ? 0 : 1).Select((column, at) => (column, Labelling.Text(at + 1)))];
        }

        var rows = sample.RowsFrom(header.Start);
        rows.Next();
        return [.. Enumerable.Range(0, rows.Count).Select(cell => (Column: cell + layout.Shift, Name: rows.Text(cell)))
            .Where(label => label.Column != layout.LabelColumn && label.Name.Length > 0)];
    }

    private static int[] NodesOfColumns(GraphDraft draft, List<string> labels)
    {
        var unclaimed = Enumerable.Range(0, labels.Count).ToDictionary(draft.Ids.Text);
        var nodes = new int[labels.Count];
        for (var column = 0; column < nodes.Length; column++)
        {
            string label = labels[column], beside = draft.Ids.Text(column);
            if (!unclaimed.Remove(label, out nodes[column])
                && !(MatrixLayout.Mangled(label) == MatrixLayout.Mangled(beside) && unclaimed.Remove(beside, out nodes[column])))
            {
                throw draft.Source.Error(
                    $"the column {Printable.Quote(label)} has no row of its own. An adjacency matrix has the same labels on both sides.{IncidenceAdvice}");
            }
        }

        return nodes;
    }

    /// <summary>The cells off the diagonal that hold no number.</summary>
    private sealed class Blanks
    {
        public bool Any { get; private set; }

        public bool IsRagged { get; set; }

        /// <summary>The first NA or the like in each triangle.</summary>
        public List<(int Position, string Text, bool IsAbove)> Markers { get; } = [];

        /// <summary>On the diagonal, <paramref name="isAbove"/> is null.</summary>
        public void Add(Rows rows, int cell, bool? isAbove)
        {
            Any |= isAbove is not null;
            if (isAbove is { } side && !rows[cell].IsEmpty && !Markers.Exists(marker => marker.IsAbove == side))
            {
                Markers.Add((rows.RowStart, rows.Text(cell), side));
            }
        }
    }
}
