using System.CommandLine;
using ModCsa.Actors;
using ModCsa.Host.Cluster;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Shell;
using ModCsa.Options;

namespace ModCsa.Host.Service;

/// <summary><c>modcsa serve</c>: checks its flags, takes the data folder, and runs the service until a signal ends it.</summary>
internal sealed class ServeCommand : Command
{
    private readonly Option<string> _data = new("--data") { HelpName = "DIR", Required = true, Description = "The folder that holds the jobs. It is created if missing." };
    private readonly Option<string> _workers = Flag("--workers", "N", "Threads that run trials here; one per core by default. 0 leaves the computing to other machines.");
    private readonly Option<string> _checkpointEvery = Flag("--checkpoint-every", "TIME", "How often each running job is saved.", "60s");
    private readonly Option<string> _maxUpload = Flag("--max-upload", "SIZE", "The largest upload, and the largest file after decompression.", "500MB");
    private readonly Option<string> _maxQueued = Flag("--max-queued", "N", "The most jobs that may wait to run.", "1000");
    private readonly Option<string> _maxRunning = Flag("--max-running", "N", "The most jobs that share the workers at once.", "32");
    private readonly Option<string> _maxMemory = Flag("--max-memory", "SIZE", "The estimated memory of all running jobs together; half of the machine's by default.");
    private readonly HttpFlags _http;
    private readonly ClusterFlags _cluster = new();

    private ServeCommand()
        : base("serve", "Run a service that takes jobs from a dashboard, 'modcsa submit' or HTTP.")
    {
        Options.Add(_data);
        _http = new HttpFlags(this);
        Array.ForEach([_workers, _checkpointEvery, _maxUpload, _maxQueued, _maxRunning, _maxMemory], Options.Add);
        _cluster.AddTo(this);
        SetAction(ServeAsync);
    }

    public static Command Create() => new ServeCommand();

    private static Option<string> Flag(string name, string value, string description, string? byDefault = null) =>
        new(name) { HelpName = value, Description = description, DefaultValueFactory = byDefault is null ? null : _ => byDefault };

    private async Task<int> ServeAsync(ParseResult parsed, CancellationToken stop)
    {
        var limits = new ServiceLimits(
            Size(_maxUpload)!.Value,
            Count(_maxQueued, 1, 1_000_000)!.Value,
            Count(_maxRunning, 1, 10_000)!.Value,
            Size(_maxMemory) ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2);
        var every = parsed.GetRequiredValue(_checkpointEvery);
        var settings = new ServiceSettings(
            _http.Read(parsed),
            new EngineOptions { Workers = Count(_workers, 0, Engine.MaxWorkers) ?? Environment.ProcessorCount, Cluster = _cluster.Read(parsed) },
            limits,
            OptionText.ParseDuration(every) ?? throw new InputException($"{_checkpointEvery.Name}: expected {OptionText.DurationExample}, but got '{every}'."));

        using var data = DataFolder.Open(parsed.GetRequiredValue(_data));
        await ServiceApp.RunAsync(settings, data, stop);
        return stop.IsCancellationRequested ? ExitCode.Success : ExitCode.Failure;

        long? Size(Option<string> flag) => parsed.GetValue(flag) is { } text ? ByteSize.Parse(text, flag.Name) : null;

        int? Count(Option<string> flag, int least, int most) => parsed.GetValue(flag) is not { } text ? null
            : OptionText.ParseWhole(text) is { } count && count >= least && count <= most ? (int)count
            : throw new InputException($"{flag.Name}: expected a whole number from {least} to {most}, but got '{text}'.");
    }
}
