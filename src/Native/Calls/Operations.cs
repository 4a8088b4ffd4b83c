using System.Text.Json;
using ModCsa.Formats;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;
using ModCsa.Native.Memory;
using ModCsa.Native.Remote;
using ModCsa.Options;
using ModCsa.Pictures;
using ModCsa.Requests.Drawing;
using ModCsa.Requests.Partitions;
using ModCsa.Requests.Replies;
using ModCsa.Requests.Searching;
using ModCsa.Requests.Sweeping;
using Buffer = ModCsa.Native.Memory.Buffer;

namespace ModCsa.Native.Calls;

/// <summary>Turns a call's JSON into a request, and its reply into JSON again. docs/c-interface.md and modcsa.h list the keys.</summary>
internal sealed class Operations(Arguments request, Answer answer, Control control, CancellationToken stop)
{
    private Network Network => request["graph"].Held<Network>();

    private IEnumerable<KeyValuePair<string, string>> Settings => request.Optional("settings")?.Texts ?? [];

    private int? Workers => (int?)request.Optional("workers")?.Whole;

    private SearchOptions Options => SearchOptions.From(Settings) with { Workers = Workers };

    private Output Output =>
        Enum.TryParse<Output>(request["output"].Text, ignoreCase: true, out var named) ? named : throw request.Fault("has an unknown output");

    private PictureOptions Pictured => new(request.Optional("label")?.Text, request.Optional("annotate")?.Text) { FirstNumber = request.FirstNumber() };

    private LocalRunner Runner => new(Workers, control);

    private ServiceCall? Service => request.Optional("server") is null ? null : new(request, answer, control, stop);

    public static Answer Run(byte[] text, Buffer[] buffers, Control control, CancellationToken stop)
    {
        try
        {
            using var json = JsonDocument.Parse(text);
            var answer = new Answer();
            new Operations(new Arguments(json.RootElement, buffers), answer, control, stop).Run();
            return answer.Finish();
        }
        catch (Exception error)
        {
            return Answer.Of(error is AggregateException several ? several.GetBaseException() : error);
        }
    }

    private void Run()
    {
        Action operation = request["operation"].Text switch
        {
            "options" => DescribeOptions,
            "read" => () => Reading.Read(request, answer, stop),
            "spell" => Spell,
            "inspect" => () => answer.Write(new InspectRequest(Network.Loaded).Run(Message.AsKeys)),
            "find" when Service is { } service => () => service.Find(Options),
            "find" => Find,
            "batch" when Service is { } service => () => service.Batch(Options),
            "batch" => () => new BatchCall(request, answer, control, stop).Run(() => Options),
            "sweep" => Sweep,
            "score" => Score,
            "prove" => () => Give(new ProveRequest(Scored()).Run(Runner.Means, stop)),
            "verify" => () => Give(new VerifyRequest(Network.Loaded, request["certificate"].Bytes.ToArray()).Run(stop)),
            "compare" => Compare,
            "write" => Write,
            "store" => () => Store(request["path"].Text, request["content"].Bytes, request.List("inputs", input => input.Text)),
            "pack" => () => answer.Attach("content", FindRequest(Options).Inputs.Encode()),
            var other => throw request.Fault($"has the unknown operation {Printable.Quote(other)}"),
        };
        operation();
    }

    private void DescribeOptions()
    {
        answer.Keys.WriteObjects("options", SearchOptions.Descriptions, option =>
        {
            Describe(option.Name, option.Description, option.Choices);
            answer.Keys.WriteString("kind", option.Kind.ToString());
            answer.Keys.WriteBoolean("isParameter", option.IsParameter);
        });
        answer.Keys.WriteObjects("reading", ReadOptions.Definitions, option =>
            Describe(option.Name, option.Description, option.ValueName?.Split('|') is [_, _, ..] choices ? choices : []));

        void Describe(string name, string description, IEnumerable<string> choices)
        {
            answer.Keys.WriteString("name", name);
            answer.Keys.WriteString("description", description);
            answer.Keys.WriteTexts("choices", choices);
        }
    }

