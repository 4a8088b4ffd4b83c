using System.Text.Encodings.Web;
using System.Text.Json;
using ModCsa.Graphs;
using ModCsa.Options;

namespace ModCsa.Formats.Writers;

/// <summary>Writes a key whose value is an array of ints, doubles or bytes that travels beside the JSON.</summary>
internal delegate void ArrayWriter(string key, Array values);

/// <summary>A result as one JSON object. Scripts rely on every key, so keys are only ever added.</summary>
internal static class ResultJson
{
    private const int FlushAt = 1 << 16;

    /// <summary>Writes one object in the layout of all our JSON, and leaves the stream open.</summary>
    public static void WriteObject(Stream output, Action<Utf8JsonWriter> writeKeys)
    {
        // The default encoder leaves only plain ASCII, so a name is as safe in a terminal or a page as in a file.
        using (var json = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.Default }))
        {
            json.WriteStartObject();
            writeKeys(json);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    /// <param name="arrays">Takes what would otherwise go by the nodes' names.</param>
    public static void WriteKeys(Utf8JsonWriter json, RunResult result, ArrayWriter? arrays = null)
    {
        var (search, options) = (result.Search, result.Search.Options);
        WriteScore(json, search.Graph, options, search.Score, search.CommunityCount, search.BitsSaved);
        ProofJson.Write(json, search.Proof, arrays);
        json.WriteString("method", OptionText.Of(options.Method));
        json.WriteNumber("seed", options.Seed);
        json.WriteNumber("trials", search.Trials);
        json.WriteNumber("evaluations", search.Evaluations);
        json.WriteNumber("seconds", Math.Round(search.Elapsed.TotalSeconds, 6));
        json.WriteNumber("secondsToBest", Math.Round(search.ElapsedToBest.TotalSeconds, 6));
        json.WriteString("stopReason", result.IsRunning ? null : NameOf(search.StopReason));
        json.WriteBoolean("stillImproving", search.StillImproving);
        json.WriteObjects("cluster", result.Machines, machine =>
        {
            json.WriteString("address", machine.Address);
            json.WriteNumber("trials", machine.Trials);
        });
        TestJson.Write(json, result, arrays);
        ChangesJson.Write(json, result);
        WriteStability(json, result, arrays);
        WriteRoles(json, search, arrays);
        WriteAlternatives(json, result, arrays);
        WriteLabels(json, result.Best, arrays, search.Stability);
    }

    /// <summary>The keys that describe any partition, found here or not.</summary>
    public static void WriteScore(
        Utf8JsonWriter json, Graph graph, SearchOptions options, double? score, int communities, double? bitsSaved = null)
    {
        json.WriteString("objective", OptionText.Of(options.Objective));
        WriteOptional(json, "resolution", options.Criterion.Resolution);
        WriteOptional(json, "score", score);
        if (bitsSaved is { } saved)
        {
            json.WriteNumber("bitsSaved", saved);
        }

        json.WriteNumber("communities", communities);
        json.WriteNumber("nodes", graph.NodeCount);
        json.WriteNumber("edges", graph.EdgeCount);
        json.WriteNumber("selfLoops", graph.SelfLoops());
        json.WriteBoolean("directed", graph.IsDirected);
        json.WriteBoolean("weighted", graph.IsWeighted);
        if (graph.IsSigned)
        {
            json.WriteBoolean("signed", true);
        }

        if (graph.Parts is { Kind: GraphKind.Layered } layers)
        {
            json.WriteTexts("layers", layers.Names);
            json.WriteNumber("coupling", options.Criterion.Coupling);
            json.WriteBoolean("ordered", options.Criterion.IsOrderedOn(graph));
        }
    }

    public static string NameOf(StopReason reason) => reason switch
    {
        StopReason.Converged => "converged",
        StopReason.TimeLimit => "timeLimit",
        StopReason.MaxTrials => "maxTrials",
        StopReason.Target => "target",
        StopReason.Cancelled => "cancelled",
        StopReason.Failed => "failed",
        StopReason.NoEdges => "noEdges",
        _ => throw new ArgumentOutOfRangeException(nameof(reason)),
    };

    /// <summary>The keys that hold a partition. Each kind of membership has its own, chosen here alone.</summary>
    /// <param name="stability">Goes with each node where names recur, and so cannot be keys.</param>
    public static void WriteLabels(Utf8JsonWriter json, Labelling partition, ArrayWriter? arrays, IReadOnlyList<double>? stability = null)
    {
        if (arrays is not null)
        {
            arrays("labels", partition.Labels);
        }
        else if (partition.PerEdge)
        {
            WriteEdgeMembership(json, partition.Graph, partition.Labels);
        }
        else if (partition.Graph.Parts is { } parts)
        {
            WritePartMembership(json, partition, parts, stability);
        }
        else
        {
            WriteMembership(json, partition.Graph, partition.Labels);
        }

        TreeJson.Write(json, partition, arrays);
    }

    public static void WriteOptional(Utf8JsonWriter json, string key, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(key, number);
        }
        else
        {
            json.WriteNull(key);
        }
    }

    private static void WriteStability(Utf8JsonWriter json, RunResult result, ArrayWriter? arrays)
    {
        if (result.Search.Stability is not { } stability)
        {
            return;
        }

        json.WriteNumber("stabilityPartitions", result.Search.StabilityPartitions);
        if (arrays is not null || result.Search.Graph.Parts is null)
        {
            NodeValuesJson.Write(json, "stability", "stability", result.Search.Graph, stability, arrays);
        }
    }

    private static void WriteRoles(Utf8JsonWriter json, SearchResult search, ArrayWriter? arrays)
    {
        if (search.Roles is { } roles)
        {
            json.WriteStartObject("roles");
            NodeValuesJson.Write(json, "participation", "participation", search.Graph, roles.Participation, arrays);
            NodeValuesJson.Write(json, "withinZ", "withinZ", search.Graph, roles.WithinZ, arrays);
            json.WriteEndObject();
        }
    }

    private static void WriteAlternatives(Utf8JsonWriter json, RunResult result, ArrayWriter? arrays)
    {
        if (result.Search.Options.Alternatives == 0)
        {
            return;
        }

        json.WriteStartArray("alternatives");
        foreach (var alternative in result.Search.Alternatives)
        {
            json.WriteStartObject();
            WriteOptional(json, "score", alternative.Score);
            json.WriteNumber("communities", alternative.CommunityCount);
            json.WriteNumber("distance", Math.Round(alternative.Distance, 6));
            WriteLabels(json, result.LabellingOf(alternative.Labels), arrays);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteMembership(Utf8JsonWriter json, Graph graph, int[] labels)
    {
        json.WriteStartObject("membership");
        for (var node = 0; node < labels.Length; node++)
        {
            json.WriteNumber(graph.NameOf(node), labels[node]);
            FlushIfFull(json);
        }

        json.WriteEndObject();
    }

    private static void WritePartMembership(Utf8JsonWriter json, Labelling partition, GraphParts parts, IReadOnlyList<double>? stability)
    {
        var part = StateNames.ColumnOf(partition.Graph)!;
        json.WriteStartArray($"{part}Membership");
        foreach (var (node, label) in partition.Labels.Index())
        {
            json.WriteStartObject();
            json.WriteString("node", partition.Graph.NameOf(node));
            json.WriteString(part, parts.NameOf(node));
            json.WriteNumber("community", label);
            if (partition.Tree is { } tree)
            {
                json.WriteNumbers("path", tree.PathOf(node));
            }

            if (stability is not null)
            {
                json.WriteNumber("stability", stability[node]);
            }

            json.WriteEndObject();
            FlushIfFull(json);
        }

        json.WriteEndArray();
    }

    private static void WriteEdgeMembership(Utf8JsonWriter json, Graph graph, int[] labels)
    {
        var communities = Array.ConvertAll(graph.Names, _ => new List<int>());
        json.WriteStartArray("edgeMembership");
        foreach (var (edge, source, target) in graph.Edges())
        {
            json.WriteStartObject();
            json.WriteString("source", graph.Names[source]);
            json.WriteString("target", graph.Names[target]);
            json.WriteNumber("community", labels[edge]);
            json.WriteEndObject();
            communities[source].Add(labels[edge]);
            communities[target].Add(labels[edge]);
            FlushIfFull(json);
        }

        json.WriteEndArray();
        json.WriteStartObject("nodeCommunities");
        for (var node = 0; node < communities.Length; node++)
        {
            json.WriteNumbers(graph.NameOf(node), communities[node].Distinct().Order());
        }

        json.WriteEndObject();
    }

    public static void FlushIfFull(Utf8JsonWriter json)
    {
        if (json.BytesPending >= FlushAt)
        {
            json.Flush();
        }
    }
}
