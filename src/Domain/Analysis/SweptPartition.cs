namespace ModCsa.Analysis;

/// <summary>A partition whose score is Inside − resolution · Penalty, so that it is known at every resolution.</summary>
internal sealed record SweptPartition(int[] Labels, int Communities, double Inside, double Penalty)
{
    public double ScoreAt(double resolution) => Inside - resolution * Penalty;

    public bool Beats(SweptPartition other, double resolution) =>
        ScoreAt(resolution) - other.ScoreAt(resolution) > 1e-12 * (Math.Abs(Inside) + resolution * Math.Abs(Penalty));
}
