using System.Text.Json;
using ModCsa.Formats;
using ModCsa.Host.Shell;
using ModCsa.Host.Tests.Service;
using ModCsa.Options;

namespace ModCsa.Host.Tests.Releases;

/// <summary>Holds this build to what each release offered to scripts, as record.py took it from that release's own build.</summary>
[Collection(nameof(SharedServer))]
public sealed class ReleaseTests(SharedServer shared)
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Host.Tests", "Releases");

    // The keys of these objects are the user's.
    private static readonly string[] Named = ["membership", "nodeCommunities", "stability", "options"];

    public static TheoryData<string> Releases => [.. Directory.GetFiles(Folder, "*.json").Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_command_keeps_its_flags(string release)
    {
        var root = Invocation.Parse(Commands.Create(), ["--help"]).RootCommandResult.Command;
        foreach (var released in Read(release, "flags").EnumerateObject())
        {
            var command = released.Name.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Aggregate(root, (parent, name) => Assert.Single(parent.Subcommands, child => child.Name == name || child.Aliases.Contains(name)));
            var flags = from flag in command.Options.Union(Help.FlagsOf(command))
                        from name in flag.Aliases.Append(flag.Name)
                        select flag.Arity.MinimumNumberOfValues > 0 ? $"{name}=" : name;
            AssertKept($"modcsa {released.Name}", released.Value, flags);
        }
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_setting_is_still_known(string release)
    {
        Assert.False(IsKnown("never-a-setting"));
        Assert.All(Words(Read(release, "settings")), name => Assert.True(ReadOptions.Defines(name) || IsKnown(name), name));

        static bool IsKnown(string name) =>
            Record.Exception(() => OptionCatalog.Resolve([new Setting(name, "1", "test")]))?.Message.Contains("no option", StringComparison.Ordinal) != true;
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Every_call_keeps_its_exit_code_and_its_keys_or_columns(string release)
    {
        using var folder = new TempFolder();
        using var server = await Server.StartAsync(folder["data"]);
        foreach (var call in Read(release, "calls").EnumerateArray())
        {
            var line = call.Text("line");
            var outcome = await Tool.RunAsync(Array.ConvertAll(line.Split(' '), word =>
                word.Replace("{examples}", Tool.Example("")).Replace("{folder}", folder.Path).Replace("{server}", server.Url.ToString())));

            Assert.True(outcome.ExitCode == call.GetProperty("exitCode").GetInt32(), $"{line}: exit code {outcome.ExitCode}\n{outcome.Error}");
            if (call.TryGetProperty("keys", out var keys))
            {
                AssertKept(line, keys, Keys(outcome.Json));
            }

            if (call.TryGetProperty("header", out var header))
            {
                Assert.StartsWith(header.GetString(), outcome.Output);
            }
        }

        var job = (await server.GetAsync("jobs")).GetProperty("jobs")[0].Text("id");
        foreach (var answer in Read(release, "answers").EnumerateObject())
        {
            AssertKept(answer.Name, answer.Value, Keys(await server.GetAsync(answer.Name.Replace("{id}", job))));
        }
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Every_route_keeps_its_parameters(string release)
    {
        var paths = (await shared.Server.Http.GetAsync("/openapi/v1.json").JsonAsync()).GetProperty("paths");

        Assert.All(Read(release, "routes").EnumerateArray().Select(Words), route =>
        {
            var operation = paths.GetProperty(route[1]).GetProperty(route[0]);
            Assert.Empty(route[2..].Except(operation.TryGetProperty("parameters", out var now) ? now.EnumerateArray().Select(parameter => parameter.Text("name")) : []));
        });
        foreach (var undescribed in new[] { "/", "/metrics" })
        {
            Assert.NotEmpty(await shared.Server.Http.GetStringAsync(undescribed));
        }
    }

    [Fact]
    public void The_exit_codes_keep_their_numbers() => Assert.Equal([0, 1, 2, 130], [ExitCode.Success, ExitCode.Failure, ExitCode.BadInput, ExitCode.Interrupted]);

    private static JsonElement Read(string release, string part) => JsonElement.Parse(File.ReadAllText(Path.Combine(Folder, $"{release}.json"))).GetProperty(part);

    private static string[] Words(JsonElement text) => text.GetString()!.Split(' ');

    private static void AssertKept(string where, JsonElement released, IEnumerable<string> now)
    {
        var lost = Words(released).Except(now).ToList();
        Assert.True(lost.Count == 0, $"{where} has lost {string.Join(' ', lost)}");
    }

    /// <summary>Each path through the JSON with the kind of its value, spelled as record.py does.</summary>
    private static IEnumerable<string> Keys(JsonElement value, string path = "") => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject()
            .SelectMany(key => Keys(key.Value, $"{path}.{(Named.Contains(path.Split('.')[^1]) ? "*" : key.Name)}")).Append($"{path}:object"),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => Keys(item, $"{path}[]")).Append($"{path}:array"),
        JsonValueKind.True or JsonValueKind.False => [$"{path}:boolean"],
        var kind => [$"{path}:{kind.ToString().ToLowerInvariant()}"],
    };
}
