namespace ModCsa;

/// <summary>A file, graph or option that cannot be used. The message names the cause and is fit to show to a user.</summary>
public sealed class InputException : Exception
{
    internal InputException(string text, Exception? cause = null)
        : base(Mention.AsProperties(text), cause) => Text = text;

    /// <summary>The message with its <see cref="Mention"/>s unspelled. Pass this on, and not <see cref="Exception.Message"/>.</summary>
    internal string Text { get; }

    /// <summary>The input may be sound, but it is larger than a limit allows or than memory holds.</summary>
    public bool IsPastLimit { get; internal init; }

    /// <summary>The message, with the options that would help spelled as another front end takes them.</summary>
    /// <param name="spelling">Receives an option's name, such as <c>time-limit</c>, and the value advised, if there is one.</param>
    public string Describe(Func<string, string?, string> spelling) => Mention.Spell(Text, spelling);
}
