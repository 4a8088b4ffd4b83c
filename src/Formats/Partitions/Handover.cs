using System.Text.Json;
using ModCsa.Formats.Text;
using ModCsa.Options;

namespace ModCsa.Formats.Partitions;

/// <summary>What a partition's file says beside its membership, which matters only when it is a search's previous partition.</summary>
internal sealed class Handover
{
    public const string LabelsKey = "communityLabels";
    public const string ChangesKey = "changes";
    public const string NextNumberKey = "nextNumber";

    /// <summary>The further columns of a result's table, without their numbers.</summary>
    private static readonly string[] OwnColumns =
        [Labelling.TextAttribute, Labelling.LevelStem, "stability", "participation", "within_z", "robustness", "community_robustness", "alternative"];

    /// <summary>Each community, as the file spells it, with each text label that it was given.</summary>
    public HashSet<(string Community, string Label)> Labels { get; } = [];

    /// <summary>By the <see cref="KeyOf"/> its path, a leaf's numbers in the levels of its tree.</summary>
    public Dictionary<string, int[]> LevelsOfLeaves { get; } = [];

    /// <summary>The lowest number that the file's chain of results has never used, or 0 if it does not say.</summary>
    public int NextNumber { get; set; }

    /// <summary>Whether the format calls our community 0 its 1, as Pajek's and Infomap's do.</summary>
    public bool CountsFromOne { get; set; }

    /// <summary>Whether the file holds nothing but a partition or a result, so that the next result can take its place.</summary>
    public bool IsReplaceable { get; set; }

    /// <summary>Takes what a JSON result has. Anything of the wrong kind throws InvalidOperationException.</summary>
    public void Read(JsonElement result)
    {
        if (result.Member(LabelsKey) is { ValueKind: not (JsonValueKind.Undefined or JsonValueKind.Null) } labels)
        {
            foreach (var community in labels.EnumerateObject())
            {
                AddLabel(community.Name, community.Value.GetString());
            }
        }

        if (result.Member(ChangesKey).Member(NextNumberKey) is { ValueKind: not JsonValueKind.Undefined } next)
        {
            NextNumber = Number(next);
        }

        if (result.Member("leaves") is { ValueKind: JsonValueKind.Array } leaves)
        {
            foreach (var leaf in leaves.EnumerateArray())
            {
                LevelsOfLeaves[KeyOf(Numbers(leaf.Member("path")))] = Numbers(leaf.Member("levels"));
            }
        }

        static int[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(Number)];

        static int Number(JsonElement value) =>
            value.TryGetInt32(out var number) && number is >= 0 and <= PreviousPartition.MostNumber ? number : throw new InvalidOperationException();
    }

    /// <summary>Whether a column is one that a result writes beside the node and its community.</summary>
    public static bool IsOwnColumn(string name) => OwnColumns.Contains(name.TrimEnd("0123456789".ToCharArray()));

    public static string KeyOf(int[] path) => string.Join(':', path);

    public void AddLabel(string community, string? label)
    {
        if (!string.IsNullOrWhiteSpace(label))
        {
            Labels.Add((community, label));
        }
    }
}
