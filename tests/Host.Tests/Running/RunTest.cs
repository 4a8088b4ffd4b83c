using System.Globalization;
using System.Text.Json;

namespace ModCsa.Host.Tests.Running;

/// <summary>What the tests of <c>modcsa run</c> share: a folder, two networks, and readers of the output.</summary>
public abstract class RunTest : IDisposable
{
    private protected static readonly string Karate = Tool.Example("karate.edges");
    private protected static readonly RandomNetwork Hard = RandomNetwork.Of(nodes: 800, edges: 2400);

    private protected TempFolder Folder { get; } = new();

    private protected string HardFile => field ??= Folder.Write("hard.edges", Hard.ToText());

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static Task<Outcome> RunAsync(params string[] arguments) => Tool.RunAsync(["run", .. arguments]);

    private protected static async Task<JsonElement> JsonAsync(params string[] arguments) => (await RunAsync([.. arguments, "--json"])).Json;

    private protected static double Score(JsonElement result) => result.GetProperty("score").GetDouble();

    private protected static Dictionary<string, int> Membership(JsonElement result) =>
        result.GetProperty("membership").EnumerateObject().ToDictionary(node => node.Name, node => node.Value.GetInt32());

    private protected static Dictionary<string, int> Membership(string table)
    {
        Assert.StartsWith("node\tcommunity\n", table, StringComparison.Ordinal);
        return table.Split('\n')[1..^1].Select(line => line.Split('\t')).ToDictionary(row => row[0], row => int.Parse(row[1], CultureInfo.InvariantCulture));
    }
}
