using ModCsa.Domain.Tests.Objectives;
using ModCsa.Graphs;
using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Domain.Tests.Kernel;

public sealed class LevelTests
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void A_level_that_is_built_on_all_cores_has_the_graphs_links_and_masses(bool directed, bool weighted)
    {
        var graph = RandomGraph(new Random(1), 5000, 320_000, directed);
        long[]? weights = weighted ? [.. Enumerable.Range(0, graph.EdgeCount).Select(edge => 1L + (edge % 7))] : null;
        var (masses, links) = (new Mass[graph.NodeCount], new Dictionary<(int, int), long>(2 * graph.EdgeCount));
        foreach (var (edge, source, target) in graph.Edges())
        {
            var weight = weights?[edge] ?? 1;
            masses[source].Out += weight;
            masses[target].In += weight;
            masses[source].Inner += source == target ? weight : 0;
            foreach (var pair in source == target ? [] : new[] { (source, target), (target, source) })
            {
                links[pair] = links.GetValueOrDefault(pair) + weight;
            }
        }

        var level = Levels.Of(graph, weights);

        Assert.Equal(masses, level.Masses[..level.Count]);
        Assert.Equal(links.Count, level.ArcCount);
        Assert.All(Enumerable.Range(0, level.Count), node => Assert.True(Array.TrueForAll(
            Enumerable.Range(0, level.ArcsOf(node).Length).Select(index => level.ArcsOf(node)[index]).ToArray(),
            arc => links.Remove((node, arc.Target), out var weight) && weight == arc.Weight)));
    }

    [Fact]
    public void Equal_weights_are_not_stored_and_change_no_answer()
    {
        var plain = Planted.Graph(500);
        var scaled = new Graph(null, plain.Offsets, plain.Targets, [.. plain.Targets.Select(_ => 2.5)], directed: false);
        var options = new SearchOptions { MaxTrials = 10 };

        var (expected, found) = (Searches.Run(plain, options), Searches.Run(scaled, options));

        Assert.Empty(found.Problem.Model.Items.Arcs);
        Assert.Equal(expected.Labels, found.Labels);
        Assert.Equal(expected.Score!.Value, found.Score!.Value, 1e-12);
    }

    [Fact]
    public void An_overlays_pieces_are_the_connected_groups_that_every_partition_keeps_together()
    {
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            var count = 1 + random.Next(120);
            var graph = RandomGraph(random, count, random.Next(6 * count), directed: false);
            int[][] partitions = [.. Enumerable.Range(0, 1 + random.Next(3)).Select(size => Enumerable.Range(0, count).Select(_ => random.Next(Math.Min(count, size + 2))).ToArray())];
            int[] expected = [.. Enumerable.Range(0, count)];
            foreach (var (_, source, target) in graph.Edges().Where(edge => Array.TrueForAll(partitions, labels => labels[edge.Source] == labels[edge.Target])))
            {
                var (from, to) = (expected[source], expected[target]);
                expected.AsSpan().Replace(from, to);
            }

            var (overlay, pieces) = (new Overlay(count, new Effort()), new int[count]);
            overlay.Clear();
            Array.ForEach(partitions, overlay.Add);

            Assert.Equal(new Numbering(count).Compact(expected, count), overlay.Pieces(Levels.Of(graph, null), pieces));
            Assert.Equal(expected, pieces);
        }
    }

    private static Graph RandomGraph(Random random, int nodes, int edges, bool directed)
    {
        int[] Ends() => [.. Enumerable.Range(0, edges).Select(_ => random.Next(nodes))];
        return Graph.FromEdges(new EdgeArrays { NodeCount = nodes, Sources = Ends(), Targets = Ends(), IsDirected = directed });
    }
}
