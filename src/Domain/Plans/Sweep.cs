using ModCsa.Analysis;
using ModCsa.Objectives;
using ModCsa.Options;

namespace ModCsa.Plans;

/// <summary>
/// Optimises at rising resolutions, each search starting with the best partition known for it. Going back down, it searches
/// again wherever another resolution's partition has proved better. Each search depends on those before it, so one runs at a time.
/// </summary>
internal sealed class Sweep : Plan
{
    private readonly Graph _graph;
    private readonly SearchOptions _options;
    private readonly double[] _resolutions;
    private readonly List<SweptPartition> _found = [];
    private readonly SortedDictionary<double, SweptPartition> _searched = [];
    private readonly IEnumerator<double> _course;
    private int _repeats;
    private bool _isWaiting;

    public Sweep(Graph graph, SearchOptions options, IEnumerable<double> resolutions)
    {
        Check(options.Objective);
        PreviousPartition.Refuse(options, "A sweep");
        _graph = graph;
        _options = options with { Target = null, Stability = false, Alternatives = 0 };
        _resolutions = [.. resolutions.Distinct().Order()];
        _course = Course().GetEnumerator();
        if (graph.EdgeCount == 0)
        {
            throw new InputException("The graph has no edges, so every resolution leaves each node alone.");
        }
    }

    /// <summary>One for each resolution. Searches on the way down come on top.</summary>
    public override long? Total => _resolutions.Length + _repeats;

    /// <summary>Told of each result, with its resolution.</summary>
    public Action<double, PlannedResult>? Absorbed { get; init; }

    public static void Check(Objective objective)
    {
        if (ObjectiveDefinition.Of(objective) is { HasResolution: false } definition)
        {
            throw new InputException($"The {definition.Name} objective has no resolution to sweep: use modularity or cpm.");
        }
    }

    public override PlannedSearch? Next()
    {
        if (_isWaiting || !_course.MoveNext())
        {
            return null;
        }

        _isWaiting = true;
        return new PlannedSearch(new StoredGraph(_graph), OptionsAt(_course.Current));
    }

    public override void Absorb(PlannedSearch search, PlannedResult result)
    {
        var partition = _found.Find(known => known.Labels.AsSpan().SequenceEqual(result.Labels));
        if (partition is null)
        {
            var (inside, penalty) = ((ResolutionDefinition)_options.Definition).Terms(_graph, _options.Criterion, result.Labels);
            _found.Add(partition = new SweptPartition(result.Labels, result.Communities, inside, penalty));
        }

        var resolution = search.Options.Resolution!.Value;
        _searched[resolution] = partition;
        _isWaiting = false;
        Absorbed?.Invoke(resolution, result);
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
                plateaus[^1] = new Plateau(last.Partition, last.From, resolution, [.. last.Resolutions, resolution]);
            }
            else
            {
                var crossing = (last.Partition.Inside - best.Inside) / (last.Partition.Penalty - best.Penalty);
                crossing = Math.Clamp(ResolutionRange.Round(crossing), last.To, resolution);
                plateaus[^1] = new Plateau(last.Partition, last.From, crossing, last.Resolutions);
                plateaus.Add(new Plateau(best, crossing, resolution, [resolution]));
            }
        }

        return plateaus;
    }

    private IEnumerable<double> Course()
    {
        foreach (var resolution in _resolutions)
        {
            yield return resolution;
        }

        foreach (var resolution in Enumerable.Reverse(_resolutions))
        {
            if (BestAt(resolution).Beats(_searched[resolution], resolution))
            {
                _repeats++;
                yield return resolution;
            }
        }
    }

    private SweptPartition BestAt(double resolution) => _found.Aggregate((best, next) => next.Beats(best, resolution) ? next : best);

    private SearchOptions OptionsAt(double resolution) => _options with
    {
        Resolution = resolution,
        InitialLabels = _found.Count == 0 ? _options.InitialLabels : [.. _options.InitialLabels, BestAt(resolution).Labels],
    };
}
