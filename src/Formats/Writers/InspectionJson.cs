using System.Text.Json;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Writers;

/// <summary>The JSON of an inspection and of a question, the same for the command and the service. Each spells mentions in its own way.</summary>
internal static class InspectionJson
{
    public static string NameOf(GraphKind kind) => kind switch { GraphKind.TwoMode => "two-mode", GraphKind.Layered => "layered", _ => "one-mode" };

    public static void WriteKeys(this Inspection inspection, Utf8JsonWriter json, Func<string, string> spell)
    {
        var summary = inspection.Summary;
        json.WriteString("name", summary.Name);
        json.WriteString("format", summary.Format);
        json.WriteString("kind", NameOf(summary.Kind));
        json.WriteNumber("nodes", summary.DistinctNodes);
        json.WriteNumber("states", summary.Nodes);
        json.WriteNumber("edges", summary.Edges);
        json.WriteBoolean("directed", summary.Directed);
        json.WriteBoolean("weighted", inspection.Weights is not null);
        json.WriteBoolean("signed", summary.NegativeEdges is not null);
        json.WriteNumber("negativeEdges", summary.NegativeEdges ?? 0);
        json.WriteString("weightColumn", summary.WeightColumn);
        json.WriteNumber("selfLoops", summary.SelfLoops);
        json.WriteNumber("duplicates", summary.Duplicates);
        json.WriteBoolean("duplicatesSummed", summary.DuplicatesSummed);
        json.WriteNumber("zeroWeights", summary.ZeroWeights);
        json.WriteNumber("isolatedNodes", summary.IsolatedNodes);
        json.WriteNumber("components", inspection.Components);
        json.WriteNumber("largestComponent", inspection.LargestComponent);
        WriteSpread(json, "degrees", inspection.Degrees);
        WriteSpread(json, "weights", inspection.Weights);
        json.WriteTexts("nodeAttributes", inspection.NodeAttributes);
        json.WriteObjects("parts", summary.Parts, part =>
        {
            json.WriteString("name", part.Name);
            json.WriteNumber("nodes", part.Nodes);
            json.WriteNumber("edges", part.Edges);
        });
        json.WriteObjects("hubs", inspection.Hubs, hub =>
        {
            json.WriteString("node", hub.Node);
            json.WriteNumber("degree", hub.Degree);
            json.WriteString("part", hub.Part);
        });
        json.WriteObjects("firstEdges", inspection.FirstEdges, edge =>
        {
            json.WriteString("source", edge.Source);
            json.WriteString("target", edge.Target);
            json.WriteNumber("weight", edge.Weight);
            json.WriteString("layer", edge.Layer);
        });
        json.WriteTexts("notes", summary.Notes.Select(spell));
    }

    public static void WriteKeys(this Question question, Utf8JsonWriter json, Func<string, string> spell)
    {
        json.WriteString("question", spell(question.Reason));
        json.WriteStartArray("rows");
        foreach (var row in question.Rows)
        {
            json.WriteTexts(row);
        }

        json.WriteEndArray();
        json.WriteObjects("readings", question.Readings, reading =>
        {
            json.WriteString("description", reading.Description);
            json.WriteStartObject("options");
            foreach (var (name, value) in reading.Options)
            {
                json.WriteString(Mention.Joined(name), value);
            }

            json.WriteEndObject();
        });
    }

    private static void WriteSpread(Utf8JsonWriter json, string key, Inspection.Spread? spread)
    {
        if (spread is null)
        {
            json.WriteNull(key);
            return;
        }

        json.WriteStartObject(key);
        json.WriteNumber("min", spread.Min);
        json.WriteNumber("median", spread.Median);
        json.WriteNumber("mean", spread.Mean);
        json.WriteNumber("max", spread.Max);
        json.WriteEndObject();
    }
}
