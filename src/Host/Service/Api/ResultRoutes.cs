using System.ComponentModel;
using System.Net.Mime;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Service.Migrations;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Shell;
using ModCsa.Pictures;
using ModCsa.Pictures.Web;

namespace ModCsa.Host.Service.Api;

/// <summary>The routes that give out what a job has found.</summary>
internal static class ResultRoutes
{
    private const int MaxStemLength = 80;

    public static void Map(RouteGroupBuilder jobs)
    {
        MapDownload(jobs, Download.Result, "What the job's command prints with --json, or writes in another format. While it runs, what there is so far.");
        MapDownload(jobs, Download.Report, "The result as one page that works offline.");
        MapDownload(jobs, Download.Figure, "The result as a vector figure for a paper.");
        MapDownload(jobs, Download.Files, "A zip of the files that the job's command writes side by side.");
        MapDownload(jobs, Download.Summary, "A batch's summary, with a row for each graph.");
        jobs.MapGet("/{id}/table", (string id, Account account, JobQueue queue, JobResults results, CancellationToken aborted) =>
                results.TableAsync(queue.Stored(id, account), aborted))
            .WithName("getTable").WithSummary("The first rows of a sweep's, a study's or a batch's summary.");
        jobs.MapGet("/{id}/certificate", CertificateAsync).WithName("getCertificate")
            .WithSummary("The best proof of a job that has the option 'prove', for 'modcsa verify'. A batch has one for each 'graph'.")
            .Produces<Stream>(StatusCodes.Status200OK, MediaTypeNames.Application.Octet);
        jobs.MapGet("/{id}/history", (string id, Account account, JobQueue queue, JobResults results) =>
                results.History(queue.Stored(id, account)).Select(JobProgress.From))
            .WithName("getHistory").WithSummary("A single search's progress over time.");
    }

    private static void MapDownload(RouteGroupBuilder jobs, string route, string summary)
    {
        var offers = Operation.All.SelectMany(operation => operation.Downloads.Where(download => download.Route == route)
            .Select(download => (operation.Name, download.Formats))).ToList();
        string[] types = [.. offers.SelectMany(offer => offer.Formats).Select(format => MediaType(route, format)).Distinct()];
        jobs.MapGet($"/{{id}}/{route}", ([AsParameters] DownloadRequest request, HttpContext context, Account account, JobQueue queue, JobResults results, DataFolder data) =>
                SendAsync(queue.Stored(request.Id, account), route, request, context, results, data))
            .WithName($"get{Mention.Joined(route, capital: true)}").WithSummary(summary)
            .WithDescription(string.Join(' ', offers.Select(offer => $"Formats of a {offer.Name}: {string.Join(", ", offer.Formats)}.")))
            .Produces(StatusCodes.Status200OK, route == Download.Result ? typeof(object) : typeof(string), types[0], types[1..]);
    }

    private static async Task SendAsync(StoredJob job, string route, DownloadRequest request, HttpContext context, JobResults results, DataFolder data)
    {
        var (response, aborted) = (context.Response, context.RequestAborted);
        var own = new JobOptions(job.Job.Options).Pictures;
        var wanted = Operation.Of(job.Job).Want(route, request.Format, request.Graph) with
        {
            Pictures = new PictureOptions(Attribute("label", request.Label, own.Label), Attribute("annotate", request.Annotate, own.Annotate))
            {
                FirstNumber = request.CountsFromOne == true ? 1 : 0,
            },
            FolderFormat = request.OutputFormat is null ? null : Operation.Search.Want(Download.Result, request.OutputFormat, graph: null).Format,
        };
        await using var stored = wanted is { Route: Download.Result, Graph: null } ? results.OpenStored(job) : null;
        await using var made = Buffer(data);

        // A search that ended with no stop reason did so outside its run, and its checkpoint may be ahead of the stored JSON.
        var maySendStored = stored is not null && wanted.Format == Download.Json;
        var sendsStored = maySendStored && (job.Job.StopReason is not null || job.Job.Misread || job.Job.IsPlan);
        if (job.Job.Misread && stored is not null && MisreadResult.Has(wanted.ResultFormat))
        {
            await JobInputs.OnOwnThread(() => MisreadResult.Write(made, wanted.ResultFormat, stored));
        }
        else if (!sendsStored)
        {
            try
            {
                await results.WriteAsync(job, wanted, made, aborted);
            }
            catch (RefusalException) when (maySendStored)
            {
                sendsStored = true;
            }
        }

        Describe(response, job.Job, wanted);
        response.ContentLength = sendsStored ? stored!.Length : made.Length;
        await (sendsStored ? stored!.CopyToAsync(response.Body, aborted) : made.DrainBufferAsync(response.Body, aborted));

        // An empty value asks for no attribute, although the job has chosen one.
        string? Attribute(string key, string? given, string? ofJob) =>
            !context.Request.Query.ContainsKey(key) ? ofJob : string.IsNullOrEmpty(given) ? null : given;
    }

