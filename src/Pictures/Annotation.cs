using System.Globalization;
using ModCsa.Formats;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Text;

namespace ModCsa.Pictures;

/// <summary>What the communities are made of by one attribute of the nodes, and how well the two agree.</summary>
internal sealed class Annotation
{
    private const int MostNumbers = 20, Ranges = 5;

    private readonly int[] _values;
    private readonly PartitionedNetwork _network;

    public Annotation(PartitionedNetwork network, AttributeColumn column)
    {
        _network = network;
        Name = column.Name;
        var texts = Enumerable.Range(0, network.Graph.NodeCount)
            .Select(node => column[node] is { Length: > 0 } text ? text : null)
            .ToArray();
        IsOrdered = column.Type == AttributeType.Real && texts.Distinct().Count() > MostNumbers;
        Values = IsOrdered
            ? CutIntoRanges(texts)
            : [.. texts.OfType<string>().CountBy(text => text).OrderByDescending(value => value.Value).Select(value => value.Key)];
        var numbers = Values.Index().ToDictionary(value => value.Item, value => value.Index);
        _values = Array.ConvertAll(texts, text => text is null ? -1 : numbers[text]);
        int[] known = [.. Enumerable.Range(0, _values.Length).Where(node => _values[node] >= 0)];
        Missing = _values.Length - known.Length;
        Agreement = known.Length == 0
            ? null
            : Comparison.Of(Array.ConvertAll(known, node => network.Homes[node]), Array.ConvertAll(known, node => _values[node]));
    }

    public string Name { get; }

    /// <summary>Commonest first, or rising if they are ranges of a number.</summary>
    public string[] Values { get; }

    public bool IsOrdered { get; }

    /// <summary>The nodes without a value.</summary>
    public int Missing { get; }

    /// <summary>Over the nodes that have a value, if any has.</summary>
    public Comparison? Agreement { get; }

    public string Finding => Agreement is not { } agreement
        ? $"No node has a value for '{Lettering.Shorten(Name)}'."
        : $"Agreement with '{Lettering.Shorten(Name)}': NMI {agreement.Nmi:F3}, adjusted Rand index {agreement.AdjustedRand:F3}"
            + (Missing > 0 ? $", leaving out {Printable.Count(Missing, StateNames.Noun(_network.Graph))} without a value." : ".");

    /// <summary>How many of a community's members have each value, commonest first.</summary>
    public (int Value, int Count)[] MakeUpOf(int community) =>
    [
        .. _network.Members[community].Select(member => _values[member.Node]).Where(value => value >= 0).CountBy(value => value)
            .OrderByDescending(share => share.Value).ThenBy(share => share.Key).Select(share => (share.Key, share.Value)),
    ];

    /// <summary>Replaces each number by its quintile's range, and returns those ranges.</summary>
    private static string[] CutIntoRanges(string?[] texts)
    {
        var numbers = Array.ConvertAll(
            texts, text => double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN);
        double[] sorted = [.. numbers.Where(number => !double.IsNaN(number)).Order()];
        double[] tops = [.. Enumerable.Range(1, Ranges).Select(range => sorted[((long)range * sorted.Length / Ranges) - 1]).Distinct()];
        var digits = Enumerable.Range(3, 15).First(count => tops.DistinctBy(top => Round(top, count)).Count() == tops.Length);
        double[] bottoms = [sorted[0], .. tops];
        string[] names = [.. bottoms.Zip(tops, (bottom, top) => $"{Round(bottom, digits)} to {Round(top, digits)}")];
        for (var node = 0; node < texts.Length; node++)
        {
            texts[node] = double.IsNaN(numbers[node]) ? null : names[tops.Count(top => top < numbers[node])];
        }

        return names;

        static double Round(double number, int digits) =>
            double.Parse(number.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }
}
