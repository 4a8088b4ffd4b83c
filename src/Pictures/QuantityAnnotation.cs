using System.Globalization;

namespace ModCsa.Pictures;

/// <summary>An attribute that measures something, such as an age. Each community's values are summarised.</summary>
internal sealed class QuantityAnnotation : Annotation
{
    private const int Ranges = 5, LeastDigits = 3, MostDigits = 15;

    private readonly double?[] _numbers;
    private readonly int _digits;

    /// <param name="numbers">By node.</param>
    public QuantityAnnotation(PartitionedNetwork network, string name, double?[] numbers)
        : base(network, name)
    {
        _numbers = numbers;
        double[] sorted = [.. numbers.OfType<double>().Order()];
        double[] cuts = [.. Enumerable.Range(1, Ranges - 1).Select(range => sorted[(((long)range * sorted.Length) - 1) / Ranges])];
        Groups = Array.ConvertAll(numbers, number => number is null ? -1 : cuts.Count(cut => cut < number));

        // Numbers that lie close together far from zero, as years do, need more digits to differ.
        var closeness = Math.Abs(Quantile(sorted, 0.5)) / (sorted[^1] - sorted[0]);
        _digits = double.IsNaN(closeness)
            ? LeastDigits
            : (int)Math.Clamp(LeastDigits + Math.Ceiling(Math.Log10(closeness)), LeastDigits, MostDigits);
    }

    /// <summary>What <see cref="Figures"/> gives, in its order.</summary>
    public static string[] FigureNames { get; } = ["mean", "median", "middle half"];

    protected override int[] Groups { get; }

    /// <summary>Null if no member has a value.</summary>
    public Spread? SpreadOf(int community)
    {
        double[] sorted = [.. NodesOf(community).Select(node => _numbers[node]).OfType<double>().Order()];
        return sorted.Length == 0 ? null : new Spread(
            Mean: sorted.Sum(number => number / sorted.Length),
            Low: Quantile(sorted, 0.05),
            LowerQuartile: Quantile(sorted, 0.25),
            Median: Quantile(sorted, 0.5),
            UpperQuartile: Quantile(sorted, 0.75),
            High: Quantile(sorted, 0.95));
    }

    public string[] Figures(Spread spread) =>
        [Text(spread.Mean), Text(spread.Median), $"{Text(spread.LowerQuartile)} to {Text(spread.UpperQuartile)}"];

    /// <summary>Rounded to a few significant digits, but never within its whole part.</summary>
    public string Text(double number)
    {
        var wholeDigits = Math.Abs(number) is >= 1 and < 1e15 ? 1 + (int)Math.Log10(Math.Abs(number)) : 0;
        var rounded = number.ToString($"G{Math.Max(_digits, wholeDigits)}", CultureInfo.InvariantCulture);

        // Parsing undoes the exponent of a number that was rounded up to a power of ten. Adding 0 drops the sign of -0.
        return (double.Parse(rounded, CultureInfo.InvariantCulture) + 0).ToString(CultureInfo.InvariantCulture);
    }

    public override string? Typical(int community) => SpreadOf(community) is { } spread ? $"median {Text(spread.Median)}" : null;

    protected override IEnumerable<(string Name, string Value)> Describe(int community) => SpreadOf(community) is { } spread
        ? FigureNames.Select(figure => $"{Lettering.Shorten(Name)}, {figure}").Zip(Figures(spread))
        : [];

    /// <summary>Interpolated between the two nearest values, as R and numpy do by default.</summary>
    private static double Quantile(double[] sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        var below = (int)place;
        return double.Lerp(sorted[below], sorted[Math.Min(below + 1, sorted.Length - 1)], place - below);
    }

    /// <param name="Low">The 5th percentile.</param>
    /// <param name="High">The 95th percentile.</param>
    public sealed record Spread(double Mean, double Low, double LowerQuartile, double Median, double UpperQuartile, double High);
}
