using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// The best community offered to a node so far; the first wins a tie. Which one wins cannot be predicted, so it is kept
/// without branches.
/// </summary>
internal struct Choice(int community, long link, double rank)
{
    public double Rank = rank;

    /// <summary>The next best rank. Being alone gains nothing, by definition, and is always on offer.</summary>
    public double Second;

    private Arc _best = new(community, link);

    public readonly int Community => _best.Target;

    public readonly long Link => _best.Weight;

    /// <summary>How much link weight the node can lose before another community might beat the best.</summary>
    public readonly float Margin
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (float)Branchless.Max(0, Rank - Second);
    }

    /// <summary>Offers a community, as the target of the link to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(Arc link, double rank)
    {
        _best = Arc.Pick(rank > Rank, link, _best);
        Second = Branchless.Max(Second, Branchless.Min(rank, Rank));
        Rank = Branchless.Max(Rank, rank);
    }
}
