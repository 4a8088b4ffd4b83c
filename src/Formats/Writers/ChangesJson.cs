using System.Text.Json;
using ModCsa.Formats.Partitions;

namespace ModCsa.Formats.Writers;

/// <summary>The keys that say what has changed since an earlier partition, and what the next result needs to carry the numbers on.</summary>
internal static class ChangesJson
{
    public static string NameOf(ChangeStatus status) => status.ToString().ToLowerInvariant();

    /// <summary>Writes nothing for a search without a previous partition.</summary>
    public static void Write(Utf8JsonWriter json, RunResult run)
    {
        if (run.Search.Lasting is not { } lasting)
        {
            return;
        }

        json.WriteNumber("inertia", run.Search.Options.AppliedInertia);
        ResultJson.WriteOptional(json, "inertiaCost", run.InertiaCost);
        json.WriteStartObject(Handover.LabelsKey);
        foreach (var (number, label) in lasting.Labels)
        {
            json.WriteString(Labelling.Text(number), label);
        }

        json.WriteEndObject();
        Write(json, lasting.Changes, lasting.PreviousLabels);
    }

    /// <param name="labels">Those of the earlier communities.</param>
    /// <param name="writeMore">Adds keys to a top-level community.</param>
    public static void Write(Utf8JsonWriter json, Changes changes, IReadOnlyDictionary<int, string> labels, Action<CommunityChange>? writeMore = null)
    {
        json.WriteStartObject(Handover.ChangesKey);
        json.WriteNumber(Handover.NextNumberKey, changes.NextNumber);
        WriteLevel(json, changes, change =>
        {
            if (labels.TryGetValue(change.Community, out var label))
            {
                json.WriteString("label", label);
            }

            writeMore?.Invoke(change);
        });
        if (changes.Sublevels.Count > 0)
        {
            json.WriteObjects("sublevels", changes.Sublevels.Index(), level =>
            {
                json.WriteNumber("level", level.Index + 2);
                WriteLevel(json, level.Item, change =>
                {
                    json.WritePropertyName("path");
                    json.WriteRawValue($"[{string.Join(", ", change.Path!)}]", skipInputValidation: true);
                });
            });
        }

        json.WriteEndObject();
    }

    private static void WriteLevel(Utf8JsonWriter json, Changes changes, Action<CommunityChange> writeMore)
    {
        json.WriteNumber("moved", changes.Moved);
        json.WriteNumber("arrived", changes.Arrived);
        json.WriteNumber("departed", changes.Departed);
        json.WriteObjects("communities", changes.Communities, change =>
        {
            json.WriteNumber(Labelling.Attribute, change.Community);
            writeMore(change);
            json.WriteString("status", NameOf(change.Status));
            json.WriteNumber("size", change.Size);
            json.WriteNumber("previousSize", change.PreviousSize);
            json.WriteNumber("arrived", change.Arrived);
            json.WriteNumber("departed", change.Departed);
            WriteFlows(json, "from", change.From);
            WriteFlows(json, "to", change.To);
            ResultJson.FlushIfFull(json);
        });
    }

    private static void WriteFlows(Utf8JsonWriter json, string key, IReadOnlyDictionary<int, int> flows)
    {
        json.WriteStartObject(key);
        foreach (var (community, nodes) in flows)
        {
            json.WriteNumber(Labelling.Text(community), nodes);
        }

        json.WriteEndObject();
    }
}