    private void Spell()
    {
        var column = request["column"].ToColumn();
        answer.AttachTexts("names", Enumerable.Range(0, column.Count).Select(row => column.IsMissing(row) ? "" : column.Text(row)));
    }

    private void Find()
    {
        var reading = Reading.Of(request);
        var network = reading.Network;
        var found = network.Find(reading.ToSearch(request, Options, answer.Say), request.Optional("checkpoint")?.Text, Runner, answer.Say, stop);
        reading.DescribeIfNew(answer);
        answer.Write(found.Reply);
        answer.Hold("reply", new HeldReply(network, found.Compact()), network.Graph);
    }

    private void Sweep()
    {
        var resolutions = request["resolutions"].Reals.ToArray();
        var options = SweepRequest.OptionsOf([.. Settings.Select(pair => new Setting(pair.Key, pair.Value, Mention.Of(pair.Key)))], resolutions);
        if (Service is { } service)
        {
            service.Sweep(options, resolutions);
            return;
        }

        var sweep = new SweepRequest(FindRequest(options with { Workers = Workers }), resolutions);
        sweep.Start.Check(Runner.Workers);
        Give(sweep.RunAsync(Runner, journal: null, say: _ => { }, stop).GetAwaiter().GetResult());
    }

    private void Score()
    {
        var scored = Scored();
        if (!request.IsOn("withDetails"))
        {
            ResultJson.WriteOptional(answer.Keys, "score", scored.Score);
            return;
        }

        Give(scored);
    }

    private void Compare()
    {
        var compare = new CompareRequest(Named("first"), Named("second"), Graph: null, request.IsOn("shared"));
        answer.Write(compare.Run(answer.Say));

        StoredPartition Named(string key) => request[key].ToNamedPartition(graph: null, Reading.OptionsOf(request), request.IsOn("nested"));
    }

    private void Write()
    {
        if (request["reply"].Held<object>() is JobFiles files)
        {
            Fetch(files);
            return;
        }

        var held = request["reply"].Held<HeldReply>();
        var draw = new DrawRequest(held.Restore(), Output, Pictured, held.Network.Name);
        if (request.Optional("path") is { } path)
        {
            draw.Save(path.Text, held.Network.Paths);
            return;
        }

        using var content = new MemoryStream();
        draw.Write(content);
        answer.Attach("content", content.ToArray());
    }

    private void Fetch(JobFiles files)
    {
        var path = request.Optional("path")?.Text;
        var content = files.Fetch(Output, path, Pictured);
        if (path is null)
        {
            answer.Attach("content", content);
            return;
        }

        Store(path, content, files.Inputs);
    }

    private void Store(string path, ReadOnlyMemory<byte> content, IEnumerable<string> inputs)
    {
        DrawRequest.CheckPath(Output, path, inputs);
        AtomicFile.Write(path, stream => stream.Write(content.Span));
    }

    private FindRequest FindRequest(SearchOptions options) => Reading.Of(request).ToSearch(request, options, answer.Say);

    private ScoreReply Scored()
    {
        var given = request["partition"];
        var partition = Options.Nested ? given.ToNamedPartition(Network.Graph, Reading.OptionsOf(request), withLevels: true) : Partition(given, Network.Graph);
        var scored = new ScoreRequest(Network.Loaded, partition, Options).Run(answer.Say);
        var names = request.List("communityNames", name => name.Text);
        return names.Count == 0 ? scored : scored with { Names = [.. scored.Names.Select(number => names[(int)Numbers.Whole(number)])] };
    }

    private StoredPartition Partition(Arguments source, Graph? graph) => source.ToPartition(graph, Reading.OptionsOf(request));

    private void Give(IDrawable reply)
    {
        answer.Write(reply);
        answer.Hold("reply", new HeldReply(Network, () => reply), Network.Graph);
    }
}
