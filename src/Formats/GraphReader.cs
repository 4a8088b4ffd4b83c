using ModCsa.Formats.Attributes;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.EdgeLists;
using ModCsa.Formats.Packing;
using ModCsa.Formats.Readers;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats;

/// <summary>Reads a graph in any supported format. Whatever is wrong with a file ends in an <see cref="InputException"/>.</summary>
internal static class GraphReader
{
    /// <summary>Reads a file, or standard input for <c>-</c>, and joins the node table at <paramref name="nodesPath"/> to it.</summary>
    public static LoadedGraph Read(string path, ReadOptions options, string? nodesPath = null) =>
        Read(path, options, nodesPath is null ? null : LoadNodeTable(nodesPath, options));

    public static SourceText LoadNodeTable(string path, ReadOptions options) => SourceText.Load(path, NodesChoiceOf(options));

    public static SourceText LoadNodeTable(Stream stream, string displayName, ReadOptions options, ReadLimits limits) =>
        SourceText.Load(stream, displayName, limits, NodesChoiceOf(options));

    /// <summary>All of a file's text, however long.</summary>
    public static SourceText LoadWhole(string path, ReadOptions options) => SourceText.Load(path, ChoiceOf(options));

    public static SourceText LoadWhole(Stream stream, string displayName, ReadOptions options, ReadLimits limits) =>
        SourceText.Load(stream, displayName, limits, ChoiceOf(options));

    /// <summary>The options with the separator and the header that a file of cells declares.</summary>
    public static ReadOptions AsDeclaredBy(SourceText source, ReadOptions options) =>
        options with { Separator = source.Separator ?? options.Separator, Header = source.ColumnTypes is null ? options.Header : true };

    public static LoadedGraph Read(string path, ReadOptions options, SourceText? nodes)
    {
        using var stream = Streaming.TryOpen(path);
        var name = path == "-" ? "standard input" : path;
        try
        {
            var source = stream is null ? LoadWhole(path, options) : Open(stream, name, options, ReadLimits.Default);
            return Read(source, options, ReadLimits.Default, nodes);
        }
        catch (IOException cause)
        {
            throw new InputException(Printable.Of($"Cannot read {name}: {cause.Message.TrimEnd('.')}."), cause);
        }
    }

    /// <summary>A display name stands in messages, and its extension hints at the format.</summary>
    public static LoadedGraph Read(
        Stream stream, string displayName, ReadOptions options, ReadLimits? limits = null, (Stream Stream, string DisplayName)? nodes = null)
    {
        limits ??= ReadLimits.Default;
        var source = Open(stream, displayName, options, limits);
        return Read(source, options, limits, nodes is var (table, name) ? LoadNodeTable(table, name, options, limits) : null);
    }

    public static LoadedGraph Read(SourceText source, ReadOptions options, ReadLimits limits, SourceText? nodes)
    {
        var draft = new GraphDraft(source, AsDeclaredBy(source, options), limits) { Attributes = new DraftAttributes(nodes) };
        var loaded = Read(draft);
        return (loaded with { Attributes = draft.Attributes.Finish(loaded.Graph, draft.Layers) }).WithNodeSizes(options);
    }

    public static void RefuseContradictions(ReadOptions options)
    {
        if (options is { Unweighted: true } and ({ WeightColumn: not null } or { Signed: true }))
        {
            throw new InputException(
                $"{Mention.Of("unweighted")} and {Mention.Of(options.Signed ? "signed" : "weight-column")} contradict each other. Give one of them.");
        }

        if (options is { LayerOrder: not null, IsLayered: false })
        {
            throw new InputException($"{Mention.Of("layer-order")} needs layers. Name their column with {Mention.Of("layer-column")}.");
        }

        GraphAssembly.KindOf(options.Bipartite, options.IsLayered, options.Directed == true);
    }

    public static LoadedGraph Read(GraphDraft draft)
    {
        var (source, options) = (draft.Source, draft.Options);
        RefuseContradictions(options);
        if (source.Separator is not null && options.Format is null)
        {
            return ReadTable(draft);
        }

        if ((options.Format ?? FormatDetection.BySignature(source, options)) is { } format)
        {
            return ReadAs(format, draft);
        }

        if (FormatDetection.ByName(source) is not { } named || options.SourceColumn is not null || options.TargetColumn is not null)
        {
            return FormatDetection.ByShape(source, options) is { } shaped ? ReadAs(shaped, draft) : ReadTable(draft);
        }

        try
        {
            return ReadAs(named, draft);
        }
        catch (InputException cause) when (!cause.IsPastLimit && Question.Of(cause) is null)
        {
            throw new InputException(
                $"{cause.Text} It was read as {ReadOptions.NameOf(named)} because of its name; {Mention.Of("format")} picks another.", cause);
        }
    }

