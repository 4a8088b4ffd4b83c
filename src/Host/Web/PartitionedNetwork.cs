using System.Runtime.InteropServices;

namespace ModCsa.Host.Web;

/// <summary>
/// A graph and its communities, whether those are groups of nodes or of edges. A node is a member of its own community,
/// or of all those of its edges; its home is the one in which it is strongest.
/// </summary>
internal sealed class PartitionedNetwork
{
    private readonly int[] labels;

    public PartitionedNetwork(Graph graph, int[] labels, bool groupsEdges)
    {
        this.labels = labels;
        Graph = graph;
        GroupsEdges = groupsEdges;
        Degrees = new int[graph.NodeCount];
        Strengths = new double[graph.NodeCount];
        Homes = groupsEdges ? new int[graph.NodeCount] : labels;
        var communityCount = labels.Length == 0 ? 0 : labels.Max() + 1;
        var inside = groupsEdges ? [] : Enumerable.Range(0, graph.NodeCount).ToDictionary(node => (Community: labels[node], Node: node), _ => 0.0);
        foreach (var (index, source, target) in Edges())
        {
            var community = CommunityOf(index, source, target);
            foreach (var end in (ReadOnlySpan<int>)[source, target])
            {
                Degrees[end]++;
                Strengths[end] += graph.Weight(index);
                if (community >= 0)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(inside, (community, end), out _) += graph.Weight(index);
                }
            }
        }

        // Without edges a node is in no group of edges; it gets an empty one, so that it is still drawn.
        foreach (var node in Enumerable.Range(0, graph.NodeCount).Where(node => groupsEdges && Degrees[node] == 0))
        {
            inside[(communityCount++, node)] = 0;
        }

        Sizes = new int[communityCount];
        Array.ForEach(labels, label => Sizes[label]++);
        Members = [.. inside.GroupBy(entry => entry.Key.Community, entry => new Member(entry.Key.Node, entry.Value))
            .OrderBy(members => members.Key)
            .Select(members => members.OrderByDescending(member => member.Inside).ThenBy(member => member.Node).ToArray())];
        if (groupsEdges)
        {
            FindHomes();
        }
    }

    public Graph Graph { get; }

    public bool GroupsEdges { get; }

    public int[] Degrees { get; }

    public double[] Strengths { get; }

    public int[] Homes { get; }

    public int[] Sizes { get; }

    /// <summary>By community, strongest first.</summary>
    public Member[][] Members { get; }

    public IEnumerable<(int Index, int Source, int Target)> Edges()
    {
        for (var source = 0; source < Graph.NodeCount; source++)
        {
            for (var index = Graph.Offsets[source]; index < Graph.Offsets[source + 1]; index++)
            {
                yield return (index, source, Graph.Targets[index]);
            }
        }
    }

    /// <summary>An edge's community, or -1 when it joins two.</summary>
    public int CommunityOf(int index, int source, int target) =>
        GroupsEdges ? labels[index] : labels[source] == labels[target] ? labels[source] : -1;

    /// <summary>Turns a share per label into one per node: where edges are grouped, the mean over its edges, or 1 without any.</summary>
    public double[] PerNode(double[] shares)
    {
        if (!GroupsEdges)
        {
            return shares;
        }

        var means = Array.ConvertAll(Degrees, degree => degree == 0 ? 1.0 : 0);
        foreach (var (index, source, target) in Edges())
        {
            means[source] += shares[index] / Degrees[source];
            means[target] += shares[index] / Degrees[target];
        }

        return means;
    }

    private void FindHomes()
    {
        var strongest = new double[Graph.NodeCount];
        for (var community = Members.Length - 1; community >= 0; community--)
        {
            foreach (var (node, inside) in Members[community].Where(member => member.Inside >= strongest[member.Node]))
            {
                (strongest[node], Homes[node]) = (inside, community);
            }
        }
    }

    /// <summary>A node with its strength inside one community.</summary>
    public readonly record struct Member(int Node, double Inside);
}
