using System.Globalization;
using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Analysis;

/// <summary>A sweep's resolutions, as text: a list, or equal steps on a logarithmic scale.</summary>
internal static class ResolutionRange
{
    private const int MaxSteps = 1000;

    /// <summary>Reads a list with commas, or FROM:TO:STEPS. The values between the ends have six digits, so that a user can repeat one exactly.</summary>
    public static double[] Parse(string text, string origin)
    {
        var listed = Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), OptionText.ParseReal);
        if (!listed.Contains(null))
        {
            return listed.Length <= MaxSteps
                ? [.. listed.OfType<double>().Distinct()]
                : throw new InputException($"{origin}: a sweep takes at most {MaxSteps} resolutions, but got {listed.Length}.");
        }

        if (text.Split(':') is not [var fromText, var toText, var stepsText]
            || OptionText.ParseReal(fromText) is not { } from || OptionText.ParseReal(toText) is not { } to || OptionText.ParseWhole(stepsText) is not { } steps)
        {
            throw new InputException(
                $"{origin}: expected FROM:TO:STEPS, such as 0.1:10:20, or a list, such as 0.5,1,2, but got {Printable.Quote(text)}.");
        }

        var fault = from < 1e-100 || to > 1e100 ? "the scale is logarithmic, so FROM and TO must be positive, between 1e-100 and 1e100"
            : to <= from ? "FROM must be below TO"
            : steps is < 2 or > MaxSteps ? $"STEPS must be from 2 to {MaxSteps}"
            : null;
        if (fault is not null)
        {
            throw new InputException($"{origin}: {fault}, but got {Printable.Quote(text)}.");
        }

        var stride = PortableMath.Log(to / from) / (steps - 1);
        var between = Enumerable.Range(1, (int)steps - 2).Select(step => Round(from * PortableMath.Exp(step * stride)));
        return [from, .. between.Where(value => value > from && value < to).Distinct(), to];
    }

    public static double Round(double value, int digits = 6) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
