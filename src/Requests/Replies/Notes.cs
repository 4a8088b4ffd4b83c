namespace ModCsa.Requests.Replies;

/// <summary>A command prints every note on its input. A library interrupts its user only for a doubt, and keeps the rest to be asked for.</summary>
internal static class Notes
{
    private const string WarningMark = "warning: ";

    private static readonly string[] Losses = ["left out", "dropped", "No edge was read"];

    /// <summary>Whether the note warns, says that something was not read, or offers another reading.</summary>
    public static bool IsDoubt(string note)
    {
        // Ignoring direction is always a choice, and corrects no misreading.
        var offersReading = Message.Of(note).Parts.Any(part => part.Option is not (null or "undirected"));
        return offersReading || note.StartsWith(WarningMark, StringComparison.Ordinal)
            || Losses.Any(loss => note.Contains(loss, StringComparison.Ordinal));
    }

    public static string WithoutMark(string note) =>
        note.StartsWith(WarningMark, StringComparison.Ordinal) ? note[WarningMark.Length..] : note;
}
