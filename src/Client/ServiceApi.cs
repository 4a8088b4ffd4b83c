using System.Net;

namespace ModCsa.Client;

/// <summary>What the service and its clients agree on.</summary>
internal static class ServiceApi
{
    public const string Prefix = "/api/v1";
    public const string KeyHeader = "Idempotency-Key";
    public const string TokenVariable = "MODCSA_TOKEN";

    private const int ShortestToken = 16;

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>The given token, or else that of the environment, or null.</summary>
    /// <param name="source">Where the given token comes from, for an error.</param>
    public static string? TokenOf(string? given, string? source)
    {
        var token = given ?? Environment.GetEnvironmentVariable(TokenVariable);
        if (given is null && string.IsNullOrEmpty(token))
        {
            return null;
        }

        token = token!.Trim();
        return token.Length >= ShortestToken && token.All(character => character is > ' ' and <= '~')
            ? token
            : throw new InputException(
                $"The token in {(given is null ? TokenVariable : source)} must have at least {ShortestToken} characters, all of them ASCII and none a space.");
    }
}
