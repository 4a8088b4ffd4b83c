using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using static ModCsa.Host.Tests.Cluster.Scenario;

namespace ModCsa.Host.Tests.Cluster;

[Collection(nameof(OneClusterAtATime))]
public sealed partial class ComposeTests
{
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
        var file = File.ReadAllText(Path.Combine(Repository.Root, "docker-compose.yml"));
        var commands = Command().Matches(file)
            .Select(match => JsonSerializer.Deserialize<string[]>(match.Groups[1].Value)!)
            .ToDictionary(words => words[0], words => words.Select(word => provided.GetValueOrDefault(word, word)).ToArray());
        Assert.DoesNotContain(commands.Values.SelectMany(words => words), word => word.Contains(':') && !provided.ContainsValue(word));
        var variable = Variable().Match(file).Groups[1].Value;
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

    [GeneratedRegex(@"command: (\[[^\]]*\])")]
    private static partial Regex Command();

    [GeneratedRegex(@"environment:\s+(\w+):")]
    private static partial Regex Variable();
}
