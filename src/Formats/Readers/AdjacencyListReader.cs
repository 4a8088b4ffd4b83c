using ModCsa.Formats.Drafts;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Reads networkx's two adjacency lists: a node and its neighbours on each line, or a node and its degree
/// followed by a line for each neighbour and its attributes.
/// </summary>
internal static class AdjacencyListReader
{
    /// <summary>networkx opens both with the command line, the time and the graph's name.</summary>
    public static bool HasBanner(SourceText source) =>
        source.Span is [(byte)'#', ..] && source.Span[(source.AfterBreak(source.EndOfLine(source.Start)) - source.Start)..].StartsWith("# GMT "u8);

    public static void Read(GraphDraft draft)
    {
        var source = draft.Source;
        var separator = TableSample.Take(source, draft.Options.Separator, isEdgeList: false, null).Separator;
        var rows = new Rows(source, separator);
        var dictionaries = new PythonDictionary(draft);
        var isMultiline = source.Span.IndexOf([(byte)separator, (byte)'{']) >= 0;
        while (rows.Next())
        {
            var node = draft.Node(rows[0]);
            for (var cell = 1; cell < rows.Count && !isMultiline; cell++)
            {
                draft.Add(node, draft.Node(rows[cell]), null, Direction.Edge);
            }

            var degree = !isMultiline ? 0 : rows.Count == 2 ? Numbers.Whole(rows[1]) : -1;
            if (degree < 0)
            {
                throw source.Error("expected a node and the number of its neighbours.");
            }

            for (; degree > 0; degree--)
            {
                var line = rows.Next()
                    ? source.Bytes.AsSpan(rows.RowStart, rows.RowEnd - rows.RowStart)
                    : throw source.ErrorAtEnd("the file ends inside a list of neighbours.");
                var brace = line.IndexOf([(byte)separator, (byte)'{']);
                draft.Add(node, draft.Node(rows[0]), brace < 0 ? null : dictionaries.Weight(line[(brace + 1)..].TrimEnd(" \r\n"u8)), Direction.Edge);
            }
        }

        dictionaries.Finish();
    }
}
