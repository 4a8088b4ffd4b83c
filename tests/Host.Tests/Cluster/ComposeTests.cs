using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using ModCsa.Host.Tests.Service;
using static ModCsa.Host.Tests.Cluster.Scenario;

namespace ModCsa.Host.Tests.Cluster;

[Collection(nameof(OneClusterAtATime))]
public sealed partial class ComposeTests
{
    private static readonly string ComposeFile = File.ReadAllText(Path.Combine(Repository.Root, "docker-compose.yml"));

    /// <summary>Only what a container provides is replaced: its volumes become folders, and its addresses loopback ports.</summary>
    [Fact]
    public async Task The_commands_of_the_compose_file_make_a_working_cluster()
    {
        using var scenario = new Scenario();
        var server = At(FreePort());
        var provided = new Dictionary<string, string>
        {
            ["/certs"] = scenario.Folder["certs"],
            ["/data"] = scenario.Folder["data"],
            ["0.0.0.0:8080"] = server,
            ["0.0.0.0:7700"] = At(scenario.Port),
            ["coordinator:7700"] = $"localhost:{scenario.Port}",
        };
        var commands = Command().Matches(ComposeFile)
            .Select(match => JsonSerializer.Deserialize<string[]>(match.Groups[1].Value)!)
            .ToDictionary(words => words[0], words => words.Select(word => provided.GetValueOrDefault(word, word)).ToArray());
        Assert.DoesNotContain(commands.Values.SelectMany(words => words), word => word.Contains(':') && !provided.ContainsValue(word));
        var variable = Variable().Match(ComposeFile).Groups[1].Value;
        void WithToken(ProcessStartInfo start) => start.Environment[variable] = "a-token-for-this-test-only";

        (await Tool.RunAsync(commands["certs"])).Succeeded();
        using var coordinator = Tool.Start(commands["serve"], WithToken);
        Tool[] workers = [scenario.Start(commands["worker"]), scenario.Start(commands["worker"])];
        await coordinator.WaitForErrorAsync("Serving ");
        await Task.WhenAll(workers.Select(worker => worker.WaitForErrorAsync("Joined the coordinator")));

        string[] job = [scenario.Graph, "--max-trials", "150"];
        var remote = await Tool.RunAsync(["submit", .. job, "--server", $"http://{server}", "--wait"], WithToken);
        Assert.Equal((await Tool.RunAsync(["run", .. job])).Succeeded().Output, remote.Succeeded().Output);
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData("10.0.0.7", false)]
    [InlineData("10.0.0.7, 127.0.0.0/8", true)]
    public async Task The_service_believes_only_a_proxy_that_the_compose_file_was_given(string? proxies, bool isBelieved)
    {
        using var folder = new TempFolder();
        var setting = ProxySetting().Match(ComposeFile);
        void AsComposeWould(ProcessStartInfo start) => start.Environment[setting.Groups["name"].Value] = proxies ?? setting.Groups["default"].Value;

        using var server = await Server.StartAsync([], AsComposeWould, folder["data"], "--token-file", folder.Write("token", Server.Token));
        using var client = server.As(Server.Token);
        client.Http.DefaultRequestHeaders.Add("X-Forwarded-Proto", "https");
        using var signIn = await client.Http.PostAsync("/api/v1/session", null);

        Assert.Equal(isBelieved, signIn.Headers.GetValues("Set-Cookie").Single().Contains("; secure"));
    }

    [Theory]
    [InlineData("nginx", "MODCSA_TRUSTED_PROXIES must be an IP address or a range")]
    [InlineData("127.0.0.1", "MODCSA_TRUSTED_PROXIES opens the service to other machines")]
    public async Task A_proxy_in_the_environment_is_checked_like_the_flag(string proxies, string message)
    {
        using var folder = new TempFolder();
        string[] arguments = ["serve", "--data", folder["data"], "--http", "127.0.0.1:0", "--no-token"];

        (await Tool.RunAsync(arguments, start => start.Environment["MODCSA_TRUSTED_PROXIES"] = proxies)).Refused(message);
    }

    [GeneratedRegex(@"(?<name>\w+_PROXIES): ""\$\{\k<name>:-(?<default>.*)\}""")]
    private static partial Regex ProxySetting();

    [GeneratedRegex(@"command: (\[[^\]]*\])")]
    private static partial Regex Command();

    [GeneratedRegex(@"environment:\s+(\w+):")]
    private static partial Regex Variable();
}
