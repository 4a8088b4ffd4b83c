using ModCsa.Analysis;
using ModCsa.Objectives;
using ModCsa.Options;

namespace ModCsa.Plans;

/// <summary>
/// Finds the ranges of resolution in which one partition stays best, in four steps:
/// <list type="number">
/// <item>It searches at rising resolutions, each time starting with the best partition known for that one.</item>
/// <item>Going back down, it searches again wherever another resolution's partition has proved better.</item>
/// <item>It searches where the widest ranges would end, which either confirms an end or finds a partition that moves it.</item>
/// <item>It compares each wide range with chance, by a <see cref="SweepTest"/>.</item>
/// </list>
/// In the first three steps each search depends on those before it, so one runs at a time.
/// </summary>
internal sealed class Sweep : Plan
{
    public const int MostSearchesAtEnds = 12;

    private const int RangesWithEndsSearched = 3;

    private readonly Graph _graph;
    private readonly SearchOptions _options;
    private readonly double[] _resolutions;
    private readonly SweptPartitions _partitions;
    private readonly Dictionary<SweptPartition, SweepTest> _tests = [];
    private readonly List<long> _trials = [];
    private readonly IEnumerator<PlannedSearch> _course;
    private int _issued;
    private bool _isWaiting;

    public Sweep(Graph graph, SearchOptions options, IEnumerable<double> resolutions)
    {
        Check(options.Objective);
        PreviousPartition.Refuse(options, "A sweep");
        FollowUps.RefuseWithinPlan(options);
        _graph = graph;
        _options = FollowUps.SearchOnly(options) with { Target = null };
        _resolutions = [.. resolutions.Distinct().Order()];
        _partitions = new SweptPartitions(graph, options.Criterion);
        _course = Course().GetEnumerator();
        if (graph.EdgeCount == 0)
        {
            throw new InputException("The graph has no edges, so every resolution leaves each node alone.");
        }
    }

    /// <summary>One for each resolution at first. The later steps' searches come on top as they are issued.</summary>
    public override long? Total => Math.Max(_resolutions.Length, _issued);

    /// <summary>Told of each result of the first three steps, with its resolution.</summary>
    public Action<double, PlannedResult>? Absorbed { get; init; }

    /// <summary>How many trials each search of the first three steps has made.</summary>
    public IReadOnlyList<long> Trials => _trials;

    /// <summary>An earlier sweep's <see cref="Trials"/>, to repeat it. They replace the options' limits, and those steps end with the list.</summary>
    public IReadOnlyList<long>? TrialLimits { get; init; }

    // A quick search that starts from a partition only quenches it, which takes longer than a fresh answer and favours that partition.
    private bool SharesPartitions => _options.Effort != SearchEffort.Quick;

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

        _issued++;
        _isWaiting = _course.Current is not SweepTest.Search;
        return _course.Current;
    }

    public override void Absorb(PlannedSearch search, PlannedResult result)
    {
        if (search is not SweepTest.Search tested)
        {
            var resolution = search.Options.Resolution!.Value;
            _partitions.Add(resolution, result.Labels, result.Communities);
            _trials.Add(result.Trials);
            _isWaiting = false;
            Absorbed?.Invoke(resolution, result);
        }
        else if (!result.IsCutShort)
        {
            tested.Test.Absorb(tested, result.Score!.Value);
        }
    }

    /// <summary>A test that cannot be made, such as for want of memory, only leaves its range untested.</summary>
    public override void AbsorbRefusal(PlannedSearch search, InputException refusal)
    {
        if (search is not SweepTest.Search)
        {
            base.AbsorbRefusal(search, refusal);
        }
    }

    /// <summary>By rising resolution, over those searched so far.</summary>
    public List<Plateau> Plateaus()
    {
        var plateaus = _partitions.PlateausOver(_resolutions);
        plateaus.ForEach(plateau => plateau.BeatsChance = _tests.GetValueOrDefault(plateau.Partition)?.IsPassed);
        plateaus.Where(plateau => plateau.Verdict == SweepVerdict.Stable).MaxBy(plateau => plateau.Width)?.IsRecommended = true;
        return plateaus;
    }

    private IEnumerable<PlannedSearch> Course()
    {
        foreach (var resolution in ResolutionsToSearch().Take(TrialLimits?.Count ?? int.MaxValue))
        {
            yield return new PlannedSearch(new StoredGraph(_graph), OptionsAt(resolution));
        }

        foreach (var plateau in Plateaus().Where(plateau => plateau.Verdict == SweepVerdict.Untested))
        {
            var test = new SweepTest(_graph, _options, plateau);
            _tests[plateau.Partition] = test;
            foreach (var search in test.Searches)
            {
                yield return search;
            }
        }
    }

    private IEnumerable<double> ResolutionsToSearch()
    {
        var again = SharesPartitions ? Enumerable.Reverse(_resolutions).Where(_partitions.IsOutdone) : [];
        foreach (var resolution in _resolutions.Concat(again))
        {
            yield return resolution;
        }

        for (var count = 0; count < MostSearchesAtEnds && UnsearchedEnd() is { } end; count++)
        {
            yield return end;
        }
    }

    /// <summary>An end of one of the ranges that could be widest. A quick sweep spends nothing on a partition that has won only once.</summary>
    private double? UnsearchedEnd()
    {
        var reaches = from plateau in _partitions.PlateausOver(_resolutions)
                      where SharesPartitions || plateau.Resolutions.Count > 1
                      let reach = _partitions.ReachOf(plateau.Partition)
                      where reach.High >= Plateau.LeastWidth * reach.Low && !plateau.Partition.IsTrivial
                      orderby reach.High / reach.Low descending
                      select reach;
        return reaches.Take(RangesWithEndsSearched)
            .SelectMany(reach => new double?[] { reach.Low, reach.High })
            .FirstOrDefault(end => !_partitions.WasSearched(end!.Value));
    }

    private SearchOptions OptionsAt(double resolution) => _options with
    {
        Resolution = resolution,
        InitialLabels = SharesPartitions && !_partitions.IsEmpty
            ? [.. _options.InitialLabels, _partitions.BestAt(resolution).Labels]
            : _options.InitialLabels,
        TimeLimit = TrialLimits is null ? _options.TimeLimit : null,
        MaxTrials = TrialLimits?[_trials.Count] ?? _options.MaxTrials,
    };
}
