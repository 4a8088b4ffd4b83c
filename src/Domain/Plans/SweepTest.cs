using ModCsa.Objectives;
using ModCsa.Options;

namespace ModCsa.Plans;

/// <summary>
/// Asks whether a sweep's wide range is more than chance, since a random graph has wide ranges too. A partition that shortens the
/// graph's description has answered that. Otherwise the graph and some rewirings of it each get a quick search in the middle of the
/// range, and the graph's score must stand well clear of theirs. The sweep's own score would not do, because it had more work.
/// It counts only where it is the lower one, as fixed groups can make it.
/// </summary>
internal sealed class SweepTest
{
    // A code saves this many bits on at most one in a thousand of the graphs that the one-community model draws.
    private const double ConvincingBits = 10;

    // Were the nulls' scores normal, a random graph would be so many deviations above their mean less than once in a thousand times.
    // A large graph's nulls are dear, and its real structure stands out far more, so it gets few of them and a higher bar.
    private static readonly (int Nulls, double Deviations) ForSmallGraphs = (20, 4), ForLargeGraphs = (4, 12);

    private readonly List<double> _nullScores = [];
    private readonly bool _savesBits;
    private readonly (int Nulls, double Deviations) _bar;
    private readonly double _ownScore;
    private double? _score;

    public SweepTest(Graph graph, SearchOptions options, Plateau plateau)
    {
        var quick = new PlannedSearch(new StoredGraph(graph), options).Settings() with
        {
            Resolution = plateau.Middle,
            Seed = options.Seed,
            Method = Method.Csa,
            Tuning = Tuning.For(Method.Csa),
            Effort = SearchEffort.Quick,
            TimeLimit = null,
            MaxTrials = null,
        };
        var real = new Search(this, new StoredGraph(graph), quick) { KeepsLabels = false };
        _ownScore = plateau.ScoreAt(plateau.Middle);
        _bar = real.IsSmall ? ForSmallGraphs : ForLargeGraphs;
        _savesBits = plateau.DescriptionLength is { } bits && DescriptionLength.OfOneCommunity(graph) - bits >= ConvincingBits;
        var nulls = Enumerable.Range(0, _bar.Nulls).Select(index => real with { Recipe = RewiredGraph.Number(index, graph, options.Seed) });
        Searches = _savesBits ? [] : [real, .. nulls];
    }

    public IReadOnlyList<Search> Searches { get; }

    /// <summary>Null while a search has no result.</summary>
    public bool? IsPassed
    {
        get
        {
            if (_savesBits)
            {
                return true;
            }

            if (_score is not { } score || _nullScores.Count < _bar.Nulls)
            {
                return null;
            }

            var mean = _nullScores.Average();
            var deviation = Math.Sqrt(_nullScores.Sum(other => (other - mean) * (other - mean)) / (_bar.Nulls - 1));
            var beatsAll = score - _nullScores.Max() > 1e-9 * Math.Abs(score);
            return beatsAll && score - mean >= _bar.Deviations * deviation;
        }
    }

    public void Absorb(Search search, double score)
    {
        if (search.Recipe is StoredGraph)
        {
            _score = Math.Min(score, _ownScore);
        }
        else
        {
            _nullScores.Add(score);
        }
    }

    public sealed record Search(SweepTest Test, GraphRecipe Recipe, SearchOptions Options) : PlannedSearch(Recipe, Options);
}
