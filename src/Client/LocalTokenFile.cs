using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace ModCsa.Client;

/// <summary>
/// Where a service keeps a token that it has made itself: in a file that only its user can read, named for its address.
/// A client sends that token only to a server that has proved that it holds the same one, since anyone may take the port
/// once the service has gone. The Python client follows the same rules.
/// </summary>
internal static class LocalTokenFile
{
    /// <summary>The token that this user's service at the address saved, or null.</summary>
    public static string? Find(IPEndPoint address)
    {
        try
        {
            return File.ReadAllText(PathFor(address)).Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>An answer that only the token's holder can give, and that tells nothing about the token.</summary>
    public static string Proof(string token, string challenge) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(challenge)));

    // The machine's name is in it because the machines of a cluster often share their home folders.
    public static string PathFor(IPEndPoint address)
    {
        var state = Environment.GetEnvironmentVariable("XDG_STATE_HOME");
        if (!Path.IsPathRooted(state))
        {
            var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
            state = home.Length > 0 ? Path.Combine(home, ".local", "state") : throw new IOException("This user has no home folder.");
        }

        var host = address.Address.ToString().Replace(':', '_');
        return Path.Combine(state, "modcsa", $"{Dns.GetHostName()}-{host}-{address.Port}.token");
    }
}
