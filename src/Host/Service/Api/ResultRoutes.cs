using System.ComponentModel;
using System.Net.Mime;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using ModCsa.Formats.Writers;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Service.Migrations;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Shell;
using ModCsa.Host.Web;
using ModCsa.Pictures;
using ModCsa.Pictures.Web;
using ModCsa.Requests.Replies;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Service.Api;

/// <summary>The routes that give out what a job has found.</summary>
internal static class ResultRoutes
{
    private const int MaxStemLength = 80;
    private const string Label = "The attribute that names the nodes in a figure, a report or GEXF.";
    private const string Annotate = "The attribute by which each community's make-up is shown.";

    public static void Map(RouteGroupBuilder jobs)
    {
        jobs.MapGet("/{id}/result", ResultAsync).WithName("getResult").WithSummary("What 'modcsa run --json' prints, or another format. The best so far while the job runs.")
            .Produces<object>(StatusCodes.Status200OK, "application/json", [.. Enum.GetValues<ResultFormat>().Select(MediaType).Distinct()]);
        jobs.MapGet("/{id}/report", ReportAsync).WithName("getReport").WithSummary("The result as one page that works offline.")
            .Produces<string>(StatusCodes.Status200OK, "text/html");
        jobs.MapGet("/{id}/figure", FigureAsync).WithName("getFigure").WithSummary("The result as a vector figure for a paper.")
            .Produces<string>(StatusCodes.Status200OK, "image/svg+xml");
        jobs.MapGet("/{id}/certificate", Certificate).WithName("getCertificate").WithSummary("The best proof of a job that has the option 'prove', for 'modcsa verify'.")
            .Produces<Stream>(StatusCodes.Status200OK, MediaTypeNames.Application.Octet);
        jobs.MapGet("/{id}/history", (string id, Account account, JobQueue queue, JobResults results) =>
                results.History(queue.Stored(id, account)).Select(JobProgress.From))
            .WithName("getHistory").WithSummary("The job's progress over time.");
    }

    public static string NameOf(ResultFormat format) => format.ToString().ToLowerInvariant();

    private static async Task ResultAsync(
        string id, [Description("json (the default), tsv, csv, parquet, clu, graphml, gexf or gml.")] string? format, [Description(Label)] string? label,
        HttpContext context, Account account, JobQueue queue, JobResults results, DataFolder data)
    {
        var job = queue.Stored(id, account);
        var chosen = ParseFormat(format ?? NameOf(ResultFormat.Json));
        await using var stored = results.OpenStored(job);
        await using var made = Buffer(data);

        // A job that ended with no stop reason did so outside its search, and its checkpoint may be ahead of the stored JSON.
        var sendsStored = stored is not null && chosen == ResultFormat.Json && (job.Job.StopReason is not null || job.Job.Misread);
        if (job.Job.Misread && stored is not null && MisreadResult.Has(chosen))
        {
            await JobInputs.OnOwnThread(() => MisreadResult.Write(made, chosen, stored));
        }
        else if (!sendsStored)
        {
            try
            {
                await results.UseAsync(job, Write, context.RequestAborted);
            }
            catch (RefusalException) when (stored is not null && chosen == ResultFormat.Json)
            {
                sendsStored = true;
            }
        }

        var response = context.Response;
        var disposition = new ContentDispositionHeaderValue("attachment");
        disposition.SetHttpFileName($"{Stem(job.Job.Name)}-communities.{NameOf(chosen)}");
        response.Headers.ContentDisposition = disposition.ToString();
        response.ContentType = MediaType(chosen) + (chosen == ResultFormat.Parquet ? "" : "; charset=utf-8");
        response.ContentLength = sendsStored ? stored!.Length : made.Length;
        await (sendsStored ? stored!.CopyToAsync(response.Body, context.RequestAborted) : made.DrainBufferAsync(response.Body, context.RequestAborted));

        void Write(RunResult found) => Draw(found, label, null).WriteResult(made, chosen);
    }

    private static IResult Certificate(string id, Account account, JobQueue queue, JobResults results)
    {
        var job = queue.Stored(id, account);
        var certificate = results.OpenCertificate(job) ?? throw RefusalException.Conflict(job.Job.IsFinished
            ? $"Job {id} has no certificate. A job has one if it was given {Mention.Of("prove")} and found a partition."
            : $"Job {id} is {job.Job.Status.Name()}, and has no certificate yet.");
        return Results.File(certificate, MediaTypeNames.Application.Octet, Stem(job.Job.Name) + CertificateFile.Extension);
    }

    private static Task ReportAsync(
        string id, [Description(Label)] string? label, [Description(Annotate)] string? annotate,
        HttpContext context, Account account, JobQueue queue, JobResults results, DataFolder data)
    {
        var job = queue.Stored(id, account);
        return SendAsync(job, context, results, data, Page.ContentType, (page, found) =>
        {
            var about = ReportContext.Of(job.Job.Name, new JobOptions(job.Job.Options).Input(), job.Uploads.Initial, job.Uploads.Fixed, job.Uploads.Nodes);
            Draw(found, label, annotate).WriteReport(page, about.GraphName, about.RepeatRun(found.Search));
        });
    }

    private static Task FigureAsync(
        string id, [Description(Label)] string? label, [Description(Annotate)] string? annotate,
        HttpContext context, Account account, JobQueue queue, JobResults results, DataFolder data) =>
        SendAsync(queue.Stored(id, account), context, results, data, Figure.ContentType, (svg, found) => Draw(found, label, annotate).Figure().Write(svg));

    private static IDrawing Draw(RunResult found, string? label, string? annotate) => new FindReply(found).Draw(new PictureOptions(label, annotate));

    private static async Task SendAsync(StoredJob job, HttpContext context, JobResults results, DataFolder data, string contentType, Action<Stream, RunResult> write)
    {
        await using var made = Buffer(data);
        await results.UseAsync(job, found => write(made, found), context.RequestAborted);
        (context.Response.ContentType, context.Response.ContentLength) = (contentType, made.Length);
        await made.DrainBufferAsync(context.Response.Body, context.RequestAborted);
    }

    // An answer is made whole, on disk if it is large and there is room, before any of it is sent: a slow reader then holds neither a thread nor a graph.
    private static FileBufferingWriteStream Buffer(DataFolder data) =>
        new(memoryThreshold: data.Obstacle() is null ? 1 << 20 : int.MaxValue, tempFileDirectoryAccessor: () => data.Scratch);

    private static ResultFormat ParseFormat(string text) =>
        Enum.GetValues<ResultFormat>().Where(format => NameOf(format).Equals(text, StringComparison.OrdinalIgnoreCase)).ToList() is [var found]
            ? found
            : throw new InputException($"format must be one of {string.Join(", ", Enum.GetValues<ResultFormat>().Select(NameOf))}, not {Printable.Quote(text)}.");

    private static string MediaType(ResultFormat format) => format switch
    {
        ResultFormat.Json => "application/json",
        ResultFormat.Tsv => "text/tab-separated-values",
        ResultFormat.Csv => "text/csv",
        ResultFormat.GraphMl or ResultFormat.Gexf => "application/xml",
        ResultFormat.Parquet => "application/vnd.apache.parquet",
        _ => "text/plain",
    };

    // The name becomes a file on someone else's machine.
    private static string Stem(string name) =>
        string.Concat(name.Split('.')[0].Take(MaxStemLength).Select(letter => char.IsLetterOrDigit(letter) || letter == '-' ? letter : '_')).TrimStart('-') is { Length: > 0 } stem
            ? stem
            : "graph";
}
