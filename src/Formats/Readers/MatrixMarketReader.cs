using ModCsa.Formats.Drafts;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Reads Matrix Market, sparse or dense. A general matrix is directed. The Network Repository's copies may have
/// a damaged banner, or their size line in a comment or not at all.
/// </summary>
internal static class MatrixMarketReader
{
    public static void Read(GraphDraft draft)
    {
        var source = draft.Source;
        var sample = TableSample.Take(source, ' ', isEdgeList: false, null);
        var comments = sample.LeadingComments().ConvertAll(line => line.ToLowerInvariant().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
        var banner = comments is [["matrixmarket", ..] first, ..] ? first : [];
        if (Array.Find(banner, word => word is "complex" or "hermitian" or "vector" || (word == "skew-symmetric" && !draft.Options.Unweighted)) is { } kind)
        {
            throw source.Error(source.Start, $"a {kind} matrix is not a graph with one real weight for each edge.");
        }

        var direction = banner.Contains("general") ? Direction.Arc : banner.Length > 0 ? Direction.Symmetric : Direction.Edge;
        var isDense = banner.Contains("array");
        var rows = new Rows(source, ' ');
        var stated = rows.Next() ? Sizes(rows.Count <= 3 ? [.. Enumerable.Range(0, rows.Count).Select(rows.Text)] : [], isDense ? 2 : 3) : null;
        var commented = isDense || comments.Count == 0 ? null : Sizes(comments[^1], 3);
        var isCommented = commented is not null && commented[0] == commented[1]
            && (stated is null || stated[0] != stated[1] || stated[0] < commented[0]);
        var sizes = isCommented ? commented : banner.Length > 0 || stated?[0] == stated?[1] ? stated : null;
        draft.DeclaresDirected = direction == Direction.Arc;
        draft.WeightColumn = "matrix entries";
        if (sizes is null && (isDense || rows.Count < 2 || (rows.Count > 2 && banner.Length > 0)))
        {
            throw source.Error($"expected the matrix's size: its rows{(isDense ? " and columns" : ", columns and entries")}.");
        }

        var isIncidence = draft.Options.Bipartite && direction != Direction.Symmetric;
        if (sizes is not null && sizes[0] != sizes[1] && !isIncidence)
        {
            throw source.Error(
                $"the matrix has {Printable.Count(sizes[0], "row")} and {Printable.Count(sizes[1], "column")}. An adjacency matrix is square; "
                + $"{Mention.Of("bipartite")} reads an incidence matrix.");
        }

        draft.NumberNodes(sizes is null ? 0 : Math.Max(sizes[0], sizes[1]));
        draft.Sides.AreSeparate = isIncidence;
        if (isDense)
        {
            ReadDense(draft, rows, (int)sizes![0], (int)sizes[1], direction, banner.Contains("skew-symmetric"));
            DeclareSides();
            return;
        }

        if (sizes is null || isCommented)
        {
            source.Notes.Add(isCommented
                ? "The size line is commented out, and was used all the same."
                : "There is no size line, so the entries were read as an edge list.");
            rows = new Rows(source, ' ');
        }

        ReadSparse(draft, rows, sizes, direction, banner.Contains("pattern") ? false : banner.Length > 0 ? true : null);
        DeclareSides();

        // Last, so that nothing is allocated for a size that the file merely claims.
        void DeclareSides()
        {
            if (isIncidence && sizes is not null)
            {
                draft.Sides.DeclareMatrix((int)sizes[0], (int)sizes[1]);
            }
        }
    }

    /// <summary>A list for the entries of a general matrix that is read without direction, whose two halves must not add up.</summary>
    private static List<(int Row, int Column, double Weight)>? CellsToFold(GraphDraft draft, Direction direction) =>
        !draft.Sides.AreSeparate && direction == Direction.Arc && draft.Options.Directed == false ? [] : null;

    private static long[]? Sizes(string[] cells, int count) =>
        cells.Length == count && Array.ConvertAll(cells, Numbers.Whole) is var sizes && sizes.Min() >= 0 ? sizes : null;

    private static void ReadSparse(GraphDraft draft, Rows rows, long[]? sizes, Direction direction, bool? hasValues)
    {
        var source = draft.Source;
        var declared = sizes is null ? -1 : draft.ExpectEdges(sizes[2]);
        draft.DeclaresOrder = sizes is not null;
        var entries = 0;
        var cells = sizes is null ? null : CellsToFold(draft, direction);
        var diagonal = new MatrixDiagonal(draft);
        for (; rows.Next(); entries++)
        {
            hasValues ??= rows.Count > 2;
            if (entries == declared || rows.Count != (hasValues.Value ? 3 : 2))
            {
                throw source.Error(entries == declared
                    ? $"the size line declares {Printable.Number(declared)} entries, but more follow."
                    : $"expected a row, a column and {(hasValues.Value ? "a" : "no")} value, as the banner declares, but found {Printable.Count(rows.Count, "cell")}.");
            }

            var (row, column) = (Node(0), Node(1));
            var weight = hasValues.Value ? Value(isDiagonal: row == column) : null;
            if (row >= sizes?[0] || column >= sizes?[1])
            {
                throw source.Error($"the entry lies outside the matrix's {Printable.Count(sizes[0], "row")} and {Printable.Count(sizes[1], "column")}.");
            }

            if (cells is not null && weight != 0)
            {
                cells.Add((row, column, weight ?? 1));
            }
            else if (sizes is null || weight == 0 || !diagonal.Holds(row, column, weight ?? 1))
            {
                draft.Add(row, column, weight, direction);
            }
        }

        if (entries < declared)
        {
            throw source.ErrorAtEnd(
                $"the size line declares {Printable.Number(declared)} entries, but the file ends after {Printable.Number(entries)}.");
        }

        foreach (var (node, weight) in diagonal.Loops(draft.Pairs()))
        {
            draft.Add(node, node, hasValues == true ? weight : null, direction);
        }

        if (cells is not null)
        {
            MatrixRules.Add(draft, cells, isWeighted: hasValues == true);
        }

        // Without weights, a stored zero is an edge too. The other values still show what the diagonal is.
        double? Value(bool isDiagonal) => !draft.Options.Unweighted ? draft.Entry(rows[2], isDiagonal && sizes is not null)
            : Numbers.TryParse(rows[2], out var value) && value != 0 && (isDiagonal || double.IsFinite(value)) ? value
            : null;

        int Node(int cell) => sizes is null ? draft.Node(rows[cell]) : draft.NumberedNode(rows[cell]);
    }

    /// <summary>Entries run down each column, from the diagonal if the matrix is symmetric.</summary>
    private static void ReadDense(GraphDraft draft, Rows rows, int height, int width, Direction direction, bool skipsDiagonal)
    {
        var (entries, cells) = (new MatrixEntries(draft, rows), CellsToFold(draft, direction));
        for (var column = 0; column < width && height > 0; column++)
        {
            for (var row = direction == Direction.Arc ? 0 : column + (skipsDiagonal ? 1 : 0); row < height; row++)
            {
                if (cells is null)
                {
                    entries.AddNext(row, column, direction);
                }
                else if (entries.Next(row, column) is not 0 and var weight)
                {
                    draft.ExpectEdges(cells.Count + 1);
                    cells.Add((row, column, weight));
                }
            }
        }

        entries.Finish(direction);
        if (cells is not null)
        {
            MatrixRules.Add(draft, cells, isWeighted: true);
        }

        if (rows.Next())
        {
            throw draft.Source.Error("the matrix has more entries than its size allows.");
        }
    }
}
