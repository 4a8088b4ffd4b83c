using System.Net;
using Microsoft.AspNetCore.Http;
using ModCsa.Client;
using ModCsa.Pictures.Web;

namespace ModCsa.Host.Service.Api;

/// <summary>A refusal for a person who followed a link or a bookmark, and would otherwise be shown JSON.</summary>
internal static class RefusalPage
{
    /// <summary>Only a browser that opens a page sends these. Some HTTP libraries accept HTML by default, and still want the JSON.</summary>
    public static bool IsWanted(HttpRequest request) => HttpMethods.IsGet(request.Method)
        && (request.Headers["Sec-Fetch-Mode"] == "navigate" || request.Headers.UpgradeInsecureRequests.Count > 0);

    public static IResult Of(HttpRequest request, int status, string detail)
    {
        // Relative, so that it holds below a proxy's prefix.
        var depth = request.Path.ToUriComponent().Count(letter => letter == '/') - 1;
        var dashboard = "./" + string.Concat(Enumerable.Repeat("../", Math.Max(depth, 0)));
        if (status == StatusCodes.Status401Unauthorized && request.Path.StartsWithSegments($"{ServiceApi.Prefix}/jobs", out var rest))
        {
            // The dashboard asks for the token, and then leads back here.
            return Results.Redirect($"{dashboard}#open={Uri.EscapeDataString(rest.Add(request.QueryString))}");
        }

        var page = $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>ModCsa</title>
            <body style="max-width: 40em; margin: 3em auto; padding: 0 1em; font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere">
            <h1>This cannot be shown</h1>
            <p id="reason">{WebUtility.HtmlEncode(detail)}</p>
            <p><a href="{dashboard}">Go to the dashboard</a></p>
            </body>
            </html>

            """;
        return Results.Text(page, Page.ContentType, statusCode: status);
    }
}
