using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Nesting;

/// <summary>
/// Shortens a tree's code to a local minimum. Like the quench of a partition, it moves single items, and then ever
/// larger clusters of them. It then does the same in the upper levels, whose items are the smallest modules, and
/// dissolves the modules that save no bits.
/// </summary>
internal sealed class TreeQuench(Workbench<MapEquation> bench, TreeMover mover)
{
    // If no more than one item in this many joins a cluster, contracting those would hardly shrink the level.
    private const int ItemsPerJoin = 8;

    private readonly List<Level> _contractions = [];

    /// <param name="network">What the tree divides.</param>
    /// <param name="tree">Where to start.</param>
    /// <param name="heat">
    /// The heat of the first sweep. Each later one is cooler. Without heat, the code cannot get longer.
    /// </param>
    /// <param name="sweeps">How many sweeps are heated.</param>
    public ModuleTree Run(FlowNetwork network, ModuleTree tree, double heat = 0, int sweeps = 0)
    {
        if (tree.IsFlat)
        {
            return tree;
        }

        int[] labels = [.. tree.Leaves];
        var unit = Math.Sqrt(network.Level.MeanWeight());
        mover.Load(network, tree);
        for (var left = sweeps; left > 0; left--)
        {
            mover.Heat(network.Level, labels, heat * unit * left / sweeps);
        }

        bench.Mover.Objective.OuterExit = network.Exit;
        Cycle(network.Level, labels, depth: 0);
        tree = mover.Tree(labels);
        if (!network.HoldsNodes)
        {
            tree = Codebooks.WithoutIdleModules(network, tree, bench.Mover.Tolerance, bench.Effort);
        }

        var upper = new UpperLevels(network, tree, bench.Contraction);
        return upper.Under(Run(upper.Network, upper.Tree));
    }

    /// <summary>Returns whether anything moved.</summary>
    private bool Cycle(Level level, int[] labels, int depth)
    {
        var hasMoved = mover.Settle(level, labels, earlier: null);
        var clusters = new int[level.Count];
        var count = Refine(level, labels, clusters);
        if (count == level.Count || bench.Effort.Cancelled)
        {
            return hasMoved;
        }

        if (depth == _contractions.Count)
        {
            _contractions.Add(new Level());
        }

        var coarse = _contractions[depth];
        bench.Contraction.Contract(level, clusters, count, coarse);
        var coarseLabels = new int[count];
        for (var item = 0; item < level.Count; item++)
        {
            coarseLabels[clusters[item]] = labels[item];
        }

        if (!Cycle(coarse, coarseLabels, depth + 1))
        {
            return hasMoved;
        }

        int[] earlier = [.. labels];
        for (var item = 0; item < level.Count; item++)
        {
            labels[item] = coarseLabels[clusters[item]];
        }

        mover.Settle(level, labels, earlier);
        return true;
    }

    /// <summary>
    /// Forms clusters within the modules, and returns how many. Where hardly any items join, each module is one
    /// cluster.
    /// </summary>
    private int Refine(Level level, int[] labels, int[] clusters)
    {
        bench.Mover.LoadSingletons(level, clusters);
        if (bench.Mover.JoinLoneNodes(within: labels) > level.Count / ItemsPerJoin)
        {
            return bench.Numbering.Compact(clusters, level.Count);
        }

        var (modules, count) = Numbering.WithoutGaps(labels);
        modules.CopyTo(clusters, 0);
        return count;
    }
}
