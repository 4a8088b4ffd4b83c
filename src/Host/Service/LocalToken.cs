using System.Net;
using ModCsa.Client;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service;

/// <summary>The token that a service makes when it is given none. It lasts as long as that process, in its <see cref="LocalTokenFile"/>.</summary>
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

    public void Save(IPEndPoint address)
    {
        var path = LocalTokenFile.PathFor(address);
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
}
