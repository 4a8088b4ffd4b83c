using System.CommandLine;
using ModCsa.Host.Running;
using ModCsa.Host.Service.Api;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Shell;
using ModCsa.Options;

namespace ModCsa.Host.Service.Client;

/// <summary><c>modcsa jobs</c>: one subcommand for each thing that the API does to jobs.</summary>
internal sealed class JobsCommand : Command
{
    private const string ExampleId = "1a2a88f0df3b870f";

    private readonly Argument<string> _id = new("ID") { Description = "The job's id." };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON, as the API gives it." };
    private readonly ServerFlags _server;

    private JobsCommand()
        : base("jobs", "See and manage the jobs of a running 'modcsa serve'.")
    {
        _server = new ServerFlags(this);
        this.WithExamples("jobs list", $"jobs result {ExampleId} -o communities.csv");
        AddList();
        _server.Add(new Command("show", "Show one job.") { _id, _json }.WithExamples($"jobs show {ExampleId}", $"jobs show {ExampleId} --json"), async (client, parsed, stop) =>
        {
            var job = await client.GetAsync(parsed.GetRequiredValue(_id), stop);
            return Print(job, parsed, JobText.Details(job));
        });
        AddResult();
        var cancel = new Command("cancel", "Stop a job, and keep what it has found.") { _id, _json };
        _server.Add(cancel.WithExamples($"jobs cancel {ExampleId}", $"jobs cancel {ExampleId} --json"), async (client, parsed, stop) =>
        {
            var job = await client.CancelAsync(parsed.GetRequiredValue(_id), stop);
            return Print(job, parsed, [JobText.Summary(job)]);
        });
        AddExtend();
        AddResubmit();
        var delete = new Command("delete", "Stop a job, and remove it with its files.") { _id };
        _server.Add(delete.WithExamples($"jobs delete {ExampleId}", $"jobs delete {ExampleId} --server https://lab.example.org/modcsa"), async (client, parsed, stop) =>
        {
            await client.DeleteAsync(parsed.GetRequiredValue(_id), stop);
            Terminal.Say($"Job {parsed.GetRequiredValue(_id)} deleted.");
            return ExitCode.Success;
        });
    }

    public static Command Create() => new JobsCommand();

    private void AddList()
    {
        var status = new Option<string>("--status") { HelpName = "STATUS", Description = "Only jobs that are queued, running, completed, cancelled or failed." };
        var limit = new Option<string>("--limit") { HelpName = "N", Description = "The most jobs to list.", DefaultValueFactory = _ => $"{JobRoutes.DefaultPageSize}" };
        var owner = new Option<string>("--owner") { HelpName = "NAME", Description = "Only this owner's jobs. For administrators, who otherwise see everybody's." };
        var command = new Command("list", "List jobs, newest first.") { status, owner, limit, _json };
        _server.Add(command.WithExamples("jobs list", "jobs list --status running --json"), async (client, parsed, stop) =>
        {
            var wanted = OptionText.ParseWhole(parsed.GetRequiredValue(limit)) is >= 1 and var count
                ? count
                : throw new InputException($"{limit.Name}: expected a whole number of at least 1, but got '{parsed.GetValue(limit)}'.");
            var list = new JobPage([], null);
            do
            {
                var size = (int)Math.Min(wanted - list.Jobs.Count, JobRoutes.MaxPageSize);
                var page = await client.ListAsync(parsed.GetValue(owner), parsed.GetValue(status), list.Next, size, stop);
                list = page with { Jobs = [.. list.Jobs, .. page.Jobs] };
            }
            while (list.Next is not null && list.Jobs.Count < wanted);

            Print(list, parsed, JobText.Table(list.Jobs));
            if (list.Next is not null)
            {
                Terminal.Say($"There are older jobs. Raise {limit.Name} to see them.");
            }

            return ExitCode.Success;
        });
    }

    private void AddResult()
    {
        var command = new Command("result", "Write a job's result, or its best so far.") { _id }
            .WithExamples($"jobs result {ExampleId}", $"jobs result {ExampleId} -o communities.graphml");
        var flags = new ResultFlags(command, Operation.All);
        _server.Add(command, async (client, parsed, stop) =>
        {
            var job = await client.GetAsync(parsed.GetRequiredValue(_id), stop);
            var files = new OutputFiles();
            await client.DeliverAsync(job.Id, flags.Claim(parsed, files, Operation.Of(job)), stop);
            JobText.Notes(job).Where(note => note.StartsWith("warning: ", StringComparison.Ordinal)).ToList().ForEach(Terminal.Say);
            Terminal.Say(JobText.Summary(job));
            return files.AnyFailed || job.HasFailedGraphs ? ExitCode.Failure : ExitCode.Success;
        });
    }

    private void AddExtend()
    {
        var command = new Command("extend", "Continue a job that has ended. The limits given are totals, and replace all earlier ones.") { _id, _json }
            .WithExamples($"jobs extend {ExampleId} --time-limit 8h", $"jobs extend {ExampleId} --max-trials 5000");
        var unchangeable = OptionCatalog.All.Except(JobOptions.Extendable).Select(option => option.Name);
        var flags = new SearchFlags(command, isSeries: false, except: ["workers", "config", "initial", "fixed", "previous", .. unchangeable]);
        _server.Add(command, async (client, parsed, stop) =>
        {
            var limits = flags.Read(parsed).Settings.ToDictionary(setting => JobOptions.KeyOf(setting.Name), setting => setting.Text);
            var job = await client.ExtendAsync(parsed.GetRequiredValue(_id), limits, stop);
            return Print(job, parsed, [JobText.Summary(job)]);
        });
    }

    private void AddResubmit()
    {
        var command = new Command("resubmit", "Make a fresh job of a job's files and options, as they are read today.") { _id, _json }
            .WithExamples($"jobs resubmit {ExampleId}", $"jobs resubmit {ExampleId} --source-column 2 --target-column 3");
        var flags = new InputFlags(command);
        _server.Add(command, async (client, parsed, stop) =>
        {
            var options = flags.Read(parsed).Describe().ToDictionary(option => JobOptions.KeyOf(option.Key), option => option.Value);
            var job = await client.ResubmitAsync(parsed.GetRequiredValue(_id), options, stop);
            JobText.Notes(job).ToList().ForEach(Terminal.Say);
            return Print(job, parsed, [job.Id]);
        });
    }

    private int Print<T>(T value, ParseResult parsed, IEnumerable<string> lines)
    {
        JobText.Print(value, parsed.GetValue(_json), lines);
        return ExitCode.Success;
    }
}
