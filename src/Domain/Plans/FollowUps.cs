namespace ModCsa.Plans;

/// <summary>A run's result after its follow-ups.</summary>
/// <param name="Result">With all that they found.</param>
/// <param name="IsCutShort">One of them was interrupted or failed, so running again would add to the result.</param>
/// <param name="Error">Why one failed.</param>
internal sealed record FollowedResult(SearchResult Result, bool IsCutShort, string? Error);

/// <summary>The one list of the <see cref="FollowUp"/> plans, and the loop that runs them after a search.</summary>
internal static class FollowUps
{
    // In the order in which they run. Each begins with the result that the one before it concluded.
    private static readonly Kind[] Kinds =
    [
        new("nested", o => o.Nested, o => o with { Nested = false, LeafSize = null, MaxSize = o.TopMaxSize }, NestedPlan.After),
        new("significance", o => o.Significance > 0, o => o with { Significance = 0 }, (result, _) => new SignificanceTest(result)),
        new("robustness", o => o.Robustness > 0, o => o with { Robustness = 0 }, (result, _) => new RobustnessTest(result)),
    ];

    /// <summary>The names of the options that ask for one.</summary>
    public static IEnumerable<string> Options => Kinds.Select(kind => kind.Option);

    public static bool AreAsked(SearchOptions options) => Array.Exists(Kinds, kind => kind.IsAsked(options));

    /// <summary>A search that is itself part of a plan has no follow-ups.</summary>
    public static void RefuseWithinPlan(SearchOptions options)
    {
        if (Array.Find(Kinds, kind => kind.IsAsked(options)) is { } asked)
        {
            throw new InputException(
                $"{Mention.Of(asked.Option)} makes many searches of its own, so a batch, a sweep or a study cannot take it. Give it to a single run.");
        }
    }

    /// <summary>The options for one of a follow-up's own searches: without follow-ups, and without anything else that comes after a search.</summary>
    public static SearchOptions SearchOnly(SearchOptions options) =>
        Kinds.Aggregate(options with { Stability = false, Roles = false, Alternatives = 0, Prove = null }, (rest, kind) => kind.LeaveOut(rest));

    /// <summary>Runs the follow-ups that the result's options ask for. After an interruption or a failure, the rest conclude without running.</summary>
    /// <param name="result">The ended search's, with its proof.</param>
    /// <param name="run">Runs one plan to its end.</param>
    /// <param name="journal">The one that <paramref name="run"/> gives to the plans, if any.</param>
    public static async Task<FollowedResult> RunAsync(
        SearchResult result, Func<Plan, Task<PlanEnd>> run, IPlanJournal? journal = null)
    {
        var options = result.Options;
        var isCutShort = result.StopReason is StopReason.Cancelled or StopReason.Failed;
        string? error = null;
        foreach (var kind in Kinds.Where(kind => kind.IsAsked(options)))
        {
            var followUp = kind.Begin(result, journal);
            try
            {
                if (!isCutShort)
                {
                    var end = followUp.End = await run(followUp).ConfigureAwait(false);
                    isCutShort = end.StopReason is StopReason.Cancelled or StopReason.Failed;
                    error = end.Error;
                }
            }
            catch (InputException refusal)
            {
                // The search's own result must not be lost to this.
                isCutShort = true;
                error = $"{Mention.Of(kind.Option)} could not be finished. {refusal.Text}";
            }

            result = followUp.Conclude();
        }

        return new FollowedResult(result, isCutShort, error);
    }

    /// <param name="Option">The option that asks for it.</param>
    /// <param name="IsAsked">Whether that option is set.</param>
    /// <param name="LeaveOut">Unsets its options.</param>
    /// <param name="Begin">Makes the plan for a result.</param>
    private sealed record Kind(
        string Option,
        Func<SearchOptions, bool> IsAsked,
        Func<SearchOptions, SearchOptions> LeaveOut,
        Func<SearchResult, IPlanJournal?, FollowUp> Begin);
}
