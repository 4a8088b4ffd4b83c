using ModCsa.Objectives;

namespace ModCsa.Analysis;

/// <summary>
/// What a sweep's searches have found, and the ranges that follow from it. Each partition's score is a straight line in the
/// resolution. So one that is the best at two resolutions is the best between them, but beyond them a better one may be unknown.
/// </summary>
internal sealed class SweptPartitions(Graph graph, Criterion criterion)
{
    private readonly List<SweptPartition> _found = [];
    private readonly SortedDictionary<double, SweptPartition> _searched = [];

    public bool IsEmpty => _found.Count == 0;

    /// <summary>Notes what the search at a resolution found.</summary>
    public void Add(double resolution, int[] labels, int communities)
    {
        var partition = _found.Find(known => known.Labels.AsSpan().SequenceEqual(labels));
        if (partition is null)
        {
            partition = new SweptPartition(graph, criterion, labels, communities);
            _found.Add(partition);
        }

        _searched[resolution] = partition;
    }

    public bool WasSearched(double resolution) => _searched.ContainsKey(resolution);

    /// <summary>Whether another search's partition is better at this resolution than its own search's.</summary>
    public bool IsOutdone(double resolution) => BestAt(resolution).Beats(_searched[resolution], resolution);

    public SweptPartition BestAt(double resolution) =>
        _found.Aggregate((best, next) => next.Beats(best, resolution) ? next : best);

    /// <summary>The best partitions at these rising resolutions, each with the range of the searches that did not beat it.</summary>
    public List<Plateau> PlateausOver(IEnumerable<double> resolutions)
    {
        var winners = new List<(SweptPartition Partition, List<double> Resolutions)>();
        foreach (var resolution in resolutions.Where(WasSearched))
        {
            var best = BestAt(resolution);
            if (winners.Count == 0 || best.Beats(winners[^1].Partition, resolution))
            {
                winners.Add((best, []));
            }

            winners[^1].Resolutions.Add(resolution);
        }

        return winners.ConvertAll(winner =>
        {
            var (low, high) = ReachOf(winner.Partition);
            List<double> won = [.. winner.Resolutions, .. _searched.Keys.Where(searched => searched >= low && searched <= high)];
            var from = Math.Min(Within(won.Min(), inwards: 1), winner.Resolutions[0]);
            var to = Math.Max(Within(won.Max(), inwards: -1), winner.Resolutions[^1]);
            return new Plateau(winner.Partition, from, to, winner.Resolutions);

            // A crossing is rounded to six digits, which can put it just on the rival's side.
            double Within(double end, int inwards) =>
                BestAt(end).Beats(winner.Partition, end) ? ResolutionRange.Round(end * (1 + (inwards * 6e-6))) : end;
        });
    }

    /// <summary>How far a partition's range could reach: to where another's score crosses its own, or the sweep ends.</summary>
    public (double Low, double High) ReachOf(SweptPartition partition)
    {
        var (first, last) = (_searched.Keys.First(), _searched.Keys.Last());
        var below = _found.Where(rival => rival.Beats(partition, first)).Select(partition.Crossing);
        var above = _found.Where(rival => rival.Beats(partition, last)).Select(partition.Crossing);
        return (below.Append(first).Max(), above.Append(last).Min());
    }
}
