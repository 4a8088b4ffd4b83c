using ModCsa.Kernel;

namespace ModCsa.Nesting;

/// <summary>
/// The crossover of two trees. A module's flows depend only on its members, so where both trees have a module, either one's
/// subtree can take the other's place without changing anything outside it.
/// </summary>
internal static class SharedModules
{
    /// <summary>
    /// Returns a tree that is no longer than either, by taking the shorter subtree in each module that they share. The
    /// first tree wins ties.
    /// </summary>
    public static ModuleTree Combine(FlowNetwork network, ModuleTree first, ModuleTree second, double tolerance, Effort effort)
    {
        // The modules of both trees are numbered together, the second's after the first's.
        var offset = first.Count;
        var secondParents = Array.ConvertAll(second.Parents, parent => parent == ModuleTree.None ? parent : parent + offset);
        int[] parents = [.. first.Parents, .. secondParents];
        Codebook[] codebooks = [.. Codebooks.Of(network, first, effort), .. Codebooks.Of(network, second, effort)];
        var (sizes, matches) = Match(first, second, parents);

        // Small modules come first, so that a module's length is known when its turn comes.
        var order = new int[parents.Length];
        Numbering.Singletons(order);
        Array.Sort(sizes, order);
        var lengths = Array.ConvertAll(codebooks, codebook => codebook.Length(network.Model));
        var winners = new int[parents.Length];
        foreach (var module in order)
        {
            var (one, other) = (Math.Min(module, matches[module]), Math.Max(module, matches[module]));
            winners[module] = lengths[other] < lengths[one] - tolerance ? other : one;
            if (parents[module] != ModuleTree.None)
            {
                lengths[parents[module]] += lengths[winners[module]];
            }
        }

        return Assemble(first, second, parents, order, winners);
    }

    /// <summary>Each module's size, and its match: the other tree's module with the same members, or else itself.</summary>
    private static (int[] Sizes, int[] Matches) Match(ModuleTree first, ModuleTree second, int[] parents)
    {
        // A module's key is the sum of a random 64-bit number for each member. Modules with equal keys are taken to
        // have equal members.
        var keys = new ulong[parents.Length];
        var sizes = new int[parents.Length];
        for (var item = 0; item < first.Leaves.Length; item++)
        {
            foreach (var leaf in (ReadOnlySpan<int>)[first.Leaves[item], first.Count + second.Leaves[item]])
            {
                keys[leaf] += RandomStream.Mix((ulong)item + 1);
                sizes[leaf]++;
            }
        }

        var matches = new int[parents.Length];
        var met = new Dictionary<ulong, int>();
        for (var module = parents.Length - 1; module >= 0; module--)
        {
            matches[module] = met.TryAdd(keys[module], module) ? module : met[keys[module]];
            matches[matches[module]] = module;
            if (parents[module] != ModuleTree.None)
            {
                keys[parents[module]] += keys[module];
                sizes[parents[module]] += sizes[module];
            }
        }

        return (sizes, matches);
    }

    /// <summary>Goes down from the root, and changes over to the other tree wherever its match has won.</summary>
    private static ModuleTree Assemble(ModuleTree first, ModuleTree second, int[] parents, int[] order, int[] winners)
    {
        // Module 0 stands for the root, whichever tree's that is.
        var isUsed = new bool[parents.Length];
        int[] usedParents = [.. parents];
        isUsed[winners[0]] = true;
        usedParents[first.Count] = 0;
        for (var place = order.Length - 1; place >= 0; place--)
        {
            var module = order[place];
            if (parents[module] != ModuleTree.None && isUsed[parents[module]])
            {
                isUsed[winners[module]] = true;
                usedParents[winners[module]] = parents[module];
            }
        }

        var leaves = new int[first.Leaves.Length];
        for (var item = 0; item < leaves.Length; item++)
        {
            leaves[item] = isUsed[first.Leaves[item]] ? first.Leaves[item] : first.Count + second.Leaves[item];
        }

        return ModuleTree.Of(usedParents, leaves);
    }
}
