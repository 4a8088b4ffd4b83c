using System.Text.Json;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// The values of a node or an edge in JSON. The format's own keys stand among the user's attributes, which may have the same
/// names: so a key outside a wrapper comes before one inside, and an exact spelling before one in another letter case.
/// </summary>
internal sealed class JsonItem
{
    private static readonly string[] Wrappers = ["data", "attributes", "metadata"];

    // How many of the values, from the first, stood outside a wrapper.
    private int _outer;

    public JsonItem()
    {
    }

    public JsonItem(JsonElement item)
    {
        var wrapper = Array.Find(Wrappers, name => item.Member(name).ValueKind == JsonValueKind.Object);

        // Beside Cytoscape's data there is only the drawing.
        if (wrapper != "data" || item.EnumerateObject().Any(member => member.Name is "id" or "key" or "source" or "from"))
        {
            Add(item.EnumerateObject().Where(member => wrapper is null || !Wrappers.Contains(member.Name)));
            _outer = Values.Count;
        }

        Add(wrapper is null ? [] : item.Member(wrapper).EnumerateObject());
    }

    public List<AttributeValue> Values { get; } = [];

    public bool HasEnds => Values.Count(value => value.Name is "source" or "target") == 2;

    public static AttributeValue ValueOf(string name, JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? new(name, value.GetString()!, AttributeType.Text)
        : JsonText.NonFinite(value) is { } number ? new(name, number)
        : new(name, Spell(value), value.ValueKind == JsonValueKind.Array ? AttributeType.Text : null);

    public AttributeValue? Find(params string[] names) => IndexOf(names) is >= 0 and var at ? Values[at] : null;

    public AttributeValue? Take(params string[] names)
    {
        var at = IndexOf(names);
        if (at < 0)
        {
            return null;
        }

        var taken = Values[at];
        Values.RemoveAt(at);
        _outer -= at < _outer ? 1 : 0;
        return taken;
    }

    /// <summary>Python writes a missing value as NaN.</summary>
    public void DropMissing()
    {
        _outer -= Values.Take(_outer).Count(IsNaN);
        Values.RemoveAll(IsNaN);

        static bool IsNaN(AttributeValue value) => value is { Text: "NaN", Type: null };
    }

    public (AttributeValue? Source, AttributeValue? Target) TakeEnds()
    {
        string[] names = [.. Values.Select(value => value.Name)];
        return !(names.Contains("source") && names.Contains("target")) && ColumnWords.FindEnds(names) is [var one, var other]
            ? (Take(names[one]), Take(names[other]))
            : (Take("source"), Take("target"));
    }

    /// <summary>A list, such as networkx's node (0, 1), stays JSON, in one spelling however it is indented.</summary>
    private static string Spell(JsonElement value) => value.ValueKind == JsonValueKind.Array
        ? JsonText.NonFinite(value) ?? $"[{string.Join(", ", value.EnumerateArray().Select(Spell))}]"
        : value.GetRawText();

    private void Add(IEnumerable<JsonProperty> members) =>
        Values.AddRange(members.Where(member => member.Value.ValueKind != JsonValueKind.Null)
            .Select(member => ValueOf(member.Name, member.Value)));

    private int IndexOf(string[] names)
    {
        const StringComparison Exact = StringComparison.Ordinal;
        foreach (var (count, comparison) in (ReadOnlySpan<(int, StringComparison)>)
            [(_outer, Exact), (Values.Count, Exact), (Values.Count, StringComparison.OrdinalIgnoreCase)])
        {
            foreach (var name in names)
            {
                if (Values.FindIndex(0, count, value => value.Name.Equals(name, comparison)) is >= 0 and var at)
                {
                    return at;
                }
            }
        }

        return -1;
    }
}
