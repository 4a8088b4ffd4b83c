using Microsoft.Extensions.Logging;
using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Graphs;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Web;
using ModCsa.Requests.Replies;
using ModCsa.Requests.Searching;
using ModCsa.Searching;

namespace ModCsa.Host.Service.Jobs;

/// <summary>
/// Gives a job its graph and options: from its uploads once, and from then on as they were read. Large ones take turns, which bounds the
/// memory that reading takes; small ones never wait for them. Each is read on a thread of its own, so that requests do not wait either.
/// </summary>
internal sealed class JobInputs(DataFolder data, ServiceLimits limits, ILogger log, int workers) : IDisposable
{
    // Less than any search needs, so a graph past these could not be run, and need not be read to the end.
    private const int LeastBytesPerNode = 100;
    private const int LeastBytesPerEdge = 24;

    private static readonly ReadLimits Small = new() { MaxBytes = 1_000_000, MaxNodes = 50_000 };

    private readonly SemaphoreSlim _largeTurn = new(1);

    private readonly ReadLimits _uploadLimits = new()
    {
        MaxBytes = Math.Min(limits.UploadBytes, ReadLimits.Default.MaxBytes),
        MaxNodes = (int)Math.Min(limits.MemoryBytes / LeastBytesPerNode, ReadLimits.Default.MaxNodes),
        MaxEdges = (int)Math.Min(limits.MemoryBytes / LeastBytesPerEdge, ReadLimits.Default.MaxEdges),
    };

    public static Task<T> OnOwnThread<T>(Func<T> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task OnOwnThread(Action work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Refuses a submission that could not be run. Otherwise stores it as read, and returns it with its size and notes.</summary>
    public Task<StoredJob> AcceptAsync(StoredJob draft, JobFiles files, CancellationToken stop) => ReadUploadAsync(allowed =>
    {
        if (draft.Job.IsPlan)
        {
            return new PlanIntake(draft, files, limits, Math.Max(workers, 1)).Accept(allowed, isLastTry: allowed == _uploadLimits, stop);
        }

        var (given, notes) = (new JobOptions(draft.Job.Options), new List<string>());
        var request = UploadReader.Read(draft, 0, files, given.Input(), given.Search(draft.Settings), allowed, notes.Add);
        var (graph, options) = (request.Graph, request.Options);
        var bytes = JobMemory.OfRun(graph, options, Math.Max(workers, 1));
        given.Pictures.Find(request.Inputs.Attributes);
        var sized = draft with { Job = WithGraph(draft.Job, request.Inputs), EstimatedBytes = bytes };
        if (JobMemory.Least(sized) is var least && least > limits.MemoryBytes)
        {
            throw RefusalException.TooLarge($"This job {JobMemory.TooMuch(least, limits)}");
        }

        // Only building the problem tells whether the objective takes this graph.
        Problem.Create(graph, options);
        Disk.Write(files.Inputs, request.Inputs.Write);
        var job = sized.Job with { Notes = [.. notes.Select(note => Message.Of(note.Trim()))] };
        return sized with { Job = job, Digest = GraphCodec.Hash(graph) };
    }, stop);

    /// <summary>Adds a graph to a job's size. The first graph gives the job its attributes.</summary>
    public static Job WithGraph(Job job, InputsFile inputs) => job with
    {
        Nodes = job.Nodes + inputs.Graph.NodeCount,
        Edges = job.Edges + inputs.Graph.EdgeCount,
        Layered = job.Layered || inputs.Graph.Kind == GraphKind.Layered,
        DistinctNodes = (job.DistinctNodes ?? 0) + StateNames.DistinctNodes(inputs.Graph),
        NodeAttributes = job.DistinctNodes is null ? [.. inputs.Attributes.OfNodes.Select(column => column.Name)] : job.NodeAttributes,
    };

    /// <summary>A short file may be compressed, or claim millions of nodes, so only trying tells whether it is small.</summary>
    public async Task<T> ReadUploadAsync<T>(Func<ReadLimits, T> read, CancellationToken stop)
    {
        try
        {
            var small = _uploadLimits with { MaxBytes = Math.Min(_uploadLimits.MaxBytes, Small.MaxBytes), MaxNodes = Math.Min(_uploadLimits.MaxNodes, Small.MaxNodes) };
            return await OnOwnThread(() => read(small));
        }
        catch (InputException error) when (error.IsPastLimit)
        {
            return await InTurnAsync(() => read(_uploadLimits), stop);
        }
    }

    /// <summary>An accepted job is read even if the limits have been lowered since.</summary>
    public Task<T> UseAsync<T>(StoredJob job, Func<FindRequest, T> use, CancellationToken stop)
    {
        job.RequireNetwork();
        var files = data.Files(job.Id);
        return IsSmall(job, files.Inputs) ? OnOwnThread(Use) : InTurnAsync(Use, stop);

        T Use()
        {
            var options = new JobOptions(job.Job.Options).Search(job.Settings);
            var inputs = InputsFile.Read(files.Inputs) ?? Recover(job, files, options);
            return use(new FindRequest(inputs, options));
        }
    }

    /// <summary>The same for a plan, whose graphs are read while it is used.</summary>
    public Task<T> UsePlanAsync<T>(StoredJob job, Func<PlanJob, T> use, CancellationToken stop) =>
        IsSmall(job, data.Files(job.Id).Graphs) ? OnOwnThread(() => use(PlanOf(job))) : InTurnAsync(() => use(PlanOf(job)), stop);

    public PlanJob PlanOf(StoredJob job) =>
        new(new JobOptions(job.Job.Options).SearchSettings(job.Settings), GraphsFile.Read(data.Files(job.Id)), About(job));

    public static ReportContext About(StoredJob job) =>
        ReportContext.Of(
            job.FileName(0), new JobOptions(job.Job.Options).Input(), job.Uploads.Initial, job.Uploads.Fixed, job.Uploads.Nodes, job.Uploads.Previous);

    /// <summary>Tells the job's owner and the log, once.</summary>
    public void Warn(string id, string warning)
    {
        var text = data.Files(id).WithoutPaths(warning);
        var isNew = true;
        Disk.Attempt(() => isNew = data.Store.AddNote(id, Warning(text)));
        if (isNew)
        {
            log.JobWarning(id, Message.Of(warning).Text);
        }
    }

    public void Dispose() => _largeTurn.Dispose();

    private static bool IsSmall(StoredJob job, string path) =>
        job.Job.Nodes <= Small.MaxNodes && new FileInfo(path) is { Exists: true } stored && stored.Length <= Small.MaxBytes;

    private static string Warning(string text) => $"warning: {text}";

    private InputsFile Recover(StoredJob job, JobFiles files, SearchOptions options)
    {
        var inputs = UploadReader.Recover(job, files, options, warning => Warn(job.Id, warning)) ?? throw RefusalException.Gone(
            $"Job {job.Id} was made from {job.Job.NodesInWords()} and {Printable.Count(job.Job.Edges, "edge")}, "
            + $"and no reading of its uploaded files gives that network and its partitions now. {files.WhatIsLeft()} {job.FreshJobAdvice}");

        // On a full disk, the next use recovers them again.
        Disk.Attempt(() => Disk.Write(files.Inputs, inputs.Write));
        return inputs;
    }

    private async Task<T> InTurnAsync<T>(Func<T> work, CancellationToken stop)
    {
        await _largeTurn.WaitAsync(stop);
        try
        {
            return await OnOwnThread(work);
        }
        finally
        {
            _largeTurn.Release();
        }
    }
}
