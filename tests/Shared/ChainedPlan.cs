using ModCsa.Plans;

namespace ModCsa.Tests;

/// <summary>
/// A plan with some of everything: searches of several graphs and kinds, follow-ups that start from earlier results, searches that
/// are spread, and one that is refused. Its course tells all that it absorbed.
/// </summary>
internal sealed class ChainedPlan : Plan
{
    private static readonly Graph[] Graphs = [.. Enumerable.Range(1, 11).Select(seed => Planted.Graph(20 + seed, seed))];

    private readonly Queue<PlannedSearch> _waiting;

    /// <param name="count">The first searches. Every third has a follow-up.</param>
    /// <param name="spreadsEvery">One in so many is spread by trial.</param>
    public ChainedPlan(int count, int spreadsEvery = 10) => _waiting = new(Enumerable.Range(1, count).Select(seed =>
    {
        var options = new SearchOptions { Seed = seed, MaxTrials = 2 };
        options = (seed % 7) switch
        {
            1 => options with { Objective = Objective.Cpm, Resolution = 1 / 3.0 },
            2 => options with { Fixed = new Dictionary<string, int> { ["n1"] = 0, ["n15"] = 0 } },
            3 => options with { Method = Method.Paper },
            _ => seed == 4 ? options with { Communities = 1000 } : options,
        };
        return new PlannedSearch(new StoredGraph(Graphs[seed % Graphs.Length]), options) { RunsAlone = seed % spreadsEvery == 0, KeepsBank = seed % 5 == 0 };
    }));

    public List<string> Course { get; } = [];

    /// <summary>The course that single calls of the library give.</summary>
    public static List<string> Expected(int count)
    {
        var plan = new ChainedPlan(count);
        while (plan.Next() is { } search)
        {
            try
            {
                var found = Communities.Find(search.Recipe.Source, search.Options with { Workers = 1 });
                plan.Absorb(search, new PlannedResult { Score = found.Score, Labels = found.Labels, Evaluations = found.Evaluations, Original = found });
            }
            catch (InputException refusal)
            {
                plan.AbsorbRefusal(search, refusal);
            }
        }

        return plan.Course;
    }

    public override PlannedSearch? Next() => _waiting.TryDequeue(out var search) ? search : null;

    public override void Absorb(PlannedSearch search, PlannedResult result)
    {
        var bank = search.KeepsBank ? result.Restore(search).Bank.Select(partition => partition.Hash) : [];
        Course.Add($"{search.Options.Seed}: {result.Score} {result.Evaluations} {string.Join(' ', result.Labels)}; {string.Join(' ', bank)}");
        if (search.Options is { Seed: > 0 and var seed } && seed % 3 == 0)
        {
            _waiting.Enqueue(search with { Options = search.Options with { Seed = -seed, Resolution = 2, InitialLabels = [result.Labels] } });
        }
    }

    public override void AbsorbRefusal(PlannedSearch search, InputException refusal) => Course.Add(refusal.Message);
}
