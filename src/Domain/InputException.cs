namespace ModCsa;

/// <summary>A file, graph or option that cannot be used. The message names the cause and is fit to show to a user.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
