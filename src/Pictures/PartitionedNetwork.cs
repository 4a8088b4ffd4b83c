using System.Runtime.InteropServices;
using ModCsa.Graphs;

namespace ModCsa.Pictures;

/// <summary>
/// A graph and its communities, whether those are groups of nodes or of edges. A node is a member of its own community,
/// or of all those of its edges; its home is the one in which it is strongest.
/// </summary>
internal sealed class PartitionedNetwork
{
    /// <summary>Later communities have no ties, and no layout of their own members.</summary>
    public const int MostDetailed = 5_000;

    private const int TiesPerCommunity = 5;

    private readonly int[] _labels;

    public PartitionedNetwork(Graph graph, int[] labels, bool groupsEdges, CommunityTree? tree = null)
    {
        _labels = labels;
        Graph = graph;
        GroupsEdges = groupsEdges;
        Degrees = new int[graph.NodeCount];
        Strengths = new double[graph.NodeCount];
        foreach (var (index, source, target) in Graph.Edges())
        {
            foreach (var end in (ReadOnlySpan<int>)[source, target])
            {
                Degrees[end]++;
                Strengths[end] += Math.Abs(graph.Weight(index));
            }
        }

        var members = groupsEdges ? MembersOfEdgeGroups() : MembersOfNodeGroups();
        Members = ByCommunity([.. members]);
        Sizes = new int[Members.Length];
        Array.ForEach(labels, label => Sizes[label]++);
        Homes = groupsEdges ? FindHomes() : labels;
        Nesting = tree is { Depth: > 1 } ? new Nesting(tree, labels) : null;
    }

    public Graph Graph { get; }

    public bool GroupsEdges { get; }

    /// <summary>Null unless some community has children.</summary>
    public Nesting? Nesting { get; }

    public int[] Degrees { get; }

    /// <summary>A negative weight counts by its magnitude.</summary>
    public double[] Strengths { get; }

    public int[] Homes { get; }

    public int[] Sizes { get; }

    /// <summary>By community, strongest first.</summary>
    public Member[][] Members { get; }

    /// <summary>Each community's strongest ties among the largest communities, strongest first.</summary>
    public Tie[] Ties => field ??= FindTies();

    /// <summary>The most members of each of the first communities that keeps their total within a limit.</summary>
    public int Quota(int communities, int total, int perCommunity)
    {
        var left = Math.Min(communities, Members.Length);
        foreach (var size in Members.Take(communities).Select(members => members.Length).Order())
        {
            var share = total / left--;
            if (size > share)
            {
                return Math.Clamp(share, 1, perCommunity);
            }

            total -= size;
        }

        return perCommunity;
    }

    /// <summary>An edge's community, or -1 when it joins two.</summary>
    public int CommunityOf(int index, int source, int target) =>
        GroupsEdges ? _labels[index] : _labels[source] == _labels[target] ? _labels[source] : -1;

    /// <summary>
    /// Turns a share per label into one per node: where edges are grouped, the mean over its edges, or 1 without any.
    /// </summary>
    public double[] PerNode(double[] shares)
    {
        if (!GroupsEdges)
        {
            return shares;
        }

        var means = Array.ConvertAll(Degrees, degree => degree == 0 ? 1.0 : 0);
        foreach (var (index, source, target) in Graph.Edges())
        {
            means[source] += shares[index] / Degrees[source];
            means[target] += shares[index] / Degrees[target];
        }

        return means;
    }

    private static Member[][] ByCommunity(Member[] members)
    {
        var counts = new int[members.Length == 0 ? 0 : members.Max(member => member.Community) + 1];
        Array.ForEach(members, member => counts[member.Community]++);
        var groups = Array.ConvertAll(counts, count => new Member[count]);
        Array.ForEach(members, member => groups[member.Community][--counts[member.Community]] = member);
        Array.ForEach(groups, Array.Sort);
        return groups;
    }

    private IEnumerable<Member> MembersOfNodeGroups()
    {
        var inside = new double[Graph.NodeCount];
        foreach (var (index, source, target) in Graph.Edges())
        {
            var weight = _labels[source] == _labels[target] ? Math.Abs(Graph.Weight(index)) : 0;
            inside[source] += weight;
            inside[target] += weight;
        }

        return inside.Select((strength, node) => new Member(_labels[node], node, strength));
    }

    private IEnumerable<Member> MembersOfEdgeGroups()
    {
        var ends = from edge in Graph.Edges()
                   from node in new[] { edge.Source, edge.Target }
                   select (Community: _labels[edge.Index], Node: node);
        var members = ends.CountBy(end => end).Select(end => new Member(end.Key.Community, end.Key.Node, end.Value));

        // Without edges a node is in no group; it gets an empty one, so that it is still drawn.
        var firstEmpty = _labels.DefaultIfEmpty(-1).Max() + 1;
        var isolated = Enumerable.Range(0, Graph.NodeCount).Where(node => Degrees[node] == 0);
        return members.Concat(isolated.Select((node, index) => new Member(firstEmpty + index, node, 0)));
    }

    private int[] FindHomes()
    {
        var homes = new int[Graph.NodeCount];
        var strongest = new double[Graph.NodeCount];
        foreach (var (community, node, inside) in Members.SelectMany(group => group).Reverse())
        {
            if (inside >= strongest[node])
            {
                strongest[node] = inside;
                homes[node] = community;
            }
        }

        return homes;
    }

    /// <summary>
    /// Two communities are tied by the edges between them, or by one's edges that end in the other's nodes. Each sign
    /// has its own ties.
    /// </summary>
    private Tie[] FindTies()
    {
        var weights = new Dictionary<int, double>();
        foreach (var (index, source, target) in Graph.Edges())
        {
            var own = GroupsEdges ? _labels[index] : Homes[source];
            var weight = Graph.Weight(index);
            foreach (var other in (ReadOnlySpan<int>)[Homes[source], Homes[target]])
            {
                if (other != own && Math.Max(own, other) < MostDetailed)
                {
                    // The pair is one number, with the sign of its edges.
                    var key = Math.Sign(weight) * ((Math.Min(own, other) * MostDetailed) + Math.Max(own, other));
                    CollectionsMarshal.GetValueRefOrAddDefault(weights, key, out _) += weight;
                }
            }
        }

        var taken = new int[MostDetailed, 2];
        var ties = new List<Tie>();
        foreach (var (key, weight) in weights.OrderByDescending(tie => Math.Abs(tie.Value)))
        {
            var (low, high) = Math.DivRem(Math.Abs(key), MostDetailed);
            var sign = key > 0 ? 1 : 0;
            if (Math.Min(taken[low, sign]++, taken[high, sign]++) < TiesPerCommunity)
            {
                ties.Add(new Tie(low, high, weight));
            }
        }

        return [.. ties];
    }

    /// <summary>A node with its strength inside one community. The strongest sorts first.</summary>
    public readonly record struct Member(int Community, int Node, double Inside) : IComparable<Member>
    {
        public int CompareTo(Member other) => Inside == other.Inside ? Node.CompareTo(other.Node) : other.Inside.CompareTo(Inside);
    }
}

/// <summary>The summed weight of the positive edges between two communities, or of the negative ones.</summary>
internal sealed record Tie(int Source, int Target, double Weight);
