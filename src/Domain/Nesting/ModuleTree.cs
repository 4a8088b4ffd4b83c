using ModCsa.Kernel;

namespace ModCsa.Nesting;

/// <summary>
/// An immutable tree of modules. Module 0 is the root, and each module is followed by all its descendants. No module is
/// empty, and none has all the items of its parent.
/// </summary>
/// <param name="parents">Each module's parent. The root's is <see cref="None"/>.</param>
/// <param name="leaves">Each item's smallest module.</param>
internal sealed class ModuleTree(int[] parents, int[] leaves)
{
    public const int None = -1;

    public int[] Parents => parents;

    public int[] Leaves => leaves;

    /// <summary>The number of modules, with the root.</summary>
    public int Count => parents.Length;

    public bool IsFlat => Count == 1;

    /// <summary>All the items directly in the root.</summary>
    public static ModuleTree Flat(int items) => new([None], new int[items]);

    /// <summary>A module under the root for each label, from 0.</summary>
    public static ModuleTree OfPartition(ReadOnlySpan<int> labels)
    {
        var leaves = new int[labels.Length];
        var count = 1;
        for (var item = 0; item < leaves.Length; item++)
        {
            leaves[item] = labels[item] + 1;
            count = Math.Max(count, leaves[item] + 1);
        }

        var parents = new int[count];
        parents[0] = None;
        return Of(parents, leaves);
    }

    /// <summary>
    /// Converts a user's tree. If a community has both nodes and children, the nodes get a module of their own, because
    /// no codebook may hold both.
    /// </summary>
    public static ModuleTree Of(CommunityTree tree)
    {
        // Each community is followed by a child for its own nodes, which is dropped if it is empty or the only one.
        List<int> parents = [None];
        foreach (var parent in tree.Parents)
        {
            parents.Add(parent == CommunityTree.Root ? 0 : 2 * parent + 1);
            parents.Add(parents.Count - 1);
        }

        return Of([.. parents], Array.ConvertAll(tree.Leaves, leaf => 2 * leaf + 2));
    }

    /// <summary>
    /// Makes a tidy tree from modules in any order, with the root first. Empty modules are dropped, and an only child
    /// is merged into its parent.
    /// </summary>
    public static ModuleTree Of(ReadOnlySpan<int> parents, ReadOnlySpan<int> leaves)
    {
        // First count each module's children, items and modules alike. An empty module keeps a count of 0.
        // Modules are listed when their first item is met, each after its parent.
        var children = new int[parents.Length];
        var listed = new int[parents.Length];
        var count = 0;
        foreach (var leaf in leaves)
        {
            if (children[leaf]++ == 0)
            {
                var first = count;
                listed[count++] = leaf;
                for (var module = parents[leaf]; module != None && children[module]++ == 0; module = parents[module])
                {
                    listed[count++] = module;
                }

                listed.AsSpan(first..count).Reverse();
            }
        }

        // A module that is its parent's only child is merged into that parent.
        var isMerged = new bool[parents.Length];
        var descendants = new int[parents.Length];
        for (var place = count - 1; place > 0; place--)
        {
            var module = listed[place];
            isMerged[module] = children[parents[module]] == 1;
            descendants[parents[module]] += descendants[module] + Unchecked.Bit(!isMerged[module]);
        }

        // Number the modules so that each is followed by its descendants.
        var numbers = new int[parents.Length];
        var ordered = new int[descendants[0] + 1];
        var nextChildren = new int[ordered.Length];
        ordered[0] = None;
        nextChildren[0] = 1;
        foreach (var module in listed.AsSpan(1, Math.Max(0, count - 1)))
        {
            var parent = numbers[module] = numbers[parents[module]];
            if (!isMerged[module])
            {
                var number = numbers[module] = nextChildren[parent];
                nextChildren[parent] += descendants[module] + 1;
                nextChildren[number] = number + 1;
                ordered[number] = parent;
            }
        }

        var renumbered = new int[leaves.Length];
        for (var item = 0; item < renumbered.Length; item++)
        {
            renumbered[item] = numbers[leaves[item]];
        }

        return new ModuleTree(ordered, renumbered);
    }

    /// <summary>The root's children, each with its own tree.</summary>
    public List<Subtree> Children()
    {
        var tops = new int[Count];
        List<int> starts = [];
        for (var module = 1; module < Count; module++)
        {
            if (parents[module] == 0)
            {
                starts.Add(module);
            }

            tops[module] = starts.Count;
        }

        var groups = new Groups();
        groups.Load(Array.ConvertAll(leaves, leaf => tops[leaf]), starts.Count + 1);
        starts.Add(Count);
        var children = new List<Subtree>(starts.Count);
        for (var child = 0; child < starts.Count - 1; child++)
        {
            children.Add(SubtreeOf(starts[child], starts[child + 1], groups[child + 1].ToArray()));
        }

        return children;
    }

    /// <summary>This tree with other subtrees for some of the root's children.</summary>
    public ModuleTree WithChildren(List<Subtree> children)
    {
        List<int> newParents = [.. parents];
        int[] newLeaves = [.. leaves];
        foreach (var (members, tree) in children)
        {
            var first = newParents.Count;
            foreach (var parent in tree.Parents)
            {
                newParents.Add(parent == None ? 0 : first + parent);
            }

            for (var member = 0; member < members.Length; member++)
            {
                newLeaves[members[member]] = first + tree.Leaves[member];
            }
        }

        return Of([.. newParents], newLeaves);
    }

    /// <summary>The same tree as users get it. A flat one has a single community.</summary>
    public CommunityTree ToCommunities()
    {
        var depths = new int[Count];
        for (var module = 1; module < Count; module++)
        {
            depths[module] = depths[parents[module]] + 1;
        }

        var levels = new int[Math.Max(1, depths.Max())][];
        int[] modules = [.. leaves];
        for (var depth = levels.Length; depth > 0; depth--)
        {
            var labels = levels[depth - 1] = new int[leaves.Length];
            for (var item = 0; item < labels.Length && !IsFlat; item++)
            {
                var reachesLevel = depths[modules[item]] == depth;
                labels[item] = reachesLevel ? modules[item] : -1;
                modules[item] = reachesLevel ? parents[modules[item]] : modules[item];
            }
        }

        return CommunityTree.Of(levels);
    }

    private Subtree SubtreeOf(int root, int end, int[] members)
    {
        var innerParents = new int[end - root];
        for (var module = root; module < end; module++)
        {
            innerParents[module - root] = module == root ? None : parents[module] - root;
        }

        var innerLeaves = new int[members.Length];
        for (var member = 0; member < members.Length; member++)
        {
            innerLeaves[member] = leaves[members[member]] - root;
        }

        return new Subtree(members, new ModuleTree(innerParents, innerLeaves));
    }
}

/// <summary>One module of a tree.</summary>
/// <param name="Members">Its items, ascending.</param>
/// <param name="Tree">Has the module as its root, and the members as its items.</param>
internal sealed record Subtree(int[] Members, ModuleTree Tree);
