using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Plans;

/// <summary>Searches the graph again and again with a random tenth of its edges left out, for a result's <see cref="Robustness"/>.</summary>
/// <remarks>Fixed groups and a previous partition stay, since they are part of what is optimised.</remarks>
internal sealed class RobustnessTest : RepeatedSearch
{
    private const int Decimals = 6;

    private readonly SearchOptions _options;
    private readonly Groups _communities = new();
    private readonly double[] _sums;
    private int _repeats;

    public RobustnessTest(SearchResult result)
        : base(result, result.Options.Robustness)
    {
        // A thinned graph has no names.
        _options = Options with
        {
            Fixed = null,
            FixedLabels = Options.FixedOf(result.Graph),
            Previous = null,
            PreviousLabels = Options.PreviousOf(result.Graph),
        };
        _communities.Load(result.Labels, result.CommunityCount);
        _sums = new double[result.Labels.Length];
    }

    public override void Absorb(PlannedSearch search, PlannedResult result)
    {
        if (!result.IsCutShort)
        {
            AddJaccardIndices(result.Labels);
            _repeats++;
        }
    }

    public override SearchResult Conclude()
    {
        if (_repeats == 0)
        {
            return Result;
        }

        var nodes = Array.ConvertAll(_sums, sum => Math.Round(sum / _repeats, Decimals));
        var communities = new double[_communities.Count];
        for (var community = 0; community < communities.Length; community++)
        {
            communities[community] = Math.Round(_communities[community].ToArray().Average(node => _sums[node]) / _repeats, Decimals);
        }

        return new SearchResult(Result) { Robustness = new(_repeats, ThinnedGraph.LeftOutOf(Result.Graph), nodes, communities) };
    }

    // Each has a seed of its own, so that the search's luck is not the same in all of them.
    protected override PlannedSearch SearchAt(int index)
    {
        var recipe = ThinnedGraph.Number(index, Result.Graph, Options.Seed);
        return new PlannedSearch(recipe, _options with { Seed = recipe.Seed });
    }

    private void AddJaccardIndices(int[] repeat)
    {
        var sizes = new int[repeat.Length];
        var shared = new int[repeat.Length];
        foreach (var label in repeat)
        {
            sizes[label]++;
        }

        for (var community = 0; community < _communities.Count; community++)
        {
            var members = _communities[community];
            foreach (var node in members)
            {
                shared[repeat[node]]++;
            }

            foreach (var node in members)
            {
                // The node itself does not count. One that is alone both times has kept its place.
                var inBoth = shared[repeat[node]] - 1;
                var inEither = (members.Length - 1) + (sizes[repeat[node]] - 1) - inBoth;
                _sums[node] += inEither == 0 ? 1 : (double)inBoth / inEither;
            }

            foreach (var node in members)
            {
                shared[repeat[node]] = 0;
            }
        }
    }
}
