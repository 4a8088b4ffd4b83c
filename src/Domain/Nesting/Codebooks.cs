using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Nesting;

/// <summary>A module's flows.</summary>
/// <param name="Exit">The flow that leaves it.</param>
/// <param name="Entry">The flow that enters it, which is its word in its parent's codebook.</param>
/// <param name="Words">The sum of its children's words.</param>
internal record struct Codebook(long Exit, long Entry, long Words)
{
    /// <summary>The module's term of the code length. With f(x) = x·ln x, it is f(exit + words) − f(exit) − f(entry).</summary>
    public readonly double Length(MapModel model) =>
        model.Information(Exit + Words) - model.Information(Exit) - model.Information(Entry);
}

/// <summary>The codebooks of a tree, in the kernel's whole numbers. Lengths leave out the terms that no tree changes.</summary>
internal static class Codebooks
{
    /// <summary>The codebook of each module.</summary>
    public static Codebook[] Of(FlowNetwork network, ModuleTree tree, Effort effort)
    {
        var (level, model) = (network.Level, network.Model);
        var (parents, leaves) = (tree.Parents, tree.Leaves);
        var codebooks = new Codebook[tree.Count];

        // A link is counted from both its ends, in the smallest module that holds them.
        var twiceInside = new long[tree.Count];
        for (var item = 0; item < level.Count; item++)
        {
            var mass = level.Masses[item];
            ref var codebook = ref codebooks[leaves[item]];
            codebook.Exit += model.ExitOf(mass);
            codebook.Entry += model.EntryOf(mass);
            codebook.Words += mass.In;
            foreach (var arc in level.ArcsOf(item))
            {
                var (first, second) = (leaves[item], leaves[arc.Target]);
                while (first != second)
                {
                    // The module with the higher number cannot be the other's ancestor.
                    (first, second) = (Math.Min(first, second), parents[Math.Max(first, second)]);
                }

                twiceInside[first] += arc.Weight;
            }
        }

        for (var module = tree.Count - 1; module >= 0; module--)
        {
            ref var codebook = ref codebooks[module];
            codebook.Exit -= model.Ways * twiceInside[module] / 2;
            codebook.Entry -= model.Ways * twiceInside[module] / 2;
            if (module > 0)
            {
                ref var parent = ref codebooks[parents[module]];
                parent = new Codebook(parent.Exit + codebook.Exit, parent.Entry + codebook.Entry, parent.Words + codebook.Entry);
            }
        }

        effort.Scan(level);
        return codebooks;
    }

    /// <summary>For each module, the length of its own codebook and of all those under it.</summary>
    public static double[] SubtreeLengths(FlowNetwork network, ModuleTree tree, Effort effort)
    {
        var codebooks = Of(network, tree, effort);
        var lengths = new double[tree.Count];
        for (var module = tree.Count - 1; module >= 0; module--)
        {
            lengths[module] += codebooks[module].Length(network.Model);
            if (module > 0)
            {
                lengths[tree.Parents[module]] += lengths[module];
            }
        }

        return lengths;
    }

    public static double Length(FlowNetwork network, ModuleTree tree, Effort effort) => SubtreeLengths(network, tree, effort)[0];

    /// <summary>
    /// Dissolves each module whose children can move into its parent without lengthening the code. The network's items
    /// must be modules.
    /// </summary>
    public static ModuleTree WithoutIdleModules(FlowNetwork network, ModuleTree tree, double tolerance, Effort effort)
    {
        var model = network.Model;
        var codebooks = Of(network, tree, effort);
        var isDissolved = new bool[tree.Count];
        for (var module = tree.Count - 1; module > 0; module--)
        {
            var own = codebooks[module];
            ref var parent = ref codebooks[tree.Parents[module]];
            var merged = parent with { Words = parent.Words - own.Entry + own.Words };
            isDissolved[module] = merged.Length(model) <= parent.Length(model) + own.Length(model) + tolerance;
            parent = isDissolved[module] ? merged : parent;
        }

        // A dissolved module is replaced by its nearest ancestor that stays.
        var replacements = new int[tree.Count];
        int[] parents = [.. tree.Parents];
        for (var module = 1; module < tree.Count; module++)
        {
            parents[module] = replacements[parents[module]];
            replacements[module] = isDissolved[module] ? parents[module] : module;
        }

        return ModuleTree.Of(parents, Array.ConvertAll(tree.Leaves, leaf => replacements[leaf]));
    }
}
