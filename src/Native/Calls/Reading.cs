using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Graphs;

namespace ModCsa.Native.Calls;

/// <summary>The request <c>read</c>. Its reply says how a binding finds its own nodes among the graph's.</summary>
internal static class Reading
{
    public static void Read(Arguments request, Answer answer)
    {
        var source = request["graph"];
        var withEdges = request.IsOn("withEdges");
        var network = source.Optional("handle") is null ? Load(request, withEdges) : source.Held<Network>();
        var loaded = network.Loaded;
        var graph = loaded.Graph;
        var order = loaded.Order?.Nodes ?? graph.FileOrder ?? [.. Enumerable.Range(0, graph.NodeCount)];

        answer.Hold("graph", network, graph);
        answer.Keys.WriteString("summary", loaded.Summary.Outline);
        answer.Keys.WriteString("kind", InspectionJson.NameOf(graph.Kind));
        answer.Keys.WriteBoolean("fromMatrix", loaded.Summary.Format == ReadOptions.NameOf(GraphFormat.Matrix));
        answer.Attach("places", order);
        loaded.Summary.Notes.ToList().ForEach(answer.Say);
        if (request.IsOn("withNames"))
        {
            answer.AttachTexts("names", order.Select(graph.NameOf));
            answer.Keys.WriteBoolean("hasNumbers", loaded.Order?.HasNumbers ?? false);
            answer.Attach("columns", loaded.Order?.Columns ?? []);
        }

        if (graph.Parts is { } parts)
        {
            answer.Keys.WriteTexts("partNames", parts.Names);
            answer.Attach("partOf", Array.ConvertAll(order, parts.PartOf));
        }
        else if (withEdges)
        {
            var edges = loaded.Order?.Edges ?? [.. graph.Edges()];
            var positions = NaturalOrder.Ranks(order);
            answer.Attach("edgePlaces", Array.ConvertAll(edges, edge => edge.Index));
            answer.Attach("sources", Array.ConvertAll(edges, edge => positions[edge.Source]));
            answer.Attach("targets", Array.ConvertAll(edges, edge => positions[edge.Target]));
        }
    }

    public static ReadOptions OptionsOf(Arguments request) => ReadOptions.From(request.Optional("reading")?.Texts ?? []);

    private static Network Load(Arguments request, bool withEdges)
    {
        var options = OptionsOf(request);
        var nodes = request.Optional("nodes")?.ToNodeTable(options);
        var path = request["graph"].Optional("path")?.Text;
        var loaded = path is null ? request["graph"].ToGraph().Read(options, nodes, withEdges) : GraphReader.Read(path, options, nodes);
        return new Network(loaded, path, request.Optional("nodes")?.Optional("path")?.Text);
    }
}
