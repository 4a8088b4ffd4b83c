using System.Globalization;
using System.Text;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Tests;

public class GraphBuilderTests
{
    [Theory]
    [InlineData("0 2 10 4096 16777215")]
    [InlineData("-1 00 2 007 7 10 16777216 99999999999999999999 B a a-very-long-prefix-9 a-very-long-prefix-10 n2 n2x n10 é")]
    public void Nodes_are_in_natural_order(string expected)
    {
        var names = expected.Split(' ');
        new Random(1).Shuffle(names);
        Assert.Equal(expected, string.Join(' ', names.Aggregate(new GraphBuilder(), (builder, name) => builder.AddNode(name)).Build().Nodes));
    }

    [Theory]
    [InlineData(20_000, false)]
    [InlineData(20_000, true)]
    [InlineData(2_000_000_000, false)]
    public void Numbers_keep_their_ids_and_order_whether_dense_or_sparse(int range, bool withText)
    {
        var random = new Random(range);
        long[] numbers = [.. Enumerable.Range(0, 30_000).Select(at => at % 50 == 0 ? 5_000_000L + random.Next(100) : random.Next(range))];
        string[] text = withText ? ["x"] : [];
        string[] names = [.. text, .. numbers.Select(number => $"{number}")];
        var table = new NameTable();
        var ids = names.Distinct().Index().ToDictionary(name => name.Item, name => name.Index);
        Assert.Equal(names.Select(name => ids[name]), Array.ConvertAll(names, name => table.Intern(Encoding.UTF8.GetBytes(name))));
        Assert.Equal([.. numbers.Distinct().Order().Select(number => $"{number}"), .. text], table.InNaturalOrder().Select(table.Text));
    }

    [Theory]
    [InlineData("")]
    [InlineData("duplicates=sum")]
    public void Rows_of_any_length_without_weights_are_sorted_and_their_repeats_merged(string options)
    {
        var random = new Random(3);
        var edges = Enumerable.Range(0, 100).SelectMany(node => Enumerable.Range(0, node).Select(_ => (node, random.Next(node, 200)))).ToArray();
        random.Shuffle(edges);
        var graph = Files.Read(string.Concat(edges.Select(edge => $"{3 * edge.node} {3 * edge.Item2}\n")), options: options).Graph;
        var expected = edges.CountBy(edge => edge).OrderBy(pair => pair.Key)
            .Select(pair => ($"{3 * pair.Key.node}", $"{3 * pair.Key.Item2}", options == "" ? 1.0 : pair.Value));
        Assert.Equal(expected, graph.Edges().Select(edge => (graph.NameOf(edge.Source), graph.NameOf(edge.Target), graph.Weight(edge.Index))));
    }

    [Fact]
    public void The_order_of_edges_and_of_their_ends_changes_no_bit()
    {
        var random = new Random(2);
        var edges = Enumerable.Range(0, 3000).Select(_ => (A: $"n{random.Next(20)}", B: $"{random.Next(20)}", Weight: Math.Exp(30 * random.NextDouble()))).ToArray();
        var expected = GraphCodec.Encode(edges.Aggregate(new GraphBuilder(), (builder, edge) => builder.AddEdge(edge.A, edge.B, edge.Weight)).Build());
        random.Shuffle(edges);
        Assert.Equal(expected, GraphCodec.Encode(Files.Read(string.Concat(edges.Select(edge => $"{edge.B} {edge.A} {edge.Weight}\n"))).Graph));
    }

    [Theory]
    [InlineData(255, false)]
    [InlineData(256, true)]
    [InlineData(70_000, false)]
    [InlineData(150_000, false)]
    public void A_graph_of_many_buckets_and_blocks_has_exactly_its_edges(int nodes, bool directed)
    {
        var random = new Random(nodes);
        var edges = Enumerable.Range(0, nodes).Select(node => (From: node, To: random.Next(nodes), Weight: 1.0 + random.Next(9))).ToArray();
        random.Shuffle(edges);
        var graph = Files.Read(string.Concat(edges.Select(edge => $"n{edge.From} n{edge.To} {edge.Weight}\n")), options: directed ? "directed" : "").Graph;
        var expected = edges.GroupBy(edge => directed || edge.From < edge.To ? (edge.From, edge.To) : (edge.To, edge.From))
            .Select(pair => (pair.Key, pair.Sum(edge => edge.Weight))).Order();
        Assert.True(expected.SequenceEqual(graph.Edges().Select(edge => ((edge.Source, edge.Target), graph.Weight(edge.Index)))));
    }

    [Fact]
    public void Repeats_count_once_without_weights_and_add_up_with_them()
    {
        var builder = new GraphBuilder().AddEdge("a", "b").AddEdge("b", "a");
        Assert.Equal("a-b", Files.Spell(builder.Build()));
        Assert.Equal("a-b:2.5; c; d", Files.Spell(builder.AddEdge("a", "b", 0.5).AddEdge("c", "d", 0).Build()));
    }

    [Theory]
    [InlineData("a", -1, "is negative")]
    [InlineData("a", double.NaN, "is not a number")]
    [InlineData("a", double.PositiveInfinity, "is infinite")]
    [InlineData("", 1, "name is empty")]
    public void A_refused_edge_leaves_nothing_behind(string target, double weight, string cause)
    {
        var builder = new GraphBuilder();
        Assert.Contains(cause, Assert.Throws<InputException>(() => builder.AddEdge("x", target, weight)).Message);
        Assert.Empty(builder.Build().Nodes);
    }

    [Fact]
    public void The_stored_form_is_fixed()
    {
        var stored = Convert.FromHexString("4D435347" + "0103" + "0201" + "0161" + "0162" + "00" + "0100" + "0000000000000440");
        Assert.Equal(stored, GraphCodec.Encode(new GraphBuilder(directed: true).AddEdge("b", "a", 2.5).Build()));
        Assert.Equal("b>a:2.5", Files.Spell(GraphCodec.Decode(stored)));
    }

    [Fact]
    public void The_hash_tells_graphs_apart_by_content()
    {
        string[] hashes = [Hash("a b"), Hash("a c"), Hash("a b 2"), Hash("a b", "directed"), Hash("b a", "directed"), Hash("a b\nb b")];
        Assert.Distinct(hashes);
        Assert.Equal(hashes[0], Hash("source,target\nb,a\na,b\n"));

        static string Hash(string text, string options = "") => GraphCodec.Hash(Files.Read(text, options: options).Graph);
    }

    [Fact]
    public void Short_decimals_parse_exactly_as_the_runtime_parses_them()
    {
        var random = new Random(3);
        for (var attempt = 0; attempt < 20_000; attempt++)
        {
            var digits = random.GetString("0123456789", 1 + random.Next(17));
            var text = digits.Insert(random.Next(digits.Length + 1), attempt % 4 == 0 ? "" : ".");
            Assert.True(Numbers.TryParse(Encoding.UTF8.GetBytes(text), out var value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }
}
