using ModCsa.Formats.Attributes;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Drafts;

/// <summary>Collects the attributes of a draft's nodes and edges, whose names and order are only settled at its end.</summary>
/// <param name="nodeTable">A table of further nodes and attributes, if one was given.</param>
internal sealed class DraftAttributes(SourceText? nodeTable = null)
{
    // Only beside arcs does an edge of a directed graph stand for two.
    private bool _isMixed;

    public DraftColumns OfNodes { get; } = new();

    /// <summary>By place in <see cref="Edges"/>.</summary>
    public DraftColumns OfEdges { get; } = new();

    /// <summary>The ends of the edges that have attributes.</summary>
    public List<(int Source, int Target, bool IsArc)> Edges { get; } = [];

    /// <summary>The nodes' names, after <see cref="Name"/>.</summary>
    public NameTable Names { get; private set; } = null!;

    public DeclaredText DeclaredText { get; set; }

    public bool HasNodeTable => nodeTable is not null;

    public bool IsEmpty => nodeTable is null && !OfNodes.All.Any() && !OfEdges.All.Any();

    public void AddEdge(int source, int target, Direction direction, IReadOnlyCollection<AttributeValue> values)
    {
        _isMixed |= direction != Direction.Edge;
        if (values.Count > 0)
        {
            OfEdges.Add(Edges.Count, values);
            Edges.Add((source, target, direction == Direction.Arc));
        }
    }

    /// <summary>Takes the settled names, and adds those that only the node table has.</summary>
    public void Name(GraphDraft draft, NameTable names)
    {
        Names = names;
        if (nodeTable is not null)
        {
            NodeTable.Join(nodeTable, draft, names, OfNodes);
        }

        if (OfNodes.IsCut || OfEdges.IsCut)
        {
            draft.Source.Notes.Add($"Only the first {Printable.Count(ReadLimits.MaxAttributes, "attribute")} are kept for the results.");
        }
    }

    /// <summary>The item in <see cref="OfNodes"/> for a name on one side, where both may have it.</summary>
    public static int ItemOf(int node, int side) => ~((2 * node) + side);

    /// <summary>The label that became the name is written as such anyway.</summary>
    public static List<AttributeColumn> WithoutNames(List<AttributeColumn> ofNodes, Graph graph) =>
        ofNodes.FindAll(column => !column.Name.Equals("label", StringComparison.OrdinalIgnoreCase)
            || column.Default is not null || column.Values.Any(label => label.Value != graph.Names[label.Key]));

    /// <summary>A node's attributes go to each of its states, and an edge's to its own layer.</summary>
    public GraphAttributes Finish(Graph graph, DraftLayers? layers)
    {
        if (!OfNodes.All.Any() && !OfEdges.All.Any())
        {
            return GraphAttributes.None with { DeclaredText = DeclaredText };
        }

        var byName = Enumerable.Range(0, graph.NodeCount).ToLookup(node => graph.Names[node], StringComparer.Ordinal);
        int[][] nodes = [.. Enumerable.Range(0, Names.Count).Select(node => byName[Names.Text(node)].ToArray())];
        var ofNodes = OfNodes.Finish(item => item < 0 ? nodes[~item / 2].Where(node => graph.Parts!.PartOf(node) == ~item % 2)
            : nodes[item].Length < 2 || graph.Kind != GraphKind.TwoMode ? nodes[item]
            : throw new InputException(
                $"{Printable.Of(nodeTable!.Name)}: {Printable.Quote(Names[item])} names a node on each side of the graph. Add a column 'side', with left or right."));

        var states = layers is null || Edges.Count == 0 ? null : Enumerable.Range(0, graph.NodeCount).ToDictionary(node => (graph.Parts!.NameOf(node), graph.Names[node]));
        return new GraphAttributes(WithoutNames(ofNodes, graph), OfEdges.Finish(Places)) { DeclaredText = DeclaredText };

        int End(int edge, int node) => states?.GetValueOrDefault((layers!.NameOf(edge), Names.Text(node)), -1) ?? nodes[node].FirstOrDefault(-1);

        IEnumerable<int> Places(int edge)
        {
            var (source, target) = (End(edge, Edges[edge].Source), End(edge, Edges[edge].Target));
            if (source >= 0 && target >= 0 && graph.FindEdge(source, target) is >= 0 and var forth)
            {
                yield return forth;
                if (graph.IsDirected && !Edges[edge].IsArc && _isMixed && graph.FindEdge(target, source) is >= 0 and var back)
                {
                    yield return back;
                }
            }
        }
    }
}
