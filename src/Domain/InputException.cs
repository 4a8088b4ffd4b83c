namespace ModCsa;

/// <summary>A file, graph or option that cannot be used. The message names the cause and is fit to show to a user.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    /// <summary>The input may be sound, but it is larger than the reader was allowed to take.</summary>
    internal bool IsPastLimit { get; init; }
}
