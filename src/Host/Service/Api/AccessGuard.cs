using System.Net.Http.Headers;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using ModCsa.Client;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Api;

/// <summary>
/// Decides who may use the service. With a token, whoever presents it or a named one. Without one, whoever is on this machine, which
/// includes the user's browser: so requests that another site's page made it send are refused.
/// </summary>
internal sealed class AccessGuard(string? token, TokenStore named)
{
    private const string Bearer = "Bearer";

    // Secrets are compared as hashes, so the time that takes tells nothing about them.
    private readonly string? _tokenHash = token is null ? null : TokenStore.Hash(token);
    private readonly Sessions _sessions = new();

    public bool NeedsToken => _tokenHash is not null;

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers["Referrer-Policy"] = "same-origin";
        headers.CacheControl = "no-store";

        if (!NeedsToken)
        {
            RequireLoopbackHost(request);
        }
        else if (context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            return next(context);
        }

        if (Identify(request) is not { } account)
        {
            headers.WWWAuthenticate = Bearer;
            throw new RefusalException(
                StatusCodes.Status401Unauthorized,
                TokenOf(request) is null ? "This service needs a token, sent as 'Authorization: Bearer TOKEN'." : "The token is wrong, or has been revoked.");
        }

        if (!NeedsToken || TokenOf(request) is null)
        {
            RequireOwnPage(request);
        }

        context.Features.Set(account);
        return next(context);
    }

    /// <summary>Who the request is from as the tokens stand now, or null.</summary>
    public Account? Identify(HttpRequest request)
    {
        if (!NeedsToken)
        {
            return Account.Administrator;
        }

        var hash = TokenOf(request) is { } given ? TokenStore.Hash(given) : _sessions.TokenHashOf(CookieOf(request));
        if (hash is null)
        {
            return null;
        }

        return hash == _tokenHash ? Account.Administrator : named.Find(hash);
    }

    /// <summary>Lets a browser that presented a token follow links, which cannot send headers.</summary>
    public void OpenSession(HttpContext context)
    {
        if (NeedsToken && TokenOf(context.Request) is { } given)
        {
            _sessions.Close(CookieOf(context.Request));
            context.Response.Cookies.Append(CookieName(context.Request), _sessions.Open(TokenStore.Hash(given)), Cookie(context.Request));
        }
    }

    public void CloseSession(HttpContext context)
    {
        _sessions.Close(CookieOf(context.Request));
        context.Response.Cookies.Delete(CookieName(context.Request), Cookie(context.Request));
    }

    private static string CookieOf(HttpRequest request) => request.Cookies[CookieName(request)] ?? "";

    // With no path, the browser keeps the cookie to the API's, whatever prefix a proxy adds.
    private static CookieOptions Cookie(HttpRequest request) => new() { HttpOnly = true, SameSite = SameSiteMode.Strict, Secure = request.IsHttps, Path = null };

    private static string? TokenOf(HttpRequest request) => AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
        && header.Scheme.Equals(Bearer, StringComparison.OrdinalIgnoreCase) ? header.Parameter : null;

    // A site can point its own name at 127.0.0.1, but the browser still sends that name.
    private static void RequireLoopbackHost(HttpRequest request)
    {
        if (!ServiceApi.IsLoopback(request.Host.Host))
        {
            throw new RefusalException(
                StatusCodes.Status403Forbidden, "Without a token, the service answers only when the Host header is localhost or a loopback address.");
        }
    }

    private static void RequireOwnPage(HttpRequest request)
    {
        // No page can set this header, and the browser's word holds even where a proxy has changed the Host or dropped its port.
        var site = request.Headers["Sec-Fetch-Site"].ToString();

        // Either scheme will do, since a proxy may have ended the TLS connection.
        var foreign = site != "same-origin" && request.Headers.Origin.Any(origin => origin != $"http://{request.Host}" && origin != $"https://{request.Host}");

        // Images and scripts carry no Origin. Following a link is harmless, since no GET changes anything.
        var embedded = site is "cross-site" or "same-site" && request.Headers["Sec-Fetch-Dest"] != "document";
        if (foreign || embedded)
        {
            throw new RefusalException(StatusCodes.Status403Forbidden, "The service does not answer pages from another origin.");
        }
    }

    private static string CookieName(HttpRequest request) => $"modcsa-session-{request.Host.Port ?? 0}";
}
