using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;
using ModCsa.Client;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Api;

internal sealed record TokenRequest(string Name, bool IsAdministrator = false);

internal sealed record Session(string Name, bool IsAdministrator, bool NeedsToken);

/// <summary>The routes about who may use the service.</summary>
internal static class TokenRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/session", (Account account, AccessGuard guard) => new Session(account.Name, account.IsAdministrator, guard.NeedsToken))
            .WithName("getSession").WithSummary("Whose token this is.");
        api.MapPost("/session", (HttpContext context, AccessGuard guard) =>
        {
            guard.OpenSession(context);
            return TypedResults.NoContent();
        }).WithName("openSession").WithSummary("Trade the token for a cookie, for a browser's links and event streams.");
        api.MapDelete("/session", (HttpContext context, AccessGuard guard) =>
        {
            guard.CloseSession(context);
            return TypedResults.NoContent();
        }).WithName("closeSession").WithSummary("Sign out: the cookie stops working.");
        api.MapGet("/identity", Identity).AllowAnonymous().WithName("proveIdentity")
            .WithSummary("The HMAC-SHA256 of the challenge under the token that the service made, for a client to check before it sends that token.");

        api.MapGet("/tokens", (Account account, DataFolder data) => Tokens(account, data).All).WithName("listTokens").WithSummary("The named tokens. For administrators.");
        api.MapPost("/tokens", Add).WithName("addToken").WithSummary("Make a named token. For administrators.");
        api.MapDelete("/tokens/{name}", Revoke).WithName("revokeToken").WithSummary("Revoke a token at once. Its owner's jobs stay. For administrators.");
    }

    // A token that someone chose may be weak, and an answer would let anyone try guesses at leisure.
    private static string Identity(string challenge, HttpSettings http) => http.LocalToken is { } token
        ? LocalTokenFile.Proof(token.Value, challenge)
        : throw new RefusalException(StatusCodes.Status404NotFound, "This service did not make its own token.");

    private static Created<NamedToken> Add(TokenRequest? request, Account account, DataFolder data, AccessGuard guard, ILogger log)
    {
        if (!guard.NeedsToken)
        {
            throw RefusalException.Conflict("This service lets in anyone on its machine, so a named token would mean nothing. Start it without --no-token.");
        }

        var token = Tokens(account, data).Add(request?.Name ?? "", request?.IsAdministrator ?? false);
        log.TokenChanged(token.Name, "added", account.Name);
        return TypedResults.Created((string?)null, token);
    }

    private static NoContent Revoke(string name, Account account, DataFolder data, ILogger log)
    {
        if (!Tokens(account, data).Revoke(name))
        {
            throw new RefusalException(StatusCodes.Status404NotFound, $"There is no named token {Printable.Quote(name)}.");
        }

        log.TokenChanged(name, "revoked", account.Name);
        return TypedResults.NoContent();
    }

    private static TokenStore Tokens(Account account, DataFolder data) =>
        account.IsAdministrator ? data.Tokens : throw new RefusalException(StatusCodes.Status403Forbidden, "Only an administrator's token can manage tokens.");
}
