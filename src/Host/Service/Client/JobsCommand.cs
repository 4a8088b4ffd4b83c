using System.CommandLine;
using ModCsa.Host.Running;
using ModCsa.Host.Service.Api;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Shell;
using ModCsa.Options;

namespace ModCsa.Host.Service.Client;

/// <summary><c>modcsa jobs</c>: one subcommand for each thing that the API does to jobs.</summary>
internal sealed class JobsCommand : Command
{
    private readonly Argument<string> _id = new("ID") { Description = "The job's id." };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON, as the API gives it." };
    private readonly ServerFlags _server;

    private JobsCommand()
        : base("jobs", "See and manage the jobs of a running 'modcsa serve'.")
    {
        _server = new ServerFlags(this);
        AddList();
        Add(new Command("show", "Show one job.") { _id, _json }, async (client, parsed, stop) =>
        {
            var job = await client.GetAsync(parsed.GetRequiredValue(_id), stop);
            return Print(job, parsed, JobText.Details(job));
        });
        AddResult();
        Add(new Command("cancel", "Stop a job, and keep its best partition.") { _id, _json }, async (client, parsed, stop) =>
        {
            var job = await client.CancelAsync(parsed.GetRequiredValue(_id), stop);
            return Print(job, parsed, [JobText.Summary(job)]);
        });
        AddExtend();
        Add(new Command("delete", "Stop a job, and remove it with its files.") { _id }, async (client, parsed, stop) =>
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
        Add(new Command("list", "List jobs, newest first.") { status, limit, _json }, async (client, parsed, stop) =>
        {
            var wanted = OptionText.ParseWhole(parsed.GetRequiredValue(limit)) is >= 1 and var count
                ? count
                : throw new InputException($"{limit.Name}: expected a whole number of at least 1, but got '{parsed.GetValue(limit)}'.");
            var list = new JobPage([], null);
            do
            {
                var page = await client.ListAsync(parsed.GetValue(status), list.Next, (int)Math.Min(wanted - list.Jobs.Count, JobRoutes.MaxPageSize), stop);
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
        var command = new Command("result", "Write a job's result, or its best so far.") { _id };
        var flags = new ResultFlags(command);
        Add(command, async (client, parsed, stop) =>
        {
            var output = flags.Claim(parsed);
            var job = await client.GetAsync(parsed.GetRequiredValue(_id), stop);
            var written = await output.WriteAsync(client, job.Id, stop);
            Terminal.Say(JobText.Summary(job));
            return written ? ExitCode.Success : ExitCode.Failure;
        });
    }

    private void AddExtend()
    {
        var command = new Command("extend", "Continue a job that has ended. The limits given are totals, and replace all earlier ones.") { _id, _json };
        var flags = new SearchFlags(command, except: ["workers", "config", "initial", "fixed", .. OptionCatalog.All.Except(JobOptions.Limits).Select(option => option.Name)]);
        Add(command, async (client, parsed, stop) =>
        {
            var limits = flags.Read(parsed).Settings.ToDictionary(setting => JobOptions.KeyOf(setting.Name), setting => setting.Text);
            var job = await client.ExtendAsync(parsed.GetRequiredValue(_id), limits, stop);
            return Print(job, parsed, [JobText.Summary(job)]);
        });
    }

    private void Add(Command command, Func<ServiceClient, ParseResult, CancellationToken, Task<int>> action)
    {
        command.SetAction(async (parsed, stop) =>
        {
            using var client = _server.Connect(parsed);
            return await action(client, parsed, stop);
        });
        Subcommands.Add(command);
    }

    private int Print<T>(T value, ParseResult parsed, IEnumerable<string> lines)
    {
        JobText.Print(value, parsed.GetValue(_json), lines);
        return ExitCode.Success;
    }
}
