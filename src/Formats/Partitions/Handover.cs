using System.Text.Json;
using ModCsa.Formats.Text;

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

    /// <summary>Whether our community 0 is called 1, as by Pajek, Infomap and R. It does not hold for a partition that has a 0.</summary>
    public bool CountsFromOne { get; set; }

    /// <summary>Whether the file holds nothing but a partition or a result, so that the next result can take its place.</summary>
    public bool IsReplaceable { get; set; }

    /// <summary>Takes what a JSON result has.</summary>
    /// <param name="error">Makes the exception for a cause.</param>
    public void Read(JsonElement result, Func<string, Exception> error)
    {
        Take(LabelsKey, result.Member(LabelsKey), """an object from numbers to texts, such as {"3": "T cells"}""", labels =>
        {
            foreach (var community in labels.EnumerateObject())
            {
                AddLabel(community.Name, community.Value.GetString());
            }
        });
        Take(NextNumberKey, result.Member(ChangesKey).Member(NextNumberKey), "a community's number", next => NextNumber = Number(next));
        if (result.Member("leaves") is { ValueKind: JsonValueKind.Array } list)
        {
            Take("leaves", list, "a list of objects, each with the numbers of its path and its levels", leaves =>
            {
                foreach (var leaf in leaves.EnumerateArray())
                {
                    LevelsOfLeaves[KeyOf(Numbers(leaf.Member("path")))] = Numbers(leaf.Member("levels"));
                }
            });
        }

        // A document's methods throw InvalidOperationException for a value of the wrong kind.
        void Take(string key, JsonElement value, string expected, Action<JsonElement> read)
        {
            try
            {
                if (value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null))
                {
                    read(value);
                }
            }
            catch (InvalidOperationException)
            {
                throw error($"'{key}' must be {expected}.");
            }
        }

        static int[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(Number)];

        static int Number(JsonElement value) =>
            NumberedPartition.WholeOf(value.ToString()) is >= 0 and var number ? number : throw new InvalidOperationException();
    }

    /// <summary>Whether a column is one that a result writes beside the node and its community.</summary>
    public static bool IsOwnColumn(string name) => OwnColumns.Contains(name.TrimEnd("0123456789".ToCharArray()));

    public static string KeyOf(int[] path) => string.Join(':', path);

    public void AddLabel(string community, string? label)
    {
        if (!string.IsNullOrWhiteSpace(label))
        {
            Labels.Add((community, label.Trim()));
        }
    }
}
