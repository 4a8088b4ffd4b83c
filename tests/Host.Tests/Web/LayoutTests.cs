using ModCsa.Pictures;
using ModCsa.Pictures.Layout;

namespace ModCsa.Host.Tests.Web;

public sealed class LayoutTests
{
    private static readonly int[] Falling = [.. Enumerable.Range(1, 120).Select(rank => (int)Math.Ceiling(3000 / Math.Pow(rank, 1.5)))];

    private static readonly Dictionary<string, (int[] Sizes, Tie[] Ties)> Maps = new()
    {
        ["one community"] = ([10], []),
        ["no ties"] = (Falling, []),
        ["tied and untied communities"] = (Falling, Ring(40)),
        ["a crowd"] = ([.. Enumerable.Range(0, 320).Select(rank => 400 - rank)], Ring(320)),
        ["a giant among small ones"] = ([50000, 3, 3, 2, 2], [.. Enumerable.Range(1, 4).Select(target => new Tie(0, target, 1e-9))]),
        ["communities that are no node's home"] = ([0, 9, 0, 4, 4], Ring(5)),
        ["enemies"] = ([9, 4, 4], [new Tie(0, 1, -3), new Tie(1, 2, -1)]),
    };

    public static TheoryData<string> MapNames => [.. Maps.Keys];

    [Theory]
    [MemberData(nameof(MapNames))]
    public void Discs_keep_their_size_and_do_not_overlap(string name)
    {
        var radii = Array.ConvertAll(Maps[name].Sizes, size => CommunityLayout.Spacing * Math.Sqrt(size));
        var discs = CommunityLayout.Place(radii, Maps[name].Ties, 0.38);

        Assert.Equal(radii, discs.Select(disc => disc.R));
        Assert.All(discs, disc => Assert.True(double.IsFinite(disc.X + disc.Y)));
        Assert.DoesNotContain(Pairs([.. discs.Where(disc => disc.R > 0)]), pair => pair.One.DistanceTo(pair.Other) < pair.One.R + pair.Other.R);
    }

    [Fact]
    public void Tied_communities_end_up_nearer_each_other_than_others()
    {
        var discs = CommunityLayout.Place([.. Enumerable.Repeat(90.0, 24)], Ring(24), 0.38);

        Assert.InRange(MeanDistance(1), 0, 0.6 * MeanDistance(12));

        double MeanDistance(int step) => discs.Select((disc, index) => disc.DistanceTo(discs[(index + step) % 24])).Average();
    }

    [Theory]
    [InlineData(1, 150, 1)]
    [InlineData(2, 90, 7)]
    [InlineData(3, 140, 60)]
    public void Every_name_has_room_whatever_the_partition(int seed, int count, int communities)
    {
        var (random, builder) = (new Random(seed), new GraphBuilder());
        string[] names = [.. Enumerable.Range(0, count).Select(node => $"{node}{new string('W', random.Next(30))}")];
        var graph = names.Concat(names).Aggregate(builder, (_, name) => builder.AddEdge(name, names[random.Next(1 + random.Next(count))])).Build();
        var network = new PartitionedNetwork(graph, [.. Enumerable.Range(0, count).Select(node => node % communities)], groupsEdges: false);
        var layout = new WholeLayout(network, graph.Names);

        Assert.DoesNotContain(0, layout.NameSides);
        Assert.DoesNotContain(Pairs([.. Enumerable.Range(0, count).Select(layout.BoxOf)]), pair => pair.One.Overlaps(pair.Other));
        Assert.Equal(layout.Nodes, new WholeLayout(network, graph.Names).Nodes);
    }

    [Fact]
    public void On_a_map_each_node_lies_in_its_communitys_disc_and_those_past_the_limit_beside_their_neighbours()
    {
        // Pairs of nodes, of which the last 200 have only one end under forces.
        const int Count = MemberLayout.MostPerCommunity + 200;
        var graph = Graph.FromEdges(new EdgeArrays
        {
            NodeCount = Count,
            Sources = Enumerable.Range(0, Count / 2).ToArray(),
            Targets = Enumerable.Range(Count / 2, Count / 2).ToArray(),
        });
        var layout = new NetworkLayout(new PartitionedNetwork(graph, new int[Count], groupsEdges: false), graph.Names);

        Assert.All(layout.Nodes, node => Assert.InRange(node.DistanceTo(layout.Discs![0]) + node.R, 0, layout.Discs[0].R));
        Assert.All(Enumerable.Range(Count - 200, 200), node => Assert.InRange(layout.Nodes[node].DistanceTo(layout.Nodes[node - (Count / 2)]), 1, 4 * CommunityLayout.Spacing));
    }

    private static Tie[] Ring(int count) => [.. Enumerable.Range(0, count).Select(source => new Tie(source, (source + 1) % count, 1.0 / (1 + (source % 7))))];

    private static IEnumerable<(T One, T Other)> Pairs<T>(T[] items) => items.SelectMany((one, index) => items.Take(index).Select(other => (one, other)));
}
