using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;
using System.Text;
using ModCsa.Client;
using ModCsa.Host.Service;

namespace ModCsa.Host.Tests.Service;

/// <summary>With no flag, a service and its files are for its own user alone.</summary>
public sealed class PrivacyTests : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
    private static readonly string Karate = Tool.Example("karate.edges");
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_token_that_a_service_makes_is_found_by_its_user_and_goes_to_no_other_server()
    {
        using var first = await Server.StartAsync([], WithStateIn(_folder), _folder["data"]);
        var token = SavedToken(_folder);
        await first.Http.GetAsync("/api/v1/jobs").RefusedAsync(HttpStatusCode.Unauthorized, "needs a token");
        using var waiting = Tool.Start(
            ["submit", Karate, "--time-limit", "1h", "--wait", "--server", $"http://localhost:{first.Url.Port}"], WithStateIn(_folder));
        var id = (await first.Process.WaitForErrorAsync("accepted")).Split(' ')[2];
        await waiting.WaitForErrorAsync(id);

        // A crash leaves the token's file behind, and the port free for anyone.
        first.Process.Send(Signal.Kill);
        var printed = await first.Process.ExitAsync();
        Assert.Contains($"{first.Url}#token={token}", printed.Output);
        Assert.DoesNotContain(token, printed.Error);
        var heard = new ConcurrentQueue<string>();
        using (var successor = new TcpListener(IPAddress.Loopback, first.Url.Port))
        {
            successor.Start();
            _ = AnswerAsync(successor, heard);
            await waiting.WaitUntilAsync(() => heard.Any(line => line.Contains("/events")));
        }

        Assert.DoesNotContain(heard, line => line.Contains(token) || line.StartsWith("Authorization", StringComparison.Ordinal));

        // The client that is waiting follows the next service, which has another token.
        using var second = await Server.StartAsync([], WithStateIn(_folder), _folder["data"], "--http", first.Url.Authority);
        await second.As(token).Http.GetAsync("/api/v1/jobs").RefusedAsync(HttpStatusCode.Unauthorized, "wrong");
        using var owner = second.As(SavedToken(_folder));
        await owner.WaitForTrialsAsync(id);
        await owner.CancelAsync(id);
        Assert.StartsWith("node\tcommunity\n", (await waiting.ExitAsync()).Output);
    }

    [Fact]
    public async Task The_token_goes_only_over_the_connection_on_which_the_server_proved_itself()
    {
        using var service = await Server.StartAsync([], WithStateIn(_folder), _folder["data"]);
        var token = SavedToken(_folder);
        service.Process.Send(Signal.Kill);
        await service.Process.ExitAsync();

        // As if the service gave its proof, and another program had the port by the next connection.
        var heard = new ConcurrentQueue<string>();
        using var successor = new TcpListener(IPAddress.Loopback, service.Url.Port);
        successor.Start();
        _ = AnswerAsync(successor, heard, request => LocalTokenFile.Proof(token, request.Split('=', ' ')[2]));
        using var client = Tool.Start(["jobs", "list", "--server", $"{service.Url}"], WithStateIn(_folder));
        var outcome = await client.ExitAsync();

        Assert.Contains("It was restarting", outcome.Error);
        Assert.Contains(heard, line => line.Contains("/identity"));
        Assert.DoesNotContain(heard, line => line.Contains(token));
    }

    [FactNeeding(Needs.Unix)]
    [UnsupportedOSPlatform("windows")]
    public async Task The_data_folder_its_backup_and_the_token_are_closed_to_other_users()
    {
        // As an earlier release left it.
        const UnixFileMode Open = OwnerOnly | UnixFileMode.OtherRead | UnixFileMode.OtherExecute;
        var earlier = Directory.CreateDirectory(_folder["data/jobs/earlier"]).FullName;
        File.WriteAllText(Path.Combine(earlier, "graph"), "a b");
        Array.ForEach(Entries("data"), entry => File.SetUnixFileMode(entry, Open));

        using var server = await Server.StartAsync([], WithStateIn(_folder), _folder["data"]);
        using var owner = server.As(SavedToken(_folder));
        await owner.ResultAsync(await owner.SubmitAsync(Karate, new { maxTrials = 1 }));
        (await Tool.RunAsync("backup", _folder["data"], _folder["copy"])).Succeeded();

        Assert.All(
            [.. Entries("data"), .. Entries("copy"), .. Entries("state/modcsa")],
            (string entry) => Assert.Equal(UnixFileMode.None, File.GetUnixFileMode(entry) & ~OwnerOnly));
        server.Process.Send(Signal.Terminate);
        await server.Process.ExitAsync();
        Assert.Empty(Directory.GetFiles(_folder["state/modcsa"]));

        // A folder that holds other things too is not the service's to close.
        File.SetUnixFileMode(_folder["copy"], Open);
        File.SetUnixFileMode(_folder.Write("copy/notes.txt", ""), Open);
        Host.Service.Store.DataFolder.Open(_folder["copy"], Assert.Fail).Dispose();
        Assert.Equal([Open, Open], [File.GetUnixFileMode(_folder["copy"]), File.GetUnixFileMode(_folder["copy/notes.txt"])]);

        string[] Entries(string name) => [_folder[name], .. Directory.GetFileSystemEntries(_folder[name], "*", SearchOption.AllDirectories)];
    }

    internal static Action<ProcessStartInfo> WithStateIn(TempFolder folder) => start =>
    {
        Server.WithoutToken(start);
        start.Environment["XDG_STATE_HOME"] = folder["state"];
    };

    internal static string SavedToken(TempFolder folder) => File.ReadAllText(Directory.GetFiles(folder["state/modcsa"]).Single()).Trim();

    /// <summary>Plays another program that has the port: it notes what it is sent, and answers everything with an empty success.</summary>
    private static async Task AnswerAsync(TcpListener listener, ConcurrentQueue<string> heard, Func<string, string>? answer = null)
    {
        while (true)
        {
            using var client = await listener.AcceptTcpClientAsync();
            using var reader = new StreamReader(client.GetStream());
            var lines = new List<string>();
            while (await reader.ReadLineAsync() is { Length: > 0 } line)
            {
                lines.Insert(0, line);
            }

            lines.ForEach(heard.Enqueue);
            var body = lines is [.., var request] ? answer?.Invoke(request) ?? "" : "";
            await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"HTTP/1.1 200 OK\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n{body}"));
        }
    }
}
