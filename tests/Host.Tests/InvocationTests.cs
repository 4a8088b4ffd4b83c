using ModCsa.Host.Shell;

namespace ModCsa.Host.Tests;

public sealed class InvocationTests
{
    [Fact]
    public async Task Without_arguments_the_tool_prints_its_help() =>
        Assert.Contains("Usage:", (await Tool.RunAsync()).Succeeded().Output);

    [Fact]
    public async Task An_unknown_option_is_named() => (await Tool.RunAsync("--verison")).Refused("Unknown option '--verison'", "modcsa --help");

    [Fact]
    public void Control_characters_are_spelt_out() => Assert.Equal(@"é\u001b[2J\u000a\u202e", Terminal.Clean("é\e[2J\n\u202e"));
}
