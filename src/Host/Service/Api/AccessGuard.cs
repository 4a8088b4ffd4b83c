using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace ModCsa.Host.Service.Api;

/// <summary>
/// Decides who may use the service. With a token, whoever presents it. Without one, whoever is on this machine, which
/// includes the user's browser: so requests that another site's page made it send are refused.
/// </summary>
internal sealed class AccessGuard(string? token)
{
    private const string Bearer = "Bearer";

    // Cookies go to every port of a host, so the cookie is derived from the token and does not give it away.
    private readonly string? _session = token is null ? null : Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(token), "session"u8));

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers["Referrer-Policy"] = "same-origin";
        headers.CacheControl = "no-store";

        if (token is null)
        {
            RequireLoopbackHost(context.Request);
            RequireOwnPage(context.Request);
        }
        else if (context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is null)
        {
            RequireToken(context, token);
        }

        return next(context);
    }

    /// <summary>Lets a browser that presented the token use links and EventSource, which cannot send headers.</summary>
    public void OpenSession(HttpContext context)
    {
        if (_session is not null)
        {
            var options = new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Strict, Secure = context.Request.IsHttps, Path = null };
            context.Response.Cookies.Append(CookieName(context.Request), _session, options);
        }
    }

    private void RequireToken(HttpContext context, string expected)
    {
        var given = AuthenticationHeaderValue.TryParse(context.Request.Headers.Authorization, out var header)
            && header.Scheme.Equals(Bearer, StringComparison.OrdinalIgnoreCase) ? header.Parameter : null;
        if (Matches(given, expected))
        {
            return;
        }

        if (given is null && Matches(context.Request.Cookies[CookieName(context.Request)], _session!))
        {
            RequireOwnPage(context.Request);
            return;
        }

        context.Response.Headers.WWWAuthenticate = Bearer;
        throw new RefusalException(
            StatusCodes.Status401Unauthorized, given is null ? "This service needs a token, sent as 'Authorization: Bearer TOKEN'." : "The token is wrong.");
    }

    // A site can point its own name at 127.0.0.1, but the browser still sends that name.
    private static void RequireLoopbackHost(HttpRequest request)
    {
        if (!IsLoopback(request.Host.Host))
        {
            throw new RefusalException(
                StatusCodes.Status403Forbidden, "Without a token, the service answers only when the Host header is localhost or a loopback address.");
        }
    }

    private static void RequireOwnPage(HttpRequest request)
    {
        // Either scheme will do, since a proxy may have ended the TLS connection.
        var foreign = request.Headers.Origin.Any(origin => origin != $"http://{request.Host}" && origin != $"https://{request.Host}");

        // Images and scripts carry no Origin. Following a link is harmless, since no GET changes anything.
        var embedded = request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site" && request.Headers["Sec-Fetch-Dest"] != "document";
        if (foreign || embedded)
        {
            throw new RefusalException(StatusCodes.Status403Forbidden, "The service does not answer pages from another origin.");
        }
    }

    private static string CookieName(HttpRequest request) => $"modcsa-session-{request.Host.Port ?? 0}";

    // Hashes have one length, so comparing them does not reveal the secret's.
    private static bool Matches(string? given, string secret) =>
        given is not null && CryptographicOperations.FixedTimeEquals(SHA256.HashData(Encoding.UTF8.GetBytes(given)), SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}
