using ModCsa.Formats.Text;
using ModCsa.Graphs;
using ModCsa.Objectives;

namespace ModCsa.Formats.Tables;

/// <summary>Asks for the order of a graph's layers where it decides the result, and their names do not show it.</summary>
internal static class LayerOrderQuestion
{
    public static void Check(LoadedGraph loaded, Criterion criterion)
    {
        if (!criterion.Ordered || loaded.HasDeclaredLayerOrder
            || loaded.Graph.Parts is not { Kind: GraphKind.Layered, IsOrdered: false, Names: var names } || LayerOrder.IsClear(names))
        {
            return;
        }

        var asTimes = LayerOrder.AsTimes(names).ConvertAll(order =>
            new Reading($"the order {Printable.List(order.Layers)}", ("layer-order", order.Choice)));
        var byName = new Reading($"the order of their names, {Printable.List(names)}", ("layer-order", LayerOrder.ByName));
        var byFile = new Reading("the order in which they first appear in the file", ("layer-order", LayerOrder.ByFile));
        var doubt = new InputException($"{Mention.Of("ordered")} couples neighbouring layers, and it is not clear which those are. "
            + $"{Mention.Of("layer-order")} says, and also takes the layers' names between commas.");
        throw Question.Ask(doubt, asTimes.Count > 0 ? [.. asTimes, byFile] : [byFile, byName]);
    }
}
