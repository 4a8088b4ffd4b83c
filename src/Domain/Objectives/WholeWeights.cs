using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>Edge weights in fixed point, relative to the heaviest, so that their scale cannot matter.</summary>
/// <param name="Values">Null when all edges weigh the same, which is then the unit.</param>
/// <param name="Total">The sum of their magnitudes.</param>
/// <param name="Unit">The real weight of 1.</param>
/// <param name="Lightest">The least of their magnitudes.</param>
internal sealed record WholeWeights(long[]? Values, long Total, double Unit, long Lightest)
{
    /// <summary>The magnitude in <see cref="Values"/> that stands for <see cref="RealDominant"/>. See <see cref="WithDominantReduced"/>.</summary>
    public long Dominant { get; private init; } = long.MaxValue;

    /// <summary>The real magnitude of the edges that were reduced, or null if none was.</summary>
    public double? RealDominant { get; private init; }

    public static WholeWeights Of(Graph graph, double negligible = 0) =>
        graph.Weights is { Length: > 0 } weights ? Of(weights, negligible) : new WholeWeights(null, graph.EdgeCount, 1, 1);

    /// <param name="weights">Not empty.</param>
    /// <param name="negligible">A weight below this may round to 0. Any other keeps at least one unit.</param>
    public static WholeWeights Of(double[] weights, double negligible = 0)
    {
        if (weights[0] > 0 && !weights.AsSpan().ContainsAnyExcept(weights[0]))
        {
            return new WholeWeights(null, weights.Length, weights[0], 1);
        }

        var heaviest = Math.Max(weights.Max(), -weights.Min());
        var sum = 0.0;
        foreach (var weight in weights)
        {
            sum += Math.Abs(weight) / heaviest;
        }

        // The odd constants keep round inputs away from the points where a last bit would decide.
        var scale = Math.ScaleB(1, Math.ILogB((Arc.MaxTotalWeight - weights.Length) / (sum * 1.0123)));
        var values = new long[weights.Length];
        long total = 0, lightest = long.MaxValue;
        for (var edge = 0; edge < weights.Length; edge++)
        {
            var real = Math.Abs(weights[edge]);
            var magnitude = Math.Max(real < negligible ? 0 : 1, (long)(real / heaviest * scale + 0.4999));
            values[edge] = weights[edge] < 0 ? -magnitude : magnitude;
            total += magnitude;
            lightest = Math.Min(lightest, magnitude);
        }

        return new WholeWeights(values, total, heaviest / scale, lightest);
    }

    /// <summary>
    /// For edges that only add their weight to the score. The heaviest are dominant if one of them outweighs all lighter edges and
    /// the whole penalty. Partitions then rank first by the dominant edges inside them, and in the same order at any dominant weight.
    /// So those edges get a modest one, which leaves the digits to the others.
    /// </summary>
    /// <param name="graph">With its couplings as edges.</param>
    /// <param name="mostPenalty">No partition's penalty is larger, in the units of the weights.</param>
    /// <param name="negligible">As for <see cref="Of(double[], double)"/>.</param>
    public static WholeWeights WithDominantReduced(Graph graph, double mostPenalty, double negligible = 0)
    {
        if (graph.Weights is not { Length: > 0 } weights)
        {
            return Of(graph);
        }

        var heaviest = Math.Max(weights.Max(), -weights.Min());
        var rest = mostPenalty;
        var lightEdges = 0;
        foreach (var weight in weights)
        {
            if (Math.Abs(weight) < heaviest)
            {
                rest += Math.Abs(weight);
                lightEdges++;
            }
        }

        // The rest moves a score either way, by less than half of this. Many heavy edges of both signs are the problem itself.
        var reduced = 3 * rest;
        if (lightEdges == 0 || heaviest <= reduced || (2L * lightEdges < weights.Length && weights.Contains(-heaviest)))
        {
            return Of(weights, negligible);
        }

        var whole = Of(Array.ConvertAll(weights, weight => Math.Clamp(weight, -reduced, reduced)), negligible);
        return whole with { Dominant = whole.Values!.Max(Math.Abs), RealDominant = heaviest };
    }

    /// <summary>A quality in the units of the real weights, with the dominant edges at their real weight.</summary>
    public double Real(double quality)
    {
        if (RealDominant is not { } real)
        {
            return quality * Unit;
        }

        var dominantInside = Math.Round(quality / Dominant);
        return dominantInside * real + (quality - dominantInside * Dominant) * Unit;
    }
}