    /// <summary>A report or a figure opens in the browser, and the others are saved.</summary>
    private static void Describe(HttpResponse response, Job job, Wanted wanted)
    {
        if (wanted.Route is Download.Report or Download.Figure)
        {
            response.ContentType = wanted.Route == Download.Report ? Page.ContentType : Figure.ContentType;
            return;
        }

        var what = wanted.Route == Download.Summary ? wanted.Route : job.IsPlan && wanted.Graph is null ? job.Operation : "communities";
        var extension = wanted.Route == Download.Files ? "zip" : wanted.Format;
        var disposition = new ContentDispositionHeaderValue("attachment");
        disposition.SetHttpFileName($"{Stem(wanted.Graph ?? job.Name)}-{what}.{extension}");
        response.Headers.ContentDisposition = disposition.ToString();
        response.ContentType = MediaType(wanted.Route, wanted.Format) + (extension is "zip" or "parquet" ? "" : "; charset=utf-8");
    }

    private static async Task<IResult> CertificateAsync(
        string id, string? graph, Account account, JobQueue queue, JobResults results, CancellationToken aborted)
    {
        var job = queue.Stored(id, account);
        if (graph is not null || Operation.Of(job.Job) is BatchOperation)
        {
            var wanted = Operation.Of(job.Job).Want(Download.Result, format: null, graph ?? throw RefusalException.Conflict(
                "A batch has a certificate for each of its graphs. Name one with 'graph'."));
            using var made = new MemoryStream();
            await results.WriteAsync(job, wanted with { Route = Download.Certificate }, made, aborted);
            return Results.File(made.ToArray(), MediaTypeNames.Application.Octet, Stem(graph) + CertificateFile.Extension);
        }

        var certificate = results.OpenCertificate(job) ?? throw RefusalException.Conflict(job.Job.IsFinished
            ? $"Job {id} has no certificate. A job has one if it was given {Mention.Of("prove")} and found a partition."
            : $"Job {id} is {job.Job.Status.Name()}, and has no certificate yet.");
        return Results.File(certificate, MediaTypeNames.Application.Octet, Stem(job.Job.Name) + CertificateFile.Extension);
    }

    // An answer is made whole, on disk if it is large and there is room, before any of it is sent: a slow reader then holds neither a thread nor a graph.
    private static FileBufferingWriteStream Buffer(DataFolder data) =>
        new(memoryThreshold: data.Obstacle() is null ? 1 << 20 : int.MaxValue, tempFileDirectoryAccessor: () => data.Scratch);

    private static string MediaType(string route, string format) => route == Download.Files ? MediaTypeNames.Application.Zip : format switch
    {
        "json" => "application/json",
        "tsv" => "text/tab-separated-values",
        "csv" => "text/csv",
        "md" => "text/markdown",
        "html" => "text/html",
        "svg" => "image/svg+xml",
        "graphml" or "gexf" => "application/xml",
        "parquet" => "application/vnd.apache.parquet",
        _ => "text/plain",
    };

    // The name becomes a file on someone else's machine.
    private static string Stem(string name) =>
        string.Concat(Path.GetFileName(name).Split('.')[0].Take(MaxStemLength).Select(letter => char.IsLetterOrDigit(letter) || letter == '-' ? letter : '_'))
            .TrimStart('-') is { Length: > 0 } stem ? stem : "graph";

    // The OpenAPI generator fails on descriptions of a record's parameters, so these are properties.
    private sealed class DownloadRequest
    {
        [FromRoute(Name = "id")]
        public required string Id { get; init; }

        [FromQuery(Name = "format"), Description("One of those of the job's operation. The first is the default.")]
        public string? Format { get; init; }

        [FromQuery(Name = "graph"), Description("The name of one graph of a batch, for the result, report or figure of its search alone.")]
        public string? Graph { get; init; }

        [FromQuery(Name = "outputFormat"), Description("Makes a batch's summary list the files of this format.")]
        public string? OutputFormat { get; init; }

        [FromQuery(Name = "label"), Description("The attribute that names the nodes in a figure, a report or GEXF. It replaces the job's; empty means none.")]
        public string? Label { get; init; }

        [FromQuery(Name = "annotate"), Description("The attribute by which each community's make-up is shown. It replaces the job's; empty means none.")]
        public string? Annotate { get; init; }

        [FromQuery(Name = "countsFromOne"), Description("Numbers a search's communities from 1, as R does, in any file but JSON.")]
        public bool? CountsFromOne { get; init; }
    }
}
