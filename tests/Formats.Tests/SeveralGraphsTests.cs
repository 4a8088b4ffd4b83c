using System.Text;
using ModCsa.Formats.Text;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class SeveralGraphsTests
{
    [Theory]
    [InlineData("gml", "graph [ edge [ source 1 target 2 ] ] graph [ directed 1 edge [ source 2 target 1 ] ]")]
    [InlineData("graphml", "<graphml><graph id='x'><edge source='1' target='2'/></graph><graph edgedefault='directed'><edge source='2' target='1'/></graph></graphml>")]
    [InlineData("dot", "strict graph x { { 1 } -- 2 [label=\"}\"] };\ndigraph { 2 -> 1 }")]
    [InlineData("paj", "*Network x\n*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n\n*Network y\n*Vertices 2\n*Arcs\n2 1\n*Vector v\n")]
    [InlineData("paj", "*Vertices 2\n*Edges\n1 2\n*Network y\n*Vertices 2\n*Arcs\n2 1\n")]
    [InlineData("json", """{"graphs": [{"directed": false, "nodes": [], "edges": [{"source": 1, "target": 2}]}, {"nodes": [], "edges": [{"source": 2, "target": 1}]}]}""")]
    [InlineData("json", """[{"nodes": [], "links": [{"source": 1, "target": 2}]}, {"directed": true, "nodes": [], "links": [{"source": 2, "target": 1}]}]""")]
    [InlineData("dl", "dl n=2 nm=2\nmatrix labels:\nx, y\ndata:\n0 1\n1 0\n0 0\n1 0\n")]
    public void Each_reading_of_the_question_gives_its_graph(string extension, string text) =>
        AssertAsks(Encoding.UTF8.GetBytes(text), $"g.{extension}", "1-2", "2>1");

    [Fact]
    public void A_list_of_relations_and_several_arrays_are_several_graphs()
    {
        AssertAsks("dl n=3 nm=2 format=edgelist1\nlabels embedded\ndata:\na b\n!\nc a\n"u8.ToArray(), "g.dl", "a>b; c", "c>a; b");
        var dense = PackedFileTests.Sample("dense.npy");
        AssertAsks(PackedFileTests.Zip(("x.npy", dense), ("y.npy", dense)), "g.npz", Spell(Read(dense).Graph), Spell(Read(dense).Graph));
    }

    [Fact]
    public void A_project_with_one_network_needs_no_question() =>
        Assert.Equal("1-2", Spell(Read("*Network x\n*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", "g.paj").Graph));

    [Fact]
    public void The_option_is_refused_for_a_table() => Assert.Contains("--network does not apply", Refusal("a b\n", options: "network=2"));

    private static void AssertAsks(byte[] bytes, string name, params string[] graphs)
    {
        var readings = Question.Of(Assert.Throws<InputException>(() => Read(bytes, name)))!.Readings;
        Assert.Equal(graphs, readings.Select(reading => Spell(Read(bytes, name, $"{reading.Options[0].Key}={reading.Options[0].Value}").Graph)));
        Assert.Contains("holds 2 graphs, and --network asks for graph 3", Flags.Of(Assert.Throws<InputException>(() => Read(bytes, name, "network=3"))));
    }
}
