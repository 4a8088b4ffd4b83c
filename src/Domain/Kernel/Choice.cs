using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// The best community offered to a node so far; the first wins a tie. Which one wins cannot be predicted, so it is kept
/// without branches.
/// </summary>
internal struct Choice(int fallback)
{
    /// <summary>The fallback, until a rank above zero is offered.</summary>
    public int Community = fallback;
    public long Link;
    public double Rank;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int community, long link, double rank)
    {
        var wins = -Unchecked.Bit(rank > Rank);
        Community ^= (Community ^ community) & wins;
        Link ^= (Link ^ link) & wins;
        Rank = Branchless.Max(rank, Rank);
    }
}
