using System.Globalization;
using System.Text.RegularExpressions;

namespace ModCsa.Graphs;

/// <summary>
/// Finds the times that layers may stand for although their names parse as numbers: <c>12.2023</c>, <c>31122023</c>,
/// <c>2024.10</c> or <c>99</c>. Many plain numbers fit some spelling, so a reading needs a sign that it is meant.
/// </summary>
internal static partial class NumericTimes
{
    private const int Day = 86_400;

    // Where the year comes first, the order of time is that of the values, apart from what AsCounters finds.
    private static readonly string[] Spellings = ["day-month-year", "month-day-year", "month-year", "day-month", "month-day"];

    /// <summary>The likely orders.</summary>
    public static List<Order> Orders(string[] names) => names.Length > 0 && names.All(name => Shape().IsMatch(name))
        ? [.. Spellings.SelectMany(spelling => AsDates(names, spelling)), .. AsCounters(names), .. AsShortYears(names)]
        : [];

    /// <summary>A name with its fields apart, as <see cref="DateText"/> needs them. Only a run of digits is changed.</summary>
    public static string Separated(string name, string spelling)
    {
        var fields = spelling.Split('-').Length;
        if (fields == 1 || !name.All(char.IsAsciiDigit))
        {
            return name;
        }

        // A spreadsheet drops the leading zero.
        var digits = name.Length % 2 == 0 ? name : '0' + name;
        var yearAt = Array.IndexOf(spelling.Split('-'), "year");
        var hasWholeYear = yearAt >= 0 && digits.Length == (2 * fields) + 2;
        if (!hasWholeYear && digits.Length != 2 * fields)
        {
            return name;
        }

        for (var field = fields - 1; field > 0; field--)
        {
            digits = digits.Insert((2 * field) + (hasWholeYear && yearAt < field ? 2 : 0), ".");
        }

        return digits;
    }

    private static IEnumerable<Order> AsDates(string[] names, string spelling)
    {
        var texts = Array.ConvertAll(names, name => Separated(name, spelling));
        if (!Array.TrueForAll(texts, text => new DateText(text).Seconds(spelling) is not null))
        {
            yield break;
        }

        var times = Array.ConvertAll(texts, text => new DateText(text).Seconds(spelling)!.Value);
        string[] layers = [.. names];
        Array.Sort(times, layers);
        var isDotted = names.All(name => name.Contains('.'));
        if (texts.Any(text => LastField(text).Length == 4))
        {
            if (texts.All(text => IsYear(LastField(text))))
            {
                yield return new Order(layers, isDotted || names.All(name => name.Length % 2 == 0), spelling);
            }

            yield break;
        }

        var cycle = DateText.CycleOf(spelling);
        var start = cycle is null ? 0 : LayerOrder.StartOfCycle(times, cycle.Value);
        string[] turned = [.. layers[start..], .. layers[..start]];
        double[] passing = [.. times[start..], .. times[..start].Select(time => time + cycle!.Value)];

        // Without a whole year, the signs are a zero in front, months of two digits, and dates that follow each other closely.
        var isPadded = isDotted && names.Any(name => name is ['0', not '.', ..]);
        var endsInTwoDigits = texts.All(text => LastField(text).Length == 2);
        var isClose = (endsInTwoDigits || spelling == "day-month")
            && passing.Zip(passing[1..]).All(pair => pair.Second - pair.First <= (cycle is null ? 31 : 7) * Day);
        if (isClose)
        {
            yield return new Order(turned, isPadded, start == 0 ? spelling : null);
        }
        else if ((isPadded && cycle is not null) || (isDotted && endsInTwoDigits && spelling == "day-month"))
        {
            yield return new Order(layers, IsCertain: false, spelling);
            yield return new Order(turned, IsCertain: false);
        }
    }

    /// <summary>Two counts with a dot between them, such as a year and a month, or a version. Then 1.10 follows 1.9.</summary>
    private static IEnumerable<Order> AsCounters(string[] names)
    {
        var parts = Array.ConvertAll(names, name => name.Split('.'));
        if (!parts.All(part => part is [_, not ['0', _, ..]]))
        {
            yield break;
        }

        // No program that prints 1.9 prints 1.10 for a fraction.
        var hasIdleZero = parts.Any(part => part[1] is [_, .., '0']) && parts.Any(part => part[1].Length == 1);
        var areMonths = parts.All(part => IsYear(part[0]) && Count(part[1]) is >= 1 and <= 12);
        var shareValue = names.DistinctBy(name => name.TrimEnd('0')).Count() < names.Length;
        if (hasIdleZero || areMonths)
        {
            string[] layers = [.. parts.OrderBy(part => Count(part[0])).ThenBy(part => Count(part[1])).Select(part => string.Join('.', part))];
            yield return new Order(layers, hasIdleZero && (areMonths || shareValue));
        }
    }

    /// <summary>Years of two digits that run over the turn of a century, as 98, 99, 00 and 01 do.</summary>
    private static IEnumerable<Order> AsShortYears(string[] names)
    {
        if (names.All(name => name.Length == 2 && Count(name) is < 40 or >= 60) && names.Any(name => name[0] == '0'))
        {
            string[] layers = [.. names.OrderBy(Count)];
            var start = LayerOrder.StartOfCycle([.. layers.Select(name => (double)Count(name))], cycle: 100);
            yield return new Order([.. layers[start..], .. layers[..start]], IsCertain: false);
        }
    }

    private static string LastField(string text) => text[(text.LastIndexOf('.') + 1)..];

    private static bool IsYear(string field) => field.Length == 4 && Count(field) is >= 1900 and < 2100;

    private static int Count(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^([0-9]{2,8}|[0-9]{1,4}\.[0-9]{1,4})$")]
    private static partial Regex Shape();

    /// <param name="Layers">The names in order.</param>
    /// <param name="IsCertain">Whether the names cannot be plain numbers.</param>
    /// <param name="Spelling">The one of <see cref="DateText.Spellings"/> that gives this order, if any does.</param>
    internal sealed record Order(string[] Layers, bool IsCertain, string? Spelling = null);
}
