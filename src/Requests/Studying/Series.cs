using ModCsa.Formats.Checkpoints;
using ModCsa.Options;
using ModCsa.Plans;
using ModCsa.Requests.Searching;

namespace ModCsa.Requests.Studying;

/// <summary>The runs of one method on one network, with consecutive seeds from the options' own.</summary>
/// <param name="Network">What the table calls it.</param>
/// <param name="Path">Its file.</param>
/// <param name="First">The search of the first seed.</param>
internal sealed record Series(string Network, string Path, FindRequest First, int Runs)
{
    public Graph Graph => First.Graph;

    public SearchOptions Options => First.Options;

    public string Key { get; } = SearchKey.Of(First.Graph, First.Options);

    public string Method => OptionText.Of(Options.Method);

    /// <summary>Its finished runs that the journal has.</summary>
    public IEnumerable<(long Seed, PlannedResult Result)> RunsIn(PlanJournal journal) =>
        from run in Enumerable.Range(0, Runs)
        let seed = Options.Seed + run
        let result = journal.Find(new ResultKey(Key, seed))
        where result is { IsCutShort: false, Score: not null }
        select (seed, result);
}
