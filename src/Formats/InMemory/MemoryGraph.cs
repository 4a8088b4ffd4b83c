using ModCsa.Formats.Attributes;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.InMemory;

/// <summary>A graph that Python or R has in memory, and hands over as typed arrays. It is read by the rules for files.</summary>
internal abstract record MemoryGraph
{
    /// <summary>What messages call it.</summary>
    public string Name { get; init; } = "graph";

    /// <param name="options">As for a file.</param>
    /// <param name="nodes">A table of nodes to join to it.</param>
    /// <param name="withEdgeOrder">Whether the result's <see cref="InputOrder"/> is to have the edges too.</param>
    public LoadedGraph Read(ReadOptions options, SourceText? nodes = null, bool withEdgeOrder = false)
    {
        var (source, settled) = Open(options);
        var draft = new GraphDraft(source, settled, ReadLimits.Default)
        {
            Attributes = new DraftAttributes(nodes),
            Order = new DraftOrder(withEdgeOrder),
        };
        var loaded = Fill(draft);
        return (loaded with { Attributes = AttributesOf(draft, loaded) }).WithNodeSizes(options);
    }

    /// <summary>The text that messages refer to, and the options with what the input itself settles.</summary>
    protected virtual (SourceText Source, ReadOptions Options) Open(ReadOptions options) => (new SourceText(Name, new([])) { IsBinary = true }, options);

    protected abstract LoadedGraph Fill(GraphDraft draft);

    protected virtual GraphAttributes AttributesOf(GraphDraft draft, LoadedGraph loaded) => draft.Attributes.Finish(loaded.Graph, draft.Layers);

    /// <summary>An option that was given and then ignored would be a silent misreading.</summary>
    /// <param name="options">Those given.</param>
    /// <param name="what">This kind of input, such as "a matrix".</param>
    /// <param name="taken">The options that it takes beside those that every input does.</param>
    protected static void RefuseOthers(ReadOptions options, string what, params string[] taken)
    {
        string[] always = ["directed", "undirected", "unweighted", "duplicates", "signed", "bipartite", "node-sizes", "community-column"];
        GraphReader.RefuseContradictions(options);
        if (options.Describe().Select(option => option.Key).Except([.. always, .. taken]).FirstOrDefault() is { } unused)
        {
            throw new InputException($"{Mention.Of(unused)} is for a table or a file, and the graph is {what}.");
        }
    }
}
