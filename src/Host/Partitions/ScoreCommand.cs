using System.CommandLine;
using ModCsa.Actors;
using ModCsa.Bounds;
using ModCsa.Formats;
using ModCsa.Formats.Partitions;
using ModCsa.Host.Running;
using ModCsa.Host.Shell;
using ModCsa.Host.Web;
using ModCsa.Options;
using ModCsa.Pictures.Summaries;
using ModCsa.Requests.Partitions;

namespace ModCsa.Host.Partitions;

/// <summary><c>modcsa score</c>: the score of anyone's partition, and what each of its communities is made of.</summary>
internal static class ScoreCommand
{
    private static readonly string[] Settings = ["objective", "resolution", "coupling", "ordered", "nested", "max-size", "min-size", "communities", "prove"];

    public static Command Create()
    {
        var graphPath = new Argument<string>("GRAPH") { Description = "The network's file, or - for standard input." };
        var partitionPath = new Argument<string>("PARTITION") { Description = "A table of nodes and communities, or any result of 'modcsa run'." };
        var asJson = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("score", "Score a partition, and describe its communities.") { graphPath, partitionPath, asJson }.WithExamples(
            "score ties.csv communities.tsv",
            "score neighbours.parquet metadata.csv --community-column cell_type --figure types.svg",
            "score ties.csv modules.tree --nested --objective map");
        var settings = Array.ConvertAll(Settings, Flag);
        Array.ForEach(settings, command.Options.Add);
        var pictureFlags = new PictureFlags();
        Array.ForEach(pictureFlags.All, command.Options.Add);
        var certificate = CertificateFile.Flag();
        command.Options.Add(certificate);
        var input = new InputFlags(command, withNodeTable: true);
        command.SetAction(parsed =>
        {
            var options = OptionCatalog.Resolve(settings.Select(parsed.GetResult).Where(given => given is { Implicit: false })
                .Select(given => new Setting(given!.Option.Name[2..], $"{given.GetValueOrDefault<object>()}", given.Option.Name)));
            if (options.HasSizeLimits && options.Definition.GroupsEdges)
            {
                throw new InputException("Limits on size and number are for communities of nodes, and partition density groups edges.");
            }

            var files = new OutputFiles();
            files.Protect("the graph", parsed.GetValue(graphPath));
            files.Protect("the partition", parsed.GetValue(partitionPath));
            files.Protect("the table of nodes", input.NodesPath(parsed));
            CertificateFile.Claim(files, parsed.GetValue(certificate), options);
            var pictures = pictureFlags.Claim(parsed, files);
            var reading = input.Read(parsed);
            InputFlags.RefuseSharedInput(parsed.GetValue(graphPath), parsed.GetValue(partitionPath), input.NodesPath(parsed));
            var loaded = InputFlags.Load(parsed.GetRequiredValue(graphPath), reading, input.NodesPath(parsed));
            _ = pictures.Options.Find(loaded.Attributes);
            Garbage.ReleaseAfterReading(loaded.Graph);
            var partition = PartitionReader.Load(parsed.GetRequiredValue(partitionPath), loaded.Graph, reading, withLevels: options.Nested);
            var verdict = new ScoreRequest(loaded, partition, options).Run(Terminal.Say);
            if (verdict.Partition.Tree is { Depth: > 1 } && options.Objective != Objective.Map)
            {
                Terminal.Say("The score is the top level's. With --objective map it is the whole tree's.");
            }

            verdict = options.Prove is null || verdict.Score is null ? verdict : Prove(verdict);
            CertificateFile.Write(files, parsed.GetValue(certificate), verdict.Proof);
            if (parsed.GetValue(asJson))
            {
                JsonOutput.Print(verdict);
            }
            else
            {
                Print(verdict);
            }

            // Limits were no condition of a partition that came from elsewhere.
            var scoredBy = options with { MaxSize = null, MinSize = null, Communities = null };
            var context = ReportContext.Of(parsed.GetRequiredValue(graphPath), reading, [], null, input.NodesPath(parsed));
            pictures.Write(verdict.Draw(pictures.Options), context.GraphName, () => context.RepeatScore(scoredBy, parsed.GetRequiredValue(partitionPath)));
            var saving = SavingWording.Findings(verdict.Score, verdict.Partition, options);
            saving.Concat(ProofWording.Findings(verdict.Proof)).ToList().ForEach(Terminal.Say);
            return files.AnyFailed ? ExitCode.Failure : ExitCode.Success;
        });
        return command;
    }

    private static System.CommandLine.Option Flag(string name) => OptionCatalog.Find(name)! is var option && option.ValueName is null
        ? new Option<bool>($"--{name}") { Description = name == "nested" ? "Read all of a tree's levels, and with map score them all." : option.Description }
        : new Option<string>($"--{name}")
        {
            HelpName = option.ValueName,
            Description = name is "max-size" or "min-size" or "communities" ? "Say if the partition breaks this limit of 'modcsa run'."
                : name == "prove" ? "Work for at most this long, such as 30s, on a proof of how much better any other partition can be."
                : option.Description,
        };

    /// <summary>Signals are taken only meanwhile, so that they keep the bound so far here and still end the process before.</summary>
    private static ScoreReply Prove(ScoreReply scored)
    {
        using var interrupts = new Interrupts();
        using var display = new ProgressDisplay(scored.Options);
        return new ProveRequest(scored).Run(new ProofMeans(Environment.ProcessorCount, Report), interrupts.Token);

        void Report(SearchProgress point) => display.Report(new RunProgress(point, [], WaitingForWorkers: false, WantsWidth: false));
    }

    private static void Print(ScoreReply verdict)
    {
        var options = verdict.Options;
        using var output = Terminal.OpenOutput();
        output.WriteLine($"{OptionText.Of(options.Objective)}\t{(verdict.Score is { } score ? Labelling.Text(score) : "undefined (the graph has no edges)")}");
        if (verdict.BitsSaved is { } saved)
        {
            output.WriteLine($"bits saved\t{Labelling.Text(saved)}");
        }

        if (verdict.Proof is { } proof)
        {
            output.WriteLine($"upper bound\t{Labelling.Text(proof.UpperBound)}\ngap\t{Labelling.Text(proof.Gap)}\noptimal\t{(proof.IsOptimal ? "yes" : proof.BreaksConstraints ? "no" : "not proven")}");
        }

        output.WriteLine($"communities\t{verdict.Communities.Length}");
        if (verdict.Partition.Tree is { } tree)
        {
            output.WriteLine($"levels\t{tree.Depth}\nleaves\t{tree.LeafCount}");
        }

        output.WriteLine($"disconnected\t{(verdict.Disconnected is [_, ..] disconnected ? Printable.List(disconnected) : "none")}");
        if (options.HasSizeLimits)
        {
            output.WriteLine($"broken limits\t{string.Join(", ", verdict.BrokenLimits().Select(broken => broken.Limit).DefaultIfEmpty("none"))}");
        }

        output.WriteLine();
        output.WriteLine("community\tsize\tinternal\texternal\tcomponents\tconductance");
        foreach (var (name, profile) in verdict.Communities)
        {
            var weights = $"{profile.InternalWeight:G12}\t{profile.ExternalWeight:G12}";
            output.WriteLine($"{Printable.Of(name)}\t{profile.Size}\t{weights}\t{profile.Components}\t{profile.Conductance:G6}");
        }
    }
}
