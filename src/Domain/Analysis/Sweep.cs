using ModCsa.Objectives;
using ModCsa.Options;

namespace ModCsa.Analysis;

/// <summary>A partition whose score is Inside − resolution · Penalty, so that it is known at every resolution.</summary>
internal sealed record SweptPartition(int[] Labels, int Communities, double Inside, double Penalty)
{
    public double ScoreAt(double resolution) => Inside - resolution * Penalty;

    public bool Beats(SweptPartition other, double resolution) =>
        ScoreAt(resolution) - other.ScoreAt(resolution) > 1e-12 * (Inside + resolution * Penalty);
}

/// <summary>The range in which one partition is the best of those found, and the resolutions searched within it.</summary>
internal sealed record Plateau(SweptPartition Partition, double From, double To, IReadOnlyList<double> Resolutions);

/// <summary>
/// Optimises at rising resolutions, each search starting with the best partition known for it. Going back down, it searches
/// again wherever another resolution's partition has proved better. Like a search, it only issues work and absorbs results.
/// </summary>
internal sealed class Sweep
{
    private readonly Graph _graph;
    private readonly SearchOptions _options;
    private readonly double[] _resolutions;
    private readonly List<SweptPartition> _found = [];
    private readonly SortedDictionary<double, SweptPartition> _searched = [];

    public Sweep(Graph graph, SearchOptions options, double[] resolutions)
    {
        Check(options.Objective);
        (_graph, _options, _resolutions) = (graph, options with { Target = null }, resolutions);
        if (graph.EdgeCount == 0)
        {
            throw new InputException("The graph has no edges, so every resolution leaves each node alone.");
        }
    }

    public static void Check(Objective objective)
    {
        if (objective is not (Objective.Modularity or Objective.Cpm))
        {
            throw new InputException($"The {OptionText.Of(objective)} objective has no resolution to sweep: use modularity or cpm.");
        }
    }

    /// <summary>Each search depends on those before it, so absorb its result before taking the next.</summary>
    public IEnumerable<SearchOptions> Searches()
    {
        foreach (var resolution in _resolutions)
        {
            yield return OptionsAt(resolution);
        }

        foreach (var resolution in Enumerable.Reverse(_resolutions))
        {
            if (BestAt(resolution).Beats(_searched[resolution], resolution))
            {
                yield return OptionsAt(resolution);
            }
        }
    }

    public void Absorb(SearchResult result)
    {
        var partition = _found.Find(known => known.Labels.AsSpan().SequenceEqual(result.Labels));
        if (partition is null)
        {
            var (inside, penalty) = Scoring.Terms(_graph, _options.Objective, result.Labels);
            _found.Add(partition = new SweptPartition(result.Labels, result.CommunityCount, inside, penalty));
        }

        _searched[result.Options.Resolution!.Value] = partition;
    }

    /// <summary>By rising resolution, over those searched so far. One ends where the next one's score crosses its own.</summary>
    public List<Plateau> Plateaus()
    {
        var plateaus = new List<Plateau>();
        foreach (var resolution in _searched.Keys)
        {
            var best = BestAt(resolution);
            if (plateaus is not [.., var last])
            {
                plateaus.Add(new Plateau(best, resolution, resolution, [resolution]));
            }
            else if (!best.Beats(last.Partition, resolution))
            {
                plateaus[^1] = last with { To = resolution, Resolutions = [.. last.Resolutions, resolution] };
            }
            else
            {
                var crossing = (last.Partition.Inside - best.Inside) / (last.Partition.Penalty - best.Penalty);
                crossing = Math.Clamp(ResolutionRange.Round(crossing), last.To, resolution);
                plateaus[^1] = last with { To = crossing };
                plateaus.Add(new Plateau(best, crossing, resolution, [resolution]));
            }
        }

        return plateaus;
    }

    private SweptPartition BestAt(double resolution) => _found.Aggregate((best, next) => next.Beats(best, resolution) ? next : best);

    private SearchOptions OptionsAt(double resolution) => _options with
    {
        Resolution = resolution,
        Initial = _found.Count == 0 ? _options.Initial : [.. _options.Initial, _graph.Names.Zip(BestAt(resolution).Labels).ToDictionary()],
    };
}
