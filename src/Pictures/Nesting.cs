namespace ModCsa.Pictures;

/// <summary>A tree of communities as a picture needs it: from the top down. Communities go by their index in the tree.</summary>
internal sealed class Nesting
{
    /// <param name="homes">Each node's top-level community, as the picture counts them.</param>
    public Nesting(CommunityTree tree, int[] homes)
    {
        Tree = tree;
        Children = Enumerable.Range(0, tree.Parents.Length).ToLookup(community => tree.Parents[community]);
        OwnNodes = Enumerable.Range(0, tree.NodeCount).ToLookup(node => tree.Leaves[node]);
        Tops = new int[tree.Parents.Length];
        Heights = new int[tree.Parents.Length];
        foreach (var (node, leaf) in tree.Leaves.Index())
        {
            Tops[leaf] = homes[node];
        }

        foreach (var (community, parent) in tree.Parents.Index().Reverse().Where(entry => entry.Item != CommunityTree.Root))
        {
            Tops[parent] = Tops[community];
            Heights[parent] = Math.Max(Heights[parent], Heights[community] + 1);
        }
    }

    public CommunityTree Tree { get; }

    /// <summary>By parent, largest first.</summary>
    public ILookup<int, int> Children { get; }

    /// <summary>By community, the nodes that are in none of its children.</summary>
    public ILookup<int, int> OwnNodes { get; }

    /// <summary>The picture's top-level community that each lies in.</summary>
    public int[] Tops { get; }

    /// <summary>How many levels lie below each community.</summary>
    public int[] Heights { get; }

    public IEnumerable<int> NodesOf(int community) => OwnNodes[community].Concat(Children[community].SelectMany(NodesOf));
}
