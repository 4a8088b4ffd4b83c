using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>
/// One temperature of the paper's simulated annealing, on the partition that the mover holds: N² single-node moves,
/// then N merges and splits, each accepted by the Metropolis rule.
/// </summary>
internal sealed class Anneal<TObjective>(Workbench<TObjective> bench, Level level, int splitTemperatures)
    where TObjective : struct, IObjective
{
    private readonly NestedSplit _split = new(level.Count, bench.Effort, bench.Random);
    private readonly Groups _groups = new();

    // The labels in use, and each one's place among them.
    private readonly int[] _communities = new int[level.Count];
    private readonly int[] _places = new int[level.Count];

    // Each node's links to its own community, and all its positive ones.
    private readonly long[] _ownLinks = new long[level.Count];
    private readonly long[] _strengths = new long[level.Count];

    public void Run(double temperature)
    {
        var coldness = 1 / temperature;
        var (mover, effort) = (bench.Mover, bench.Effort);
        for (var node = 0; node < level.Count; node++)
        {
            (_ownLinks[node], _strengths[node]) = (LinkTo(node, mover.Labels[node]), 0);
            foreach (var arc in level.ArcsOf(node))
            {
                _strengths[node] += Math.Max(0, arc.Weight);
            }
        }

        Regroup();
        for (var sweep = 0; sweep < level.Count && !effort.Cancelled; sweep++)
        {
            MoveNodes(coldness);
        }

        Regroup();
        for (var move = 0; move < level.Count && !effort.Cancelled; move++)
        {
            mover.Begin();
            var members = _groups[_communities[bench.Random.Below(mover.Communities)]];
            var moved = bench.Random.Chance(0.5) ? Merge(members) : Split(members);
            if (moved && Metropolis.Accepts(mover.Gained, coldness, bench.Random.Fraction()))
            {
                Regroup();
            }
            else
            {
                mover.Undo();
            }
        }
    }

    /// <summary>N moves. A random node is offered a random community or, if that is its own, an empty one.</summary>
    private void MoveNodes(double coldness)
    {
        var (mover, random, ownLinks, strengths, communities) = (bench.Mover, bench.Random, _ownLinks, _strengths, _communities);
        var (labels, pinned, count) = (mover.Labels, level.Pinned, level.Count);
        ref var objective = ref mover.Objective;
        long rejected = 0;
        for (var move = 0; move < count; move++)
        {
            var node = random.Below(count);
            var (from, to) = (labels.At(node), communities.At(random.Below(mover.Communities)));
            var alone = mover.SizeOf(from) == 1;
            if (pinned.At(node) || (alone && to == from))
            {
                continue;
            }

            var (fromLink, toLink, draw) = (ownLinks.At(node), 0L, random.Fraction());
            objective.Remove(node, from, fromLink);
            var gain = alone && !TObjective.HasAnchors ? 0 : -objective.Gain(from, fromLink);

            // Most moves would fail even if all the node's other links led there, which spares reading its arcs.
            var accepted = to == from ? Metropolis.Accepts(gain, coldness, draw)
                : !TObjective.IsLinear || Metropolis.Accepts(gain + objective.Gain(to, strengths.At(node) - fromLink), coldness, draw);
            if (accepted && to != from)
            {
                toLink = LinkTo(node, to);
                accepted = Metropolis.Accepts(gain + objective.Gain(to, toLink), coldness, draw);
            }

            objective.Add(node, from, fromLink);
            if (accepted)
            {
                Move(node, to == from ? mover.EmptyCommunity : to, toLink);
            }
            else
            {
                rejected++;
            }
        }

        // The mover counts the moves that it makes.
        bench.Effort.Evaluations += rejected;
        bench.Effort.Work += rejected * Heuristics.NodeCost;
    }

    private long LinkTo(int node, int community)
    {
        bench.Effort.Work += level.ArcsOf(node).Length;
        return level.LinksTo(node, bench.Mover.Labels, community, community).First;
    }

    private void Move(int node, int to, long toLink)
    {
        var (mover, labels, ownLinks) = (bench.Mover, bench.Mover.Labels, _ownLinks);
        var from = labels.At(node);
        foreach (var arc in level.ArcsOf(node))
        {
            var label = labels.At(arc.Target);
            ownLinks.At(arc.Target) += arc.Weight * (Unchecked.Bit(label == to) - Unchecked.Bit(label == from));
        }

        ownLinks.At(node) = toLink;
        if (mover.SizeOf(to) == 0)
        {
            List(to, mover.Communities);
        }

        mover.Move(node, to);
        if (mover.SizeOf(from) == 0)
        {
            List(_communities[mover.Communities], _places[from]);
        }
    }

    /// <summary>Joins a community and an adjacent one by moving the smaller, or the one that holds no fixed group.</summary>
    private bool Merge(ReadOnlySpan<int> members)
    {
        if (Mutation.Adjacent(bench, members) is not { } adjacent)
        {
            return false;
        }

        var others = _groups[adjacent];
        var (pinned, othersPinned) = (PinnedPlace(members) >= 0, PinnedPlace(others) >= 0);
        if (pinned && othersPinned)
        {
            return false;
        }

        var stays = pinned || (!othersPinned && members.Length > others.Length);
        Copy.MoveAll(bench.Mover, stays ? others : members, stays ? bench.Mover.Labels[members[0]] : adjacent);
        return true;
    }

    private bool Split(ReadOnlySpan<int> members)
    {
        if (members.Length < 2)
        {
            return false;
        }

        var mover = bench.Mover;
        _split.Propose(level, mover.Labels, members, splitTemperatures);
        var (anchor, other) = (Math.Max(0, PinnedPlace(members)), mover.EmptyCommunity);
        for (var place = 0; place < members.Length; place++)
        {
            if (_split.Parts(anchor, place))
            {
                mover.Move(members[place], other);
            }
        }

        return mover.SizeOf(other) > 0;
    }

    private int PinnedPlace(ReadOnlySpan<int> members)
    {
        var place = members.Length - 1;
        while (place >= 0 && !level.Pinned.At(members[place]))
        {
            place--;
        }

        return place;
    }

    private void Regroup()
    {
        _groups.Load(bench.Mover.Labels.AsSpan(0, level.Count), level.Count);
        for (int label = 0, place = 0; label < level.Count; label++)
        {
            if (bench.Mover.SizeOf(label) > 0)
            {
                List(label, place++);
            }
        }

        bench.Effort.Work += level.Count;
    }

    private void List(int community, int place) => (_communities[place], _places[community]) = (community, place);
}
