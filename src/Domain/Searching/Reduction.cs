using ModCsa.Graphs;
using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Searching;

/// <summary>
/// Contracts what is settled before the search starts: each fixed group, degree-one nodes into their neighbours, and twins.
/// Components that stay whole leave the search altogether.
/// </summary>
internal sealed class Reduction
{
    // The level's node for each item. Whole components are numbered after those.
    private readonly int[] _holders;

    // The item whose label speaks for each node of the level.
    private readonly int[] _leaders;
    private readonly int[] _twins;

    /// <param name="model">Its items are pinned here.</param>
    /// <param name="fixedLabels">Null for none.</param>
    /// <param name="isWanted">Without it, only the fixed groups are contracted.</param>
    public Reduction(Model model, int[]? fixedLabels, bool isWanted)
    {
        var items = model.Items;
        _holders = fixedLabels is null ? new int[items.Count] : Numbering.FirstMembers(fixedLabels);
        for (var item = 0; item < items.Count; item++)
        {
            items.Pinned[item] = fixedLabels?[item] >= 0;
            _holders[item] = items.Pinned[item] ? _holders[item] : item;
        }

        var penalty = isWanted ? model.PairPenalty : null;
        var whole = penalty is null ? [] : WholeComponents.Firsts(items, penalty.Value);
        _twins = penalty is null ? [] : Twins.Firsts(items, penalty.Value);
        for (var item = 0; item < _twins.Length; item++)
        {
            _holders[item] = items.Pinned[item] ? _holders[item] : _twins[item];
        }

        if (isWanted && model.LeavesFollowNeighbours)
        {
            MergeLeaves(items);
        }

        (_leaders, var open) = Number(whole);
        Level = items;
        if (_leaders.Length < items.Count || open < items.Count)
        {
            Level = Contraction.Once(items, _holders, _leaders.Length, Cores.CountFor(items.ArcCount));

            // A search needs a node to work on.
            Level.Count = Math.Max(1, open);
            foreach (var mass in Level.Masses.AsSpan(Level.Count, WholeCount))
            {
                WholeQuality += mass.Inner - penalty!.Value * mass.Out * mass.In;
            }
        }
    }

    public Level Level { get; }

    /// <summary>The communities that have left the search.</summary>
    public int WholeCount => _leaders.Length - Level.Count;

    /// <summary>What they add to a partition's quality.</summary>
    public double WholeQuality { get; }

    /// <param name="labels">Of the level.</param>
    /// <param name="count">How many there are. The whole components get those that follow.</param>
    public int[] Expand(int[] labels, int count) => Array.ConvertAll(_holders, holder => holder < Level.Count ? labels[holder] : holder - Level.Count + count);

    /// <summary>Whether labels of the items part any twins. Following the first of them could then lose.</summary>
    public bool PartsTwins(int[] itemLabels) => _twins.Index().Any(twin => itemLabels[twin.Index] != itemLabels[twin.Item]);

    /// <summary>Labels for the level. An item with a negative label starts alone.</summary>
    public int[] Reduce(int[] itemLabels)
    {
        // Two fixed groups never share a community.
        var pinned = new HashSet<int>();
        return Numbering.FirstMembers([.. _leaders.Take(Level.Count).Select((leader, node) => Level.Pinned[node] && !pinned.Add(itemLabels[leader]) ? -1 : itemLabels[leader])]);
    }

    /// <summary>Turns each item's leader into its node's number. Returns the nodes' leaders, and how many nodes are not whole components.</summary>
    private (int[] Leaders, int Open) Number(int[] whole)
    {
        var (numbers, leaders, count, open) = (new int[_holders.Length], new int[_holders.Length], 0, 0);
        foreach (var wantsWhole in (ReadOnlySpan<bool>)[false, true])
        {
            open = count;
            for (var item = 0; item < _holders.Length; item++)
            {
                if (wantsWhole == (whole.Length > 0 && whole[item] != WholeComponents.Open))
                {
                    var leader = wantsWhole ? whole[item] : _holders[item];
                    if (numbers[leader] == 0)
                    {
                        leaders[count] = leader;
                        numbers[leader] = ++count;
                    }

                    _holders[item] = numbers[leader] - 1;
                }
            }
        }

        Array.Resize(ref leaders, count);
        return (leaders, open);
    }

    private void MergeLeaves(Level items)
    {
        for (var node = 0; node < items.Count; node++)
        {
            // Of two leaves joined to each other, the second already holds the first.
            if (items.ArcsOf(node) is [var arc] && items.Masses[node].Inner == 0 && !items.Pinned[node] && _holders[arc.Target] != node)
            {
                _holders[node] = _holders[arc.Target];
            }
        }
    }
}
