using System.CommandLine;
using System.Text.Json;
using ModCsa.Analysis;
using ModCsa.Formats;
using ModCsa.Host.Running;
using ModCsa.Host.Shell;
using ModCsa.Host.Web;
using ModCsa.Objectives;
using ModCsa.Options;
using ModCsa.Pictures;
using ModCsa.Pictures.Drawing;
using ModCsa.Pictures.Summaries;
using ModCsa.Pictures.Web;

namespace ModCsa.Host.Partitions;

/// <summary><c>modcsa score</c>: the score of anyone's partition, and what each of its communities is made of.</summary>
internal static class ScoreCommand
{
    private static readonly string[] Settings = ["objective", "resolution", "coupling", "ordered", "max-size", "min-size", "communities", "prove"];

    public static Command Create()
    {
        var graphPath = new Argument<string>("GRAPH") { Description = "The network's file, or - for standard input." };
        var partitionPath = new Argument<string>("PARTITION") { Description = "A table of nodes and communities, or any result of 'modcsa run'." };
        var asJson = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("score", "Score a partition, and describe its communities.") { graphPath, partitionPath, asJson }.WithExamples(
            "score ties.csv communities.tsv",
            "score neighbours.parquet metadata.csv --community-column cell_type --figure types.svg",
            "score ties.csv teams.csv --objective cpm --resolution 0.1 --max-size 8");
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
            var graph = loaded.Graph;
            _ = pictures.Options.Find(loaded.Attributes);
            options.Criterion.Check(graph);
            LayerOrderQuestion.Check(graph, options.Criterion, reading);

            var partition = PartitionReader.Load(parsed.GetRequiredValue(partitionPath), graph, reading);
            StoredPartition.Report([partition], Terminal.Say);
            var verdict = Judge(graph, options, partition);
            verdict.BrokenLimits(options).ForEach(broken => Terminal.Warn($"the partition breaks --{broken.Limit}: {broken.Cause}."));
            verdict = verdict with { Proof = options.Prove is null || verdict.Score is null ? null : GivenPartition.Prove(graph, verdict.Labels, options) };
            CertificateFile.Write(files, parsed.GetValue(certificate), verdict.Proof);
            if (parsed.GetValue(asJson))
            {
                JsonOutput.Print(json => WriteKeys(json, graph, options, verdict));
            }
            else
            {
                Print(options, verdict);
            }

            if (pictures.IsWanted)
            {
                var picture = Picture.Of(Labelling.Of(graph, options, verdict.Labels) with { Attributes = loaded.Attributes }, verdict.Names, options, verdict.Proof, pictures.Options);
                var context = ReportContext.Of(parsed.GetRequiredValue(graphPath), reading, [], null, input.NodesPath(parsed));
                var repeat = context.RepeatScore(picture.Options, parsed.GetRequiredValue(partitionPath));
                pictures.Write(picture, stream => Report.Write(stream, picture, context.GraphName, run: null, repeat));
            }

            ProofWording.Findings(verdict.Proof).ToList().ForEach(Terminal.Say);
            return files.AnyFailed ? ExitCode.Failure : ExitCode.Success;
        });
        return command;
    }

    private static System.CommandLine.Option Flag(string name) => OptionCatalog.Find(name)! is var option && option.ValueName is null
        ? new Option<bool>($"--{name}") { Description = option.Description }
        : new Option<string>($"--{name}")
        {
            HelpName = option.ValueName,
            Description = name is "max-size" or "min-size" or "communities" ? "Say if the partition breaks this limit of 'modcsa run'."
                : name == "prove" ? "Work for at most this long, such as 30s, on a proof of how much better any other partition can be."
                : option.Description,
        };

    private static Verdict Judge(Graph graph, SearchOptions options, StoredPartition partition)
    {
        var perEdge = options.Definition.GroupsEdges;
        var (labels, names) = perEdge ? Alignment.OfEdges(partition, graph) : Alignment.OfNodes(partition, graph);
        var profiles = perEdge ? CommunityProfile.OfEdges(graph, labels, names.Count) : CommunityProfile.OfNodes(graph, labels, names.Count);
        if (graph.Kind == GraphKind.Layered)
        {
            // A node's coupled states hold a community together across layers, though they add nothing to its weights.
            var coupled = CommunityProfile.OfNodes(Coupling.WithEdges(graph, options.Criterion), labels, names.Count);
            profiles = [.. profiles.Zip(coupled, (own, joined) => own with { Components = joined.Components })];
        }

        return new Verdict(labels, [.. names], options.Criterion.Score(graph, labels), [.. names.Zip(profiles).OrderByDescending(community => community.Second.Size)]);
    }

    private static void WriteKeys(Utf8JsonWriter json, Graph graph, SearchOptions options, Verdict verdict)
    {
        ResultJson.WriteScore(json, graph, options, verdict.Score, verdict.Communities.Length);
        ProofJson.Write(json, verdict.Proof);
        json.WriteStartArray("disconnected");
        Array.ForEach(verdict.Disconnected, json.WriteStringValue);
        json.WriteEndArray();
        if (options.HasSizeLimits)
        {
            json.WriteStartArray("brokenLimits");
            verdict.BrokenLimits(options).ForEach(broken => json.WriteStringValue(Mention.Joined(broken.Limit)));
            json.WriteEndArray();
        }

        json.WriteStartArray("details");
        foreach (var (name, profile) in verdict.Communities)
        {
            json.WriteStartObject();
            json.WriteString("community", name);
            json.WriteNumber("size", profile.Size);
            json.WriteNumber("internalWeight", profile.InternalWeight);
            json.WriteNumber("externalWeight", profile.ExternalWeight);
            json.WriteNumber("components", profile.Components);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Print(SearchOptions options, Verdict verdict)
    {
        using var output = Terminal.OpenOutput();
        output.WriteLine($"{OptionText.Of(options.Objective)}\t{(verdict.Score is { } score ? Labelling.Text(score) : "undefined (the graph has no edges)")}");
        if (verdict.Proof is { } proof)
        {
            output.WriteLine($"upper bound\t{Labelling.Text(proof.UpperBound)}\ngap\t{Labelling.Text(proof.Gap)}\noptimal\t{(proof.IsOptimal ? "yes" : proof.BreaksConstraints ? "no" : "not proven")}");
        }

        output.WriteLine($"communities\t{verdict.Communities.Length}");
        output.WriteLine($"disconnected\t{(verdict.Disconnected is [_, ..] disconnected ? Printable.List(disconnected) : "none")}");
        if (options.HasSizeLimits)
        {
            output.WriteLine($"broken limits\t{string.Join(", ", verdict.BrokenLimits(options).Select(broken => broken.Limit).DefaultIfEmpty("none"))}");
        }

        output.WriteLine();
        output.WriteLine("community\tsize\tinternal\texternal\tcomponents");
        foreach (var (name, profile) in verdict.Communities)
        {
            output.WriteLine($"{Printable.Of(name)}\t{profile.Size}\t{profile.InternalWeight:G12}\t{profile.ExternalWeight:G12}\t{profile.Components}");
        }
    }

    private sealed record Verdict(int[] Labels, string[] Names, double? Score, (string Name, CommunityProfile Profile)[] Communities)
    {
        public Proof? Proof { get; init; }

        public string[] Disconnected => [.. Communities.Where(community => community.Profile.Components > 1).Select(community => community.Name)];

        public List<(string Limit, string Cause)> BrokenLimits(SearchOptions options)
        {
            (string Limit, string? Cause)[] limits =
            [
                ("max-size", Beyond(size => size > options.MaxSize, $"larger than {options.MaxSize}")),
                ("min-size", Beyond(size => size < options.MinSize, $"smaller than {options.MinSize}")),
                ("communities", options.Communities is { } count && count != Communities.Length ? $"it has {Printable.Number(Communities.Length)}, not {count}" : null),
            ];
            return [.. limits.Where(limit => limit.Cause is not null).Select(limit => (limit.Limit, limit.Cause!))];

            string? Beyond(Func<int, bool> breaks, string how) =>
                Communities.Where(community => breaks(community.Profile.Size)).Select(community => community.Name).ToList() is [_, ..] names
                    ? $"{Printable.List(names)} {(names.Count == 1 ? "is" : "are")} {how}"
                    : null;
        }
    }
}
