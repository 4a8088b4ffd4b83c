namespace ModCsa.Formats;

/// <summary>How files spell the nodes of a two-mode or layered graph, in which only a name together with its side or layer is unique.</summary>
internal static class StateNames
{
    public const string Node = "node";
    public const string Side = "side";
    public const string Layer = "layer";

    /// <summary>The column or attribute that goes beside <see cref="Node"/>. Null for a one-mode graph.</summary>
    public static string? ColumnOf(Graph graph) => graph.Kind switch { GraphKind.TwoMode => Side, GraphKind.Layered => Layer, _ => null };

    /// <summary>Counts each node once, however many layers it is in.</summary>
    public static int DistinctNodes(Graph graph) =>
        graph.Kind == GraphKind.Layered ? graph.Parts!.Numbers.Distinct().Count() : graph.NodeCount;

    /// <summary>A node's one name in a graph file or a message: its own, or <c>left:ann</c>.</summary>
    public static string IdOf(Graph graph, int node) => graph.Parts is { } parts ? IdOf(parts.NameOf(node), graph.NameOf(node)) : graph.NameOf(node);

    /// <summary>A colon in the part is escaped, so that no two states share an id.</summary>
    public static string IdOf(string part, string name) =>
        $"{part.Replace("\\", "\\\\", StringComparison.Ordinal).Replace(":", "\\:", StringComparison.Ordinal)}:{name}";
}
