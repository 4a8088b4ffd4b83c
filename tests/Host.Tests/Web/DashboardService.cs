using System.Net;
using System.Net.Http.Json;
using ModCsa.Host.Tests.Service;

namespace ModCsa.Host.Tests.Web;

/// <summary>One service for a class of the dashboard's tests. Each test has an account of its own, and so sees only its own jobs.</summary>
public sealed class DashboardService : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<Server> _servers = [];

    /// <summary>The service, as the holder of a new token calls it.</summary>
    internal async Task<Server> AddAccountAsync()
    {
        if (_servers.Count == 0)
        {
            _servers.Add(await Server.StartAsync(_folder["data"], "--workers", "1", "--token-file", _folder.Write("token", Server.Token)));
        }

        using var administrator = _servers[0].As(Server.Token);
        var added = await administrator.Http.PostAsJsonAsync("/api/v1/tokens", new { name = $"user{_servers.Count}" })
            .JsonAsync(HttpStatusCode.Created);
        _servers.Add(_servers[0].As(added.Text("token")));
        return _servers[^1];
    }

    public void Dispose()
    {
        _servers.ForEach(server => server.Dispose());
        _folder.Dispose();
    }
}
