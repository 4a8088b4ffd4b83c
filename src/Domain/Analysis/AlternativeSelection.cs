using ModCsa.Kernel;
using ModCsa.Options;
using ModCsa.Searching;

namespace ModCsa.Analysis;

/// <summary>
/// The runners-up: going down the bank and then through the replicates, each partition that is clearly different from the best and
/// from those taken before it.
/// </summary>
internal static class AlternativeSelection
{
    /// <summary>The variation of information that makes two partitions clearly different: about that of moving one node in thirty.</summary>
    public const double LeastDistance = 0.25;

    /// <summary>A graph with one clear optimum has no alternatives, so the replicates end when this many have added none.</summary>
    private const int MostFruitless = 3;

    /// <summary>Best first. There are fewer than <paramref name="count"/> when no more are found.</summary>
    public static List<Alternative> Of(Found result, int count, IEnumerable<Partition> replicates)
    {
        var alternatives = new List<Alternative>();
        if (result.Score is null)
        {
            return alternatives;
        }

        // The search's own distances may be on a sample, and count merged nodes once. These are exact.
        var problem = result.Problem;
        var distances = new Distances(result.Labels.Length, Distance.Vi, sample: 0);
        List<Sketch> taken = [SketchOf(result.Labels, result.Communities)];
        foreach (var partition in result.Bank.DistinctBy(partition => partition.Hash).TakeWhile(_ => alternatives.Count < count))
        {
            TryTake(partition);
        }

        using var further = replicates.GetEnumerator();
        for (var fruitless = 0; alternatives.Count < count && fruitless < MostFruitless && further.MoveNext();)
        {
            fruitless += TryTake(further.Current) ? 0 : 1;
        }

        var sign = problem.Options.Definition.LowerIsBetter ? 1 : -1;
        return [.. alternatives.OrderBy(alternative => sign * alternative.Score)];

        bool TryTake(Partition partition)
        {
            var labels = problem.Reduction.Expand(partition);
            var communities = problem.Reduction.CommunitiesOf(partition);
            var sketch = SketchOf(labels, communities);
            if (taken.Exists(other => distances.Between(sketch, other) < LeastDistance))
            {
                return false;
            }

            var score = problem.Options.Criterion.Score(problem.Graph, labels)!.Value;
            alternatives.Add(new Alternative(labels, communities, score, distances.Between(sketch, taken[0])));
            taken.Add(sketch);
            return true;
        }

        Sketch SketchOf(int[] labels, int communities)
        {
            int[] canonical = [.. labels];
            new Numbering(communities).Compact(canonical, communities);
            return distances.Sketch(Partition.Of(canonical, communities, 0));
        }
    }
}
