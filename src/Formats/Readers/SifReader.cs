using ModCsa.Formats.Drafts;
using ModCsa.Formats.EdgeLists;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Reads Cytoscape's SIF: a node, a kind of interaction, and the nodes it has that with. A tab anywhere makes tabs the only
/// separator.
/// </summary>
internal static class SifReader
{
    /// <summary>Whether the second column holds a few words that are never nodes, and the third holds nodes.</summary>
    public static bool Fits(TableSample sample)
    {
        if (sample.Separator is not (' ' or '\t') || sample.Body.Exists(row => row.Count == 2 || Numbers.IsNumber(row[1]) || row[2] is ['{', ..]))
        {
            return false;
        }

        var links = sample.Body.FindAll(row => row.Count > 2);
        var kinds = links.Select(row => row[1]).ToHashSet();
        return links.Count > 0 && !IsTable(sample, links) && !links.Exists(row => kinds.Contains(row[0]) || kinds.Contains(row[2]))
            && (kinds.IsSubsetOf(["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"])
                || (3 * kinds.Count <= links.DistinctBy(row => row[2]).Count() && !links.Exists(row => DecimalMark.IsNumber(row[2]))));
    }

    public static void Read(GraphDraft draft)
    {
        var source = draft.Source;
        var separator = draft.Options.Separator ?? (source.Span.Contains((byte)'\t') ? '\t' : ' ');
        if (draft.Options is { IsLayered: true } and not { LayerColumn: "2" or "interaction", Window: null })
        {
            throw new InputException($"{Printable.Of(source.Name)}: a SIF file's layers are its kinds of interaction. Read them with {Mention.Of("layer-column", "2")} alone.");
        }

        (HashSet<string> Kinds, HashSet<string> Names)? words = null;
        var (isBelowData, comments) = (false, 0);
        for (var rows = new Rows(source, separator) { KeepsMarked = true }; rows.Next();)
        {
            // SIF has no comments, but people add them: a marked row is one unless its words or its place show it to be data.
            if (rows.IsMarked && (words ??= Words(source, separator)) is var (kinds, names)
                && (rows.Count == 2 || !(names.Contains(rows.Text(0)) || kinds.Contains(rows.Text(1)) || (rows.Count == 3 && names.Contains(rows.Text(2)))
                    || kinds.Count == 0 || (isBelowData && (rows.Count == 1 ? !rows[0].Contains((byte)' ') : separator == '\t' || rows.Count == 3)))))
            {
                comments++;
                continue;
            }

            (isBelowData, source.Position) = (true, rows.RowStart);
            var node = rows.Count != 2
                ? draft.Node(rows[0])
                : throw source.Error("expected a node alone, or a node, an interaction and at least one more node.");
            for (var cell = 2; cell < rows.Count; cell++)
            {
                if (!rows[cell].IsEmpty)
                {
                    draft.Layers?.Add(rows[1]);
                    draft.Add(node, draft.Node(rows[cell]), null, Direction.Edge);
                }
            }
        }

        if (comments > 0)
        {
            source.Notes.Add($"{Printable.Count(comments, "line")} starting with # or % taken for comments. To keep such a name, quote it.");
        }
    }

    /// <summary>A header, or further columns that hold no nodes, make it a table whose columns must be judged.</summary>
    private static bool IsTable(TableSample sample, List<SampleRow> links)
    {
        var sources = links.Select(row => row[0]).ToHashSet();
        return HeaderGuess.IsHeader(sample, sample.Body[0])
            || (links.Count > 2 && sample.Width > 3 && links.TrueForAll(row => row.Width == sample.Width)
                && Enumerable.Range(2, sample.Width - 2).Any(column => !links.Exists(row => sources.Contains(row[column]))));
    }

    /// <summary>The interactions and the nodes of the rows that are data for certain.</summary>
    private static (HashSet<string> Kinds, HashSet<string> Names) Words(SourceText source, char separator)
    {
        HashSet<string> kinds = [], names = [];
        for (var rows = new Rows(source, separator); rows.Next();)
        {
            for (var cell = 0; cell < rows.Count; cell++)
            {
                (cell == 1 ? kinds : names).Add(rows.Text(cell));
            }
        }

        return (kinds, names);
    }
}
