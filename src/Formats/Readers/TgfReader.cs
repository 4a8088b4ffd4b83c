using System.Text;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Reads the Trivial Graph Format: lines of <c>id label</c>, a line with only #, then lines of <c>id id label</c>. It declares no direction.</summary>
internal static class TgfReader
{
    /// <summary>Whether a file with no telling name has such a line, with ids above it that are each listed once, are no label, and serve every edge below.</summary>
    public static bool Fits(SourceText source)
    {
        if (source.Span.IndexOf("\n#"u8) < 0 || SourceText.SkipBlanks(source.Span) is [(byte)'#' or (byte)'%', ..])
        {
            return false;
        }

        HashSet<string> ids = [], labels = [];
        var edges = -1;
        foreach (var line in Lines(source))
        {
            var (first, rest) = Split(line);
            if (edges < 0 && line == "#")
            {
                edges = 0;
            }
            else if (edges < 0 ? !ids.Add(first) : !ids.Contains(first) || !ids.Contains(Split(rest).First) || ++edges < 0)
            {
                return false;
            }
            else if (edges < 0 && rest != first)
            {
                labels.Add(Split(rest).First);
            }
        }

        return edges > 0 && !labels.Overlaps(ids);
    }

    public static void Read(GraphDraft draft)
    {
        var (nodes, edges, isBelowMark) = (new DeclaredNodes(draft), new ListedEdges(draft), false);
        foreach (var line in Lines(draft.Source))
        {
            var (first, rest) = Split(line);
            if (line == "#" && !isBelowMark)
            {
                isBelowMark = true;
            }
            else if (isBelowMark)
            {
                var (second, label) = Split(rest);
                edges.Add(nodes.Use(first, "source"), nodes.Use(second.Length > 0 ? second : null, "target"), label.Length > 0 ? [new("label", label)] : []);
            }
            else
            {
                var node = nodes.Declare(first);
                draft.Label(node, rest);
                draft.Attributes.OfNodes.Add(node, rest.Length > 0 ? [new("label", rest, AttributeType.Text)] : []);
            }
        }

        if (!isBelowMark)
        {
            throw draft.Source.ErrorAtEnd("there is no line with only a # between the nodes and the edges.");
        }

        nodes.Finish();
        edges.Finish(isDirected: false);
    }

    private static IEnumerable<string> Lines(SourceText source)
    {
        for (var at = source.Start; at < source.End; at = source.AfterBreak(source.EndOfLine(at)))
        {
            source.Position = at;
            if (Encoding.UTF8.GetString(source.Bytes, at, source.EndOfLine(at) - at).Trim() is { Length: > 0 } line)
            {
                yield return line;
            }
        }
    }

    private static (string First, string After) Split(string text) =>
        text.AsSpan().IndexOfAny(' ', '\t', '\u00A0') is >= 0 and var end ? (text[..end], text[end..].TrimStart()) : (text, "");
}
