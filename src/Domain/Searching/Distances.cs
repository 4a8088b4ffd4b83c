using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Searching;

/// <summary>A partition's labels on the nodes that distances look at, grouped by community.</summary>
internal sealed record Sketch(int[] Labels, Groups Communities, long Concentration);

/// <summary>
/// Distances between partitions. On large graphs they are taken on one fixed sample of the nodes, which keeps the
/// bank's cost, the serial part of a search, independent of the graph's size.
/// </summary>
internal sealed class Distances
{
    private const double Unit = 1 << 24;

    private readonly Distance _measure;
    private readonly int[] _sample;
    private readonly int[] _shared;

    // For each n, how much a group's term grows when it goes from n to n + 1 nodes. The term is n·ln n, in fixed point
    // so that sums are exact, or else the number of pairs.
    private readonly long[] _growth;
    private readonly long[] _totals;
    private readonly Numbering _numbering;

    public Distances(int size, Distance measure, int sample)
    {
        var count = sample == 0 ? size : Math.Min(size, sample);
        var random = new RandomStream(0, 0);
        (_measure, _sample, _shared, _growth, _totals) = (measure, new int[count], new int[count], new long[count], new long[count + 1]);
        _numbering = new Numbering(size);
        for (var index = 0; index < count; index++)
        {
            var (start, end) = ((int)((long)size * index / count), (int)((long)size * (index + 1) / count));
            _sample[index] = start + random.Below(end - start);
            var nodes = index + 1L;
            _totals[index + 1] = measure == Distance.Rand ? nodes * index / 2 : (long)(nodes * PortableMath.Log(nodes) * Unit + 0.5);
            _growth[index] = _totals[index + 1] - _totals[index];
        }
    }

    /// <summary>Whether the triangle inequality holds.</summary>
    public bool IsMetric => _measure != Distance.Nmi;

    public Sketch Sketch(Partition partition)
    {
        var labels = new int[_sample.Length];
        for (var index = 0; index < labels.Length; index++)
        {
            labels[index] = partition[_sample[index]];
        }

        var communities = new Groups();
        communities.Load(labels, _numbering.Compact(labels, partition.Count));
        long concentration = 0;
        for (var label = 0; label < communities.Count; label++)
        {
            concentration += _totals[communities[label].Length];
        }

        return new Sketch(labels, communities, concentration);
    }

    /// <summary>Variation of information (the paper's equation 2, in nats), 1 − Rand index, or 1 − NMI.</summary>
    public double Between(Sketch first, Sketch second)
    {
        var (labels, shared, growth) = (second.Labels, _shared, _growth);
        long joint = 0;
        for (var community = 0; community < first.Communities.Count; community++)
        {
            var members = first.Communities[community];
            foreach (var node in members)
            {
                joint += growth.At(shared.At(labels.At(node))++);
            }

            foreach (var node in members)
            {
                shared.At(labels.At(node)) = 0;
            }
        }

        double apart = first.Concentration + second.Concentration - 2 * joint;
        return apart == 0 ? 0 : _measure switch
        {
            Distance.Rand => apart / _totals[^1],
            Distance.Nmi => apart / (2 * _totals[^1] - first.Concentration - second.Concentration),
            _ => apart / Unit / _sample.Length,
        };
    }
}
