using ModCsa.Formats.Attributes;
using ModCsa.Formats.Columns;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.EdgeLists;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.InMemory;

/// <summary>Edges between numbered nodes, as a graph library holds them or a list of pairs gives them.</summary>
/// <param name="NodeCount">Nodes are numbered from 0 up to this.</param>
/// <param name="Sources">Each edge's first node.</param>
/// <param name="Targets">Each edge's second node.</param>
internal sealed record EdgeArrayGraph(int NodeCount, ReadOnlyMemory<int> Sources, ReadOnlyMemory<int> Targets) : MemoryGraph
{
    // What an option calls the value that follows an edge's two nodes, where that has no name.
    private const string Third = "3";

    /// <summary>A different one for each node. Without them, each is named by its number.</summary>
    public TypedColumn? Names { get; init; }

    /// <summary>What the first node is called if there are no names.</summary>
    public int FirstNumber { get; init; }

    /// <summary>Whether it is a library's graph, in which parallel edges add up and each node has one side. Otherwise it is a list of edges.</summary>
    public bool IsGraph { get; init; }

    public bool IsDirected { get; init; }

    /// <summary>The edges' numbers, among which the weights are chosen as in a table.</summary>
    public IReadOnlyList<TypedColumn> EdgeAttributes { get; init; } = [];

    public IReadOnlyList<TypedColumn> NodeAttributes { get; init; } = [];

    protected override (SourceText Source, ReadOptions Options) Open(ReadOptions options)
    {
        RefuseOthers(options, IsGraph ? "a library's own" : "a list of edges", "weight-column", "diagonal");
        return base.Open(options with { SumDuplicates = options.SumDuplicates ?? (IsGraph ? true : null) });
    }

    protected override LoadedGraph Fill(GraphDraft draft)
    {
        AddNodes(draft);
        var weights = ChooseWeights(draft);
        draft.WeightColumn = weights?.Name ?? "weight";
        draft.DeclaresDirected = IsDirected;
        draft.Sides.AreSeparate = !IsGraph;
        draft.ExpectEdges(Sources.Length);

        var sources = Sources.Span;
        var targets = Targets.Span;
        for (var edge = 0; edge < sources.Length; edge++)
        {
            if ((uint)sources[edge] >= NodeCount || (uint)targets[edge] >= NodeCount)
            {
                throw draft.Source.Error($"edge {edge}, from {sources[edge]} to {targets[edge]}, has a node that is out of range.");
            }

            var weight = weights?[edge];
            if (weight is { } value && EdgeBuffer.WeightFault(value, draft.Options.Signed) is { } fault)
            {
                throw draft.BadWeight(value, $"of the edge from {NameOf(sources[edge])} to {NameOf(targets[edge])}, {Labelling.Text(value)}, {fault}");
            }

            draft.Add(sources[edge], targets[edge], weight, IsDirected ? Direction.Arc : Direction.Edge);
        }

        return draft.Finish(GraphFormat.EdgeList);
    }

    protected override GraphAttributes AttributesOf(GraphDraft draft, LoadedGraph loaded) => DefersAttributes(draft)
        ? new GraphAttributes(new DeferredAttributes(NodeAttributes, loaded.Graph, loaded.Order!.Nodes), [])
        : base.AttributesOf(draft, loaded);

    private string NameOf(int node) => Names is { IsNumeric: false } ? Printable.Quote(Names.Text(node)) : Names?.Text(node) ?? Labelling.Text(node + FirstNumber);

    private void AddNodes(GraphDraft draft)
    {
        draft.Order!.HasNumbers = Names?.IsNumeric ?? true;
        if (Names is null)
        {
            draft.NumberNodes(NodeCount, FirstNumber);
        }

        for (var node = 0; Names is not null && node < NodeCount; node++)
        {
            if (Names.IsMissing(node) || draft.Node(Names.Text(node)) != node)
            {
                throw draft.Source.Error($"node {node} has no name, or that of an earlier node.");
            }
        }

        if (!DefersAttributes(draft))
        {
            DeferredAttributes.AddTo(draft.Attributes.OfNodes, NodeAttributes);
        }
    }

    /// <summary>Whether there are attributes, and nothing in the reading depends on them.</summary>
    private bool DefersAttributes(GraphDraft draft) => NodeAttributes.Count is > 0 and <= ReadLimits.MaxAttributes
        && !draft.Options.Bipartite && !draft.Attributes.HasNodeTable && !NodeAttributes.Any(column => DraftSides.MayMarkSides(column.Name ?? ""));

    private TypedColumn? ChooseWeights(GraphDraft draft)
    {
        var (options, names) = (draft.Options, EdgeAttributes.Select(column => column.Name ?? Third).ToArray());
        if (options.Unweighted || Sources.IsEmpty)
        {
            return null;
        }

        if (options.WeightColumn is { } asked)
        {
            return EdgeAttributes.ElementAtOrDefault(ColumnWords.FindNamed(names, asked))
                ?? throw draft.Source.Error($"no edge has the attribute {Printable.Quote(asked)} that {Mention.Of("weight-column")} names.");
        }

        if (EdgeAttributes is [{ Name: null } third])
        {
            return !HoldsKeys(third) ? third : throw draft.Source.Error(
                "each pair's numbers count up from 0, as the keys of a multigraph's edges do. Pass the multigraph itself, or use "
                + $"{Mention.Of("unweighted")} with {Mention.Of("duplicates", "sum")}. If they are weights, use {Mention.Of("weight-column", Third)}.");
        }

        // A graph library's own word wins over a table's others, such as Weight or value.
        var chosen = Array.IndexOf(names, "weight") is >= 0 and var exact ? exact : ColumnWords.FindWeight(names);
        if (chosen < 0)
        {
            EdgeLayout.NoteUnusedNumbers(draft.Source, [.. names.Where(name => !ColumnWords.IsIndex(name))]);
        }

        return EdgeAttributes.ElementAtOrDefault(chosen);
    }

    /// <summary>Whether the numbers tell parallel edges apart: they are whole, most pairs have a 0, and a pair has each only once.</summary>
    private bool HoldsKeys(TypedColumn numbers)
    {
        var zeros = 0;
        for (var edge = 0; edge < numbers.Count; edge++)
        {
            if (numbers.Whole(edge) is not >= 0)
            {
                return false;
            }

            zeros += numbers[edge] == 0 ? 1 : 0;
        }

        if (zeros == 0)
        {
            return false;
        }

        var byPair = Enumerable.Range(0, numbers.Count).ToLookup(edge => (Sources.Span[edge], Targets.Span[edge]), edge => numbers[edge]);
        var hasParallels = byPair.Count < numbers.Count;

        // Where no pair recurs, zeros beside other numbers are more likely the weights of all possible pairs.
        return (hasParallels ? 2 * zeros > byPair.Count : zeros == byPair.Count) && byPair.All(keys => keys.Distinct().Count() == keys.Count());
    }
}
