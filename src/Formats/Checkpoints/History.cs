namespace ModCsa.Formats.Checkpoints;

/// <summary>The score and D_cut over a run's whole life, in bounded memory. Safe from any thread.</summary>
internal sealed class History(IEnumerable<SearchProgress>? earlier = null)
{
    public const int Capacity = 2000;

    private const int EvenSteps = Capacity / 4;

    // A millisecond to a year is then under 850 steps, so thinning always frees a third of the room.
    private const double GrowingStep = 1.03;

    private readonly Lock _gate = new();
    private List<SearchProgress> _points = [.. earlier ?? []];

    /// <summary>A copy, in order of time.</summary>
    public IReadOnlyList<SearchProgress> Points
    {
        get
        {
            lock (_gate)
            {
                return [.. _points];
            }
        }
    }

    /// <summary>Passes over a point without a score, or from before the latest one.</summary>
    public void Add(SearchProgress point)
    {
        lock (_gate)
        {
            if (_points.Count >= Capacity)
            {
                _points = Thin(_points);
            }

            if (point.Score is not null && (_points.Count == 0 || _points[^1].Elapsed < point.Elapsed))
            {
                _points.Add(point);
            }
        }
    }

    /// <summary>
    /// Keeps evenly spaced points, which show D_cut, and new bests on a logarithmic scale of time, since most come early.
    /// The first point and the latest new best always stay.
    /// </summary>
    private static List<SearchProgress> Thin(List<SearchProgress> points)
    {
        var evenStep = points[^1].Elapsed / EvenSteps;
        var kept = new List<SearchProgress>(Capacity);
        var (nextSample, nextBest) = (TimeSpan.MaxValue, TimeSpan.MaxValue);
        for (var index = points.Count - 1; index >= 0; index--)
        {
            var point = points[index];
            var isBest = index == 0 || (point.Score != points[index - 1].Score && point.Elapsed <= nextBest);
            if (isBest || point.Elapsed <= nextSample)
            {
                kept.Add(point);
                nextSample = point.Elapsed - evenStep;
                nextBest = isBest ? point.Elapsed / GrowingStep : nextBest;
            }
        }

        kept.Reverse();
        return kept;
    }
}
