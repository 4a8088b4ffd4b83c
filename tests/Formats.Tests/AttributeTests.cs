using System.Text;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Writers;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class AttributeTests
{
    private const string GraphMl = "<graphml><key id='t' for='node' attr.name='team' attr.type='string'><default>red</default></key><key id='n' for='node' attr.name='n' attr.type='int'/>"
        + "<key id='c' for='node' attr.name='community' attr.type='double'/><key id='k' for='edge' attr.name='kind' attr.type='string'/><graph>"
        + "<node id='b'><data key='n'> 7 </data><data key='c'>0.5</data></node><node id='a'><data key='t'>&lt;\"é\"&amp;</data></node><node id='c'/>"
        + "<edge source='c' target='b'><data key='k'>12</data></edge><edge source='b' target='a'/></graph></graphml>";

    [Theory]
    [InlineData("graphml")]
    [InlineData("gexf")]
    [InlineData("gml")]
    public void A_result_carries_each_attribute_with_its_type(string extension)
    {
        var loaded = Read(GraphMl);
        var stored = GraphAttributes.Decode(loaded.Attributes.Encode());
        var bytes = Write(ResultWriter.FormatOf($"r.{extension}"), new Labelling(loaded.Graph, [0, 0, 1]) { Attributes = stored });
        Assert.Equal("community Integer 0,0,1; input_community Real ,0.5,; n Integer ,7,; team Text <\"é\"&,red,red | kind Text ,12", Show(Read(bytes)));
        Assert.Equal([0, 0, 1], Alignment.OfNodes(Partition(bytes, "r", loaded.Graph), loaded.Graph).Labels);
    }

    [Fact]
    public void A_carried_attribute_is_mistaken_for_neither_a_weight_nor_the_result()
    {
        var loaded = Read("graph [ node [ id 1 group 5 ] node [ id 2 group 5 ] edge [ source 1 target 2 value 9 ] ]", options: "unweighted");
        var bytes = Write(ResultFormat.Gml, new Labelling(loaded.Graph, [0]) { PerEdge = true, Attributes = loaded.Attributes });
        Assert.Equal("1-2", Spell(Read(bytes).Graph));
        Assert.True(Partition(bytes, "r").IsOfEdges);
    }

    [Fact]
    public void Names_and_text_that_a_format_cannot_hold_are_respelt()
    {
        var loaded = With("a b\n", "node,1st name,1st.name,big\na,x\u001b,y,9999999999\n");
        var result = new Labelling(loaded.Graph, [0, 0]) { Attributes = loaded.Attributes };
        Assert.Equal("big Text 9999999999,; community Integer 0,0; input_x1st_name Text y,; x1st_name Text x\u001b, | ", Show(Read(Write(ResultFormat.Gml, result))));
        Assert.Contains("1st name Text x\\u001b,", Show(Read(Write(ResultFormat.GraphMl, result))));
    }

    [Theory]
    [InlineData("a b\n", "id,age,zip,ok,x\nb,30,007,TRUE,1\nz,NA,1,false,2.5\n", "a-b; z", "age Integer ,30,; ok Boolean ,true,false; x Real ,1,2.5; zip Text ,007,1 | ")]
    [InlineData("a b\n", "a\nb\nz\n", "a-b; z", " | ")]
    [InlineData("a b\n", "name\nz\n", "a-b; z", " | ")]
    [InlineData("Ann Lee,Bo Li\n", "Ann Lee\nCy Young\n", "Ann Lee-Bo Li; Cy Young", " | ")]
    [InlineData("a b\n", "z\tred\na\tred\n", "a-b; z", "column2 Text red,,red | ")]
    [InlineData("a b\n", "colour;person\nred;a\nblue;b\n", "a-b", "colour Text red,blue | ")]
    [InlineData("a b\n", "\"age\"\n\"a\" 1\n\"b\" 2\n", "a-b", "age Integer 1,2 | ")]
    [InlineData("1 2\n", ",id,age\n0,2,1\n1,3,2\n2,4,2\n", "1-2; 3; 4", "age Integer ,1,2,2 | ")]
    [InlineData("1 2\n", "Id,Label\n1,Ann\n2,Bo\n", "1-2", "Label Text Ann,Bo | ")]
    [InlineData("graph [ node [ id 1 label \"a\" age 1 ] node [ id 2 label \"b\" age 1 ] ]", "id,age\n2,9\n", "a; b", "age Integer 1,9 | ")]
    public void A_node_table_adds_nodes_and_attributes(string graph, string table, string expected, string attributes) =>
        Assert.Equal((expected, attributes), With(graph, table) is var loaded ? (Spell(loaded.Graph), Show(loaded)) : default);

    [Theory]
    [InlineData("nodes.parquet", "zip Text")]
    [InlineData("book.xlsx", "zip Integer")]
    public void A_node_table_may_be_parquet_or_a_sheet(string file, string zip) =>
        Assert.Equal($"age Integer 30,,50,60; leiden Integer 1,1,2,3; {zip} 1,2,3,4 | ", Show(With("a b\nb c\n", PackedFileTests.Sample(file))));

    [Theory]
    [InlineData("id,x\nq,1\nr,2\n", "'id' has none of the graph's nodes")]
    [InlineData("id,x\na,1\na,2\n", "line 3: the node 'a' has a second row")]
    [InlineData("id,x\na,1\nb,2,3\n", "line 3: expected a node's name in column 1 of 2")]
    [InlineData("id,x\na,1\n,2\n", "line 3: expected a node's name")]
    public void A_node_table_that_does_not_fit_is_refused(string table, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => With("a b\n", table)).Message);

    [Fact]
    public void Attributes_go_to_their_own_side_and_layer()
    {
        var sides = With("1 1\n1 2\n", "id,side,age\n1,left,30\n1,Right,99\n7,right,5\n"u8.ToArray(), "bipartite");
        Assert.Equal(("1 1 2 7", "age Integer 30,99,,5 | "), (string.Join(' ', sides.Graph.Names), Show(sides)));
        var layers = With("graph { a [age=1]; b -- c [t=2, k=z]; a -- b [t=2, k=y]; a -- b [t=1, k=x] }", "id,ok\nb,true\n"u8.ToArray(), "layer-column=t");
        Assert.Equal("age Integer 1,,1,,; ok Boolean ,true,,true, | k Text x,y,z; t Integer 1,2,2", Show(layers));
    }

    [Fact]
    public void Stored_attributes_that_are_cut_short_are_refused()
    {
        var bytes = Read(GraphMl).Attributes.Encode();
        Assert.All(Enumerable.Range(0, bytes.Length), length => Assert.Throws<InputException>(() => GraphAttributes.Decode(bytes[..length])));
    }

    internal static LoadedGraph With(string graph, byte[] table, string options = "") =>
        GraphReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(graph)), "g", ParseOptions(options), nodes: (new MemoryStream(table), "nodes"));

    internal static string Show(LoadedGraph loaded)
    {
        return $"{Columns(loaded.Attributes.OfNodes, loaded.Graph.NodeCount)} | {Columns(loaded.Attributes.OfEdges, loaded.Graph.EdgeCount)}";

        static string Columns(IReadOnlyList<AttributeColumn> columns, int count) => string.Join("; ", columns.OrderBy(column => column.Name, StringComparer.Ordinal)
            .Select(column => $"{column.Name} {column.Type} {string.Join(',', Enumerable.Range(0, count).Select(item => column[item]))}"));
    }

    private static LoadedGraph With(string graph, string table) => With(graph, Encoding.UTF8.GetBytes(table));
}
