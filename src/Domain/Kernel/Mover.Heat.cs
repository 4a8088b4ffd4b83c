namespace ModCsa.Kernel;

internal sealed partial class Mover<TObjective>
{
    /// <summary>
    /// One sweep in which each node draws its community with Boltzmann weights, by adding Gumbel noise to the gains.
    /// <paramref name="heat"/> sets each node's <see cref="Links.AddUpHeated"/>.
    /// </summary>
    public void Heat(double heat)
    {
        if (IsShared)
        {
            _head = _tail = 0;
            LoadSweeper(due: null);
            SweepShared(new SweepRule { Heat = heat });
            return;
        }

        CountSizes();
        var (level, labels) = (Level, Labels);
        var order = _queue.AsSpan(0, level.Count);
        NodeOrder.Shuffle(order, random);
        long arcs = 0, candidates = 0, visits = 0;
        foreach (var node in order)
        {
            if (level.Pinned.At(node))
            {
                continue;
            }

            if ((++visits & 1023) == 0 && effort.Cancelled)
            {
                break;
            }

            var from = labels.At(node);
            var read = links.Read(level, node, new PlainLabels(labels), from);
            arcs += level.Offsets.At(node + 1) - level.Offsets.At(node);
            candidates += read.Count + 1;
            var stay = TakeOut(node, from, read.Own);
            var stayRank = stay;
            var best = Visit.Heated(ref _objective, links, read, from, ref stayRank, Unlinked(from), heat, random.Next());
            if (best.Community == from)
            {
                _objective.Add(node, from, read.Own);
            }
            else
            {
                Gained += GainAmong(_sizes.At(best.Community), best.Community, best.Link) - stay;
                Place(node, from, best.Community, best.Link);
                Moved?[node] = true;
            }
        }

        effort.Work += arcs + visits * Heuristics.NodeCost;
        effort.Evaluations += candidates;
    }
}
