using System.CommandLine;
using ModCsa.Formats;
using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;
using ModCsa.Host.Shell;
using ModCsa.Requests.Partitions;

namespace ModCsa.Host.Partitions;

/// <summary><c>modcsa inspect</c>: how a file would be read and why, and the outline of its graph, without a search.</summary>
internal static class InspectCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("FILE") { Description = "The network's file, or - for standard input." };
        var asJson = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("inspect", "Show how a file would be read, and the outline of its graph.") { path, asJson };
        var input = new InputFlags(command, withNodeTable: true);
        command.SetAction(parsed =>
        {
            InputFlags.RefuseSharedInput(parsed.GetValue(path), input.NodesPath(parsed));
            try
            {
                var graph = GraphReader.Read(parsed.GetRequiredValue(path), input.Read(parsed), input.NodesPath(parsed));
                Print(new InspectRequest(graph).Run(Spelling.AsFlags), parsed.GetValue(asJson));
            }
            catch (InputException error) when (parsed.GetValue(asJson) && Question.Of(error) is { } question)
            {
                JsonOutput.Print(json => question.WriteKeys(json, Spelling.AsFlags));
                throw;
            }
        });
        return command.WithExamples("inspect contacts.csv", "inspect ratings.csv --source-column user --target-column film --json");
    }

    private static void Print(InspectReply reply, bool asJson)
    {
        if (asJson)
        {
            JsonOutput.Print(reply);
            return;
        }

        using var output = Terminal.OpenOutput();
        foreach (var line in reply.Lines())
        {
            output.WriteLine(Terminal.Clean(line));
        }
    }
}
