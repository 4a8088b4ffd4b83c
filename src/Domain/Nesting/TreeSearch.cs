using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Nesting;

/// <summary>
/// One thread's search for a shorter multilevel code. Each step makes a second tree for a module, and keeps the better
/// subtree wherever the two share a module, so no step can lose. The same steps serve the whole graph, any module, and
/// the levels above the smallest modules.
/// </summary>
internal sealed class TreeSearch
{
    // With fewer items, no grouping can shorten the code.
    private const int LeastItems = 3;

    // FreshShare of the steps build a new tree. Of the others, UpperShare search the upper levels, and the rest heat
    // the tree.
    private const double FreshShare = 0.45, UpperShare = 0.6;

    // The upper levels are so much smaller that they can afford more than one pass.
    private const int UpperPasses = 2;

    private const double MeanHeat = 0.7;
    private const int HeatedSweeps = 4;

    private readonly Workbench<MapEquation> _bench;
    private readonly TreeQuench _quench;

    /// <param name="model">The whole graph's model.</param>
    /// <param name="capacity">The most items that a network will have.</param>
    /// <param name="seed">With the networks and trees, it fixes every result.</param>
    /// <param name="cancellation">Makes the steps end early.</param>
    public TreeSearch(MapModel model, int capacity, long seed, CancellationToken cancellation)
    {
        _bench = new Workbench<MapEquation>(model.CreateEquation(capacity), capacity);
        _bench.Random.Restart(seed, 0);
        Effort.Cancellation = cancellation;
        _quench = new TreeQuench(_bench, new TreeMover(model, capacity, _bench.Mover.Tolerance, Effort, _bench.Random));
    }

    public Effort Effort => _bench.Effort;

    /// <summary>Groups the smallest modules into supermodules, and those in turn.</summary>
    public ModuleTree AddSupermodules(FlowNetwork network, ModuleTree tree)
    {
        var upper = new UpperLevels(network, tree, _bench.Contraction);
        var levels = Improve(upper.Network, Build(upper.Network));
        return Better(network, tree, _quench.Run(network, upper.Under(levels)));
    }

    /// <summary>Tries a fresh tree for the root, and then for each module under it.</summary>
    public ModuleTree AddSubmodules(FlowNetwork network, ModuleTree tree) =>
        ForChildren(network, Better(network, tree, Build(network)), AddSubmodules);

    /// <summary>Varies the root, and then each module under it.</summary>
    public ModuleTree Improve(FlowNetwork network, ModuleTree tree) => ForChildren(network, Vary(network, tree), Improve);

    /// <summary>One step of a random kind, which may change the tree at any level.</summary>
    public ModuleTree Vary(FlowNetwork network, ModuleTree tree)
    {
        if (tree.IsFlat)
        {
            return Better(network, tree, Build(network));
        }

        var random = _bench.Random;
        var varied = random.Chance(FreshShare) ? _quench.Run(network, ForChildren(network, Build(network), AddSubmodules))
            : random.Chance(UpperShare) ? _quench.Run(network, WithBetterUpperLevels(network, tree))
            : _quench.Run(network, tree, MeanHeat * (Heuristics.LeastHeat + random.Fraction()), HeatedSweeps);
        return Better(network, tree, varied);
    }

    private ModuleTree WithBetterUpperLevels(FlowNetwork network, ModuleTree tree)
    {
        var upper = new UpperLevels(network, tree, _bench.Contraction);
        var levels = upper.Tree;
        for (var pass = 0; pass < UpperPasses; pass++)
        {
            levels = Improve(upper.Network, levels);
        }

        return upper.Under(levels);
    }

    /// <summary>
    /// A fresh tree from the bottom up. Each level is the kernel's quench of the two-level map equation, with the
    /// network's exit flow.
    /// </summary>
    private ModuleTree Build(FlowNetwork network)
    {
        var labels = new int[network.Count];
        Numbering.Singletons(labels);
        _bench.Mover.Objective.OuterExit = network.Exit;
        _bench.Quench.Multilevel(network.Level, labels);
        var tree = ModuleTree.OfPartition(labels);
        if (tree.IsFlat || tree.Count > network.Count)
        {
            return ModuleTree.Flat(network.Count);
        }

        var upper = new UpperLevels(network, tree, _bench.Contraction);
        if (upper.Network.Count >= LeastItems)
        {
            tree = upper.Under(Better(upper.Network, upper.Tree, Build(upper.Network)));
        }

        return _quench.Run(network, tree);
    }

    private ModuleTree ForChildren(FlowNetwork network, ModuleTree tree, Func<FlowNetwork, ModuleTree, ModuleTree> step)
    {
        if (tree.IsFlat)
        {
            return tree;
        }

        List<Subtree> found = [];
        foreach (var child in tree.Children())
        {
            if (child.Members.Length >= LeastItems && !Effort.Cancelled)
            {
                found.Add(child with { Tree = step(network.Part(child.Members), child.Tree) });
            }
        }

        Effort.Scan(network.Level);
        return tree.WithChildren(found);
    }

    private ModuleTree Better(FlowNetwork network, ModuleTree tree, ModuleTree other) =>
        tree.IsFlat && other.IsFlat ? tree : SharedModules.Combine(network, tree, other, _bench.Mover.Tolerance, Effort);
}
