using ModCsa.Analysis;
using ModCsa.Options;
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

    public string Key { get; } = SeriesKey.Of(First.Graph, First.Options);

    public string Method => OptionText.Of(Options.Method);

    public IEnumerable<long> Seeds => Enumerable.Range(0, Runs).Select(run => Options.Seed + run);

    /// <summary>Null until a run has finished.</summary>
    public StudyRow? RowFrom(StudyJournal journal) =>
        Seeds.Select(seed => journal.Find(Key, seed)).OfType<StudyRun>().ToList() is [_, ..] runs ? new StudyRow(Options.Objective, runs) : null;
}
