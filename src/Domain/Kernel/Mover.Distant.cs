using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

// With negative edges, limits or a description length, a node's best community may be one that it has no link to.
internal sealed partial class Mover<TObjective>
{
    private readonly int[] _distant = new int[Heuristics.DistantCommunities];
    private readonly int[] _offered = new int[Heuristics.DistantCommunities];
    private readonly double[] _attractions = new double[Heuristics.DistantCommunities];

    // How many distant communities have been found. It is negative after a load, until a node first needs them.
    private int _distantCount;

    /// <summary>
    /// How many distant communities a node is offered. They are few in a first answer, and for an objective that is not
    /// linear, whose gains are costly.
    /// </summary>
    private int DistantOnOffer => SweepLimit is null && TObjective.IsLinear ? _distantCount : Math.Min(_distantCount, Heuristics.FewDistantCommunities);

    /// <summary>What the removed node may join without a link.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private UnlinkedOffers Unlinked(int from)
    {
        var empty = _emptyCount == 0 ? -1 : _empty.At(_emptyCount - 1);
        return new UnlinkedOffers(empty, TObjective.MayGainUnlinked && _objective.LooksBeyondLinks ? Distant(from) : []);
    }

    /// <summary>The most attractive communities, less those that have emptied since they were found.</summary>
    private ReadOnlySpan<int> Distant(int from)
    {
        if (_distantCount < 0)
        {
            FindDistant(from);
        }

        var count = 0;
        foreach (var community in _distant.AsSpan(0, DistantOnOffer))
        {
            _offered[count] = community;
            count += Unchecked.Bit(_sizes.At(community) > 0);
        }

        return _offered.AsSpan(0, count);
    }

    private void FindDistant(int from)
    {
        _distantCount = 0;
        for (var community = 0; community < Level.Count; community++)
        {
            var attraction = _sizes[community] == 0 ? 0 : community == from ? double.MaxValue : _objective.Attraction(community);
            if (attraction <= (_distantCount < _distant.Length ? 0 : _attractions[^1]))
            {
                continue;
            }

            _distantCount = Math.Min(_distantCount + 1, _distant.Length);
            var place = _distantCount - 1;
            for (; place > 0 && _attractions[place - 1] < attraction; place--)
            {
                (_distant[place], _attractions[place]) = (_distant[place - 1], _attractions[place - 1]);
            }

            (_distant[place], _attractions[place]) = (community, attraction);
        }

        effort.Work += Level.Count;
    }
}
