using ModCsa.Graphs;

namespace ModCsa.Pictures.Layout;

/// <summary>A frame for each layer, side by side, with a node in the same place in all of them.</summary>
internal static class LayerLayout
{
    /// <summary>
    /// The places come from the sum of the layers, with each node in the community that most of its states are in.
    /// </summary>
    public static (Circle[] States, Box[] Frames) Place(PartitionedNetwork network)
    {
        var (graph, layers) = (network.Graph, network.Graph.Parts!);
        int[] numbers = [.. layers.Numbers.Distinct().Order()];
        var nodeOf = Array.ConvertAll(layers.Numbers, number => Array.BinarySearch(numbers, number));
        var edges = graph.Edges().Where(edge => graph.Weight(edge.Index) > 0).ToList();
        var heaviest = graph.Heaviest();
        var sum = Graph.FromEdges(new EdgeArrays
        {
            NodeCount = numbers.Length,
            Sources = edges.Select(edge => nodeOf[edge.Source]).ToArray(),
            Targets = edges.Select(edge => nodeOf[edge.Target]).ToArray(),
            Weights = edges.Select(edge => Math.Max(1e-9, graph.Weight(edge.Index) / heaviest)).ToArray(),
        });
        int[] homes =
        [
            .. nodeOf.Zip(network.Homes).GroupBy(state => state.First).OrderBy(states => states.Key)
                .Select(states => states.CountBy(state => state.Second).MaxBy(community => community.Value).Key),
        ];
        int[] used = [.. homes.Distinct().Order()];
        var labels = Array.ConvertAll(homes, home => Array.BinarySearch(used, home));
        var nodes = new WholeLayout(new PartitionedNetwork(sum, labels, groupsEdges: false), names: null).Nodes;

        var box = Box.Around(nodes.Select(node => node.Box));
        box = box.Grown(0.04 * Math.Max(box.Width, box.Height));
        var columns = layers.Count <= 3 ? layers.Count : (int)Math.Ceiling(Math.Sqrt(layers.Count));

        // The gap between rows holds the layers' names.
        var (stepX, stepY) = (1.03 * box.Width, box.Height + (0.035 * columns * box.Width));
        Box[] frames = [.. Enumerable.Range(0, layers.Count).Select(layer => box.Moved(layer % columns * stepX, layer / columns * stepY))];
        return ([.. nodeOf.Select((node, state) => Into(frames[layers.PartOf(state)], nodes[node]))], frames);

        Circle Into(Box frame, Circle node) => node with { X = node.X + frame.X - box.X, Y = node.Y + frame.Y - box.Y };
    }
}
