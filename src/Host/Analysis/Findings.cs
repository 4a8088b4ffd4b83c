using System.Text.Json;
using ModCsa.Analysis;
using ModCsa.Formats;
using ModCsa.Host.Running;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Analysis;

/// <summary>A result's stability and alternatives, as far as they were asked for, in each form that they are written in.</summary>
internal sealed class Findings(AnalysisRequest request, SearchResult result)
{
    public const string Stem = "alternative";

    private readonly double[]? stability = request.Stability ? Array.ConvertAll(Stability.Of(result), value => Math.Round(value, 6)) : null;
    private readonly int goodPartitions = request.Stability ? Stability.GoodPartitions(result).Count : 0;
    private readonly List<Alternative> alternatives = request.Alternatives > 0 ? Alternatives.Of(result, request.Alternatives) : [];

    public static string IndexPath(string outputPath) => Path.ChangeExtension(outputPath, "alternatives.tsv");

    /// <summary>Alternatives are columns too, unless they get files beside the one that is being written.</summary>
    public IReadOnlyList<NodeColumn> Columns(bool inOutputFile) =>
    [
        .. stability is null ? (NodeColumn[])[] : [new NodeColumn("stability", stability)],
        .. alternatives.Where(_ => !inOutputFile || request.OutputPath is null)
            .Select((alternative, index) => new NodeColumn($"{Stem}{index + 1}", Array.ConvertAll(alternative.Labels, label => (double)label))),
    ];

    public void WriteKeys(Utf8JsonWriter json)
    {
        if (stability is not null)
        {
            json.WriteNumber("stabilityPartitions", goodPartitions);
            json.WriteStartObject("stability");
            foreach (var (name, value) in result.Graph.Names.Zip(stability))
            {
                json.WriteNumber(name, value);
            }

            json.WriteEndObject();
        }

        if (request.Alternatives > 0)
        {
            json.WriteStartArray("alternatives");
            foreach (var alternative in alternatives)
            {
                json.WriteStartObject();
                ResultJson.WriteOptional(json, "score", alternative.Score);
                json.WriteNumber("communities", alternative.Communities);
                json.WriteNumber("distance", Math.Round(alternative.Distance, 6));
                ResultJson.WriteLabels(json, result.Graph, result.Options.Objective, alternative.Labels);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }
    }

    /// <summary>Writes the alternatives' files, and sums up on standard error.</summary>
    public void Publish(OutputFiles outputs)
    {
        if (request.OutputPath is { } path)
        {
            var perEdge = result.Options.Objective == Objective.PartitionDensity;
            Companions.Write(outputs, path, Stem, alternatives.Select(alternative => new Labelling(result.Graph, alternative.Labels) { PerEdge = perEdge }));
            outputs.Write(IndexPath(path), stream => WriteIndex(stream, path));
        }

        if (stability is not null)
        {
            Terminal.Say(goodPartitions == 1
                ? "Stability rests on the best partition alone: the search found no other that is nearly as good."
                : $"Stability rests on {goodPartitions} near-optimal partitions.");
        }

        foreach (var (index, alternative) in alternatives.Index())
        {
            Terminal.Say($"Alternative {index + 1}: score {Wording.Score(alternative.Score)} with {Wording.Communities(alternative.Communities)}, "
                + $"at distance {alternative.Distance:F3} from the best.");
        }

        if (alternatives.Count < request.Alternatives)
        {
            Terminal.Say($"The bank holds {(alternatives.Count == 0 ? "no" : "no further")} clearly different partition. A longer search may add some.");
        }
    }

    private void WriteIndex(Stream stream, string path)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine("alternative\tscore\tcommunities\tdistance\tfile");
        foreach (var (index, alternative) in alternatives.Index())
        {
            var file = Cells.Tsv(Path.GetFileName(Companions.PathOf(path, Stem, index + 1)));
            writer.WriteLine($"{index + 1}\t{alternative.Score}\t{alternative.Communities}\t{Math.Round(alternative.Distance, 6)}\t{file}");
        }
    }
}
