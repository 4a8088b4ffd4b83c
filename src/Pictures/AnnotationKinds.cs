using System.Text.RegularExpressions;

namespace ModCsa.Pictures;

internal enum AnnotationKind
{
    /// <summary>Values that name groups, and are counted.</summary>
    Classes,

    /// <summary>Numbers that measure something, and are summarised.</summary>
    Quantity,
}

/// <summary>Tells whether a column of numbers holds codes for classes, or a quantity. The first rule that applies decides.</summary>
internal static partial class AnnotationKinds
{
    private const int FewValues = 12;

    private static readonly string[] ClassWords =
    [
        "id", "code", "class", "category", "type", "label", "group", "cluster", "community", "module",
        "department", "dept", "team", "batch", "region", "country", "zip", "postcode",
    ];

    private static readonly string[] QuantityWords =
    [
        "n", "age", "count", "counts", "total", "size", "degree", "score", "weight", "height", "length", "duration",
        "tenure", "income", "salary", "price", "amount", "expression", "percent", "pct",
    ];

    /// <param name="numbers">One for each node that has a value.</param>
    public static AnnotationKind Of(string name, IReadOnlyCollection<double> numbers)
    {
        var isWhole = numbers.All(double.IsInteger);

        // The last word counts: age_group holds classes, and cluster_size a quantity. A fraction is never a code.
        foreach (var word in Words().Matches(name).Select(match => match.Value).Reverse())
        {
            if (QuantityWords.Contains(word, StringComparer.OrdinalIgnoreCase))
            {
                return AnnotationKind.Quantity;
            }

            if (isWhole && ClassWords.Contains(word, StringComparer.OrdinalIgnoreCase))
            {
                return AnnotationKind.Classes;
            }
        }

        var counts = numbers.CountBy(number => number).ToDictionary();
        var repeats = numbers.Count >= 2 * counts.Count;
        var isFew = counts.Count <= FewValues;
        var isClasses = (isFew && repeats)
            || (isWhole && (isFew || repeats) && AreNumbered([.. counts.Keys]))
            || (isWhole && repeats && AreScatteredCodes(counts));
        return isClasses ? AnnotationKind.Classes : AnnotationKind.Quantity;
    }

    /// <summary>Classes are numbered from 0 or 1 with few gaps, or from -1 where that marks noise. Counts thin out at their top.</summary>
    private static bool AreNumbered(double[] values) =>
        values.Min() is >= -1 and <= 1 && values.Length >= 0.8 * (values.Max() - values.Min() + 1);

    /// <summary>
    /// Codes such as 110, 205 and 4310 leave most of their range unused, and yet nearly all are shared. A quantity whose values are
    /// shared fills its range, at least in the steps that it was rounded to.
    /// </summary>
    private static bool AreScatteredCodes(Dictionary<double, int> counts)
    {
        var lowest = counts.Keys.Min();
        var step = counts.Keys.Select(value => value - lowest).Aggregate(CommonDivisor);
        var possible = 1 + ((counts.Keys.Max() - lowest) / step);
        return counts.Count < 0.5 * possible && counts.Values.Count(count => count == 1) < 0.1 * counts.Count;

        static double CommonDivisor(double one, double other) => other > 0 ? CommonDivisor(other, one % other) : one;
    }

    /// <summary>The words of "nCount_RNA" are n, Count and RNA.</summary>
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Words();
}
