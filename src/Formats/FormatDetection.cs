using System.Text;
using ModCsa.Formats.EdgeLists;
using ModCsa.Formats.Readers;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats;

/// <summary>Finds a file's format: by a signature in its content, then by its name, then by the shape of its rows.</summary>
internal static class FormatDetection
{
    private const int HeadBytes = 1 << 16;

    public static GraphFormat? BySignature(SourceText source, ReadOptions options)
    {
        if (source.IsBinary || source.Separator is not null)
        {
            return source.IsBinary ? GraphFormat.Npz : null;
        }

        var head = SourceText.SkipBlanks(source.Span[..Math.Min(source.Span.Length, HeadBytes)]);
        if (head is [(byte)'%', ..] && StartsWith(head.TrimStart("% "u8), "MatrixMarket"))
        {
            return GraphFormat.Mtx;
        }

        if (StartsWith(head, "<?xml") || StartsWith(head, "<!") || StartsWith(head, "<graphml")
            || StartsWith(head, "<gexf") || StartsWith(head, "<html"))
        {
            return XmlGraphReader.FormatOf(source);
        }

        var content = SkipComments(source.Span);
        if (StartsWith(content, "*vertices") || StartsWith(content, "*network"))
        {
            return GraphFormat.Pajek;
        }

        return IsGml(content[..Math.Min(content.Length, HeadBytes)]) ? GraphFormat.Gml
            : options.SourceColumn is not null || options.TargetColumn is not null || content.IsEmpty ? null
            : char.ToLowerInvariant((char)content[0]) switch
            {
                '*' when PajekReader.OpensAsInfomap(content) => GraphFormat.Pajek,
                'c' or 'p' when DimacsReader.Fits(source) => GraphFormat.Dimacs,
                'd' when DlHeader.Fits(content) => GraphFormat.Dl,
                'd' or 'g' or 's' or '/' when DotReader.Fits(source) => GraphFormat.Dot,
                _ => null,
            };
    }

    public static GraphFormat? ByName(SourceText source) => source.Extension switch
    {
        ".gml" => GraphFormat.Gml,
        ".graphml" or ".graphmlz" => GraphFormat.GraphMl,
        ".gexf" => GraphFormat.Gexf,
        ".net" or ".paj" or ".pajek" => GraphFormat.Pajek,
        ".graph" or ".metis" => GraphFormat.Metis,
        ".mtx" => GraphFormat.Mtx,
        ".sif" => GraphFormat.Sif,
        ".adjlist" or ".multiline_adjlist" => GraphFormat.AdjList,
        ".dot" or ".gv" => GraphFormat.Dot,
        ".dl" => GraphFormat.Dl,
        ".tgf" => GraphFormat.Tgf,
        _ => null,
    };

    /// <summary>Null for a table. Formats that would pass for a table and be misread as one are refused.</summary>
    public static GraphFormat? ByShape(SourceText source, ReadOptions options)
    {
        var content = SkipComments(source.Span);
        if (IsJson(SkipComments(content, slashesToo: true)))
        {
            return GraphFormat.Json;
        }

        var foreign = StartsWith(content, "nodedef>") ? "GDF"
            : StartsWith(source.Span, "version https://git-lfs") ? "a Git LFS pointer"
            : source.Extension == ".lgl" ? "a .lgl file"
            : null;
        if (foreign is not null)
        {
            throw source.Error(
                source.End - content.Length, $"this is {foreign}, which is not read as a graph. Export an edge list, GraphML, GEXF or GML.");
        }

        return options.SourceColumn is not null || options.TargetColumn is not null ? null
            : AdjacencyListReader.HasBanner(source) ? GraphFormat.AdjList
            : TgfReader.Fits(source) ? GraphFormat.Tgf
            : MetisReader.Fits(source) ? GraphFormat.Metis
            : null;
    }

    public static GraphFormat OfTable(TableSample sample, ReadOptions options) =>
        sample.Header is not null || (options.SourceColumn ?? options.TargetColumn ?? options.WeightColumn) is not null || options.IsLayered ? GraphFormat.EdgeList
        : MatrixReader.Fits(sample, options) ? GraphFormat.Matrix
        : SifReader.Fits(sample) ? GraphFormat.Sif
        : GraphFormat.EdgeList;

    /// <summary>Whether the head of a long file shows a plain edge list. Ragged or wide rows may be a format that only the whole file reveals.</summary>
    public static bool IsEdgeList(SourceText head, ReadOptions options)
    {
        if (options.Format is not null)
        {
            return options.Format == GraphFormat.EdgeList;
        }

        try
        {
            var isPicked = (options.SourceColumn ?? options.TargetColumn) is not null;
            return (BySignature(head, options) ?? (isPicked ? null : ByName(head)) ?? ByShape(head, options)) is null
                && EdgeLayout.Sample(head, options) is { IsWhole: false, Width: >= 2 and <= ColumnSample.MostColumns } sample
                && (sample.Header is not null || sample.Body.TrueForAll(row => row.Width == sample.Width || row.Width is 2 or 3 && sample.Width <= 3))
                && OfTable(sample, options) == GraphFormat.EdgeList;
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static bool IsJson(ReadOnlySpan<byte> text) =>
        SourceText.SkipBlanks(text) is [var open and ((byte)'{' or (byte)'['), .. var rest] && SourceText.SkipBlanks(rest) is [var next, ..]
        && (next == '"' || (open == '[' && next is (byte)'{' or (byte)'['));

    private static ReadOnlySpan<byte> SkipComments(ReadOnlySpan<byte> text, bool slashesToo = false)
    {
        for (text = SourceText.SkipBlanks(text); text is [(byte)'#' or (byte)'%', ..] || (slashesToo && text.StartsWith("//"u8)); text = SourceText.SkipBlanks(text))
        {
            text = text.IndexOfAny((byte)'\r', (byte)'\n') is >= 0 and var length ? text[length..] : default;
        }

        return text;
    }

    /// <summary>Whether <c>graph [</c> comes first, or after lines such as <c>Creator "..."</c>.</summary>
    private static bool IsGml(ReadOnlySpan<byte> text)
    {
        var isCredited = StartsWith(text, "creator") || StartsWith(text, "version") || StartsWith(text, "comment");
        var at = isCredited ? text.IndexOf("graph"u8) : StartsWith(text, "graph") ? 0 : -1;
        for (; at >= 0; at = isCredited ? text.IndexOf("graph"u8) : -1)
        {
            text = text[(at + "graph".Length)..];
            if (SourceText.SkipBlanks(text) is [(byte)'[', ..])
            {
                return true;
            }
        }

        return false;
    }

    private static bool StartsWith(ReadOnlySpan<byte> text, string start) =>
        text.Length >= start.Length && Ascii.EqualsIgnoreCase(text[..start.Length], start);
}
