namespace ModCsa.Kernel;

internal sealed partial class Mover<TObjective>
{
    /// <summary>Loads the level with every node alone.</summary>
    public void LoadSingletons(Level level, int[] labels)
    {
        Numbering.Singletons(labels.AsSpan(0, level.Count));
        Load(level, labels);
    }

    /// <summary>
    /// Leiden's refinement. After <see cref="LoadSingletons"/>, each node that is still alone joins the neighbouring cluster that
    /// gains most. Returns how many did.
    /// </summary>
    /// <param name="within">The communities that clusters stay within. Null lets a node join any neighbour.</param>
    public int JoinLoneNodes(int[]? within)
    {
        if (IsShared)
        {
            LoadSweeper(due: null);
            return SweepShared(new SweepRule { OnlyLone = true, Within = within });
        }

        Scratch.Fill(_sizes.AsSpan(0, Level.Count), 1);
        NodeOrder.Shuffle(_queue.AsSpan(0, Level.Count), random);
        return JoinLoneNodes(_queue.AsSpan(0, Level.Count), within);
    }

    private int JoinLoneNodes(ReadOnlySpan<int> order, int[]? communities)
    {
        var (level, clusters, joined) = (Level, Labels, 0);
        long arcs = 0, candidates = 0, visits = 0;
        foreach (var node in order)
        {
            if (_sizes.At(node) != 1 || level.Pinned.At(node))
            {
                continue;
            }

            if ((++visits & 1023) == 0 && effort.Cancelled)
            {
                break;
            }

            // An arc that leaves the community is read as leading to the node's own label, so it is not listed.
            var labels = new PlainLabels(clusters);
            var count = communities is null
                ? links.Read(level, node, labels, node).Count
                : links.Read(level, node, new LabelsWithin<PlainLabels>(labels, communities, communities.At(node), node), node).Count;
            arcs += level.Offsets.At(node + 1) - level.Offsets.At(node);
            candidates += count;
            _objective.Remove(node, node, 0);
            links.AddUp(count);
            var best = links.OfferAll(ref _objective, count, default(NoNoise), new Choice(node, 0, 0));
            _objective.Add(node, best.Community, best.Link);
            Gained += best.Rank;
            clusters.At(node) = best.Community;
            _sizes.At(node)--;
            _sizes.At(best.Community)++;
            joined += Unchecked.Bit(best.Community != node);
        }

        effort.Work += arcs + visits * Heuristics.NodeCost;
        effort.Evaluations += candidates;
        _areSizesCounted = false;
        return joined;
    }
}
