namespace ModCsa.Pictures.Drawing;

/// <summary>Maps values from low to high onto positions from start to end, and chooses round ones to mark.</summary>
internal sealed record Axis(double Low, double High, double Start, double End, bool IsLogarithmic = false)
{
    private const int MostTicks = 10;

    public double[] Ticks
    {
        get
        {
            if (High <= Low)
            {
                return [Low];
            }

            double[] steps = IsLogarithmic ? [.. Steps(Low, High)] : [];
            if (steps.Length >= 3)
            {
                double[] powers = [.. steps.Where(step => $"{step:E0}"[0] == '1')];
                return steps.Length <= MostTicks ? steps : [.. powers.Where((_, index) => index % (1 + (powers.Length / MostTicks)) == 0)];
            }

            var step = Steps((High - Low) / 6, High - Low).First();
            var multiples = Enumerable.Range(0, 7).Select(index => (Math.Ceiling(Low / step) + index) * step);
            return [.. multiples.Where(tick => tick <= High + (1e-9 * step))];
        }
    }

    /// <summary>The numbers in a range that are 1, 2 or 5 times a power of ten.</summary>
    public static IEnumerable<double> Steps(double low, double high) =>
        from power in Enumerable.Range((int)Math.Floor(Math.Log10(low)), (int)(Math.Log10(high) - Math.Log10(low)) + 2)
        from digit in (int[])[1, 2, 5]
        let step = digit * Math.Pow(10, power)
        where step >= low * (1 - 1e-9) && step <= high * (1 + 1e-9)
        select step;

    public double Of(double value)
    {
        var share = IsLogarithmic ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);
        return Start + ((End - Start) * (High <= Low ? 0.5 : share));
    }
}
