using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// Wraps an objective, and subtracts the inertia: a price for each node that has left its previous community.
/// <para>
/// Each previous community is an anchor, and a node is at home in the community that its anchor is matched to. No two
/// anchors share a community. <see cref="Load"/> matches them so that the most nodes are at home, which makes the
/// quality independent of how the communities are numbered. The matching then stays until the next load. A move's gain
/// is exact for that matching, so the true quality gains at least as much. Anchors are not nodes of the level, so they
/// do not affect partitions, limits or fixed groups.
/// </para>
/// </summary>
/// <param name="objective">Must be linear. See <see cref="IObjective.IsLinear"/>.</param>
/// <param name="capacity">The most communities and drafts.</param>
/// <param name="price">The price of one node that is not at home, in units of quality.</param>
internal struct Anchored<TObjective>(TObjective objective, int capacity, double price) : IObjective
    where TObjective : struct, IObjective
{
    private readonly Matching _matching = new(capacity);
    private TObjective _objective = objective;
    private Overlaps _homes = new();

    // The removed node. Of the anchors that are not matched to its old community, _away is the one that it holds most
    // members of.
    private int _node;
    private Overlap _away;

    public static bool IsLinear => true;

    public static bool CanDraft => TObjective.CanDraft;

    public static bool HasAdditiveTotals => TObjective.HasAdditiveTotals;

    public static bool SplitsNeverLose => false;

    public static bool MayGainUnlinked => TObjective.MayGainUnlinked;

    public static bool HasAnchors => true;

    public bool LooksBeyondLinks => _objective.LooksBeyondLinks;

    public bool WeighsClusters
    {
        get => _objective.WeighsClusters;
        set => _objective.WeighsClusters = value;
    }

    public double Tolerance => _objective.Tolerance;

    public readonly int AnchoredElsewhere => _away.Nodes == 0 ? -1 : _matching.CommunityOf.At(_away.Group);

    public void Load(Level level, int[] labels, Team? team)
    {
        _objective.Load(level, labels, team);
        _matching.Load(level.Anchors!, labels, level.Count);
        _matching.GiveEmptyCommunities(level.Anchors!.Count, labels, level.Count);
        _homes = level.Anchors.Homes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int node, int community, long link)
    {
        _objective.Remove(node, community, link);
        _node = node;
        _away = default;
        var anchor = _matching.AnchorOf.At(community);
        foreach (var home in _homes[node])
        {
            if (home.Group != anchor && home.Nodes > _away.Nodes)
            {
                _away = home;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gain(int community, long link) => _objective.Gain(community, link) + price * MembersOf(_matching.AnchorOf.At(community));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Copy(int community, int draft)
    {
        _objective.Copy(community, draft);
        _matching.AnchorOf.At(draft) = _matching.AnchorOf.At(community);
    }

    public void SetStrictness(double strictness) => _objective.SetStrictness(strictness);

    public double MostGain(long link) => _objective.MostGain(link) + price * _away.Nodes;

    public double Attraction(int community) => _objective.Attraction(community);

    public void Prefetch(int community) => _objective.Prefetch(community);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, int community, long link) => _objective.Add(node, community, link);

    public double Quality(Level level, int[] labels, Team? team) =>
        _objective.Quality(level, labels, team) - price * (level.Anchors!.Survivors - _matching.Kept(level.Anchors, labels));

    /// <summary>How many of the anchor's members the removed node holds. It is a binary search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int MembersOf(int anchor)
    {
        var homes = _homes[_node];
        while (homes.Length > 1)
        {
            var half = homes.Length / 2;
            homes = homes[half].Group <= anchor ? homes[half..] : homes[..half];
        }

        return homes.IsEmpty ? 0 : homes[0].Nodes & -Unchecked.Bit(homes[0].Group == anchor);
    }
}
