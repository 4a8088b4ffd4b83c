namespace ModCsa;

/// <summary>How a graph's best score compares with those of random graphs with the same degrees, each searched for as many trials.</summary>
/// <remarks>It says whether the degrees alone explain the score. It does not say that the communities found are the right ones.</remarks>
public sealed class Significance
{
    // Scores that differ by a smaller share are the same score, added up in another order.
    private const double RoundingError = 1e-10;

    internal Significance(double score, double[] nullScores, bool lowerIsBetter, double scale)
    {
        var sense = lowerIsBetter ? -1 : 1;
        var tolerance = RoundingError * Math.Max(scale, nullScores.Append(score).Max(Math.Abs));
        Score = score;
        NullScores = nullScores;
        AsGood = nullScores.Count(other => sense * (other - score) >= -tolerance);
        var areAlike = nullScores.Max() - nullScores.Min() <= tolerance;
        Mean = areAlike ? nullScores[0] : nullScores.Average();
        Deviation = Nulls == 1 ? null : areAlike ? 0 : Math.Sqrt(nullScores.Sum(other => (other - Mean) * (other - Mean)) / (Nulls - 1));
        Z = Deviation > 0 ? sense * (score - Mean) / Deviation : null;
        IsTied = areAlike && Math.Abs(score - Mean) <= tolerance;
    }

    /// <summary>The score that was tested: that of a search of the graph itself, like those of the random graphs.</summary>
    /// <remarks>It is the result's score, unless given partitions, a proof or further levels have changed that.</remarks>
    public double Score { get; }

    /// <summary>How many random graphs were searched. After an interruption they are fewer than the options asked for.</summary>
    public int Nulls => NullScores.Count;

    /// <summary>The best score of each.</summary>
    public IReadOnlyList<double> NullScores { get; }

    /// <summary>The mean of their scores.</summary>
    public double Mean { get; }

    /// <summary>The sample standard deviation of their scores, or null if there is only one.</summary>
    public double? Deviation { get; }

    /// <summary>The score's distance from their mean in deviations, positive when it is better. Null if their scores do not vary.</summary>
    public double? Z { get; }

    /// <summary>One more than the random graphs that score at least as well, over one more than all of them.</summary>
    public double P => (1.0 + AsGood) / (1 + Nulls);

    /// <summary>How many random graphs score at least as well.</summary>
    internal int AsGood { get; }

    /// <summary>Whether every random graph has exactly the graph's own score.</summary>
    internal bool IsTied { get; }
}
