using ModCsa.Formats.Checkpoints;
using ModCsa.Options;
using ModCsa.Pictures.Summaries;
using ModCsa.Plans;
using ModCsa.Requests.Searching;

namespace ModCsa.Requests.Sweeping;

/// <summary>Searches at each resolution, and finds the ranges in which one partition stays best.</summary>
/// <param name="Start">The search that each resolution changes. Its limits apply to each.</param>
/// <param name="Resolutions">In any order.</param>
internal sealed record SweepRequest(FindRequest Start, IReadOnlyList<double> Resolutions)
{
    /// <inheritdoc cref="Sweep.TrialLimits"/>
    public IReadOnlyList<long>? TrialLimits { get; init; }

    /// <summary>The options at the first resolution. It needs no graph, so a bad option is refused before a long read.</summary>
    public static SearchOptions OptionsOf(IReadOnlyList<Setting> settings, IReadOnlyList<double> resolutions)
    {
        var objective = settings.LastOrDefault(setting => setting.Name == "objective");
        Sweep.Check((objective is null ? null : OptionText.ParseObjective(objective.Text)) ?? default);
        var each = resolutions.Select(resolution => new Setting("resolution", OptionText.Of(resolution)!, Mention.Of("resolution")));
        return each.Select(resolution => OptionCatalog.Resolve([.. settings, resolution])).ToList().FirstOrDefault()
            ?? throw new InputException("A sweep needs at least one resolution.");
    }

    /// <param name="say">Takes a line on each search.</param>
    /// <param name="stop">Ends the sweep early, with the resolutions searched so far.</param>
    public async Task<SweepReply> RunAsync(ISearchRunner runner, PlanJournal? journal, Action<string> say, CancellationToken stop)
    {
        var sweep = new Sweep(Start.Graph, Start.Options, Resolutions)
        {
            TrialLimits = TrialLimits,
            Absorbed = (resolution, result) => say(Describe(resolution, result)),
        };
        var end = await runner.RunAsync(sweep, journal, stop);
        var isComplete = end.IsComplete && sweep.Trials.Count >= Resolutions.Distinct().Count();

        // No number of trials repeats a search whose first one was cut short.
        var needsTrials = (Start.Settings.TimeLimit is not null || TrialLimits is not null || !isComplete) && !sweep.Trials.Contains(0);
        return new SweepReply(Start, sweep.Plateaus(), isComplete) { Error = end.Error, TrialsToRepeat = needsTrials ? sweep.Trials : null };
    }

    private string Describe(double resolution, PlannedResult result) =>
        $"Resolution {resolution}: {Start.Settings.Definition.Title} {Wording.Score(result.Score!.Value)} with {Wording.Communities(result.Communities)}, "
        + $"{(result.IsCutShort ? "interrupted " : "")}after {Printable.Count(result.Trials, "trial")} in {Wording.Duration(result.Elapsed)}.";
}
