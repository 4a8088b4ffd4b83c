using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Reads DIMACS: comments after <c>c</c>, the line <c>p kind nodes edges</c>, then an edge after each <c>e</c> or an arc after each
/// <c>a</c>. PACE's graphs leave the letter out. What <c>n</c> lines say about nodes is ignored.
/// </summary>
internal static class DimacsReader
{
    public static bool Fits(SourceText source) => HeaderOf(source) is not null;

    public static void Read(GraphDraft draft)
    {
        var source = draft.Source;
        var header = HeaderOf(source) ?? throw source.Error("expected DIMACS's line 'p edge', with the numbers of nodes and edges.");
        var (kind, declared) = (header.Text(1), draft.ExpectEdges(Numbers.Whole(header[3])));
        if (kind == "cnf" || (kind == "min" && !draft.Options.Unweighted))
        {
            throw source.Error(
                kind == "min" ? $"a flow problem's arcs have bounds and costs, not one weight. {Mention.Of("unweighted")} ignores them." : "this is a formula, not a graph.");
        }

        draft.NumberNodes(Numbers.Whole(header[2]));
        draft.WeightColumn = kind switch { "sp" => "arc lengths", "max" => "capacities", _ => "edge weights" };
        for (var rows = new Rows(source, ' ', header.RowEnd) { IsLenient = true }; rows.Next();)
        {
            if (rows[0] is [(byte)'c' or (byte)'n'])
            {
                continue;
            }

            var first = rows[0] is [(byte)'e' or (byte)'a'] ? 1 : 0;
            if (rows.Count < first + 2 || (rows.Count > first + 3 && kind != "min"))
            {
                throw source.Error("expected 'e' or 'a', two nodes, and at most a weight.");
            }

            var weight = rows.Count > first + 2 ? draft.Weight(rows[first + 2]) : null;
            draft.Add(draft.NumberedNode(rows[first]), draft.NumberedNode(rows[first + 1]), weight, rows[0] is [(byte)'a'] ? Direction.Arc : Direction.Edge);
        }

        // Some of the colouring benchmarks count each edge at both its ends, or list it so.
        var isOffByTwo = kind is "edge" or "edges" or "col" && (draft.Listed == 2L * declared || 2 * draft.Listed == declared);
        if (draft.Listed != declared)
        {
            var mismatch = $"declares {Printable.Count(declared, "edge")}, but the file lists {Printable.Number(draft.Listed)}.";
            source.Notes.Add(isOffByTwo ? $"The 'p' line {mismatch} One of them may count both directions." : throw source.ErrorAtEnd($"the 'p' line {mismatch}"));
        }
    }

    private static Rows? HeaderOf(SourceText source)
    {
        var rows = new Rows(source, ' ') { IsLenient = true };
        while (rows.Next() && rows[0] is [(byte)'c'])
        {
        }

        return rows.Count == 4 && rows[0] is [(byte)'p']
            && rows.Text(1).ToLowerInvariant() is "edge" or "edges" or "col" or "sp" or "max" or "min" or "asn" or "tw" or "td" or "ds" or "cep" or "cnf"
            && Numbers.Whole(rows[2]) >= 0 && Numbers.Whole(rows[3]) >= 0 ? rows : null;
    }
}
