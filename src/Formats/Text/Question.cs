using System.Text;

namespace ModCsa.Formats.Text;

/// <summary>One way to read a file.</summary>
/// <param name="Description">What it gives, as a phrase without mentions.</param>
/// <param name="Options">The options that choose it, on top of those given, as <see cref="ReadOptions.With"/> takes them.</param>
internal sealed record Reading(string Description, IReadOnlyList<KeyValuePair<string, string>> Options)
{
    public Reading(string description, params (string Name, string Value)[] options)
        : this(description, Array.ConvertAll(options, option => KeyValuePair.Create(option.Name, option.Value)))
    {
    }

    public string Mentions() => string.Join(' ', Options.Select(option => Mention.Of(option.Key, option.Value == "true" ? null : option.Value)));
}

/// <summary>A file that can be read in more than one way. It travels as the cause of an <see cref="InputException"/>, whose text lists the readings too.</summary>
/// <param name="Reason">What is in doubt, with the file's name and line.</param>
/// <param name="Rows">The cells of the first rows, cut short and safe to show.</param>
/// <param name="Readings">The likeliest first.</param>
internal sealed record Question(string Reason, IReadOnlyList<string[]> Rows, IReadOnlyList<Reading> Readings)
{
    private const int MostRows = 5;
    private const int MostCells = 12;
    private const int LongestCell = 24;

    public static Question? Of(Exception? error) => error is null ? null : error is Carrier carrier ? carrier.Question : Of(error.InnerException);

    /// <summary>For a doubt about a table, whose first rows are shown with it.</summary>
    public static InputException Ask(InputException doubt, IEnumerable<IEnumerable<string>> rows, IEnumerable<Reading> readings) =>
        Ask(new Question(doubt.Text, [.. rows.Take(MostRows).Select(Shown)], [.. readings]));

    /// <summary>For a doubt that the first rows would not show.</summary>
    public static InputException Ask(InputException doubt, params IEnumerable<Reading> readings) =>
        Ask(new Question(doubt.Text, [], [.. readings]));

    /// <summary>What follows <see cref="Reason"/> on a terminal: the rows under their columns' positions, and the options for each reading.</summary>
    public IEnumerable<string> Lines()
    {
        var positions = Enumerable.Range(1, Rows.Select(row => row.Length).DefaultIfEmpty().Max()).Select(column => $"[{column}]").ToArray();
        string[][] table = Rows.Count == 0 ? [] : [[], positions, .. Rows];
        foreach (var row in table)
        {
            var line = new StringBuilder("  ");
            for (var column = 0; column < row.Length; column++)
            {
                line.Append(row[column].PadRight(2 + table.Max(other => column < other.Length ? other[column].Length : 0)));
            }

            yield return line.ToString().TrimEnd();
        }

        yield return "";
        foreach (var reading in Readings)
        {
            yield return $"  For {reading.Description}:";
            yield return $"    {reading.Mentions()}";
        }
    }

    private static InputException Ask(Question question)
    {
        var answers = question.Readings.Select(reading => $"{reading.Mentions()} for {reading.Description}");
        return new InputException($"{question.Reason} Use {string.Join("; or ", answers)}.", new Carrier(question));
    }

    private static string[] Shown(IEnumerable<string> row) =>
        [.. row.Take(MostCells).Select(cell => Printable.Quote(cell.Length > LongestCell ? cell[..LongestCell] + "..." : cell)[1..^1])];

    private sealed class Carrier(Question question) : Exception
    {
        public Question Question => question;
    }
}
