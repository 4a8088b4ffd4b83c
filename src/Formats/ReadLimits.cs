namespace ModCsa.Formats;

/// <summary>The most that a file may hold. A header's claim is checked against these before anything is allocated for it.</summary>
internal sealed record ReadLimits
{
    public const int MaxLineBytes = 64 << 20;
    public const int MaxNameBytes = 64 << 10;
    public const int MaxNesting = 100;
    public const int MaxAttributes = 1000;

    public static ReadLimits Default { get; } = new();

    /// <summary>The size after decompression. The default is about the most that an array holds, so it cannot be raised.</summary>
    public long MaxBytes { get; init; } = 2_000_000_000;

    /// <summary>The size of an edge list that is read as it comes, and so need not fit in an array.</summary>
    public long MaxStreamedBytes => MaxBytes < Default.MaxBytes ? MaxBytes : 100_000_000_000;

    /// <summary>An edge list that is longer is judged by this much of it, and the rest is never held.</summary>
    public int HeadBytes { get; init; } = 16 << 20;

    /// <summary>How much of an edge list one core splits at a time.</summary>
    public int BlockBytes { get; init; } = 1 << 19;

    public int MaxNodes { get; init; } = 50_000_000;

    /// <summary>Edges as listed, repeats included. Each may become two arcs, which a search holds at both ends, in one array.</summary>
    public int MaxEdges { get; init; } = 500_000_000;

    public static InputException TooLarge(string name, long maxBytes) =>
        new($"{Printable.Of(name)}: the content is larger than the limit of {Printable.Count(maxBytes, "byte")}.") { IsPastLimit = true };
}
