using ModCsa.Graphs;

namespace ModCsa.Analysis;

/// <summary>One community's size, weights and connectedness. Direction is ignored, and a loop counts once.</summary>
/// <param name="Size">Its nodes, or its edges in a partition of edges.</param>
/// <param name="InternalWeight">The weight of the edges inside it.</param>
/// <param name="ExternalWeight">The weight of the other edges at its nodes.</param>
/// <param name="Components">The pieces that its own edges leave it in: 1 when it is connected.</param>
internal sealed record CommunityProfile(int Size, double InternalWeight, double ExternalWeight, int Components)
{
    /// <summary>
    /// The external weight over the summed strength of its nodes, or of all the others if that is less. Null if either is 0,
    /// if the graph is signed, and for a community of edges.
    /// </summary>
    public double? Conductance { get; private init; }

    /// <summary>A profile for each label from 0 up to <paramref name="count"/>.</summary>
    public static CommunityProfile[] OfNodes(Graph graph, int[] labels, int count)
    {
        int[] sizes = new int[count], joins = new int[count];
        double[] inside = new double[count], outside = new double[count];
        int[] parents = [.. Enumerable.Range(0, graph.NodeCount)];
        Array.ForEach(labels, label => sizes[label]++);
        foreach (var (edge, source, target) in graph.Edges())
        {
            if (labels[source] == labels[target])
            {
                inside[labels[source]] += graph.Weight(edge);
                joins[labels[source]] += Join(parents, source, target) ? 1 : 0;
            }
            else
            {
                outside[labels[source]] += graph.Weight(edge);
                outside[labels[target]] += graph.Weight(edge);
            }
        }

        // The rest is summed and not subtracted from the whole, since rounding could then leave something where there is nothing.
        double[] strengths = [.. inside.Zip(outside, (within, leaving) => (2 * within) + leaving)];
        var after = new double[count];
        for (var label = count - 1; label > 0; label--)
        {
            after[label - 1] = after[label] + strengths[label];
        }

        var profiles = new CommunityProfile[count];
        var before = 0.0;
        for (var label = 0; label < count; label++)
        {
            var smaller = Math.Min(strengths[label], before + after[label]);
            profiles[label] = new CommunityProfile(sizes[label], inside[label], outside[label], sizes[label] - joins[label])
            {
                Conductance = smaller > 0 && !graph.IsSigned ? outside[label] / smaller : null,
            };
            before += strengths[label];
        }

        return profiles;
    }

    /// <summary>As <see cref="OfNodes"/>. Another community's edge between two of this one's nodes is external at both.</summary>
    public static CommunityProfile[] OfEdges(Graph graph, int[] labels, int count)
    {
        var strengths = new double[graph.NodeCount];
        foreach (var (edge, source, target) in graph.Edges())
        {
            strengths[source] += graph.Weight(edge);
            strengths[target] += source == target ? 0 : graph.Weight(edge);
        }

        var parents = new int[graph.NodeCount];
        var members = graph.Edges().ToLookup(edge => labels[edge.Index]);
        return [.. Enumerable.Range(0, count).Select(label =>
        {
            var own = new Dictionary<int, double>();
            var joins = 0;
            foreach (var (edge, source, target) in members[label])
            {
                Meet(source, graph.Weight(edge));
                Meet(target, source == target ? 0 : graph.Weight(edge));
                joins += Join(parents, source, target) ? 1 : 0;
            }

            return new CommunityProfile(
                members[label].Count(), members[label].Sum(edge => graph.Weight(edge.Index)), own.Sum(node => strengths[node.Key] - node.Value), own.Count - joins);

            void Meet(int node, double weight)
            {
                parents[node] = own.TryAdd(node, 0) ? node : parents[node];
                own[node] += weight;
            }
        })];
    }

    private static bool Join(int[] parents, int left, int right)
    {
        (left, right) = (Root(parents, left), Root(parents, right));
        parents[right] = left;
        return left != right;
    }

    private static int Root(int[] parents, int node)
    {
        while (parents[node] != node)
        {
            node = parents[node] = parents[parents[node]];
        }

        return node;
    }
}
