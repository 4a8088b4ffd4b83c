using ModCsa.Analysis;
using ModCsa.Options;

namespace ModCsa.Host.Studying;

/// <summary>The runs of one method on one network, with consecutive seeds from the options' own.</summary>
/// <param name="Network">What the table calls it.</param>
/// <param name="Path">Its file.</param>
internal sealed record Series(string Network, string Path, Graph Graph, SearchOptions Options, int Runs)
{
    public string Key { get; } = SeriesKey.Of(Graph, Options);

    public string Method => OptionText.Of(Options.Method);

    public IEnumerable<long> Seeds => Enumerable.Range(0, Runs).Select(run => Options.Seed + run);

    /// <summary>Null until a run has finished.</summary>
    public StudyRow? RowFrom(StudyJournal journal) =>
        Seeds.Select(seed => journal.Find(Key, seed)).OfType<StudyRun>().ToList() is [_, ..] runs ? new StudyRow(Options.Objective, runs) : null;
}
