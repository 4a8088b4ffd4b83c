using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Running;
using ModCsa.Host.Running.Migrations;
using ModCsa.Host.Shell;
using ModCsa.Requests.Studying;

namespace ModCsa.Host.Studying.Migrations;

/// <summary>
/// A journal knows a network only by its digest. So where a file reads differently now, the runs that an earlier release made
/// of it are not found, and would be made again without a word.
/// </summary>
internal static class UnusedRuns
{
    /// <summary>Warns if a network has no runs in the journal, while an earlier release left runs that the study does not use.</summary>
    /// <param name="isTemporary">Such a journal is named after its study's keys, so the same study may have had a file beside it then.</param>
    public static void Warn(SearchArguments request, IReadOnlyList<Series> study, PlanJournal journal, bool isTemporary)
    {
        var networks = study.GroupBy(series => series.Path).Where(network => network.All(series => !series.RunsIn(journal).Any())).ToList();
        if (networks.Count == 0)
        {
            return;
        }

        var others = isTemporary ? Directory.GetFiles(Path.GetDirectoryName(journal.Path)!, "*.jsonl") : [];
        var unused = others.Where(path => path != journal.Path).SelectMany(RunsIn).Concat(RunsIn(journal))
            .Where(run => study.All(series => series.Key != run.Key)).ToList();
        var unexplained = new List<string>();
        foreach (var network in networks.TakeWhile(_ => unused.Count > 0))
        {
            string[] keys = [];
            var reading = EarlierFiles.FindReading(request, network.Key, inputs =>
            {
                keys = [.. network.Select(series => SearchKey.Of(inputs.Graph, inputs.AddTo(series.Options)))];
                return unused.Any(run => keys.Contains(run.Key));
            });
            if (reading is null)
            {
                unexplained.Add(network.Key);
                continue;
            }

            var count = unused.RemoveAll(run => keys.Contains(run.Key));
            Terminal.Warn($"This study leaves {Printable.Count(count, "journalled run")} of {network.Key} unused, "
                + $"because an earlier release read that file differently. Add {reading} to read it in that way.");
        }

        foreach (var (path, count) in unused.CountBy(run => run.Journal).Where(_ => unexplained.Count > 0))
        {
            Terminal.Warn($"This study leaves {Printable.Count(count, "run")} of an earlier release in {path} unused. "
                + $"They are of another network or other options, or that release read {string.Join(" or ", unexplained)} differently. "
                + "In that case, write the graph with that release's 'modcsa run GRAPH --max-trials 1 -o g.graphml', and study g.graphml.");
        }
    }

    private static List<(string Key, string Journal)> RunsIn(PlanJournal journal) => [.. journal.KeysOfOtherReleases.Select(key => (key, journal.Path!))];

    /// <summary>None if the file cannot be read.</summary>
    private static List<(string Key, string Journal)> RunsIn(string path)
    {
        try
        {
            using var journal = PlanJournal.Read(path);
            return RunsIn(journal);
        }
        catch (Exception cause) when (cause is InputException or IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
