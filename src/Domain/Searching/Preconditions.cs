using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Searching;

/// <summary>Refuses options that do not suit a graph, without the cost of preparing it.</summary>
internal static class Preconditions
{
    public static void Check(Graph graph, SearchOptions options)
    {
        OptionCatalog.Validate(options);
        options.Criterion.Check(graph);
        CheckProvable(graph, options);
        PreviousPartition.Check(options, graph);
        if (options is { Inertia: not null, HasPrevious: false })
        {
            throw new InputException($"{Mention.Of("inertia")} holds nodes in their earlier communities, so it needs {Mention.Of("previous")}.");
        }

        if (options.Nested && graph.Kind == GraphKind.Layered)
        {
            throw new InputException($"{Mention.Of("nested")} takes no graph with layers, since the coupling would outweigh the edges of ever smaller communities.");
        }

        // Drafts are numbered after the nodes, and their numbers must fit in an arc too.
        const int MostNodes = Arc.MaxNodes - Drafts.Count;
        if (graph.NodeCount >= MostNodes || graph.EdgeCount >= Array.MaxLength / 2)
        {
            throw new InputException($"The search takes fewer than {MostNodes:N0} nodes and {Array.MaxLength / 2:N0} edges.");
        }

        Feasibility.LimitsOf(graph, options, options.FixedOf(graph));
    }

    public static void CheckProvable(Graph graph, SearchOptions options)
    {
        if (options.Prove is not null && graph.Kind == GraphKind.Layered)
        {
            throw new InputException($"There is no bound for a graph with layers: leave {Mention.Of("prove")} out.");
        }

        if (options.Prove is not null && graph.Sizes is not null)
        {
            throw new InputException($"There is no bound for a graph with {Mention.Of("node-sizes")}: leave {Mention.Of("prove")} out.");
        }
    }
}
