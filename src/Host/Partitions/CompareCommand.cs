using System.CommandLine;
using ModCsa.Formats;
using ModCsa.Formats.Partitions;
using ModCsa.Host.Shell;
using ModCsa.Requests.Partitions;

namespace ModCsa.Host.Partitions;

/// <summary><c>modcsa compare</c>: how alike two partitions are.</summary>
internal static class CompareCommand
{
    public static Command Create()
    {
        var firstPath = new Argument<string>("A") { Description = "A table of nodes and communities, or any result of 'modcsa run'." };
        var secondPath = new Argument<string>("B") { Description = "Another partition of the same nodes." };
        var asJson = new Option<bool>("--json") { Description = "Print one JSON object." };
        var graphPath = new Option<string>("--graph")
        {
            HelpName = "GRAPH",
            Description = "The network, to name the nodes of a partition that goes by position, such as a .clu file.",
        };
        var shared = new Option<bool>("--shared") { Description = "Compare the nodes that both list, and leave the others out." };
        var secondColumn = new Option<string>("--second-column") { HelpName = "COLUMN", Description = "B's column of communities, where it is not A's." };
        var nested = new Option<bool>("--nested") { Description = "Say what changed in every level of two trees. The measures are the top level's." };
        var command = new Command("compare", "Measure how alike two partitions are, and say what changed from A to B.")
        {
            firstPath, secondPath, asJson, graphPath, shared, secondColumn, nested,
        }.WithExamples(
            "compare yesterday.tsv today.tsv --shared",
            "compare communities.tsv metadata.csv --community-column cell_type",
            "compare metadata.csv metadata.csv --community-column leiden --second-column cell_type");
        var input = new InputFlags(command, withNodeTable: true);
        command.SetAction(parsed =>
        {
            string[] paths = [parsed.GetRequiredValue(firstPath), parsed.GetRequiredValue(secondPath)];
            var (reading, nodesPath) = (input.Read(parsed), input.NodesPath(parsed));
            InputFlags.RefuseSharedInput([.. paths, parsed.GetValue(graphPath), nodesPath]);
            var unused = nodesPath is not null ? "nodes" : (reading with { CommunityColumn = null, Encoding = null }).Describe() is [var option, ..] ? option.Key : null;
            var graph = parsed.GetValue(graphPath) is { } path ? InputFlags.LoadGraph(path, reading, nodesPath)
                : unused is not null ? throw new InputException($"--{unused} says how to read the --graph file, and none is given.")
                : null;
            var column = parsed.GetValue(secondColumn);
            var withLevels = parsed.GetValue(nested);
            var first = PartitionReader.Load(paths[0], graph, reading, withLevels);
            var second = PartitionReader.Load(paths[1], graph, column is null ? reading : reading.With("community-column", column, secondColumn.Name), withLevels);
            var request = new CompareRequest(first, second, graph, parsed.GetValue(shared)) { HasTwoColumns = column is not null };
            Print(request.Run(Terminal.Say), parsed.GetValue(asJson));
        });
        return command;
    }

    private static void Print(CompareReply reply, bool asJson)
    {
        if (asJson)
        {
            JsonOutput.Print(reply);
            return;
        }

        using (var output = Terminal.OpenOutput())
        {
            foreach (var (key, value) in reply.Measures)
            {
                output.WriteLine($"{key}\t{Labelling.Text(value)}");
            }
        }

        Terminal.Say(reply.Summary);
    }
}
