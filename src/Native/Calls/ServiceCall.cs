using System.Text.Json;
using ModCsa.Client;
using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;
using ModCsa.Native.Memory;
using ModCsa.Native.Remote;
using ModCsa.Options;
using ModCsa.Plans;

namespace ModCsa.Native.Calls;

/// <summary>The requests <c>find</c>, <c>sweep</c> and <c>batch</c> with a <c>server</c>. They run as a job there, and reply as they do here.</summary>
internal sealed class ServiceCall(Arguments request, Answer answer, Control control, CancellationToken stop)
{
    private const string GraphFile = "graph.modcsa";

    private IEnumerable<KeyValuePair<string, string>> Settings => request.Optional("settings")?.Texts ?? [];

    public void Find(SearchOptions options) => RunOne("run", options, Settings);

    /// <param name="options">Those of the first resolution.</param>
    public void Sweep(SearchOptions options, double[] resolutions)
    {
        var listed = string.Join(',', resolutions.Select(resolution => OptionText.Of(resolution)));
        RunOne("sweep", options, Settings.Where(setting => setting.Key != "resolution").Append(new("resolution", listed)));
    }

    public void Batch(SearchOptions options)
    {
        FollowUps.RefuseWithinPlan(options);
        var graphs = request.List("graphs", graph => graph).Select((graph, index) => Pack(graph, $"graph-{index}", options)).ToList();
        var files = graphs.Where(graph => graph.Fault is null).Select(graph => (graph.Name, graph.Content)).ToList();
        var job = files.Count == 0 ? null : Run("batch", files, Settings);
        var outcome = job?.Result();
        var results = outcome?.Member("results").EnumerateArray().ToDictionary(result => result.Member("name").ToString()) ?? [];
        var listed = outcome?.Member("graphs").EnumerateArray().Select(row => row.Member("name").ToString()).ToHashSet() ?? [];

        // A batch that was stopped lists only the graphs that have a result or have failed.
        var ended = graphs.Index().Where(graph => graph.Item.Fault is not null || listed.Contains(graph.Item.Name));
        answer.Keys.WriteObjects("results", ended, entry =>
        {
            var graph = entry.Item;
            answer.Keys.WriteNumber("index", entry.Index);
            if (!results.TryGetValue(graph.Name, out var result))
            {
                answer.WriteFailure(graph.Fault ?? job!.FaultOf(graph.Name));
                return;
            }

            Write(job!, result, graph.Reading!, graph.Name);
            answer.WriteNotes(graph.Notes);
        });
        answer.Keys.WriteBoolean("complete", outcome?.Member("complete").GetBoolean() ?? true);
    }

    private static PackedGraph Pack(Arguments graph, string name, SearchOptions options)
    {
        List<string> notes = [];
        try
        {
            var reading = Reading.Of(graph);
            return new PackedGraph(name, reading.ToSearch(graph, options, notes.Add).Inputs.Encode(), reading, notes, null);
        }
        catch (InputException fault)
        {
            return new PackedGraph(name, [], null, notes, fault);
        }
    }

    private void RunOne(string operation, SearchOptions options, IEnumerable<KeyValuePair<string, string>> settings)
    {
        var reading = Reading.Of(request);
        var job = Run(operation, [(GraphFile, reading.ToSearch(request, options, answer.Say).Inputs.Encode())], settings);
        Write(job, job.Result(), reading, nameInBatch: null);
    }

    private ServiceJob Run(string operation, List<(string Name, byte[] Content)> graphs, IEnumerable<KeyValuePair<string, string>> settings)
    {
        if (Array.Find(["workers", "checkpoint"], key => request.Optional(key) is not null) is { } local)
        {
            throw new InputException($"A service has its own workers and checkpoints, so leave {Mention.Of(local)} out with {Mention.Of("server")}.");
        }

        // The result's handle keeps the connection, whose sockets close by themselves once they are idle.
        var token = ServiceApi.TokenOf(request.Optional("token")?.Text, Mention.Of("token"));
        var service = new ServiceConnection(request["server"].Text, token, request.Optional("serverCa")?.Text, tokenOption: "token");
        var job = ServiceJob.Submit(service, operation, graphs, settings, stop);
        job.Follow(Report, stop);
        return job;
    }

    private void Report(JsonElement progress)
    {
        var elapsed = TimeSpan.FromSeconds(progress.Member("seconds").GetDouble());
        if (progress.Member("searches") is { ValueKind: JsonValueKind.Object } searches)
        {
            control.ReportBatch(searches.Member("done").GetInt64(), searches.Member("total").GetInt64(), elapsed);
            return;
        }

        double? score = progress.Member("score") is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null;
        control.Report(new SearchProgress(score, progress.Member("communities").GetInt32(), 0, 0, progress.Member("trials").GetInt64(), elapsed));
    }

    private void Write(ServiceJob job, JsonElement result, Reading reading, string? nameInBatch)
    {
        reading.DescribeIfNew(answer);
        new ResultArrays(answer.Keys, answer.Attach).WriteKeys(result);
        if (result.Member("upperBound").ValueKind == JsonValueKind.Number)
        {
            answer.Attach("certificate", job.Get(nameInBatch is null ? "/certificate" : $"/certificate?graph={nameInBatch}"));
        }

        answer.Keys.WriteString("job", job.Id);
        answer.Hold("reply", new JobFiles(job, nameInBatch, reading.Network.Paths), bytes: 0);
    }

    private sealed record PackedGraph(string Name, byte[] Content, Reading? Reading, List<string> Notes, InputException? Fault);
}
