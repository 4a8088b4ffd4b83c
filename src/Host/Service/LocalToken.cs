using System.Net;
using System.Security.Cryptography;
using System.Text;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service;

/// <summary>
/// The token that a service makes when it is given none. It lasts as long as that process, and is kept in a file that only
/// its user can read, named for the service's address. A client sends it only to a server that has proved that it holds the
/// same token, since anyone may take the port once the service has gone. The Python client follows the same rules.
/// </summary>
internal sealed class LocalToken : IDisposable
{
    public string Value { get; } = TokenStore.NewSecret();

    /// <summary>Null until it is saved.</summary>
    public string? SavedIn { get; private set; }

    /// <summary>The address at which this machine reaches a service that listens on <paramref name="listening"/>.</summary>
    public static IPEndPoint Reachable(IPEndPoint listening) =>
        listening.Address.Equals(IPAddress.Any) || listening.Address.Equals(IPAddress.IPv6Any)
            ? new IPEndPoint(IPAddress.Loopback, listening.Port)
            : listening;

    /// <summary>The token that this user's service at the address saved, or null.</summary>
    public static string? Find(IPEndPoint address)
    {
        string? token = null;
        Disk.Attempt(() => token = File.ReadAllText(PathFor(address)).Trim());
        return token;
    }

    /// <summary>An answer that only the token's holder can give, and that tells nothing about the token.</summary>
    public static string Proof(string token, string challenge) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(challenge)));

    public void Save(IPEndPoint address)
    {
        var path = PathFor(address);
        Privacy.CreateFolder(Path.GetDirectoryName(path)!);
        File.Delete(path);
        Privacy.CreateFile(path);
        try
        {
            File.WriteAllText(path, $"{Value}\n");
            SavedIn = path;
        }
        catch
        {
            File.Delete(path);
            throw;
        }
    }

    /// <summary>Removes the file, unless the next service at this address has already replaced it.</summary>
    public void Dispose() => Disk.Attempt(() =>
    {
        if (SavedIn is not null && File.ReadAllText(SavedIn).Trim() == Value)
        {
            File.Delete(SavedIn);
        }
    });

    // The machine's name is in it because the machines of a cluster often share their home folders.
    private static string PathFor(IPEndPoint address)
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
