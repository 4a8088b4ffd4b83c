namespace ModCsa.Formats;

/// <summary>
/// Reads an adjacency matrix, labelled as R and pandas write it or bare as NumPy does. A symmetric one is
/// undirected, and one of zeros and ones is unweighted.
/// </summary>
internal static class MatrixReader
{
    /// <summary>Whether the table is a labelled matrix. A bare one could as well be an edge list, so it must be asked for.</summary>
    public static bool Fits(TableSample sample)
    {
        if (Labels(sample) is { } header)
        {
            var body = sample.Body.FindAll(row => row.Start > header.Start);
            var labels = header.Cells.Skip(header.Width - sample.Width + 1).Select(Mangled).ToHashSet();
            var hasCorner = header.Width == sample.Width;
            var isNumeric = 2 * body.Count(row => row.Cells.Skip(1).All(cell => cell is "" or "NA" or "-" || DecimalMark.IsNumber(cell))) > body.Count;
            var isClear = hasCorner ? !Numbers.IsNumber(header[0]) : header.Width > 2 || header.IsQuoted || !Numbers.IsNumber(header[0]);
            if (isClear && isNumeric && body.TrueForAll(row => labels.Contains(Mangled(row[0]))))
            {
                return sample.Width > 3 || body.Count == 2 && body[0][0] != body[1][0];
            }

            if (header[0].Length == 0 && isNumeric && body.TrueForAll(row => row[0].Length > 0 && !Numbers.IsNumber(row[0])))
            {
                return true;
            }
        }

        var (rows, size) = (sample.Body, sample.Width);
        if (size >= 3 && (sample.IsWhole ? rows.Count == size : size >= rows.Count) && sample.LeadingComments().Count == 0
            && rows.TrueForAll(row => row.Count == size && Array.TrueForAll(row.Cells, DecimalMark.IsNumber))
            && (size > 4 || Enumerable.Range(0, rows.Count).All(at => rows[at][at].Trim('0', '.', 'e', '+').Length == 0)))
        {
            throw sample.Source.Error(rows[0].Start, "this square table of numbers may be an adjacency matrix or an edge list. Say which with --format matrix or --format edgelist.");
        }

        return false;
    }

    public static void Read(GraphDraft draft, TableSample sample)
    {
        var source = draft.Source;
        var isBare = draft.Options.Header == false || (draft.Options.Header is null && sample.Body.Count > 0
            && sample.Body[0].Width == sample.Width && Array.TrueForAll(sample.Body[0].Cells, DecimalMark.IsNumber));
        var header = isBare ? null : Labels(sample) ?? throw source.Error(source.Start, "expected a row that labels the matrix's columns, and rows of one width below it.");
        var first = isBare ? 0 : 1;
        var size = draft.ExpectNodes(sample.Width - first);
        var mark = DecimalMark.Of(sample, header?.End ?? source.Start, first, int.MaxValue, draft.Options);
        List<(int Row, int Column, double Weight)> entries = [];
        var rows = sample.RowsFrom(header?.End ?? source.Start);
        var count = 0;
        while (rows.Next())
        {
            if (rows.IsMarked && !sample.IsData(rows.Width))
            {
                continue;
            }

            if (rows.Width != sample.Width || count == size)
            {
                throw source.Error(count == size ? $"the matrix has {size} columns, and more rows. It must be square." : $"this row has {rows.Width - first} entries, where the matrix has {size}.");
            }

            if (draft.Node(isBare ? Labelling.Text(count + 1) : rows.Text(0)) != count)
            {
                throw source.Error($"two rows are labelled {Printable.Quote(rows[0])}.");
            }

            for (var column = 0; column < size; column++)
            {
                var cell = rows[first + column];
                var isBlank = cell.IsEmpty || (column == count && (cell.SequenceEqual("NA"u8) || cell.SequenceEqual("-"u8)));
                if (!isBlank && draft.Entry(mark.Parse(cell), cell) is > 0 and var weight)
                {
                    draft.ExpectEdges(entries.Count + 1);
                    entries.Add((count, column, weight));
                }
            }

            count++;
        }

        if (count < size)
        {
            throw source.ErrorAtEnd($"the matrix has {size} columns, but ends after {Printable.Count(count, "row")}. It must be square.");
        }

        draft.DeclaresOrder = true;
        AddEntries(draft, entries, header is null ? [.. Enumerable.Range(0, size)] : NodesOfColumns(draft, sample, header));
    }

    /// <summary>The header of a table whose rows are one label and then entries. R leaves out the corner.</summary>
    private static SampleRow? Labels(TableSample sample) => sample.Width < 2 ? null
        : sample.Header ?? sample.Body.Take(Math.Min(20, sample.Body.Count - 1)).FirstOrDefault(row => sample.Width - row.Width is 0 or 1 && row.Filled >= row.Cells.Length - 1);

    /// <summary>A label as it survives R's make.names, which turns "1 a" into "X1.a" in the header alone.</summary>
    private static string Mangled(string label) => string.Concat(label.Select(character => char.IsLetterOrDigit(character) ? character : '.')).TrimStart('X');

    private static int[] NodesOfColumns(GraphDraft draft, TableSample sample, SampleRow header)
    {
        var rows = sample.RowsFrom(header.Start);
        rows.Next();
        var size = draft.Ids.Count;
        var unclaimed = Enumerable.Range(0, size).ToDictionary(draft.Ids.Text);
        var nodes = new int[size];
        for (var column = 0; column < size; column++)
        {
            string label = rows.Text(rows.Width - size + column), beside = draft.Ids.Text(column);
            if (!unclaimed.Remove(label, out nodes[column]) && !(Mangled(label) == Mangled(beside) && unclaimed.Remove(beside, out nodes[column])))
            {
                throw draft.Source.Error($"the column {Printable.Quote(label)} has no row of its own. An adjacency matrix has the same labels on both sides.");
            }
        }

        return nodes;
    }

    private static void AddEntries(GraphDraft draft, List<(int Row, int Column, double Weight)> entries, int[] nodes)
    {
        var symmetry = new SymmetryCheck(nodes.Length);
        entries.ForEach(entry => symmetry.Add(entry.Row, nodes[entry.Column], entry.Weight));
        var isSymmetric = symmetry.FirstAsymmetry < 0;
        var isWeighted = entries.Exists(entry => entry.Weight != 1);
        draft.WeightColumn = "matrix entries";
        foreach (var (row, column, weight) in entries.Where(entry => !isSymmetric || entry.Row <= nodes[entry.Column]))
        {
            draft.Add(row, nodes[column], isWeighted ? weight : null, isSymmetric ? Direction.Symmetric : Direction.Arc);
        }

        if (!isSymmetric && draft.Options.Directed is null)
        {
            draft.Source.Notes.Add("The matrix is not symmetric, so each entry is an arc from its row to its column. --undirected ignores direction.");
        }
    }
}
