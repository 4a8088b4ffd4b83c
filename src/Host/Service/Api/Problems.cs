using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using ModCsa.Formats.Text;
using ModCsa.Host.Service.Store;
using ModCsa.Requests.Replies;

namespace ModCsa.Host.Service.Api;

/// <summary>Turns whatever ends a request early into a problem-details answer.</summary>
internal sealed class Problems(ILogger log)
{
    private const string RetrySeconds = "5";

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (!context.Response.HasStarted && context.Response.StatusCode is StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed)
            {
                await AnswerAsync(context, context.Response.StatusCode, $"There is no route {context.Request.Method} {context.Request.Path}. See /openapi/v1.json.");
            }
            else if (!context.Response.HasStarted && context.Response.StatusCode is StatusCodes.Status415UnsupportedMediaType)
            {
                await AnswerAsync(context, context.Response.StatusCode, "Send JSON, with 'Content-Type: application/json'.");
            }
        }
        catch (Exception error) when (context.RequestAborted.IsCancellationRequested && error is OperationCanceledException or IOException)
        {
            // The client has gone, and there is nobody to tell.
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            var (status, detail) = error switch
            {
                RefusalException refusal => (refusal.Status, refusal.Message),
                InputException { IsPastLimit: true } input =>
                    (StatusCodes.Status413PayloadTooLarge, $"{input.Text} The limit follows from this service's --max-upload and --max-memory."),
                InputException input => (StatusCodes.Status400BadRequest, input.Text),
                BadHttpRequestException { InnerException: JsonException json } bad => (bad.StatusCode, $"The body is not the JSON that this route takes: {json.Message}"),
                BadHttpRequestException bad => (bad.StatusCode, bad.Message),
                _ when DataFolder.IsStorageFault(error) =>
                    (StatusCodes.Status507InsufficientStorage, "The service cannot use its data folder, which may be full. Its log has the cause."),
                _ => (StatusCodes.Status500InternalServerError, "The service failed. Its log has the cause."),
            };
            if (status >= StatusCodes.Status500InternalServerError && error is not RefusalException)
            {
                log.RequestFailed(context.Request.Method, context.Request.Path, DataFolder.IsStorageFault(error) ? error.Message : error.ToString());
            }

            await AnswerAsync(context, status, detail, Question.Of(error));
        }
    }

    private static Task AnswerAsync(HttpContext context, int status, string detail, Question? question = null)
    {
        if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
        {
            context.Response.Headers.RetryAfter = RetrySeconds;
        }

        var message = Message.Of(detail);
        if (RefusalPage.IsWanted(context.Request))
        {
            return RefusalPage.Of(context.Request, status, message.Text).ExecuteAsync(context);
        }

        var choices = (question is null ? [] : ReadingJson.Of(question)).Select(key => KeyValuePair.Create(key.Key, (object?)key.Value));
        return TypedResults.Problem(message.Text, statusCode: status, extensions: [new("parts", message.Parts), .. choices]).ExecuteAsync(context);
    }
}
