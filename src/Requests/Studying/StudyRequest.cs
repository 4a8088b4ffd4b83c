using ModCsa.Formats.Checkpoints;
using ModCsa.Plans;
using ModCsa.Requests.Searching;

namespace ModCsa.Requests.Studying;

/// <summary>Runs independent seeds of each method on each network. It makes only the runs that its journal lacks.</summary>
internal sealed record StudyRequest(IReadOnlyList<Series> Study)
{
    /// <param name="say">Takes a line on each run, and warnings that begin with "warning: ".</param>
    public async Task<StudyReply> RunAsync(ISearchRunner runner, PlanJournal? journal, Action<string> say, CancellationToken stop)
    {
        // With one worker, nothing is gained by running side by side, and the process's processor time is each run's.
        var plan = new StudyPlan(Study, isTimed: runner is { Workers: 1, IsAlone: true }, say);
        if (journal is not null)
        {
            Resume(plan, journal, say);
        }

        var end = await runner.RunAsync(plan, journal, stop);
        return new StudyReply(Study, plan.RowOf, complete: plan.Finished == plan.Total) { Standing = plan.Standing, Error = end.Error };
    }

    /// <summary>Gives the plan its earlier runs at once, so that its table has them all however soon it is interrupted.</summary>
    private void Resume(StudyPlan plan, PlanJournal journal, Action<string> say)
    {
        var releases = new List<string?>();
        foreach (var series in Study)
        {
            foreach (var (seed, result) in series.RunsIn(journal))
            {
                plan.Keep(series, seed, result);
                releases.Add(journal.OtherReleaseOf(new ResultKey(series.Key, seed)));
            }
        }

        if (plan.Finished > 0)
        {
            say($"Resuming with {plan.Standing} from {journal.Path}.");
        }

        foreach (var (release, count) in releases.OfType<string>().CountBy(release => release))
        {
            say($"warning: Release {release} made {count} of these runs, and its search may differ from this one's. "
                + $"For a study of one release, name a new {Mention.Of("checkpoint")}.");
        }
    }
}
