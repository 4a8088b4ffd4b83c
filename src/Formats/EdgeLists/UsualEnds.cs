namespace ModCsa.Formats.EdgeLists;

/// <summary>The two columns that a header or their position suggests for the nodes, and what the rules ask about them.</summary>
/// <param name="Pair">The columns.</param>
/// <param name="Presumption">What speaks for them.</param>
/// <param name="Fraction">How much of the table was seen, up to 1.</param>
internal sealed record UsualEnds(ColumnPair Pair, Presumption Presumption, double Fraction)
{
    /// <summary>The overlap of two columns of nodes is seldom less than this, in a whole table.</summary>
    public const double StrongOverlap = 0.25;

    // The share of rows that repeat a pair, beyond which a list of edges looks wrong.
    private const double ManyRepeats = 0.25;

    public bool IsPresumed => Presumption != Presumption.None;

    /// <summary>The least overlap that counts as strong. A sample shows less of it than the whole table has.</summary>
    public double Floor => StrongOverlap * Fraction;

    /// <summary>Whether the pair cannot be meant: a column is mostly empty, or it joins times or fractions to something else.</summary>
    public bool IsBroken => Pair.Source.IsSparse || Pair.Target.IsSparse
        || (Pair.Overlap < Floor && (Pair.Source.IsTime != Pair.Target.IsTime || Pair.Source.HasFractions || Pair.Target.HasFractions));

    /// <summary>Whether the pair is broken, or a column is unlike nodes: constant, different in every row, or of few values.</summary>
    public bool IsOdd => IsBroken || Pair.Source.Oddity is not null || Pair.Target.Oddity is not null;

    /// <summary>Whether the first column rises and never recurs, as a row's key does.</summary>
    public bool StartsWithKey => Pair.Source is { IsUnique: true, IsRising: true };

    public bool HasManyRepeats => Pair.Repeats > ManyRepeats * Pair.Edges;
}
