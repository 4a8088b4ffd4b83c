using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;
using ModCsa.Client;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Options;

namespace ModCsa.Host.Service.Api;

/// <summary>The routes that create, show and change jobs.</summary>
internal static class JobRoutes
{
    public const string Submit = "submitJob";
    public const string Inspect = "inspectGraph";
    public const string Extend = "extendJob";
    public const string Resubmit = "resubmitJob";
    public const int DefaultPageSize = 50;
    public const int MaxPageSize = 500;

    public static void Map(RouteGroupBuilder api, RouteGroupBuilder jobs)
    {
        api.MapPost("/inspections", (HttpRequest request, Submissions submissions) => submissions.InspectAsync(request))
            .WithName(Inspect).WithSummary("How a submission's network would be read, as 'modcsa inspect --json' prints it. It makes no job.");
        jobs.MapPost("", SubmitAsync).WithName(Submit).WithSummary("Submit a job. It is on disk by the time of the answer.");
        jobs.MapGet("", List).WithName("listJobs").WithSummary("List the account's jobs, or for an administrator everybody's, newest first.");
        jobs.MapGet("/{id}", (string id, Account account, JobQueue queue) => queue.Get(id, account)).WithName("getJob").WithSummary("A job's status and progress.");
        jobs.MapGet("/{id}/events", Events).WithName("followJob").WithSummary("The job now, and again whenever it changes, until it ends.");
        jobs.MapPost("/{id}/cancel", (string id, Account account, JobQueue queue) => queue.CancelAsync(id, account))
            .WithName("cancelJob").WithSummary("Stop a job and keep its best partition. A job that has ended stays as it is.");
        jobs.MapPost("/{id}/extend", ExtendAsync).WithName(Extend).WithSummary("Continue a job that has ended, up to new total limits. A sweep, a study or a batch resumes with none.");
        jobs.MapPost("/{id}/resubmit", ResubmitAsync).WithName(Resubmit)
            .WithSummary("Make a fresh job of this one's files and options, as they are read today. Options in the body replace its own.");
        jobs.MapDelete("/{id}", DeleteAsync).WithName("deleteJob").WithSummary("Stop a job and remove it with all its files.");
    }

    private static async Task<Accepted<Job>> SubmitAsync(
        HttpRequest request,
        Account account,
        Submissions submissions,
        [FromHeader(Name = ServiceApi.KeyHeader), Description("Repeating a request with the same key gives the same job, while that job exists.")] string? key) =>
        Accepted(request, await submissions.AcceptAsync(request, account, key));

    private static JobPage List(
        JobQueue queue,
        Account account,
        [Description("Only this owner's jobs. For administrators.")] string? owner,
        [Description("Only jobs with this status.")] string? status,
        [Description("Only jobs older than the one with this id.")] string? before,
        [Description("From 1 to 500. The default is 50.")] string? limit) => queue.Page(
            account.IsAdministrator ? owner
            : owner is null || owner == account.Name ? account.Name
            : throw new RefusalException(StatusCodes.Status403Forbidden, "Only an administrator's token can list another owner's jobs."),
            status is null ? null : JobStatuses.Parse(status),
            before is null || JobId.IsValid(before) ? before : throw new InputException($"before: expected a job's id, but got '{before}'."),
            limit is null ? DefaultPageSize
            : OptionText.ParseWhole(limit) is >= 1 and <= MaxPageSize and var size ? (int)size
            : throw new InputException($"limit: expected a whole number from 1 to {MaxPageSize}, but got '{limit}'."));

    private static ServerSentEventsResult<Job> Events(string id, HttpContext context, Account account, JobQueue queue, AccessGuard guard, IHostApplicationLifetime lifetime)
    {
        // Tells nginx to pass each event on at once.
        context.Response.Headers["X-Accel-Buffering"] = "no";
        return TypedResults.ServerSentEvents(JobEvents.FollowAsync(
            queue, queue.Get(id, account), () => !lifetime.ApplicationStopping.IsCancellationRequested && guard.Identify(context.Request) == account));
    }

    private static async Task<Accepted<Job>> ExtendAsync(string id, HttpRequest request, Account account, JobQueue queue) =>
        Accepted(request, await queue.ExtendAsync(id, account, await JobOptions.ReadAsync(request.Body, request.HttpContext.RequestAborted)));

    private static async Task<Accepted<Job>> ResubmitAsync(string id, HttpRequest request, Account account, JobQueue queue, Submissions submissions) =>
        Accepted(request, await submissions.ResubmitAsync(request, queue.Stored(id, account)));

    private static async Task<NoContent> DeleteAsync(string id, Account account, JobQueue queue)
    {
        await queue.DeleteAsync(id, account);
        return TypedResults.NoContent();
    }

    private static Accepted<Job> Accepted(HttpRequest request, Job job) => TypedResults.Accepted($"{request.PathBase}{ServiceApi.Prefix}/jobs/{job.Id}", job);
}
