using System.Globalization;
using System.Text.RegularExpressions;

namespace ModCsa.Graphs;

/// <summary>
/// A time as people write it, such as <c>31/01/2024 08:30</c>, <c>Jan 2024</c>, <c>Q1 2024</c> or <c>Monday</c>, split into
/// fields. What the fields mean is left to a spelling, since one name alone seldom shows it. The runtime's parser would
/// guess that for each name apart, and take a missing year from the clock.
/// </summary>
internal sealed partial class DateText
{
    private const int Day = 86_400;

    // For dates without a year. It has a 29 February.
    private const int LeapYear = 2000;

    private static readonly DateTimeFormatInfo English = DateTimeFormatInfo.InvariantInfo;

    private readonly List<string> _fields = [];
    private readonly int _weekday = -1;
    private readonly double? _clock;

    public DateText(string text)
    {
        if (Clock().Match(text) is { Success: true } clock)
        {
            _clock = SecondsOf(clock);
            text = text.Remove(clock.Index, clock.Length);
        }

        foreach (var token in Token().Matches(text).Select(match => match.Groups[1].Value))
        {
            if (char.IsAsciiDigit(token[0]) || IndexOf(token, English.MonthNames) >= 0)
            {
                _fields.Add(token);
            }
            else if (IndexOf(token, English.DayNames) is >= 0 and var fromSunday)
            {
                _weekday = (fromSunday + 6) % 7;
            }
            else
            {
                OtherWords += token.ToUpperInvariant();
            }
        }
    }

    public static string[] FullSpellings { get; } = ["day-month-year", "month-day-year", "year-month-day"];

    public static string[] Spellings { get; } =
        [.. FullSpellings, "month-year", "year-month", "day-month", "month-day", "month", "weekday", "clock"];

    /// <summary>The words that are no part of a date, such as the Q of a quarter, run together.</summary>
    public string OtherWords { get; } = "";

    /// <summary>The seconds after which times of this spelling recur, or null if they have a year.</summary>
    public static double? CycleOf(string spelling) => spelling switch
    {
        "clock" => Day,
        "weekday" => 7 * Day,
        _ => spelling.Contains("year", StringComparison.Ordinal) ? null : 366 * Day,
    };

    /// <summary>The seconds since 1970, or since the week or the day began. Null if the spelling does not fit.</summary>
    public double? Seconds(string spelling) => spelling switch
    {
        "clock" => _fields.Count == 0 && _weekday < 0 ? _clock : null,
        "weekday" => _fields.Count == 0 && _weekday >= 0 ? (_weekday * Day) + (_clock ?? 0) : null,
        _ => SecondsOfDate(spelling.Split('-')) + (_clock ?? 0),
    };

    /// <summary>The name that a word of three letters or more begins, or -1.</summary>
    private static int IndexOf(string word, string[] names) =>
        word.Length < 3 ? -1 : Array.FindIndex(names, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));

    private static int NumberOf(string field) => int.TryParse(field, CultureInfo.InvariantCulture, out var number) ? number : -1;

    private static int YearOf(string field) => field.Length switch
    {
        4 => NumberOf(field),
        2 => English.Calendar.ToFourDigitYear(NumberOf(field)),
        _ => -1,
    };

    private static double SecondsOf(Match clock)
    {
        var hour = Part("hour");
        if (clock.Groups["half"].Success)
        {
            hour = (hour % 12) + (clock.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }

        var offset = ((60 * Part("offsetHour")) + Part("offsetMinute")) * (clock.Groups["sign"].Value == "-" ? -1 : 1);
        return (60 * ((60 * hour) + Part("minute") - offset)) + Part("second");

        double Part(string name) => clock.Groups[name].Success ? double.Parse(clock.Groups[name].Value, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        @"T?(?<![0-9])(?<hour>[0-9][0-9]?):(?<minute>[0-9]{2})(:(?<second>[0-9]{2}(\.[0-9]+)?))?\s*((?<half>[AaPp])[Mm])?"
        + @"\s*(Z|UTC|GMT)?((?<sign>[+-])(?<offsetHour>[0-9]{2}):?(?<offsetMinute>[0-9]{2})?)?")]
    private static partial Regex Clock();

    [GeneratedRegex(@"([0-9]+|\p{L}+)(?:(?:st|nd|rd|th)\b)?")]
    private static partial Regex Token();

    private double? SecondsOfDate(string[] roles)
    {
        if (roles.Length != _fields.Count)
        {
            return null;
        }

        string? yearField = FieldOf("year"), dayField = FieldOf("day");
        var monthField = FieldOf("month")!;
        var isMonthNamed = !char.IsAsciiDigit(monthField[0]);

        // Only a month's name or a whole year shows that a lone number, or numbers among words, are a date.
        if (!isMonthNamed && yearField?.Length != 4 && (OtherWords.Length > 0 || roles.Length == 1))
        {
            return null;
        }

        var year = yearField is null ? LeapYear : YearOf(yearField);
        var month = isMonthNamed ? IndexOf(monthField, English.MonthNames) + 1 : NumberOf(monthField);
        var day = dayField is null ? 1 : NumberOf(dayField);
        if (year < 1 || month < 1)
        {
            return null;
        }

        // Beside a whole year alone, the number may be a week's or a quarter's. Any such count orders as days do.
        if (yearField?.Length == 4 && dayField is null && !isMonthNamed)
        {
            return month <= 366 ? (new DateTime(year, 1, 1) - DateTime.UnixEpoch).TotalSeconds + ((month - 1) * Day) : null;
        }

        var isDate = month <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return isDate ? (new DateTime(year, month, day) - DateTime.UnixEpoch).TotalSeconds : null;

        string? FieldOf(string role) => _fields.ElementAtOrDefault(Array.IndexOf(roles, role));
    }
}
