using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Searching;

/// <summary>
/// Shrinks the graph before the search, without losing the optimum, and converts labels between the original items and
/// the smaller level.
/// <para>
/// Each fixed group becomes one node, and so does each set of <see cref="Twins"/>. A node of degree one joins its
/// neighbour, because its one edge gains more there than the null model takes, and gains nothing elsewhere.
/// <see cref="WholeComponents"/> leave the search altogether.
/// </para>
/// </summary>
internal sealed class Reduction
{
    // Contracting a large graph costs a copy of it, and as much time as two sweeps. That pays if it spares this share of each later sweep.
    // It also pays if this share of the nodes are leaves, since a node with leaves cannot move without them.
    private const double LeastShare = 0.2;
    private const int SampledNodes = 1024;

    private readonly Model _model;

    // The level's node for each item. Whole components are numbered after those. Empty if nothing is contracted.
    private readonly int[] _holders = [];

    // For each node of the level, the item whose label it takes.
    private readonly int[] _leaders = [];
    private readonly int[] _twins = [];

    /// <param name="model">Its items are pinned here.</param>
    /// <param name="fixedLabels">Null for none.</param>
    /// <param name="isWanted">If false, only the fixed groups are contracted.</param>
    public Reduction(Model model, int[]? fixedLabels, bool isWanted)
    {
        _model = model;
        var items = model.Items;
        Level = items;
        isWanted &= (model.PairPenalty is not null || model.LeavesFollowNeighbours) && (!items.IsLarge || Pays(model));
        if (!isWanted && fixedLabels is null)
        {
            return;
        }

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
        if (_leaders.Length < items.Count || open < items.Count)
        {
            Level = Contraction.Once(items, _holders, _leaders.Length);

            // A search needs a node to work on.
            Level.Count = Math.Max(1, open);
            foreach (var mass in Level.Masses.AsSpan(Level.Count, WholeCount))
            {
                WholeQuality += mass.Inner - penalty!.Value * mass.Out * mass.In;
            }
        }
    }

    public Level Level { get; }

    /// <summary>How many whole components have left the search.</summary>
    public int WholeCount => Math.Max(0, _leaders.Length - Level.Count);

    /// <summary>What the whole components add to a partition's quality.</summary>
    public double WholeQuality { get; }

    /// <summary>The number of a partition's communities, including the whole components.</summary>
    public int CommunitiesOf(Partition partition) => partition.Count + WholeCount;

    /// <summary>A partition of the level, as labels of the items. The whole components get the labels that follow the partition's.</summary>
    public int[] Project(Partition partition)
    {
        var labels = new int[Level.Count];
        partition.CopyTo(labels);
        var firstWhole = partition.Count;
        return _holders.Length == 0 ? labels : Array.ConvertAll(_holders, holder => holder < labels.Length ? labels[holder] : holder - labels.Length + firstWhole);
    }

    /// <summary>
    /// As <see cref="Project"/>, but numbered as users see them: from 0 by falling size, then by first member.
    /// </summary>
    public int[] Expand(Partition partition) => Numbering.ByFallingSize(Project(partition), CommunitiesOf(partition));

    /// <summary>
    /// Converts labels of the items to labels of the level, which score no less. An item with a negative label starts
    /// alone.
    /// </summary>
    public int[] Reduce(int[] itemLabels)
    {
        if (_holders.Length == 0)
        {
            return Numbering.FirstMembers(itemLabels);
        }

        // If twins are apart, giving both the first one's label could lose. A single-node quench unites them without
        // loss, because one of them gains by moving to the other.
        if (_twins.Index().Any(twin => itemLabels[twin.Index] != itemLabels[twin.Item]))
        {
            itemLabels = _model.Use(new SingleNodeQuench(_model.Items, itemLabels), itemLabels.Length);
        }

        // Two fixed groups never share a community.
        var pinned = new HashSet<int>();
        return Numbering.FirstMembers([.. _leaders.Take(Level.Count).Select((leader, node) => Level.Pinned[node] && !pinned.Add(itemLabels[leader]) ? -1 : itemLabels[leader])]);
    }

    /// <summary>Whether to contract a large graph, going by a sample of its nodes.</summary>
    private static bool Pays(Model model)
    {
        var (items, random) = (model.Items, new RandomStream(0, 0));
        long leaves = 0, workSpared = 0;
        for (var sample = 0; sample < SampledNodes; sample++)
        {
            var node = random.Below(items.Count);
            var arcs = items.ArcsOf(node).Length;
            var isLeaf = arcs == 1 && model.LeavesFollowNeighbours;
            leaves += Unchecked.Bit(isLeaf);
            if (isLeaf || (model.PairPenalty is { } penalty && (arcs == 0 || Twins.EarlierTwin(items, node, penalty) != node)))
            {
                workSpared += arcs + Heuristics.NodeCost;
            }
        }

        return leaves >= LeastShare * SampledNodes || workSpared >= LeastShare * SampledNodes * items.Sweep / items.Count;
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
            // If two leaves are joined to each other, the first has been merged into the second already.
            if (items.ArcsOf(node) is [var arc] && items.MassOf(node).Inner == 0 && !items.Pinned[node] && _holders[arc.Target] != node)
            {
                _holders[node] = _holders[arc.Target];
            }
        }
    }

    private sealed class SingleNodeQuench(Level items, int[] given) : IObjectiveUser<int[]>
    {
        public int[] With<TObjective>(TObjective objective)
            where TObjective : struct, IObjective
        {
            var bench = new Workbench<TObjective>(objective, items.Count);
            var labels = Numbering.FirstMembers(given);
            bench.Mover.Load(items, labels);
            bench.Quench.SingleNode();
            return labels;
        }
    }
}
