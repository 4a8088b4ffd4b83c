using System.Globalization;

namespace ModCsa.Pictures;

/// <summary>An attribute whose values are classes, such as departments. Each community's members are counted by class.</summary>
internal sealed class ClassAnnotation : Annotation
{
    public const string OtherValues = "other values";

    private const int LongestName = 34, MostOnCard = 3, MostOrdered = 8;

    public ClassAnnotation(PartitionedNetwork network, string name, AnnotationValues values)
        : base(network, name)
    {
        var counts = values.Texts.OfType<string>().CountBy(text => text).ToList();
        IsOrdered = values.Numbers is not null && counts.Count <= MostOrdered;
        var sorted = counts.OrderBy(value => IsOrdered ? double.Parse(value.Key, CultureInfo.InvariantCulture) : -value.Value);
        Values = [.. sorted.Select(value => value.Key)];
        var places = Values.Index().ToDictionary(value => value.Item, value => value.Index);
        Groups = Array.ConvertAll(values.Texts, text => text is null ? -1 : places[text]);
    }

    /// <summary>Commonest first, or rising if they are a few numbers, such as years or doses.</summary>
    public string[] Values { get; }

    /// <summary>The values as they are shown: short, and no two alike.</summary>
    public string[] ShortValues => field ??= Lettering.ShortenApart(Values, LongestName);

    public bool IsOrdered { get; }

    protected override int[] Groups { get; }

    /// <summary>How many of a community's members have each value, commonest first.</summary>
    public (int Value, int Count)[] MakeUpOf(int community) =>
    [
        .. NodesOf(community).Select(node => Groups[node]).Where(value => value >= 0).CountBy(value => value)
            .OrderByDescending(share => share.Value).ThenBy(share => share.Key).Select(share => (share.Key, share.Value)),
    ];

    public override string? Typical(int community) => MakeUpOf(community) is [var commonest, ..] ? ShortValues[commonest.Value] : null;

    protected override IEnumerable<(string Name, string Value)> Describe(int community)
    {
        var makeUp = MakeUpOf(community);
        foreach (var (value, count) in makeUp.Take(MostOnCard))
        {
            yield return (ShortValues[value], ShareOf(community, count));
        }

        if (makeUp.Length > MostOnCard)
        {
            yield return (OtherValues, ShareOf(community, makeUp.Skip(MostOnCard).Sum(share => share.Count)));
        }
    }
}
