using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using ModCsa.Client;
using ModCsa.Formats.Text;

namespace ModCsa.Native.Remote;

/// <summary>A job that a call has submitted to a service. Each method blocks until the service has answered.</summary>
internal sealed class ServiceJob
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestRestart = TimeSpan.FromMinutes(10);

    // A service that accepts a connection and then says nothing must not hold a call for ever.
    private static readonly TimeSpan LongestAnswer = TimeSpan.FromMinutes(10);

    private readonly ServiceConnection _service;
    private JsonElement _state;

    private ServiceJob(ServiceConnection service, JsonElement state)
    {
        _service = service;
        _state = state;
        Id = state.Member("id") is { ValueKind: JsonValueKind.String } id ? id.GetString()! : throw service.NoService(new JsonException());
    }

    public string Id { get; }

    /// <summary>Null until it has any.</summary>
    public JsonElement? Progress => _state.Member("progress") is { ValueKind: JsonValueKind.Object } progress ? progress : null;

    private string Status => _state.Member("status").ToString();

    /// <param name="graphs">Each packed, with its file's name.</param>
    public static ServiceJob Submit(
        ServiceConnection service, string operation, IReadOnlyList<(string Name, byte[] Content)> graphs,
        IEnumerable<KeyValuePair<string, string>> settings, CancellationToken stop)
    {
        var options = new JsonObject(settings.Select(setting => KeyValuePair.Create(Mention.Joined(setting.Key), (JsonNode?)setting.Value)));
        return new ServiceJob(service, service.Parse(service.SubmitAsync(Form, Guid.NewGuid().ToString(), stop).GetAwaiter().GetResult()));

        HttpContent Form()
        {
            var form = new MultipartFormDataContent
            {
                { new StringContent(options.ToJsonString()), "options" },
                { new StringContent(operation), "operation" },
            };
            foreach (var (name, content) in graphs)
            {
                form.Add(new ByteArrayContent(content), "graph", name);
            }

            return form;
        }
    }

    /// <summary>Waits for its end, through restarts of the service. Stopping cancels the job, which keeps what it has found.</summary>
    public void Follow(Action<JsonElement> report, CancellationToken stop)
    {
        var pause = TimeSpan.FromMilliseconds(20);
        var silence = Stopwatch.StartNew();
        while (Status is "queued" or "running")
        {
            var isStopped = stop.WaitHandle.WaitOne(pause);
            pause = pause * 1.5 < LongestPause ? pause * 1.5 : LongestPause;
            try
            {
                _state = _service.Parse(isStopped ? Send(HttpMethod.Post, "/cancel") : Get(""));
                silence.Restart();
            }
            catch (IOException error) when (isStopped || silence.Elapsed > LongestRestart)
            {
                throw new IOException($"{error.Message} Job {Id} may still be running.", error);
            }
            catch (IOException)
            {
                // The job outlives a restart of the service.
            }

            if (Progress is { } progress)
            {
                report(progress);
            }
        }

        if (Status == "failed")
        {
            throw new IOException($"Job {Id} failed: {ServiceConnection.TextOf(_state.Member("errorParts"))}");
        }
    }

    public JsonElement Result() => _service.Parse(Get("/result"));

    /// <summary>Why a batch's graph has no result. The summary spells options as flags, but the refusal of that result does not.</summary>
    public InputException FaultOf(string graph)
    {
        try
        {
            Get($"/result?graph={graph}");
            return new InputException($"Job {Id} has no result for this graph.");
        }
        catch (InputException refusal)
        {
            return new InputException(refusal.Text.Replace($"{graph}: ", "", StringComparison.Ordinal));
        }
    }

    /// <param name="route">What follows the job's own path.</param>
    public byte[] Get(string route) => Send(HttpMethod.Get, route);

    private byte[] Send(HttpMethod method, string route)
    {
        using var patience = new CancellationTokenSource(LongestAnswer);
        using var request = new HttpRequestMessage(method, $"jobs/{Uri.EscapeDataString(Id)}{route}");
        try
        {
            return _service.ReadAsync(request, patience.Token).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException error)
        {
            throw new IOException("The service does not answer.", error);
        }
    }
}
