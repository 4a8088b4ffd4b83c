using ModCsa.Plans;

namespace ModCsa.Actors.Planning;

/// <summary>
/// Groups a plan's small searches into the messages that take them to workers. A message should hold enough work that handling it
/// costs nothing in comparison, and so little that workers finish together. How long searches take is learned from those that return.
/// </summary>
internal sealed class SearchGroups
{
    private const double SecondsPerGroup = 0.01;
    private const int MostPerGroup = 256;

    // Starting a search costs about as much as searching this many edges.
    private const int FixedEdges = 50;

    private readonly Dictionary<(Method, SearchEffort?, TimeSpan?, long?), double> _secondsPerEdge = [];
    private List<IssuedSearch> _open = [];
    private double _openSeconds;
    private int _lastSize = 1;

    /// <summary>How many searches each worker needs outstanding, so as not to wait for a round trip or for one slow search.</summary>
    public int SearchesPerWorker => Math.Max(16, 8 * _lastSize);

    /// <summary>Returns a group once it is full. A search of a kind that has not been timed fills one.</summary>
    public List<IssuedSearch>? Add(IssuedSearch issued)
    {
        _open.Add(issued);
        _openSeconds += _secondsPerEdge.TryGetValue(KindOf(issued), out var rate) ? rate * SizeOf(issued) : SecondsPerGroup;
        if (_openSeconds < SecondsPerGroup && _open.Count < MostPerGroup)
        {
            return null;
        }

        _lastSize = _open.Count;
        return TakeRest();
    }

    /// <summary>The group that is not full yet, or null if it is empty.</summary>
    public List<IssuedSearch>? TakeRest()
    {
        var rest = _open.Count > 0 ? _open : null;
        _open = [];
        _openSeconds = 0;
        return rest;
    }

    /// <summary>Takes in how long a group took.</summary>
    public void Learn(List<IssuedSearch> group, TimeSpan duration)
    {
        var kind = KindOf(group[^1]);
        var rate = duration.TotalSeconds / group.Sum(SizeOf);
        _secondsPerEdge[kind] = (_secondsPerEdge.GetValueOrDefault(kind, rate) + rate) / 2;
    }

    private static long SizeOf(IssuedSearch issued) => issued.Search.Recipe.Edges + FixedEdges;

    private static (Method, SearchEffort?, TimeSpan?, long?) KindOf(IssuedSearch issued)
    {
        var options = issued.Search.Options;
        return (options.Method, options.Effort, options.TimeLimit, options.MaxTrials);
    }
}
