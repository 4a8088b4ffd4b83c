using ModCsa.Analysis;
using ModCsa.Formats.Writers;
using ModCsa.Pictures.Summaries;
using ModCsa.Plans;

namespace ModCsa.Requests.Studying;

/// <summary>Issues every seed of every series, and keeps what the table needs of each run.</summary>
/// <param name="isTimed">Whether each run gets the workers to itself. One with a time limit does in any case, since its answer depends on them.</param>
/// <param name="say">Takes a line on each new run.</param>
internal sealed class StudyPlan(IReadOnlyList<Series> study, bool isTimed, Action<string> say) : Plan
{
    private readonly Dictionary<Series, SortedDictionary<long, StudyRun>> _runs =
        study.ToDictionary<Series, Series, SortedDictionary<long, StudyRun>>(series => series, _ => [], ReferenceEqualityComparer.Instance);

    private int _series;
    private int _run;

    public override long? Total { get; } = study.Sum(series => series.Runs);

    public int Finished { get; private set; }

    public string Standing => $"{Finished} of {Total} runs";

    public override PlannedSearch? Next()
    {
        if (_series == study.Count)
        {
            return null;
        }

        var series = study[_series];
        var options = series.Options with { Seed = series.Options.Seed + _run };
        if (++_run == series.Runs)
        {
            _series++;
            _run = 0;
        }

        // An annealing run keeps only one worker busy, so the others would be wasted on it.
        var runsAlone = isTimed || (options.TimeLimit is not null && options.Method != Method.Sa);
        return new SeriesRun(series, options) { KeepsLabels = false, RunsAlone = runsAlone };
    }

    public override void Absorb(PlannedSearch search, PlannedResult result)
    {
        var (series, seed) = (((SeriesRun)search).Series, search.Options.Seed);
        if (!result.IsCutShort && Keep(series, seed, result))
        {
            say($"Run {Finished} of {Total}: {series.Network}, {series.Method}, seed {seed}: "
                + $"{Wording.Score(result.Score!.Value)} in {Wording.Duration(result.Elapsed)}.");
        }
    }

    /// <summary>Returns whether the run is new.</summary>
    public bool Keep(Series series, long seed, PlannedResult result)
    {
        var score = result.Score!.Value;
        var run = new StudyRun(
            seed, score, result.Communities, ResultJson.NameOf(result.StopReason), result.Trials, result.Evaluations, result.CycleOfBest,
            result.Elapsed.TotalSeconds, result.ElapsedToBest.TotalSeconds, result.CpuToBest?.TotalSeconds,
            result.Improvements.Count > 0 ? result.Improvements : [new Improvement(0, score)]);
        var isNew = _runs[series].TryAdd(seed, run);
        Finished += isNew ? 1 : 0;
        return isNew;
    }

    /// <summary>Null until a run has finished.</summary>
    public StudyRow? RowOf(Series series) => _runs[series].Count > 0 ? new StudyRow(series.Options.Objective, [.. _runs[series].Values]) : null;

    private sealed record SeriesRun(Series Series, SearchOptions Options) : PlannedSearch(new StoredGraph(Series.Graph), Options);
}
