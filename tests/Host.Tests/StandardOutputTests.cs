namespace ModCsa.Host.Tests;

public class StandardOutputTests
{
    [FactNeeding(Needs.Python | Needs.Unix)]
    public async Task A_name_reaches_a_pipe_exactly_and_cannot_drive_a_terminal()
    {
        using var folder = new TempFolder();
        var graph = folder.Write("g.txt", "\e[31mred b\n");
        Assert.Contains("\e[31mred\t0", (await Tool.RunAsync("run", graph)).Succeeded().Output);

        const string OnTerminal = "import os, pty, sys; os.environ['TERM'] = 'dumb'; pty.spawn(sys.argv[1:])";
        var shown = (await Tool.RunOtherAsync(Tools.Python, ["-c", OnTerminal, .. Tool.CommandLine, "run", graph])).Output;
        Assert.Contains("\\u001b[31mred\t0", shown);
    }
}
