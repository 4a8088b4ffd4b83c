using ModCsa.Bounds;

namespace ModCsa.Pictures.Summaries;

/// <summary>A proof as people read it. Bounds and gaps are rounded up, so that what is said stays true.</summary>
internal static class ProofWording
{
    /// <summary>What it proves, and then what else its reader should know.</summary>
    public static IEnumerable<string> Findings(Proof? proof)
    {
        if (proof is null)
        {
            yield break;
        }

        if (proof.IsImproved)
        {
            yield return "The prover found this partition, which is better than the search's.";
        }

        yield return Claim(proof);
        if (proof.BreaksConstraints)
        {
            yield return "This partition breaks the limits that were given, so it is not optimal under them. The bound leaves them out.";
        }
        else if (proof.IgnoresConstraints && !proof.IsOptimal)
        {
            yield return "The bound leaves out the fixed groups and size limits, "
                + "so the best partition that obeys them may lie well below it.";
        }
        else if (proof.BetterScore is { } better)
        {
            yield return $"A better partition exists: the prover met one that scores {Wording.Score(better)}.";
        }

        if (WhyEarly(proof) is { } reason)
        {
            yield return reason;
        }
    }

    /// <summary>Null unless the proof ended by itself, before its time and with its gap open.</summary>
    public static string? WhyEarly(Proof? proof) => proof?.Stop switch
    {
        ProofStop.TimeForCheck => "The proof ended early: a further step and the final check were expected to take longer than the time left.",
        ProofStop.OutOfMemory => "The proof ended early: it ran out of memory. Its bound is the last one that was checked.",
        ProofStop.TreeFull => "The proof ended early: its branches filled the memory that they may take.",
        ProofStop.BranchFailed => "The proof ended early: workers failed on one of its branches.",
        _ => null,
    };

    public static string Claim(Proof proof) => proof switch
    {
        { BreaksConstraints: true } => $"Proven: no partition scores above {Bound(proof.UpperBound)}.",
        { Gap: 0 } => "Proven exactly: no partition is better.",
        { IsOptimal: true } => $"Proven: no partition is better by more than {Tolerance(proof.Tolerance)}.",
        _ => $"Proven: no partition scores above {Bound(proof.UpperBound)}, which leaves at most {Gap(proof.Score, proof.Gap)} to gain.",
    };

    public static string Bound(double bound) =>
        Wording.Score(Math.Abs(bound) is >= 1e-3 and < 1e12 ? Math.Ceiling(bound * 1e6) / 1e6 : Up(bound, 7));

    public static string Gap(double score, double gap)
    {
        var size = gap is >= 1e-7 and < 1e9 ? $"{Up(gap, 3):0.#########}" : $"{Up(gap, 3):G3}";
        return score > 0 && gap < 10 * score ? $"{size} ({Up(100 * gap / score, 2):0.#########}%)" : size;
    }

    private static string Tolerance(double tolerance) =>
        tolerance is >= 1e-7 and < 1e9 ? $"{tolerance:0.############}" : $"{tolerance:G6}";

    /// <summary>Rounds up to so many significant digits.</summary>
    private static double Up(double value, int digits)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - digits);
        return double.IsNormal(unit) ? Math.Ceiling(value / unit) * unit : value;
    }
}
