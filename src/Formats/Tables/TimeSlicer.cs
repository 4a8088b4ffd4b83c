using System.Globalization;
using System.Text;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Tables;

/// <summary>
/// Names the window that a time falls in by the window's start. Windows follow the clock and the calendar in UTC, with weeks
/// from Monday, so that they do not depend on the first row. The first time settles what numbers mean for the whole file.
/// </summary>
/// <param name="spelling">Of dates that are not ISO 8601. Without it, the first of them must show it.</param>
internal sealed class TimeSlicer(TimeWindow window, string? spelling, SourceText source)
{
    private const int FirstMonday = 4 * 86_400;

    private static readonly string[] IsoFormats =
        ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd", "yyyy-MM", "yyyyMMdd",
            "yyyy-MM-dd HH:mm:sszz"];

    private readonly Dictionary<decimal, byte[]> _names = [];

    // Ticks to a second for Unix times, 0 for other numbers, and -1 for dates.
    private decimal? _scale;

    /// <summary>The windows between the first and the last in which no time fell.</summary>
    public long EmptyWindows => _names.Count == 0 ? 0 : (long)Math.Min(_names.Keys.Max() - _names.Keys.Min() + 1 - _names.Count, long.MaxValue);

    public byte[] NameOf(ReadOnlySpan<byte> cell)
    {
        var isNumber = decimal.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var time) && Math.Abs(time) < 1e20m;
        _scale ??= !isNumber ? -1 : window.Unit.Length == 0 ? 0 : ScaleOf((double)time, cell);
        if (_scale < 0 ? !TryParseDate(cell, out time) && !TryParseSpelt(cell, out time) : !isNumber)
        {
            throw source.Error($"{Mention.Of("window")} needs times that are all numbers, or dates of one spelling, like 2024-01-31T08:30:00Z, but found {Printable.Quote(cell)}.");
        }

        time /= _scale > 0 ? _scale.Value : 1;
        if (_scale != 0 && time is < -6e10m or > 2.5e11m)
        {
            throw source.Error($"the time {Printable.Quote(cell)} is outside the calendar. Are all times in one unit?");
        }

        var origin = window.Unit == "w" && _scale != 0 ? FirstMonday : 0;
        var index = window.Months > 0 && DateOf(time) is var date ? ((12 * date.Year) + date.Month - 1) / window.Months : Math.Floor((time - origin) / window.Length);
        return _names.TryGetValue(index, out var name) ? name : _names[index] = Encoding.UTF8.GetBytes(Spell(index, origin));
    }

    private static DateTime DateOf(decimal seconds) => DateTime.UnixEpoch.AddTicks((long)(Math.Max(seconds, -6e10m) * TimeSpan.TicksPerSecond));

    private static bool TryParseDate(ReadOnlySpan<byte> cell, out decimal seconds)
    {
        var text = Encoding.UTF8.GetString(cell).Replace(" UTC", "Z", StringComparison.Ordinal).Replace('/', '-');

        // The runtime reads seven decimals, where nanoseconds have nine.
        text = text.Length > 27 && text[19] == '.' && !text.AsSpan(20, 8).ContainsAnyExceptInRange('0', '9') ? text[..27]
            + text[27..].TrimStart("0123456789".ToCharArray()) : text;
        var isDate = DateTimeOffset.TryParseExact(text, IsoFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date);
        seconds = (decimal)(date - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerSecond;
        return isDate;
    }

    private bool TryParseSpelt(ReadOnlySpan<byte> cell, out decimal seconds)
    {
        var date = new DateText(Encoding.UTF8.GetString(cell));
        if (spelling is null)
        {
            var fitting = Array.FindAll(DateText.FullSpellings, other => date.Seconds(other) is not null);
            spelling = fitting.Length <= 1 ? fitting.FirstOrDefault() : throw Question.Ask(
                source.Error($"the date {Printable.Quote(cell)} can be read in more than one way."),
                fitting.Select(other => new Reading($"dates that are written as {other}", ("layer-order", other))));
        }

        var time = DateText.FullSpellings.Contains(spelling) && date.OtherWords.Length == 0 ? date.Seconds(spelling!) : null;
        seconds = (decimal)time.GetValueOrDefault();
        return time is not null;
    }

    private decimal ScaleOf(double first, ReadOnlySpan<byte> cell) => Times.UnixScale(first) is > 0 and var scale ? (decimal)scale
        : Times.IsTime(first) ? -1
        : first >= 1e8 && first < 1e10 ? 1
        : window.Months == 0 ? 0
        : throw source.Error($"{Printable.Quote(cell)} is no date, so it has no months. A {Mention.Of("window")} without a unit counts in the column's own.");

    private string Spell(decimal index, int origin)
    {
        if (window.Months > 0)
        {
            var (year, month) = Math.DivRem((int)index * window.Months, 12);
            return window.Unit == "y" ? $"{year:0000}" : $"{year:0000}-{month + 1:00}";
        }

        var start = (index * window.Length) + origin;
        return _scale == 0 ? start.ToString("0.#########", CultureInfo.InvariantCulture) : DateOf(start).ToString(
            window.Length % 86_400 == 0 ? "yyyy-MM-dd" : window.Length % 60 == 0 ? "yyyy-MM-ddTHH:mmZ" : window.Length % 1 == 0 ? "yyyy-MM-ddTHH:mm:ssZ"
                : "yyyy-MM-ddTHH:mm:ss.ffffffZ",
            CultureInfo.InvariantCulture);
    }
}
