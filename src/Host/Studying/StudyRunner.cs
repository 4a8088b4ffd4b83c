using System.Collections.Concurrent;
using ModCsa.Actors;
using ModCsa.Analysis;
using ModCsa.Formats;
using ModCsa.Host.Running;
using ModCsa.Host.Searching;
using ModCsa.Host.Shell;
using ModCsa.Pictures.Summaries;

namespace ModCsa.Host.Studying;

/// <summary>Makes the runs that a journal lacks, on the engine, and reports each.</summary>
internal sealed class StudyRunner(Engine engine, EngineOptions engineOptions, StudyJournal journal, IReadOnlyList<Series> study)
{
    private readonly int _total = study.Sum(series => series.Runs);
    private volatile string? _error;
    private int _finished = study.Sum(series => series.RowFrom(journal)?.Runs.Count ?? 0);

    /// <summary>Why a run failed, which ends the study.</summary>
    public string? Error => _error;

    public bool IsComplete => _finished == _total;

    public string Standing => $"{_finished} of {_total} runs";

    public async Task RunAsync(CancellationToken stop)
    {
        if (_finished > 0)
        {
            Terminal.Say($"Resuming with {Standing} from {journal.Path}.");
        }

        var releases = study.SelectMany(series => series.Seeds.Select(seed => journal.OtherReleaseOf(series.Key, seed))).OfType<string>();
        foreach (var (release, count) in releases.CountBy(release => release))
        {
            Terminal.Warn($"Release {release} made {count} of these runs, and its search may differ from this one's. For a study of one release, name a new --checkpoint.");
        }

        foreach (var series in study)
        {
            // An annealing run keeps only one worker busy, so several go side by side.
            var seeds = new ConcurrentQueue<long>(series.Seeds.Where(seed => journal.Find(series.Key, seed) is null));
            var lanes = series.Options.Method == Method.Sa ? Math.Max(1, Math.Min(engineOptions.Workers, seeds.Count)) : 1;
            await Task.WhenAll(Enumerable.Range(0, lanes).Select(async lane =>
            {
                while (_error is null && !stop.IsCancellationRequested && seeds.TryDequeue(out var seed))
                {
                    await RunAsync(series, seed, shown: lane == 0, hasProcess: lanes == 1 && engineOptions.Cluster is null, stop);
                }
            }));
        }
    }

    private async Task RunAsync(Series series, long seed, bool shown, bool hasProcess, CancellationToken stop)
    {
        var cpuAtStart = Environment.CpuUsage.TotalTime;
        var search = PreparedSearch.Open(series.Graph, series.Options with { Seed = seed });
        var (improvements, cpuToBest) = (new List<Improvement>(), TimeSpan.Zero);
        search.OnImprovement(improvement =>
        {
            improvements.Add(improvement);
            cpuToBest = Environment.CpuUsage.TotalTime - cpuAtStart;
        });

        var saveEvery = PreparedSearch.DefaultSaveEvery;
        var end = await (shown ? SearchCommand.ShowAsync(search, engine, saveEvery, stop) : search.RunAsync(engine, saveEvery, null, stop));
        if (end is not { IsCutShort: false, Result.Search: var result })
        {
            _error ??= end.Error;
            return;
        }

        if (improvements.Count == 0)
        {
            // A journal's line needs one.
            improvements.Add(new Improvement(0, result.Score!.Value));
        }

        journal.Add(series.Key, new StudyRun(
            seed, result.Score!.Value, result.CommunityCount, ResultJson.NameOf(result.StopReason), result.Trials, result.Evaluations, result.Tally.CycleOfBest,
            result.Elapsed.TotalSeconds, result.ElapsedToBest.TotalSeconds, hasProcess ? cpuToBest.TotalSeconds : null, improvements));
        Terminal.Say($"Run {Interlocked.Increment(ref _finished)} of {_total}: {series.Network}, {series.Method}, seed {seed}: "
            + $"{Wording.Score(result.Score.Value)} in {Wording.Duration(result.Elapsed)}.");
    }
}
