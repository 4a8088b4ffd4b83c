using ModCsa.Formats;
using ModCsa.Formats.Grouping;
using ModCsa.Formats.InMemory;
using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;
using ModCsa.Graphs;
using ModCsa.Requests.Searching;

namespace ModCsa.Native.Calls;

/// <summary>A request's graph, which is held already or is read now. Its description says how a binding finds its own nodes among the graph's.</summary>
/// <param name="Network">The graph.</param>
/// <param name="WasHeld">Whether the request gave a handle, so that the binding has the description already.</param>
/// <param name="WithNames">Whether the description has the nodes' names.</param>
/// <param name="WithEdges">Whether it has the edges.</param>
internal sealed record Reading(Network Network, bool WasHeld, bool WithNames, bool WithEdges)
{
    public static ReadOptions OptionsOf(Arguments request) => ReadOptions.From(request.Optional("reading")?.Texts ?? []);

    public static Reading Of(Arguments request)
    {
        var source = request["graph"];
        if (source.Optional("handle") is not null)
        {
            if (request.Optional("nodeSizes") is not null)
            {
                throw request.Fault("has 'nodeSizes' for a graph that has been read already");
            }

            return Of(request, source.Held<Network>()) with { WasHeld = true };
        }

        var options = OptionsOf(request);
        var nodes = NodeTableOf(request, options);
        return Of(request, source.Optional("path") is { } path
            ? GraphReader.Read(path.Text, options, nodes)
            : source.ToGraph().Read(options, nodes, request.IsOn("withEdges")));
    }

    /// <summary>The request <c>read</c>.</summary>
    public static void Read(Arguments request, Answer answer, CancellationToken stop)
    {
        if (request.Optional("groupColumn") is not { } column)
        {
            Of(request).Give(answer);
            return;
        }

        if (request.Optional("nodeSizes") is not null)
        {
            throw new InputException($"With {Mention.Of("group-column")}, {Mention.Of("node-sizes")} must name a column of {Mention.Of("nodes")}.");
        }

        var table = Split(request, column.Text);
        answer.Keys.WriteNumber("groupColumn", table.Position);
        answer.Keys.WriteObjects("groups", table.Groups.TakeWhile(_ => !stop.IsCancellationRequested), group =>
        {
            answer.Keys.WriteString("name", group.Name);
            answer.Keys.WriteNumber("firstRow", group.FirstRow);
            try
            {
                Of(request, group.Read()).Give(answer);
            }
            catch (InputException fault)
            {
                answer.WriteFailure(fault);
            }
        });
        answer.Keys.WriteBoolean("complete", !stop.IsCancellationRequested);
    }

    /// <summary>A search of the graph, with the request's given partitions.</summary>
    public FindRequest ToSearch(Arguments request, SearchOptions options, Action<string> say)
    {
        var graph = Network.Graph;
        var initial = request.List("initial", given => given.ToPartition(graph, OptionsOf(request)));
        var previous = request.Optional("previous")?.ToNamedPartition(graph, OptionsOf(request), options.Nested);
        return FindRequest.Of(Network.Loaded, initial, request.Optional("fixed")?.ToPartition(graph, OptionsOf(request)), options, say, previous);
    }

    /// <summary>Goes with the result of a request that read its graph itself.</summary>
    public void DescribeIfNew(Answer answer)
    {
        if (!WasHeld)
        {
            answer.Keys.WriteStartObject("read");
            Describe(answer);
            answer.Keys.WriteEndObject();
        }
    }

    private static Reading Of(Arguments request, Network network) => new(network, WasHeld: false, request.IsOn("withNames"), request.IsOn("withEdges"));

    private static Reading Of(Arguments request, LoadedGraph loaded) =>
        Of(request, new Network(WithSizes(request, loaded), request["graph"].Optional("path")?.Text, request.Optional("nodes")?.Optional("path")?.Text));

    /// <summary>The graph's node for each of the input's.</summary>
    private static int[] PlacesOf(LoadedGraph loaded) =>
        loaded.Order?.Nodes ?? loaded.Graph.FileOrder ?? [.. Enumerable.Range(0, loaded.Graph.NodeCount)];

    private static LoadedGraph WithSizes(Arguments request, LoadedGraph loaded)
    {
        if (request.Optional("nodeSizes")?.Reals.ToArray() is not { } sizes)
        {
            return loaded;
        }

        if (loaded.Graph.Sizes is not null)
        {
            throw request.Fault("has 'nodeSizes' both as values and as a column");
        }

        // The graph refuses any other count.
        if (PlacesOf(loaded) is var places && places.Length == sizes.Length)
        {
            Array.Sort([.. places], sizes);
        }

        return loaded with { Graph = loaded.Graph.WithNodeSizes(sizes) };
    }

    private static SourceText? NodeTableOf(Arguments request, ReadOptions options) => request.Optional("nodes")?.ToNodeTable(options);

    private static GroupedTable Split(Arguments request, string column)
    {
        var options = OptionsOf(request);
        if (request["graph"].Optional("path") is { } path)
        {
            return GroupedTable.Of(GraphReader.LoadWhole(path.Text, options), column, options, () => NodeTableOf(request, options));
        }

        return request["graph"].ToGraph() is DataFrameGraph frame
            ? GroupedTable.Of(frame, column, options, () => NodeTableOf(request, options), request.IsOn("withEdges"))
            : throw new InputException($"{Mention.Of("group-column")} is for one table of edges, or its file.");
    }

    private void Give(Answer answer)
    {
        answer.Hold("graph", Network, Network.Graph);
        answer.Keys.WriteString("summary", Network.Loaded.Summary.Outline);
        Describe(answer);
    }

    private void Describe(Answer answer)
    {
        var loaded = Network.Loaded;
        var graph = loaded.Graph;
        var order = PlacesOf(loaded);

        answer.Keys.WriteString("kind", InspectionJson.NameOf(graph.Kind));
        answer.Keys.WriteBoolean("fromMatrix", loaded.Summary.Format == ReadOptions.NameOf(GraphFormat.Matrix));
        answer.Attach("places", order);
        answer.WriteNotes(loaded.Summary.Notes);
        if (WithNames)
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
        else if (WithEdges)
        {
            var edges = loaded.Order?.Edges ?? [.. graph.Edges()];
            var positions = NaturalOrder.Ranks(order);
            answer.Attach("edgePlaces", Array.ConvertAll(edges, edge => edge.Index));
            answer.Attach("sources", Array.ConvertAll(edges, edge => positions[edge.Source]));
            answer.Attach("targets", Array.ConvertAll(edges, edge => positions[edge.Target]));
        }
    }
}
