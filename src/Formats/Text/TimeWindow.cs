using System.Globalization;

namespace ModCsa.Formats.Text;

/// <summary>The length of a slice of time.</summary>
/// <param name="Count">How many units.</param>
/// <param name="Unit">One of <see cref="Units"/>, or empty for the unit of the times themselves.</param>
internal sealed record TimeWindow(decimal Count, string Unit)
{
    public const string Units = "s, min, h, d, w, mo or y";

    /// <summary>The length in seconds, or without a unit in the times' own.</summary>
    public decimal Length => Count * Unit switch { "min" => 60, "h" => 3600, "d" => 86_400, "w" => 604_800, _ => 1 };

    /// <summary>The length in calendar months, or 0 if it is not measured so.</summary>
    public int Months => Unit switch { "mo" => (int)Count, "y" => 12 * (int)Count, _ => 0 };

    /// <summary>Null unless the text is a positive number, with or without a unit.</summary>
    public static TimeWindow? Parse(string text)
    {
        var digits = text.Trim().TrimEnd([.. Enumerable.Range('a', 26).Select(letter => (char)letter)]);
        var unit = text.Trim()[digits.Length..] switch
        {
            "" => "",
            "s" or "sec" or "second" or "seconds" => "s",
            "m" or "min" or "minute" or "minutes" => "min",
            "h" or "hour" or "hours" => "h",
            "d" or "day" or "days" => "d",
            "w" or "week" or "weeks" => "w",
            "mo" or "month" or "months" => "mo",
            "y" or "year" or "years" => "y",
            _ => null,
        };
        return unit is not null && decimal.TryParse(digits.Trim(), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count)
            && count is >= 1e-6m and <= 1e18m && (unit is not ("mo" or "y") || (decimal.IsInteger(count) && count <= 1000)) ? new TimeWindow(count, unit) : null;
    }

    public override string ToString() => Count.ToString(CultureInfo.InvariantCulture) + Unit;
}
