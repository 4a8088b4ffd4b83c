using System.Text;

namespace ModCsa;

/// <summary>
/// Names an option inside a message without spelling it, since only a front end knows whether its user would write a flag,
/// a JSON key or a keyword. The name is set between Unicode noncharacters, which are reserved for such use inside a program.
/// </summary>
internal static class Mention
{
    private const char Start = '\uFDD0';
    private const char Value = '\uFDD1';
    private const char End = '\uFDD2';

    /// <param name="option">In kebab case, as in the catalogues of options.</param>
    /// <param name="value">The value to advise, if any.</param>
    public static string Of(string option, string? value = null) => value is null ? $"{Start}{option}{End}" : $"{Start}{option}{Value}{value}{End}";

    public static bool IsMark(int character) => character is >= Start and <= End;

    /// <summary>Replaces each mention by what <paramref name="spelling"/> makes of its option and value.</summary>
    public static string Spell(string text, Func<string, string?, string> spelling)
    {
        var (spelled, done) = (new StringBuilder(), 0);
        while (text.IndexOf(Start, done) is >= 0 and var start && text.IndexOf(End, start) is >= 0 and var end)
        {
            var parts = text[(start + 1)..end].Split(Value, 2);
            spelled.Append(text, done, start - done).Append(spelling(parts[0], parts is [_, var value] ? value : null));
            done = end + 1;
        }

        return done == 0 ? text : spelled.Append(text, done, text.Length - done).ToString();
    }

    /// <summary>Spells each mention as the library's user would write it.</summary>
    public static string AsProperties(string text) => Spell(text, (option, value) => Joined(option, capital: true) + (value is null ? "" : $" = {value}"));

    /// <summary>The option's name as one word: weightColumn, or WeightColumn.</summary>
    public static string Joined(string option, bool capital = false) => string.Concat(option.Split('-', StringSplitOptions.RemoveEmptyEntries)
        .Select((word, index) => index == 0 && !capital ? word : char.ToUpperInvariant(word[0]) + word[1..]));
}
