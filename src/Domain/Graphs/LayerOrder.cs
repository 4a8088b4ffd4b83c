using System.Globalization;
using System.Text.RegularExpressions;

namespace ModCsa.Graphs;

/// <summary>
/// Puts layers in order: numbers by value, dates, months and weekdays as time runs, and other names as nodes' are. Names
/// that could be times in more than one order also stay in the order of names, until the user chooses.
/// </summary>
internal static partial class LayerOrder
{
    public const string ByName = "name";

    /// <summary>The order in which the layers first appear.</summary>
    public const string ByFile = "file";

    /// <summary>The layers' ids in order.</summary>
    /// <param name="layers">The names, by order of first appearance.</param>
    /// <param name="choice"><see cref="ByName"/>, <see cref="ByFile"/>, one of <see cref="DateText.Spellings"/>, or the names between commas.</param>
    public static int[] Of(NameTable layers, string? choice)
    {
        if (choice == ByFile)
        {
            return [.. Enumerable.Range(0, layers.Count)];
        }

        var ids = layers.InNaturalOrder();
        var names = Array.ConvertAll(ids, layers.Text);
        var byName = AreNumbers(names) ? [.. names.OrderBy(NumberOf)] : names;
        var ordered = choice switch
        {
            ByName => byName,
            null => AsTimes(names) is [var only] ? only.Layers : byName,
            _ when DateText.Spellings.Contains(choice) => AsSpelt(names, choice),
            _ => AsListed(names, choice),
        };
        var idOf = names.Zip(ids).ToDictionary();
        return Array.ConvertAll(ordered, name => idOf[name]);
    }

    /// <summary>Whether the names leave only one order in which time could run.</summary>
    public static bool IsClear(string[] names)
    {
        if (names.Length <= 2 || names.All(name => name.Length == 1))
        {
            return true;
        }

        var times = AsTimes(names);
        return times.Count > 0 ? times.Count == 1 : AreCounted(names);
    }

    /// <summary>Each different order that the names have as times, with the choice that gives it.</summary>
    public static List<(string Choice, string[] Layers)> AsTimes(string[] names)
    {
        List<(string Choice, string[] Layers)> orders = [];
        if (AreNumbers(names))
        {
            var likely = NumericTimes.Orders(names);
            likely.ForEach(order => Offer(order.Spelling ?? string.Join(',', order.Layers), order.Layers));
            if (!likely.Exists(order => order.IsCertain))
            {
                string[] byValue = [.. names.OrderBy(NumberOf)];
                orders.RemoveAll(order => order.Layers.SequenceEqual(byValue));
                orders.Add((ByName, byValue));
            }

            return orders;
        }

        var dates = Array.ConvertAll(names, name => new DateText(name));
        if (dates.DistinctBy(date => date.OtherWords).Count() != 1)
        {
            return orders;
        }

        foreach (var spelling in DateText.Spellings.Where(spelling => dates.All(date => date.Seconds(spelling) is not null)))
        {
            var sorted = names.Zip(dates, (name, date) => (Name: name, Time: date.Seconds(spelling)!.Value)).OrderBy(layer => layer.Time).ToArray();
            var layers = Array.ConvertAll(sorted, layer => layer.Name);
            Offer(spelling, layers);
            if (DateText.CycleOf(spelling) is { } cycle && StartOfCycle([.. sorted.Select(layer => layer.Time)], cycle) is > 0 and var start)
            {
                string[] turned = [.. layers[start..], .. layers[..start]];
                Offer(string.Join(',', turned), turned);
            }
        }

        return orders;

        void Offer(string choice, string[] layers)
        {
            if (!orders.Exists(order => order.Layers.SequenceEqual(layers)))
            {
                orders.Add((choice, layers));
            }
        }
    }

    /// <summary>Nov, Dec and Jan may run over the new year. They would then start after the longest gap, whose place this is.</summary>
    public static int StartOfCycle(double[] times, double cycle)
    {
        // Months differ in length, so a gap must be clearly longer than the one over the new year.
        var (start, longest) = (0, 1.5 * (times[0] + cycle - times[^1]));
        for (var at = 1; at < times.Length; at++)
        {
            if (times[at] - times[at - 1] > longest)
            {
                (start, longest) = (at, times[at] - times[at - 1]);
            }
        }

        return start;
    }

    /// <summary>Whether the names differ in one number only, as wave9 and wave10 do, or start with a year, as 2019-2020 does.</summary>
    private static bool AreCounted(string[] names)
    {
        var numbers = Array.ConvertAll(names, name => Digits().Matches(name).Select(match => match.Value).ToArray());
        return names.DistinctBy(name => Digits().Replace(name, "0")).Count() == 1
            && (numbers.All(own => own[0].Length == 4)
                || Enumerable.Range(0, numbers[0].Length).Count(at => numbers.Any(own => own[at] != numbers[0][at])) == 1);
    }

    private static string[] AsSpelt(string[] names, string spelling) =>
    [
        .. names.OrderBy(name => new DateText(NumericTimes.Separated(name, spelling)).Seconds(spelling) ?? throw new InputException(
            $"The layer {Printable.Quote(name)} is no time that is written as {Mention.Of("layer-order", spelling)} says.")).ToList(),
    ];

    private static string[] AsListed(string[] names, string list)
    {
        var listed = list.Split(',', StringSplitOptions.TrimEntries);
        string[] missing = [.. names.Except(listed)];
        return missing.Length == 0 ? [.. listed.Intersect(names)] : throw new InputException(
            $"{Mention.Of("layer-order")} does not list {Printable.List(missing)}. Give every layer, between commas, "
            + $"or {ByName}, {ByFile} or a spelling of dates such as {DateText.Spellings[0]}.");
    }

    private static bool AreNumbers(string[] names) => Array.TrueForAll(names, name => double.IsFinite(NumberOf(name)));

    private static double NumberOf(string name) =>
        double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
