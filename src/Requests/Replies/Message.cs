using System.ComponentModel;
using System.Text.RegularExpressions;

namespace ModCsa.Requests.Replies;

/// <summary>A stretch of a message: plain text, or an option, which each client spells in its own way.</summary>
internal sealed record MessagePart(
    string Text,
    [property: Description("The key of the option that this part names, or null.")] string? Option = null,
    [property: Description("The value advised for that option, or null.")] string? Value = null);

/// <summary>A message as the API carries it: whole, with options spelled as JSON keys, and in parts.</summary>
internal sealed partial record Message(string Text, IReadOnlyList<MessagePart> Parts)
{
    /// <param name="text">With its <see cref="Mention"/>s unspelled.</param>
    public static Message Of(string text)
    {
        var (gap, options) = (Guid.NewGuid().ToString(), new List<MessagePart>());
        var between = Mention.Spell(text, (option, value) =>
        {
            options.Add(new MessagePart(AsKeys(Mention.Of(option, value)), Mention.Joined(option), value));
            return gap;
        }).Split(gap);
        var parts = between.SelectMany((plain, index) => options.Skip(index).Take(1).Prepend(new MessagePart(plain)));
        return new Message(AsKeys(text), [.. parts.Where(part => part.Text.Length > 0)]);
    }

    /// <summary>Spells the options that a text mentions as JSON keys.</summary>
    public static string AsKeys(string text) =>
        Mention.Spell(text, (option, value) => Mention.Joined(option) + (value is null ? "" : $": {value}"));

    /// <summary>The text that <see cref="Of"/> took, ready to be spelled for another front end.</summary>
    public static string Unspelled(IEnumerable<MessagePart> parts) =>
        string.Concat(parts.Select(part => part.Option is null ? part.Text : Mention.Of(NameOf(part.Option), part.Value)));

    /// <summary>An option's name in the catalogues, from its JSON key.</summary>
    public static string NameOf(string key) => Capital().Replace(key, letter => $"-{letter.Value.ToLowerInvariant()}");

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();
}
