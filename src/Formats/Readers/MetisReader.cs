using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Reads METIS: a header <c>nodes edges [fmt [ncon]]</c>, then each node's neighbours on a line, which is blank if it has none.
/// The digits of fmt say whether lines start with a size and with weights of the node, and whether edges have weights.
/// </summary>
internal static class MetisReader
{
    /// <summary>
    /// Whether a file with no telling name has the lines and entries that its first row would declare, and is too ragged for an
    /// edge list.
    /// </summary>
    public static bool Fits(SourceText source)
    {
        var rows = new Rows(source, ' ') { KeepsBlanks = true, IsLenient = true };
        if (ReadHeader(rows) is not { } header)
        {
            return false;
        }

        long lines = 0, entries = 0;
        var isRagged = false;
        while (rows.Next() && (isRagged || lines < 100))
        {
            if (rows.Count > 0 && (lines >= header.Nodes || Numbers.Whole(rows[0]) < 0))
            {
                return false;
            }

            isRagged |= rows.Count is 1 or > 3;
            entries += Math.Max(rows.Count - header.Skipped, 0) / header.Step;
            lines++;
        }

        return isRagged && lines >= header.Nodes && entries == 2 * header.Edges;
    }

    public static void Read(GraphDraft draft)
    {
        var source = draft.Source;
        var rows = new Rows(source, ' ') { KeepsBlanks = true };
        var header = ReadHeader(rows) ?? throw source.Error(
            "expected a METIS header: the numbers of nodes and edges, and optionally a format such as 001.");
        var headerAt = rows.RowStart;
        var nodes = draft.NumberNodes(header.Nodes);
        var edges = draft.ExpectEdges(header.Edges);
        if (nodes > source.End - rows.RowEnd + 1)
        {
            throw source.Error($"the header declares {Printable.Count(nodes, "node")}, and the file is too short to have a line for each.");
        }

        var symmetry = new SymmetryCheck(nodes);
        var lineStarts = new int[nodes];
        long entries = 0, loops = 0;
        var node = 0;
        for (; node < nodes && rows.Next(); node++)
        {
            lineStarts[node] = rows.RowStart;
            if (rows.Count < header.Skipped || (rows.Count - header.Skipped) % header.Step != 0)
            {
                throw source.Error("a weight that the header's format promises is missing.");
            }

            for (var cell = header.Skipped; cell < rows.Count; cell += header.Step, entries++)
            {
                var neighbour = draft.NumberedNode(rows[cell]);
                var weight = header.Step == 2 ? draft.Weight(rows[cell + 1]) : null;
                symmetry.Add(node, neighbour, weight ?? 1);
                loops += neighbour == node ? 1 : 0;
                if (node <= neighbour)
                {
                    draft.Add(node, neighbour, weight, Direction.Symmetric);
                }
            }
        }

        // A last node without neighbours is an empty line, which needs no line break of its own.
        var addsUp = entries + loops == 2L * edges || entries == 2L * edges || entries - loops == 2L * edges;
        if (node < nodes - 1 || (node < nodes && !addsUp))
        {
            throw source.ErrorAtEnd($"the header declares {Printable.Count(nodes, "node")}, but the file ends after {Printable.Number(node)}.");
        }

        while (rows.Next())
        {
            if (rows.Count > 0)
            {
                throw source.Error($"the header declares {Printable.Count(nodes, "node")}, but more lines follow.");
            }
        }

        if (!addsUp)
        {
            throw source.Error(headerAt, $"the header declares {Printable.Count(edges, "edge")}, each listed at both ends, but there are {Printable.Count(entries, "neighbour")}.");
        }

        if (symmetry.FirstAsymmetry is >= 0 and var odd)
        {
            throw source.Error(lineStarts[odd], $"an edge of node {odd + 1} is not listed the same at both its ends.");
        }

        draft.WeightColumn = "edge weights";
    }

    private static Header? ReadHeader(Rows rows)
    {
        while (rows.Next() && rows.Count == 0)
        {
        }

        long nodes = Numbers.Whole(rows[0]), edges = Numbers.Whole(rows[1]);
        long format = rows.Count > 2 ? Numbers.Whole(rows[2]) : 0, constraints = rows.Count > 3 ? Numbers.Whole(rows[3]) : 1;
        return rows.Count <= 4 && nodes > 0 && edges >= 0 && format is 0 or 1 or 10 or 11 or 100 or 101 or 110 or 111
            && constraints is >= 0 and <= 1000
            ? new Header(nodes, edges, (int)((format / 100) + (format / 10 % 10 * Math.Max(constraints, 1))), 1 + (int)(format % 10))
            : null;
    }

    /// <summary>Each line has <paramref name="Skipped"/> cells about its node, and then <paramref name="Step"/> for each neighbour.</summary>
    private sealed record Header(long Nodes, long Edges, int Skipped, int Step);
}
