using ModCsa.Kernel;

namespace ModCsa.Nesting;

/// <summary>
/// The part of a tree above its smallest modules. Each smallest module becomes one item of a smaller network, with its
/// entering flow as its word. Finding supermodules is then the same problem as finding modules.
/// </summary>
internal sealed class UpperLevels
{
    private readonly int[] _holders;

    // Whether each item stands for a module. The others were items of a module that has submodules, and stay as they are.
    private readonly List<bool> _isModule = [];

    public UpperLevels(FlowNetwork network, ModuleTree tree, Contraction contraction)
    {
        _holders = new int[network.Count];
        var itemsFromOne = new int[tree.Count];
        List<int> leaves = [];
        for (var item = 0; item < _holders.Length; item++)
        {
            var module = tree.Leaves[item];
            var isSmallest = module > 0 && (module + 1 == tree.Count || tree.Parents[module + 1] != module);
            if (!isSmallest || itemsFromOne[module] == 0)
            {
                leaves.Add(isSmallest ? tree.Parents[module] : module);
                _isModule.Add(isSmallest);
                itemsFromOne[module] = leaves.Count;
            }

            _holders[item] = itemsFromOne[module] - 1;
        }

        var level = new Level();
        contraction.Contract(network.Level, _holders, leaves.Count, level);
        foreach (ref var mass in level.Masses.AsSpan(0, level.Count))
        {
            mass = new Mass(network.Model.ExitOf(mass), network.Model.EntryOf(mass), Inner: 0);
        }

        Network = network with { Level = level, HoldsNodes = false };
        Tree = ModuleTree.Of(tree.Parents, [.. leaves]);
    }

    public FlowNetwork Network { get; }

    public ModuleTree Tree { get; }

    /// <summary>The whole tree, with <paramref name="upper"/> in place of its upper levels.</summary>
    public ModuleTree Under(ModuleTree upper)
    {
        var leaves = new int[_holders.Length];
        for (var item = 0; item < leaves.Length; item++)
        {
            var holder = _holders[item];
            leaves[item] = _isModule[holder] ? upper.Count + holder : upper.Leaves[holder];
        }

        return ModuleTree.Of([.. upper.Parents, .. upper.Leaves], leaves);
    }
}