    private static PartChoice ChoiceOf(ReadOptions options) =>
        new(Purpose.Graph, options.Member, options.Sheet) { Encoding = options.Encoding };

    private static PartChoice NodesChoiceOf(ReadOptions options) => new(Purpose.Nodes) { Encoding = options.Encoding };

    private static SourceText Open(Stream stream, string name, ReadOptions options, ReadLimits limits) =>
        Streaming.Open(stream, name, limits, ChoiceOf(options), head => options.Encoding is null && FormatDetection.IsEdgeList(head, options));

    private static LoadedGraph ReadTable(GraphDraft draft)
    {
        var sample = EdgeLayout.Sample(draft.Source, draft.Options);
        var format = FormatDetection.OfTable(sample, draft.Options);
        return ReadAs(format, draft, sample);
    }

    private static LoadedGraph ReadAs(GraphFormat format, GraphDraft draft, TableSample? sample = null)
    {
        RefuseUnusedOptions(format, draft);
        draft.Source.Position = draft.Source.Start;
        switch (format)
        {
            case GraphFormat.EdgeList:
                EdgeListReader.Read(draft, sample ?? EdgeLayout.Sample(draft.Source, draft.Options));
                break;
            case GraphFormat.Matrix:
                MatrixReader.Read(draft, sample ?? EdgeLayout.Sample(draft.Source, draft.Options));
                break;
            case GraphFormat.AdjList:
                AdjacencyListReader.Read(draft);
                break;
            case GraphFormat.Gml:
                GmlReader.Read(draft);
                break;
            case GraphFormat.GraphMl:
                new GraphMlReader(draft).Read();
                break;
            case GraphFormat.Gexf:
                new GexfReader(draft).Read();
                break;
            case GraphFormat.Pajek:
                new PajekReader(draft).Read();
                break;
            case GraphFormat.Metis:
                MetisReader.Read(draft);
                break;
            case GraphFormat.Mtx:
                MatrixMarketReader.Read(draft);
                break;
            case GraphFormat.Json:
                new JsonGraphReader(draft).Read();
                break;
            case GraphFormat.Dot:
                new DotReader(draft).Read();
                break;
            case GraphFormat.Dl:
                DlReader.Read(draft);
                break;
            case GraphFormat.Dimacs:
                DimacsReader.Read(draft);
                break;
            case GraphFormat.Tgf:
                TgfReader.Read(draft);
                break;
            case GraphFormat.Npz:
                new NpzReader(draft).Read();
                break;
            default:
                SifReader.Read(draft);
                break;
        }

        return draft.Finish(format);
    }

    /// <summary>A column that was asked for and then ignored would be a silent misreading.</summary>
    private static void RefuseUnusedOptions(GraphFormat format, GraphDraft draft)
    {
        var options = draft.Options;
        var unused = draft.Source.IsBinary && format != GraphFormat.Npz ? throw draft.Source.Error($"this is a NumPy file, and not {ReadOptions.NameOf(format)}.")
            : options.Network is not null && !GraphChoice.AppliesTo(format) ? Mention.Of("network")
            : format == GraphFormat.EdgeList ? null
            : options.SourceColumn is not null ? Mention.Of("source-column")
            : options.TargetColumn is not null ? Mention.Of("target-column")
            : options.Signed && format == GraphFormat.Sif ? Mention.Of("signed")
            : options.IsLayered && format is GraphFormat.Matrix or GraphFormat.Mtx or GraphFormat.Npz or GraphFormat.Metis or GraphFormat.Dimacs or GraphFormat.AdjList
                ? Mention.Of(options.Window is null ? "layer-column" : "window")
            : options.WeightColumn is not null
                && format is not (GraphFormat.Gml or GraphFormat.GraphMl or GraphFormat.Gexf or GraphFormat.AdjList or GraphFormat.Json or GraphFormat.Dot or GraphFormat.Tgf)
                ? Mention.Of("weight-column")
            : null;
        if (unused is not null)
        {
            throw new InputException($"{Printable.Of(draft.Source.Name)}: {unused} does not apply to the format {ReadOptions.NameOf(format)}.");
        }
    }
}
