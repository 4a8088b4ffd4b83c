using System.Text;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.InMemory;

/// <summary>A layered graph from a graph for each layer. A node is the same in every layer that has its name.</summary>
/// <param name="Layers">Each one's <see cref="MemoryGraph.Name"/> is the layer's.</param>
/// <param name="KeepsOrder">Whether the layers stay in this order, and are not sorted as a column's are.</param>
internal sealed record LayerStack(IReadOnlyList<MemoryGraph> Layers, bool KeepsOrder) : MemoryGraph
{
    protected override (SourceText Source, ReadOptions Options) Open(ReadOptions options)
    {
        if (options.Bipartite || options.IsLayered)
        {
            var other = options.Bipartite ? "bipartite" : options.Window is null ? "layer-column" : "window";
            throw new InputException($"Several graphs are layers, which cannot be combined with {Mention.Of(other)}.");
        }

        var order = options.LayerOrder ?? (KeepsOrder ? LayerOrder.ByFile : null);
        return base.Open(options with { LayerColumn = StateNames.Layer, LayerOrder = order });
    }

    protected override LoadedGraph Fill(GraphDraft draft)
    {
        var layers = ReadLayers(draft.Options with { LayerColumn = null, LayerOrder = null, NodeSizes = null });
        draft.Order!.HasNumbers = layers.Exists(layer => layer.Order!.HasNumbers);
        foreach (var (layer, loaded) in Layers.Zip(layers))
        {
            draft.Source.Notes.AddRange(loaded.Summary.Notes.Except(draft.Source.Notes).ToList());
            Add(draft, Encoding.UTF8.GetBytes(layer.Name), loaded);
        }

        return draft.Listed > 0 ? draft.Finish(GraphFormat.EdgeList) : throw new InputException("No layer has an edge, so there is nothing to group.");
    }

    private static void Add(GraphDraft draft, byte[] layer, LoadedGraph loaded)
    {
        var graph = loaded.Graph;
        var nodes = new int[graph.NodeCount];
        foreach (var node in loaded.Order!.Nodes)
        {
            nodes[node] = draft.Node(graph.Names[node]);
        }

        foreach (var (edge, source, target) in graph.Edges())
        {
            draft.Layers!.Add(layer);
            draft.Add(nodes[source], nodes[target], graph.Weight(edge), graph.IsDirected ? Direction.Arc : Direction.Edge);
        }
    }

    private List<LoadedGraph> ReadLayers(ReadOptions options)
    {
        var layers = Layers.Select(layer => Read(layer, options)).ToList();
        if (options.Directed is null && layers.Exists(layer => layer.Graph.IsDirected))
        {
            // Beside a directed matrix, a symmetric one holds arcs both ways.
            layers = [.. Layers.Zip(layers, (layer, read) => layer is MatrixGraph ? Read(layer, options with { Directed = true }) : read)];
        }

        if (layers.Where(layer => layer.Graph.EdgeCount > 0).DistinctBy(layer => layer.Graph.IsDirected).Count() > 1)
        {
            throw new InputException($"Some layers are directed and some are not. Make them alike, or use {Mention.Of("undirected")}.");
        }

        var unnamed = Layers.Zip(layers).Where(layer => layer.First is MatrixGraph or EdgeArrayGraph { Names: null });
        return unnamed.DistinctBy(layer => layer.Second.Graph.NodeCount).Count() < 2
            ? layers
            : throw new InputException("The layers have different numbers of nodes, and no names by which to match them.");

        static LoadedGraph Read(MemoryGraph layer, ReadOptions options) => (layer with { Name = $"layer {Printable.Quote(layer.Name)}" }).Read(options);
    }
}
