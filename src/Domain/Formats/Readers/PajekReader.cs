namespace ModCsa.Formats;

/// <summary>
/// Reads a Pajek network, or the first one of a project file. It is directed if it has an arc: an empty *Arcs section means
/// nothing.
/// </summary>
internal sealed class PajekReader(GraphDraft draft)
{
    private readonly SourceText source = draft.Source;
    private readonly Rows rows = new(draft.Source, ' ');
    private readonly Dictionary<string, int> byLabel = new(StringComparer.Ordinal);
    private readonly HashSet<int> described = [];
    private int nodes = -1;
    private long firstMode;

    public void Read()
    {
        var section = "";
        draft.WeightColumn = "line values";
        while (rows.Next())
        {
            if (rows[0] is not [(byte)'*', ..])
            {
                ReadLine(section);
                continue;
            }

            var next = rows.Text(0).Split(':')[0].ToLowerInvariant();
            if (nodes >= 0 && next is "*network" or "*partition" or "*vector" or "*permutation" or "*cluster" or "*hierarchy")
            {
                source.Notes.Add($"Only the first network was read, up to line {source.Line}.");
                return;
            }

            Open(section = next);
        }

        if (nodes < 0 || (section == "*vertices" && described.Count > 0 && described.Count < nodes))
        {
            throw source.ErrorAtEnd(nodes < 0 ? "there is no *Vertices line." : $"the file ends after {described.Count} of {nodes} vertices.");
        }
    }

    private void Open(string section)
    {
        if (section is not ("*network" or "*vertices" or "*arcs" or "*edges" or "*arcslist" or "*edgeslist" or "*matrix"))
        {
            throw source.Error($"{Printable.Quote(rows[0])} is not a section of a Pajek network.");
        }

        if (section != "*network" && (section == "*vertices") != (nodes < 0))
        {
            throw source.Error("a network has one *Vertices line, before its edges.");
        }

        if (section == "*vertices")
        {
            nodes = draft.NumberNodes(Numbers.Whole(rows[1]) is >= 0 and var count
                ? count
                : throw source.Error("expected the number of vertices after *Vertices."));
            firstMode = Math.Max(Numbers.Whole(rows[2]), 0);
        }
        else if (section == "*matrix")
        {
            ReadMatrix();
        }
    }

    private void ReadLine(string section)
    {
        // In a network with several relations, a line may start with its relation's number and a colon.
        var first = rows[0] is [_, .., (byte)':'] ? 1 : 0;
        var direction = section is "*arcs" or "*arcslist" ? Direction.Arc : Direction.Edge;
        switch (section)
        {
            case "*vertices":
                ReadVertex();
                break;
            case "*arcs" or "*edges":
                var hasValue = rows.Count > first + 2 && !IsDrawingOption(first + 2);
                draft.Add(Node(first), Node(first + 1), hasValue ? draft.Weight(rows[first + 2]) : null, direction);
                break;
            case "*arcslist" or "*edgeslist":
                for (int node = Node(first), cell = first + 1; cell < rows.Count; cell++)
                {
                    draft.Add(node, Node(cell), null, direction);
                }

                break;
            default:
                throw source.Error(section == "*matrix"
                    ? "the matrix has more rows than there are vertices."
                    : "expected *Vertices and their number.");
        }
    }

    private void ReadVertex()
    {
        if (described.Count == 0 && Numbers.Whole(rows[0]) == 0)
        {
            draft.NumberNodes(nodes, first: 0);
        }

        var node = draft.NumberedNode(rows[0]);
        if (!described.Add(node))
        {
            throw source.Error($"vertex {rows.Text(0)} is described twice. Is a line such as *Edges missing?");
        }

        // igraph writes quotes and other marks as character references.
        var label = GmlTokens.Unescape(rows[1]);
        draft.Label(node, label);
        byLabel[label] = byLabel.ContainsKey(label) ? -1 : node;
    }

    private int Node(int cell) => cell >= rows.Count ? throw source.Error("expected two vertices.")
        : Numbers.Whole(rows[cell]) < 0 && byLabel.GetValueOrDefault(rows.Text(cell), -1) is >= 0 and var node ? node
        : draft.NumberedNode(rows[cell]);

    /// <summary>The value may be left out before an option such as <c>c Blue</c>, or a time interval.</summary>
    private bool IsDrawingOption(int cell) =>
        rows[cell] is [(byte)'[', ..]
            || (cell + 1 < rows.Count && rows[cell].Length is > 0 and <= 4
                && char.IsAsciiLetter((char)rows[cell][0]) && !Numbers.TryParse(rows[cell], out _));

    /// <summary>A two-mode matrix has the first mode's vertices as rows and the others as columns.</summary>
    private void ReadMatrix()
    {
        var split = firstMode < nodes ? (int)firstMode : 0;
        var entries = new MatrixEntries(draft, rows);
        for (var row = 0; row < (split > 0 ? split : nodes); row++)
        {
            for (var column = split; column < nodes; column++)
            {
                entries.AddNext(row, column, split > 0 ? Direction.Edge : Direction.Arc);
            }
        }

        entries.Finish();
    }
}
