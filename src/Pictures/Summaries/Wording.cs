using ModCsa.Formats.Writers;
using ModCsa.Objectives;

namespace ModCsa.Pictures.Summaries;

/// <summary>A run's figures as people read them.</summary>
internal static class Wording
{
    // Scores that differ by a smaller share are the same score, added up in another order.
    private const double RoundingError = 1e-12;

    public static string Score(double score) => score == 0 || Math.Abs(score) is >= 1e-3 and < 1e12 ? $"{score:F6}" : $"{score:G7}";

    public static string Sense(ObjectiveDefinition objective) => objective.LowerIsBetter ? "lower is better" : "higher is better";

    public static string Communities(int count) => count == 1 ? "1 community" : $"{Printable.Number(count)} communities";

    public static string Leaves(CommunityTree tree) => tree.LeafCount == 1 ? "1 leaf" : $"{Printable.Number(tree.LeafCount)} leaves";

    /// <summary>The top level's count, and what lies below it.</summary>
    public static string Communities(int count, CommunityTree? tree) => tree is null ? Communities(count)
        : tree.Depth == 1 ? $"{Communities(count)}, none of them divided"
        : $"{Communities(count)} at the top of {tree.Depth} levels, and {Leaves(tree)}";

    public static string Duration(TimeSpan time) => time.TotalSeconds switch
    {
        < 1 => $"{time.TotalSeconds:F2} s",
        < 60 => $"{time.TotalSeconds:F1} s",
        < 3600 => $"{time.Minutes} min {time.Seconds} s",
        _ => $"{(long)time.TotalHours} h {time.Minutes} min",
    };

    /// <summary>Who ran how many trials, or null when it was only this process.</summary>
    public static string? Shares(IReadOnlyList<(string Address, long Trials)> machines) =>
        machines is [] or [{ Address: RunResult.LocalAddress }]
            ? null
            : string.Join(", ", machines.Select(machine => $"{machine.Address}: {machine.Trials}"));

    /// <summary>
    /// All that is said after a run: its stability and alternatives as far as they were asked for, its summary, and who
    /// did the work.
    /// </summary>
    public static IEnumerable<string> Findings(RunResult run)
    {
        var result = run.Search;
        if (result.Options.Stability)
        {
            yield return result.StabilityPartitions switch
            {
                0 => "warning: There is no stability: the search was cut short before it had enough partitions to compare.",
                1 => "Stability rests on the best partition alone: five more searches found the same one.",
                var count => $"Stability rests on {count} near-optimal partitions.",
            };
        }

        foreach (var (index, alternative) in result.Alternatives.Index())
        {
            yield return $"Alternative {index + 1}: score {Score(alternative.Score)} with {Communities(alternative.CommunityCount)}, "
                + $"at distance {alternative.Distance:F3} from the best.";
        }

        if (result.Alternatives.Count < result.Options.Alternatives)
        {
            var none = result.Alternatives.Count == 0 ? "No" : "No further";
            yield return $"{none} clearly different partition was found. A longer search may add some.";
        }

        yield return Summary(result);
        foreach (var finding in SavingWording.Findings(result).Concat(ChangeWording.Findings(run)))
        {
            yield return finding;
        }

        var ranOut = result.StopReason is StopReason.Converged or StopReason.TimeLimit or StopReason.MaxTrials;
        if (ranOut && result is { StillImproving: true, Trials: > 0 })
        {
            yield return Outlook(run);
        }

        foreach (var finding in ProofWording.Findings(result.Proof).Concat(TestWording.Findings(result)))
        {
            yield return finding;
        }

        if (result is { Trials: 0, StopReason: StopReason.TimeLimit or StopReason.Cancelled, Options: { HasInitial: false, HasPrevious: false } })
        {
            yield return "warning: The search ended before its first trial did, so this partition is rough. Give it more time.";
        }

        if (Shares(run.Machines) is { } shares)
        {
            yield return $"Trials by machine: {shares}";
        }
    }

    /// <summary>Each doubling of the work tends to gain less than the one before, so the last one says what to hope for.</summary>
    private static string Outlook(RunResult run)
    {
        var result = run.Search;
        var halfway = run.History.LastOrDefault(point => point.Score is not null && point.Trials > 0 && point.Trials <= result.Trials / 2);
        var score = result.Problem.Score(result.Best);
        var gain = (score - (halfway?.Score ?? score)) * (result.Options.Definition.LowerIsBetter ? -1 : 1);
        var more = result switch
        {
            { StopReason: not StopReason.Converged } => "A higher limit",
            { Options.Effort: SearchEffort.Quick } => Mention.Of("effort", "normal"),
            { Options: { Effort: not SearchEffort.Thorough, Method: Method.Csa, Tuning.Cycles: 0 } } =>
                $"{Mention.Of("effort", "thorough")} or a {Mention.Of("time-limit")}",
            _ => $"A {Mention.Of("time-limit")}",
        };
        if (result.Options.IsMultilevel)
        {
            // The history has the two-level search, whose gains say nothing of the tree's.
            return $"The tree was still improving. {more} searches on.";
        }

        var gained = gain < 1e-6 ? $"{gain:G2}" : $"{gain:0.######}";
        return gain > RoundingError * Math.Abs(score)
            ? $"It was still improving: the second half of its trials gained {gained}, "
                + $"and twice the time would likely gain somewhat less. {more} searches on."
            : $"It stopped too soon to tell whether there is a better partition. {more} searches on.";
    }

    /// <summary>What the search did at its end.</summary>
    public static string Ending(SearchResult result) => result.StopReason switch
    {
        StopReason.Converged => result.Found.StillImproving ? "used up its effort" : "stopped finding better partitions",
        StopReason.TimeLimit => "reached its time limit",
        StopReason.MaxTrials => "reached its trial limit",
        StopReason.Target => "reached the target",
        StopReason.Cancelled => "was interrupted",
        _ => "failed",
    };

    public static string Summary(SearchResult result)
    {
        if (result.Score is not { } score)
        {
            return result.Options.HasSizeLimits || result.Options.HasFixed
                ? "The graph has no edges, so only the limits and fixed groups shaped the partition, and the score is undefined."
                : "The graph has no edges, so each node is alone and the score is undefined.";
        }

        var objective = result.Options.Definition;
        var measure = $"{objective.Title} {Score(score)}{objective.Unit}";
        var when = result.Proof is { IsImproved: true } ? "" : $", found at {Duration(result.ElapsedToBest)}";
        return $"{measure} with {Communities(result.CommunityCount, result.Tree)}{when}. "
            + $"The search {Ending(result)} after {Printable.Count(result.Trials, "trial")} in {Duration(result.Elapsed)}.";
    }
}
