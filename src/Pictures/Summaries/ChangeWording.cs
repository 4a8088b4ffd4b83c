using ModCsa.Formats;
using ModCsa.Formats.Writers;

namespace ModCsa.Pictures.Summaries;

/// <summary>What has changed since an earlier partition, as people read it.</summary>
internal static class ChangeWording
{
    // It would not show in the six decimals of a score.
    private const double Negligible = 5e-7;

    /// <summary>Nothing for a search without a previous partition.</summary>
    public static IEnumerable<string> Findings(RunResult run)
    {
        if (run.Search.Changes is not { } changes)
        {
            yield break;
        }

        yield return Summary("Since the previous partition", changes, run.Search.Graph.NodeNoun);
        if (Inertia(run) is { } inertia)
        {
            yield return inertia;
        }
    }

    /// <param name="span">The words that say from when to when.</param>
    public static string Summary(string span, Changes changes, string noun) =>
        $"{span}, {Printable.Count(changes.Moved, noun)} moved, {Printable.Number(changes.Arrived)} arrived and {Printable.Number(changes.Departed)} departed. "
        + $"Communities: {Statuses(changes)}."
        + (changes.Sublevels is [.., var lowest] ? $" Leaves: {Statuses(lowest)}." : "");

    private static string? Inertia(RunResult run)
    {
        var options = run.Search.Options;
        var name = $"The inertia of {Labelling.Text(options.AppliedInertia)}";
        return run.InertiaCost switch
        {
            _ when !options.TakesInertia =>
                $"The {options.Definition.Name} objective has no inertia, so nodes were free to move.",
            < Negligible => $"{name} cost nothing that a short search without it could find.",
            { } cost => $"{name} cost at least {cost:0.######} in score, which a short search without it gained.",
            null when options is { AppliedInertia: > 0, Effort: SearchEffort.Quick } && run.Search.StopReason == StopReason.Converged && !run.IsRunning =>
                $"{name} may have cost some score. On so large a network, a quick search does not measure how much.",
            null => null,
        };
    }

    /// <summary>Such as "12 unchanged, 3 changed, 1 new".</summary>
    private static string Statuses(Changes changes) => string.Join(", ", changes.Communities
        .CountBy(community => community.Status)
        .OrderBy(count => count.Key)
        .Select(count => $"{Printable.Number(count.Value)} {ChangesJson.NameOf(count.Key)}"));
}
