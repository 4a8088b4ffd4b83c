using System.Text;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class PartitionTests
{
    /// <summary>Its file declares the nodes in another order than their names have.</summary>
    internal static Graph Path { get; } = Read("*Vertices 3\n1 c\n2 a\n3 b\n*Edges\n1 3\n2 3\n").Graph;

    /// <summary>Each has a and b together, and c apart.</summary>
    public static TheoryData<string, string> Samples => new()
    {
        { "tsv", "node\tcommunity\tstability\na\t0\t1\nb\t0\t0.5\nc\t1\t1\n" },
        { "txt", "c 9\na 7\nb 7\n" },
        { "txt", "a red\nb red\nc blue\n" },
        { "csv", "Result\nName;Team\na;1\nb;1\nc;2\n" },
        { "csv", "person,team\na,1\nb,1\nc,2\n" },
        { "csv", "\"\",\"x\"\n\"a\",1\n\"b\",1\n\"c\",2\n" },
        { "txt", "\"x\"\n\"a\" 1\n\"b\" 1\n\"c\" 2\n" },
        { "csv", ",node,cluster\n0,a,1\n1,b,1\n2,c,2\n" },
        { "csv", "Cluster,Node\n1,a\n1,b\n2,c\n" },
        { "csv", "Id,Label,timeset,modularity_class\n0,a,,4\n1,b,,4\n2,c,,5\n" },
        { "clu", "# Infomap\n# node_id module flow\na 1 0.25\nb 1 0.5\nc 2 0.25\n" },
        { "clu", "*Vertices 3\r\n2\r\n1\r\n1\r\n" },
        { "part", "1\n0\n0\n" },
        { "json", "{\"score\": null, \"membership\": {\"a\": 0, \"b\": 0, \"c\": 1}}" },
        { "json", "{\"a\": \"x\", \"b\": \"x\", \"c\": \"y\"}" },
        { "json", "[[\"c\"], [\"a\", \"b\"]]" },
        { "json", "[1, 0, 0]" },
        { "tree", "# path flow name node_id\n1:1:1 0.3 \"a\" 2\n1:2:1 0.3 \"b\" 3\n2:1 0.4 \"c\" 1\n*Links undirected\n1 2 0.5\n" },
        { "txt", "a\tb\nc\n" },
        { "csv", "\"\",\"orig.ident\",\"nCount\",\"seurat_clusters\"\n\"a\",\"x\",5,\"0\"\n\"b\",\"x\",6,\"0\"\n\"c\",\"x\",7,\"1\"\n" },
        { "csv", "batch,barcode,leiden_0.5\nx,a,4\nx,b,4\ny,c,5\n" },
        { "csv", "seurat_clusters,batch,\n4,x,a\n4,x,b\n5,y,c\n" },
        { "csv", "Cells\n\n,batch,seurat_clusters\na,x,4\nb,x,4\nc,y,5\n" },
        { "csv", "person,colour\na,red\nb,red\nc,blue\n" },
        { "csv", "node,layer,community\na,L4,0\nb,L5,0\nc,L5,1\n" },
        { "json", """{"nodes": [{"id": "a", "group": 1}, {"id": "b", "group": 1}, {"id": "c", "group": 2}], "links": []}""" },
        { "graphml", "<graphml><key id='c' for='node' attr.name='community'><default>0</default></key><graph><node id='a'/><node id='b'/><node id='c'><data key='c'>1</data></node></graph></graphml>" },
        { "gml", "graph [ node [ id 0 label \"a\" community 1 ] node [ id 1 label \"b\" community 1 ] node [ id 2 label \"c\" community 2 ] ]" },
    };

    [Theory]
    [MemberData(nameof(Samples))]
    public void Other_tools_partitions_are_read(string extension, string text) => Assert.Equal([0, 0, 1], Align(text, extension).Labels);

    [Theory]
    [InlineData("a 0\nb 0\nz 1\n", "Missing, 1 node: 'c'. Unknown to the graph, 1 node: 'z'.")]
    [InlineData("node,community\na,0\nb,\nc,1\n", "Missing, 1 node: 'b'")]
    [InlineData("a 0\nb 0\nc 1\na 1\n", "line 4: the node 'a' is in both '0' and '1'")]
    [InlineData("a 0\nb 0\nc", "line 3: this row has 1 cell")]
    [InlineData("0\n1\n", "2 lines, but the graph has 3 nodes")]
    [InlineData("*Vertices 3\n1\n1\n", "line 3: the header declares 3 nodes")]
    [InlineData("a b 0\nb c 1\n", "a partition of edges")]
    [InlineData("id,age,height\na,1,2\nb,3,4\n", "not clear which")]
    [InlineData("{\"a\": 0,\n\"b\":", "line 2: the JSON is truncated")]
    [InlineData("{\"a\": [0]}", "not a partition")]
    [InlineData("graph [ node [ id 0 ] ]", "no node or edge has a 'community' attribute")]
    [InlineData("#only a comment of five\n", "not clear which")]
    public void A_partition_that_does_not_fit_is_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Align(text, "txt")).Message);

    [Theory]
    [InlineData("id,age,type\na,1,x\nb,2,x\nc,2,y\n", "community-column=type", "x x y", "")]
    [InlineData("a 1 7 x\nb 2 7 x\nc 2 7 y\n", "community-column=4", "x x y", "")]
    [InlineData("id,modularity_class,clustering,cluster_size,cluster_name\na,1,0.5,2,x\nb,1,1.0,3,x\nc,2,1.0,3,y\n", "", "1 1 2", "taken from 'modularity_class'")]
    [InlineData("a,left\nb,Left\nc,\" left\"\n", "", "left left left", "p: The labels 'left', 'Left', ' left' differ only by case")]
    [InlineData("a 1\nb 1.0\nc 1.1\n", "", "1 1 1.1", "The labels '1', '1.0' differ")]
    [InlineData("a 1\nb \uFF11\nc 01\n", "", "1 1 01", "are one community")]
    [InlineData("a caf\u00E9\nb cafe\u0301\nc cafe\n", "", "caf\u00E9 caf\u00E9 cafe", "are one community")]
    [InlineData("a NA\nb #DIV/0!\nc 1\n", "", "  1", "'NA', '#DIV/0!' stood for no community")]
    [InlineData("a,NA\nb,\"EU\"\nc,\"EU\"\n", "", " EU EU", "'NA' stood for no community")]
    [InlineData("a,\"NA\"\nb,EU\nc,EU\n", "", "NA EU EU", "")]
    [InlineData("{\"a\": NaN, \"b\": true, \"c\": false}", "", " true false", "")]
    [InlineData("1 7 0.2\n2 8 0.4\n3 8 0.4\n", "", "8 8 7", "vertex numbers")]
    [InlineData("graph [ node [ id \"a\" t 1 ] node [ id \"b\" t 1 ] node [ id \"c\" t 2 ] ]", "community-column=t", "1 1 2", "")]
    public void A_guess_or_a_doubt_is_said(string text, string options, string labels, string said)
    {
        var (partition, lines) = (Partition(Encoding.UTF8.GetBytes(text), "p", Path, ParseOptions(options)), new List<string>());
        StoredPartition.Report([partition], lines.Add);
        Assert.Equal(labels, string.Join(' ', partition.Over(Path).Communities));
        Assert.Equal(said.Length > 0 ? 1 : 0, lines.Count);
        Assert.Contains(said, Mention.Spell(string.Concat(lines), (option, _) => $"--{option}"));
    }

    [Theory]
    [InlineData("id,res.1_clusters,res.2_clusters\na,1,1\n", "", "--community-column picks the communities from 'id', 'res.1_clusters', 'res.2_clusters'")]
    [InlineData("node,community,team\na,1,1\n", "community-column=taem", "names 'taem', which is not one of 'node', 'community', 'team'")]
    [InlineData("id,louvain,leiden\na,1,1\nb,1,2\nc,2,2\n", "", "Use --community-column leiden for 'leiden'; or --community-column louvain")]
    [InlineData("a,NA\nb,EU\nc,EU\n", "", "'NA' may be a community")]
    [InlineData("graph [ node [ id 1 ] ] graph [ ]", "", "holds 2 graphs. Save the one")]
    [InlineData("{\"a\": 1}", "community-column=team", "--community-column does not apply")]
    [InlineData("1\t2\t3\t4\n4\t5\n", "", "the node '4' is in both")]
    public void An_unclear_partition_gets_a_question(string text, string options, string expected) => Assert.Contains(expected, Flags.Of(Assert.Throws<InputException>(() =>
        StoredPartition.Report([Partition(Encoding.UTF8.GetBytes(text), "p.cmty", Path, ParseOptions(options))], _ => { }))));

    [Fact]
    public void A_table_for_some_numbered_nodes_is_not_taken_for_lines_of_members()
    {
        var graph = Read("1 2\n2 3\n3 4\n4 5\n5 6\n").Graph;
        Assert.Equal([0, 1, -1, -1, -1, -1], Start("1 5\n2 6\n", new()));
        Assert.Equal([0, 0, 0, 1, 1, 1], Start("1 2 3\n4 5 6\n", new()));
        Assert.Contains("lists only 3 nodes", Assert.Throws<InputException>(() => Start("barcode,count,leiden\nx,1,0\ny,1,0\nz,2,1\n", new())).Message);

        int[] Start(string text, ReadOptions options) => StartingPartitions.Of(graph, [Partition(Encoding.UTF8.GetBytes(text), "p", graph, options)], null, null, _ => { }).Initial[0];
    }

    [Fact]
    public void Infomaps_ids_get_a_question_where_labels_are_other_numbers()
    {
        var graph = Read("*Vertices 3\n1 3\n2 1\n3 2\n*Edges\n1 3\n2 3\n").Graph;
        var readings = Question.Of(Assert.Throws<InputException>(() => Over(new())))!.Readings;
        Assert.Equal(["8 8 7", "7 8 8"], readings.Select(reading => Over(new ReadOptions().With(reading.Options[0].Key, reading.Options[0].Value))));

        string Over(ReadOptions options) => string.Join(' ', Partition("1 7 0.2\n2 8 0.4\n3 8 0.4\n"u8.ToArray(), "p.clu", graph, options).Over(graph).Communities);
    }

    [Theory]
    [InlineData("Zo\u00EB", "Zoe\u0308")]
    [InlineData("Vie\u0302\u0323t", "Vi\u1EC7t")]
    [InlineData("\uD55C", "\u1112\u1161\u11AB")]
    public void A_name_is_found_however_its_accents_are_stored(string inGraph, string inTable)
    {
        var (graph, table) = (Read($"{inGraph} 1\n").Graph, Encoding.UTF8.GetBytes($"node,community\n1,x\n{inTable},y\n"));
        Assert.Equal(["x", "y"], Alignment.OfNodes(Partition(table, "p.csv", graph), graph).Communities);
        Assert.Equal(2, AttributeTests.With($"{inGraph} 1\n", table).Graph.NodeCount);
        Assert.Equal(2, PartitionPair.Of(Partition(table, "p.csv", graph), Partition(table, "p.csv"), null).First.Labels.Length);
    }

    [Fact]
    public void A_first_row_that_may_be_a_header_is_not_guessed_without_the_graph() => Assert.Contains(
        "may be a header", Assert.Throws<InputException>(() => Partition("person,colour\na,red\nb,red\n"u8.ToArray(), "p.csv")).Message);

    [Fact]
    public void A_node_without_a_community_has_the_declared_default()
    {
        var bytes = "<graphml><key id='c' attr.name='community'><default>0</default></key><graph><node id='a'/><node id='c'><data key='c'>1</data></node></graph></graphml>"u8.ToArray();
        Assert.Equal(["a", "c"], Partition(bytes, "p", Path).Nodes.Keys);
    }

    [Fact]
    public void An_edge_partition_names_its_edges_either_way_round()
    {
        Assert.Equal(["x", "y"], Edges("source,target,community\nc,b,y\nb,a,x\n").Communities);
        Assert.Equal([0, 0], Edges("""{"edgeMembership": [{"source": "a", "target": "b", "community": 3}, {"source": "b", "target": "c", "community": 3}]}""").Labels);
        Assert.Contains("Missing, 1 edge: 'b, c'. Unknown to the graph, 1 edge: 'a, c'.", Assert.Throws<InputException>(() => Edges("a b 0\na c 0\n")).Message);

        static Alignment Edges(string text) => Alignment.OfEdges(Partition(Encoding.UTF8.GetBytes(text), "p"), Path);
    }

    [Fact]
    public void A_clu_file_follows_the_vertices_of_the_graph_file() =>
        Assert.Equal("*Vertices 3\r\n2\r\n1\r\n1\r\n", Encoding.UTF8.GetString(Write(ResultFormat.Clu, new Labelling(Path, [0, 0, 1]))));

    private static Alignment Align(string text, string extension) => Alignment.OfNodes(Partition(Encoding.UTF8.GetBytes(text), $"p.{extension}", Path), Path);
}
