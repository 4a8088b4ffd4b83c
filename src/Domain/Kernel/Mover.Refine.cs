namespace ModCsa.Kernel;

internal sealed partial class Mover<TObjective>
{
    private readonly Groups _communities = new();

    /// <summary>
    /// Leiden's refinement: within each community, nodes that are still alone join the neighbouring cluster
    /// that gains most. Returns the number of clusters. Load the mover again before any other use.
    /// </summary>
    public int Refine(Level level, int[] communities, int[] clusters)
    {
        Numbering.Singletons(clusters.AsSpan(0, level.Count));
        Load(level, clusters);
        if (IsShared)
        {
            return level.Count - RefineShared(level, communities);
        }

        NodeOrder.Shuffle(_queue.AsSpan(0, level.Count), random);
        return level.Count - RefineNodes(_queue.AsSpan(0, level.Count), communities, ref _objective, links);
    }

    /// <summary>Clusters stay within their community, so whole communities can be refined side by side.</summary>
    private int RefineShared(Level level, int[] communities)
    {
        _communities.Load(communities.AsSpan(0, level.Count), level.Count);
        var (seed, joined, size) = ((long)random.Next(), 0, 4 * level.Thresholds.PartNodes);
        team!.Run(Team.PartsOf(level.Count, size), links, (part, scratch) =>
        {
            var (start, end) = (_communities.StartAtOrAfter(part * size), _communities.StartAtOrAfter((part + 1) * size));
            var objective = _objective;
            var members = _communities.Members[start..end];
            var order = _queue.AsSpan(start, end - start);
            if (order.IsEmpty)
            {
                return;
            }

            NodeOrder.Shuffle(order, new RandomStream(seed, part));
            foreach (ref var node in order)
            {
                node = members[node];
            }

            Interlocked.Add(ref joined, RefineNodes(order, communities, ref objective, scratch));
        });
        return joined;
    }

    /// <summary>Returns how many nodes joined another.</summary>
    private int RefineNodes(ReadOnlySpan<int> order, int[] communities, ref TObjective objective, Links scratch)
    {
        var (level, clusters, joined) = (Level, Labels, 0);
        long arcs = 0, candidates = 0, visits = 0;
        var looksAhead = Lookahead.Pays(level);
        for (var place = 0; place < order.Length; place++)
        {
            var node = order[place];
            if (_sizes.At(node) != 1 || level.Pinned.At(node))
            {
                continue;
            }

            if ((++visits & 1023) == 0 && effort.Cancelled)
            {
                break;
            }

            if (looksAhead)
            {
                Lookahead.FetchNeighbours(level, node, communities);
                LookAhead(node, scratch, order[(place + 1)..]);
            }

            var count = scratch.GatherWithin(level, node, clusters, communities);
            arcs += level.Offsets.At(node + 1) - level.Offsets.At(node);
            candidates += count;
            objective.Remove(node, node, 0);
            var best = new Choice(node);
            for (var index = 0; index < count; index++)
            {
                var cluster = scratch.Touched.At(index);
                var link = scratch.Take(cluster);

                // The node's own label holds the links that leave its community. Under a linear objective they gain nothing once dropped.
                var gain = TObjective.IsLinear ? objective.Gain(cluster, link & -Unchecked.Bit(cluster != node))
                    : cluster == node ? 0 : objective.Gain(cluster, link);
                best.Offer(cluster, link, gain);
            }

            objective.Add(node, best.Community, best.Link);
            clusters.At(node) = best.Community;
            _sizes.At(node)--;
            _sizes.At(best.Community)++;
            joined += Unchecked.Bit(best.Community != node);
        }

        effort.AddShared(arcs + visits * Heuristics.NodeCost, candidates);
        return joined;
    }
}
