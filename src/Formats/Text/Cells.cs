namespace ModCsa.Formats.Text;

/// <summary>Writes one cell of a table so that it stays text and reads back as it was.</summary>
internal static class Cells
{
    public static string Tsv(string text) => NeedsQuotes(text, "\t\r\n\"") ? Quote(text) : text;

    /// <summary>As <see cref="Tsv"/>, and what a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    public static string Csv(string text) =>
        IsFormula(text.AsSpan().TrimStart('\'')) ? Quote("'" + text) : NeedsQuotes(text, ",;\t\r\n\"") ? Quote(text) : text;

    /// <summary>Undoes the apostrophe of <see cref="Csv"/>.</summary>
    public static string Unguard(string text) => text.StartsWith('\'') && IsFormula(text.AsSpan().TrimStart('\'')) ? text[1..] : text;

    private static bool IsFormula(ReadOnlySpan<char> text) => text is ['\t' or '\r' or '\n', ..] || text.TrimStart() switch
    {
        ['-', _, ..] signed when !signed[1..].ContainsAnyExceptInRange('0', '9') => false,
        ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..] => true,
        _ => false,
    };

    // Unquoted, edge spaces would be trimmed and a leading # or % could start a comment.
    private static bool NeedsQuotes(string text, ReadOnlySpan<char> marks) => text.Length > 0
        && (text.AsSpan().ContainsAny(marks) || char.IsWhiteSpace(text[0]) || char.IsWhiteSpace(text[^1]) || text[0] is '#' or '%' or '\uFEFF');

    private static string Quote(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
