using System.Collections.Concurrent;
using ModCsa.Analysis;
using ModCsa.Formats.Writers;
using ModCsa.Pictures.Summaries;
using ModCsa.Requests.Searching;

namespace ModCsa.Requests.Studying;

/// <summary>Runs independent seeds of each method on each network. It makes only the runs that its journal lacks.</summary>
/// <param name="say">Takes a line on each run, and warnings that begin with "warning: ".</param>
internal sealed class StudyRequest(IReadOnlyList<Series> study, StudyJournal journal, Action<string> say)
{
    private readonly int _total = study.Sum(series => series.Runs);
    private volatile string? _error;
    private int _finished = study.Sum(series => series.RowFrom(journal)?.Runs.Count ?? 0);

    private string Standing => $"{_finished} of {_total} runs";

    public async Task<StudyReply> RunAsync(ISearchRunner runner, CancellationToken stop)
    {
        if (_finished > 0)
        {
            say($"Resuming with {Standing} from {journal.Path}.");
        }

        var releases = study.SelectMany(series => series.Seeds.Select(seed => journal.OtherReleaseOf(series.Key, seed))).OfType<string>();
        foreach (var (release, count) in releases.CountBy(release => release))
        {
            say($"warning: Release {release} made {count} of these runs, and its search may differ from this one's. "
                + $"For a study of one release, name a new {Mention.Of("checkpoint")}.");
        }

        foreach (var series in study)
        {
            // An annealing run keeps only one worker busy, so several go side by side.
            var seeds = new ConcurrentQueue<long>(series.Seeds.Where(seed => journal.Find(series.Key, seed) is null));
            var lanes = series.Options.Method == Method.Sa ? Math.Max(1, Math.Min(runner.Workers, seeds.Count)) : 1;
            await Task.WhenAll(Enumerable.Range(0, lanes).Select(async _ =>
            {
                while (_error is null && !stop.IsCancellationRequested && seeds.TryDequeue(out var seed))
                {
                    await RunAsync(series, seed, runner, hasProcess: lanes == 1 && runner.IsAlone, stop);
                }
            }));
        }

        return new StudyReply(study, journal, complete: _finished == _total) { Standing = Standing, Error = _error };
    }

    private async Task RunAsync(Series series, long seed, ISearchRunner runner, bool hasProcess, CancellationToken stop)
    {
        var cpuAtStart = Environment.CpuUsage.TotalTime;
        var search = (series.First with { Settings = series.Options with { Seed = seed } }).Open();
        var (improvements, cpuToBest) = (new List<Improvement>(), TimeSpan.Zero);
        search.Resumable.OnImprovement(improvement =>
        {
            improvements.Add(improvement);
            cpuToBest = Environment.CpuUsage.TotalTime - cpuAtStart;
        });

        var end = await search.RunAsync(runner, stop);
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
        say($"Run {Interlocked.Increment(ref _finished)} of {_total}: {series.Network}, {series.Method}, seed {seed}: "
            + $"{Wording.Score(result.Score.Value)} in {Wording.Duration(result.Elapsed)}.");
    }
}
