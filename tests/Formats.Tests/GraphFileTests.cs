using System.Text;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class GraphFileTests
{
    private const string TwoNodes = "<node id='a'/><node id='b'/>";

    /// <summary>A file's extension, its text and its graph. The mutation tests start from these too.</summary>
    public static TheoryData<string, string, string> Samples => new()
    {
        { "json", """{"nodes": [{"ID": 2, "id": 1}, {"ID": 1, "id": 2}, {"id": 3}], "edges": [{"Source": "x", "source": 1, "target": 3, "Weight": 9, "weight": 2}]}""", "1-3:2; 2" },
        { "json", """{"nodes": [{"id": "NaN \" NaN", "label": NaN}, {"id": "b", "x": [-Infinity]}], "links": [{"source": "NaN \" NaN", "target": "b", "p": NaN}]}""", "NaN \" NaN-b" },
        { "json", """{"graph": {"nodes": {"a": {}, "b": {}, "c": {}}, "edges": [{"source": "b", "target": "a"}, {"source": "b", "target": "c", "directed": false}]}}""", "b>a; b>c; c>b" },
        { "json", """{"network": {"items": [{"id": 1, "label": "a"}, {"id": 2, "label": "b"}], "links": [{"source_id": 1, "target_id": 2, "strength": 3}]}}""", "a-b:3" },
        { "json", """{"options": {"type": "mixed"}, "nodes": [{"key": "a", "attributes": {"id": 7}}, {"key": "b"}], "edges": [{"source": "b", "target": "a"}]}""", "b>a" },
        { "json", """{"options": {"type": "mixed"}, "nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"source": "b", "target": "a", "undirected": true}]}""", "a-b" },
        { "json", """{"multigraph": false, "elements": {"nodes": [{"data": {"id": "(0, 'a')", "value": [0, "a"]}}, {"data": {"id": "x", "value": [[1], 2]}}], "edges": [{"data": {"source": [0,"a"], "target": [[ 1 ],2]}}]}}""", "(0, 'a')-x" },
        { "gml", "graph [ node [ ID 2 id 1 ] node [ id 2 ] edge [ Source 2 source 1 target 2 ] ]", "1-2" },
        { "dl", "dl nr=2 nc=2\nlabels embedded\ndata:\nx y\na 0 1\nb 1 1\n", "a-y; b-x; b-y" },
        { "dl", "dl nr=2 nc=2\nlabels embedded\ndata:\nb a\na 2 0\nb 0 2\n", "a-b:2" },
        { "dl", "dl nr=2 nc=2\nrow labels: a b\ncolumn labels: b a\ndata:\n2 0\n0 2\n", "a-b:2" },
        { "gml", "Creator \"x\"\ngraph\n[\n node [ id 1 label \"A &amp; &#233;\" graphics [ x 1 ] ]\n node [ id 2 ] node [ id 3 ]\n edge [ source 2 target 1 value 2.5 ]\n directed 1\n]\n", "2>A & é:2.5; 3" },
        { "gml", "# c\ngraph [ edge [ source \"x\" target \"y\" value 9 weight 2 ] node [ id \"x\" label \"same\" ] node [ id \"y\" label \"same\" ] ]", "x-y:2" },
        { "gml", "graph [ node [ id 0 name \"a\" ] node [ id 1 name \"b\" ] edge [ source 0 target 1 value \"friend\" ] ]", "a-b" },
        { "gml", "graph [ node [ id 0 ] node\u00a0[ id\u00a01 ] ]", "0; 1" },
        { "graphml", "\n<?xml version='1.0'?>\n<!DOCTYPE graphml SYSTEM 'graphml.dtd'>\n<graphml><key id='w' for='edge' attr.name='Weight' attr.type='double'><default>3</default></key>\n"
            + $"<graph edgedefault='directed'>{TwoNodes}<node id='c'/>\n<edge source='a' target='b'><data key='w'> 0x1.8p+0 </data></edge><edge source='b' target='c' directed='false'/></graph></graphml>", "a>b:1.5; b>c:3; c>b:3" },
        { "graphml", "<graphml xmlns='urn:any' xmlns:y='urn:y'><key id='d' for='node' yfiles.type='nodegraphics'/><graph><node id='g'><data key='d'><y:ShapeNode><y:NodeLabel>Ann<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>"
            + $"<graph>{TwoNodes}<edge source='a' target='b'/></graph></node></graph></graphml>", "a-b; Ann" },
        { "graphml", "<graphml><key id='i' for='edge' attr.name='weight' attr.type='long'/><key id='f' for='edge' attr.name='weight' attr.type='double'/>"
            + $"<graph>{TwoNodes}<edge source='a' target='b'><data key='i'>2</data></edge><edge source='b' target='a'><data key='f'>0.5</data></edge></graph></graphml>", "a-b:2.5" },
        { "gexf", "<gexf xmlns='http://gexf.net/9'><graph><nodes count='3'><node id='0' label='a'/><node id='1' label='b'/><node id='2' label='c'/></nodes>\n"
            + "<edges><edge source='0' target='1' weight='2'/><edge source='1' target='2'><attvalues/></edge></edges></graph></gexf>", "a-b:2; b-c:1" },
        { "gexf", "<gexf><graph defaultedgetype='directed'><attributes class='edge'><attribute id='7' title='Weight' type='float'/></attributes>"
            + $"<nodes><node id='g'><nodes>{TwoNodes}</nodes></node></nodes><edges><edge source='b' target='a'><attvalues><attvalue for='7' value='4'/></attvalues></edge></edges></graph></gexf>", "b>a:4; g" },
        { "net", "% c\r\n*Network x\r\n*Vertices 3\r\n1 \"Ann Lee\" 0.1 0.2 box\r\n2 Bo\r\n*Arcs\r\n*Edges\r\n1 2 0.5 c Blue\r\n2 2 c Red\r\n", "Ann Lee-Bo:0.5; Bo-Bo:1; 3" },
        { "net", "*vertices 3\n*arcslist\n1 2 3\n*edgeslist\n2 3\n", "1>2; 1>3; 2>3; 3>2" },
        { "net", "*Vertices 2\n*Matrix\n0 2\n0\n0\n*Partition p\n*Vertices 2\n1\n2\n", "1>2:2" },
        { "net", "*Vertices 3 1\n*Matrix\n1 0\n", "1-2; 3" },
        { "net", "*Vertices 2\n0 a\n1 b\n*Arcs :1 \"likes\"\n1: 1 0\na b\n", "a>b; b>a" },
        { "net", "# Infomap\n*Vertices\n10 \"a\" 0.5\n30 \"b\"\n7 \"c\"\n*Links\n10 30 2\n", "a-b:2; c" },
        { "net", "*Vertices 2\n10 a\n30 b\n*Arcs\n30 10\n", "b>a" },
        { "net", "*Links\n5 9\n", "5-9" },
        { "tgf", "1 Ann Lee\n2 Bo\n3\n#\n1 2 7\n", "Ann Lee-Bo; 3" },
        { "col", "c a \"graph\np edge 3 1\nn 1 5\ne 1 2\n", "1-2; 3" },
        { "gr", "p sp 2 2\na 1 2 5\nc\na 2 1 6\n", "1>2:5; 2>1:6" },
        { "gr", "p tw 2 1\n1 2\n", "1-2" },
        { "dot", "/* c */ strict Graph \"g\" {\n rankdir=LR; edge [weight=2]\n a:p:n -- {b c} // c\n b -- a [weight=3, color=\"x\"]; \"d\\\"\" + \"e\" }", "a-b:3; a-c:2; d\"e" },
        { "dot", "digraph{subgraph s{edge[weight=5] -1->b->c}\n# 3\nc->d; \"node\" [label=<<b>n</b>>]; d, e -> subgraph s {} }", "-1>b:5; b>c:5; c>d:1; d>-1:1; d>b:1; d>c:1; e>-1:1; e>b:1; e>c:1; <b>n</b>" },
        { "gv", "graph {\n node [label=\"\\N\"]\n 0 [name=a]; 1 [label=b];\n 0 -- 1 [weight=\"1e-2\"]\n}\n", "a-b:0.01" },
        { "dl", "DL N = 3\nlabels:\na,\"b c\",d\ndata:\n0 2 0\n2 0\n0 0 0 0\n", "a-b c:2; d" },
        { "dl", "dl n=3 format=lowerhalf diagonal=absent\nlabels embedded\ndata:\na b c\na\nb 1\nc 0 1\n", "a-b; b-c" },
        { "dl", "dl\nn=2\nformat = edgelist1\nlabels embedded:\ndata:\nAnn bo 2\nBO ann 3\n", "Ann>bo:2; bo>Ann:3" },
        { "dl", "dl n=4, format=nodelist1\ndata:\n1 2 3\n4\n", "1>2; 1>3; 4" },
        { "dl", "dl nr=1 nc=2\nrow labels:\nr\ncol labels:\nx y\ndata:\n1 0\n", "r-x; y" },
        { "json", """{"directed": true, "graph": {}, "nodes": [{"id": 2}, {"id": [0, 1]}, {"id": 0}], "links": [{"source": 2, "target": [0,1], "weight": 2}]}""", "2>[0, 1]:2; 0" },
        { "json", """{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 3}]}""", "a-b:3" },
        { "json", """{"nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"id": "b", "weight": 2}], [{"id": "a", "weight": 2}]]}""", "a-b:2" },
        { "cyjs", """{"elements": [{"data": {"id": "e", "source": "1", "target": "2"}}, {"data": {"id": "1", "name": "a"}, "position": {}}, {"data": {"id": "2", "name": "b"}}]}""", "a-b" },
        { "json", """{"graph": {"directed": true, "nodes": {"a": {}, "b": {}}, "edges": [{"source": "b", "target": "a", "metadata": {"weight": 2}}]}}""", "b>a:2" },
        { "json", "// Ties\n[\n{\"source\": \"a\", \"target\": \"b\"},\n]", "a-b" },
        { "json", """[{"from": "a", "to": "b"}]""", "a-b" },
        { "graph", "% c\n4 2\n2 \n1 4\n\n2\n\n", "1-2; 2-4; 3" },
        { "graph", "3 1 011 2\n9 9 2 5\n9 9 1 5\n9 9\n", "1-2:5; 3" },
        { "graph", "3 1\n2\n1\n\n", "1-2; 3" },
        { "mtx", "%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 2\n2 1 2.5D+00\n2 2 1\n", "1-2:2.5; 2-2:1; 3" },
        { "mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n", "2>1" },
        { "mtx", "%MatrixMarket matrix coordinate real symmetric\n% 3 3 2\n1 1 2\n2 1 4\n", "1-1:2; 1-2:4; 3" },
        { "mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n0 1\n", "0-1" },
        { "mtx", "%%MatrixMarket matrix array real general\n2 2\n0\n3\n0\n0\n", "2>1:3" },
        { "sif", "a pp b c\nd\nb pd a\n", "a-b; a-c; d" },
        { "sif", "Ann Lee\tlikes\tBo\nBo\tlikes\tCy\nCy\tlikes\tDi\n", "Ann Lee-Bo; Bo-Cy; Cy-Di" },
        { "adjlist", "#x.py\n# GMT Mon\n# \na b c\nb\nc\nd\n", "a-b; a-c; d" },
        { "adjlist", "#x.py\n# GMT Mon\n# \na 1\nb {'weight': 2}\nb 0\nc 0\n", "a-b:2; c" },
        { "csv", "Title\n\"Source\",Target,Type,Weight\n\"a, \"\"x\"\"\",b,Directed,\"0,5\"\nb,c,Directed,2\n", "a, \"x\">b:0.5; b>c:2" },
        { "csv", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "a-b; b-c" },
        { "konect", "% sym posweighted\n% 2 4 4\n1 2 2\n2 3 1\n", "1-2:2; 2-3:1; 4" },
        { "edges", "a b {'weight': 2}\nb c {}\n", "a-b:2; b-c:1" },
    };

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_file_reads_the_same_named_nameless_gzipped_and_in_other_encodings(string extension, string text, string expected)
    {
        Assert.Equal(expected, Spell(Read(text, $"g.{extension}").Graph));
        Assert.Equal(expected, Spell(Read(text, "standard input").Graph));
        Assert.Equal(expected, Spell(Read(Gzip(Encoding.UTF8.GetBytes(text)), $"G.{extension.ToUpperInvariant()}.gz").Graph));
        Assert.Equal(expected, Spell(Read(text.ReplaceLineEndings("\r"), $"g.{extension}").Graph));
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32 })
        {
            Assert.Equal(expected, Spell(Read(encoding.GetBytes('\uFEFF' + text), $"g.{extension}").Graph));
        }
    }

    [Theory]
    [InlineData("gml", "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 n 3 weight -1 ] ]", "undirected weight-column=n", "1-2:3")]
    [InlineData("gml", "graph [ node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 weight -1 ] ]", "directed unweighted", "2>1")]
    [InlineData("graph", "2 1\n2\n1\n", "directed", "1>2; 2>1")]
    [InlineData("graph", "2 1\n2 3\n", "format=edgelist", "1-2; 2-3")]
    [InlineData("txt", "a b c\n", "format=sif", "a-c")]
    public void Options_override_the_file(string extension, string text, string options, string expected) =>
        Assert.Equal(expected, Spell(Read(text, $"g.{extension}", options).Graph));

    [Theory]
    [InlineData("gml", "graph [\n node [ id 1 ]\n edge [ source 1", "line 3: the file ends")]
    [InlineData("gml", "graph [\n node [ id 1 ]\n edge [ source 1 target 2 ]\n]", "line 3: an edge uses the node '2'")]
    [InlineData("gml", "graph [\n node [ id 1 ]\n node [ id 1 ]\n]", "line 3: two nodes have the id '1'")]
    [InlineData("gml", "graph [ node [ id 1 ] edge [ source 1 target 1\n weight -1 ] ]", "line 2: the weight '-1'")]
    [InlineData("gml", "a b\n", "--format picks another")]
    [InlineData("graphml", "<graphml>\n<graph>\n<node id='a'/>", "line 3: the XML is truncated")]
    [InlineData("graphml", "\n<graphml><graph>\n<edge source='a' target='z'/>\n<node id='a'/></graph></graphml>", "line 3: an edge uses the node 'z'")]
    [InlineData("graphml", "<graphml><graph parse.nodes='2'><node id='a'/></graph></graphml>", "declares 2 nodes")]
    [InlineData("graphml", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedges")]
    [InlineData("graphml", "<!DOCTYPE g [<!ENTITY e 'x'>]><graphml><graph><node id='&e;'/></graph></graphml>", "undeclared entity")]
    [InlineData("gexf", "<gexf><graph><nodes><node id='a'/></nodes><edges>\n<edge source='a' target='a' weight='NaN'/></edges></graph></gexf>", "line 2: the weight 'NaN'")]
    [InlineData("gexf", "<!DOCTYPE html><html></html>", "neither GraphML nor GEXF")]
    [InlineData("net", "*Vertices 2\n*Edges\n1 3\n", "line 3: expected a node's number from 1 to 2")]
    [InlineData("net", "*Vertices 3\n1 a\n2 b\n", "line 3: the file ends after 2 of 3 vertices")]
    [InlineData("net", "*Vertices 2\n*Matrix\n0 1\n1\n", "line 4: the file ends inside the matrix")]
    [InlineData("net", "*Vertices 1\n1 a\n*States\n", "line 3: Infomap's *States section is not read")]
    [InlineData("tgf", "1 a\n#\n1 2\n", "line 3: an edge uses the node '2'")]
    [InlineData("col", "p edge 3 3\ne 1 2\n", "line 2: the 'p' line declares 3 edges")]
    [InlineData("dot", "graph {\na -- b\n", "line 2: the file ends")]
    [InlineData("dot", "graph {\na -> b }", "line 2: expected '--'")]
    [InlineData("dot", "graph {\na -- b [weight=x]\n}", "line 2: the weight 'x'")]
    [InlineData("dl", "dl n=2\ndata:\n0 1\n1\n", "line 4: the file ends inside the matrix")]
    [InlineData("json", """[{"source": 1, "target": 2, "weight": NaN}]""", "the weight 'NaN'")]
    [InlineData("dl", "dl n=2 nm=2\ndata:\n", "holds 2 graphs")]
    [InlineData("dl", "dl n=2 format=el1\ndata:\na b\n", "line 3: expected a node's number from 1 to 2")]
    [InlineData("json", "{\"nodes\": [{\"id\": \"a\"}],\n\"links\": [\n{\"source\": \"a\", \"target\": \"z\"}]}", "line 3: an edge uses the node 'z'")]
    [InlineData("json", "{\"a\": [\"b\"]}", "the JSON is not a graph")]
    [InlineData("graph", "3 2\n2\n1 3\n", "line 3: the header declares 3 nodes")]
    [InlineData("graph", "3 3\n2\n1 3\n2\n", "line 1: the header declares 3 edges")]
    [InlineData("graph", "3 2\n2\n1 3\n1\n", "line 2: an edge of node 1")]
    [InlineData("graph", "2 1\n2\n1\n1\n", "line 4: the header declares 2 nodes, but more")]
    [InlineData("mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n2 1\n", "line 3: the size line declares 2 entries, but the file ends")]
    [InlineData("mtx", "%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1\n", "line 3: expected a row, a column and a value")]
    [InlineData("mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n2 1\n", "line 2: the matrix has 2 rows and 3 columns")]
    [InlineData("mtx", "%%MatrixMarket matrix coordinate complex general\n2 2 1\n2 1 1 1\n", "complex")]
    [InlineData("sif", "a pp b\nb pp\n", "line 2: expected a node alone")]
    public void A_damaged_file_is_refused_with_its_line(string extension, string text, string expected) => Assert.Contains(expected, Refusal(text, $"g.{extension}"));

    [Theory]
    [InlineData("net", "*Vertices 2000000000\n")]
    [InlineData("net", "*Vertices 99999999999999999999999\n")]
    [InlineData("net", "*Vertices 40000000\n*Matrix\n0\n")]
    [InlineData("dl", "dl n=40000000\ndata:\n0\n")]
    [InlineData("col", "p edge 40000000 200000000\ne 1 2\n")]
    [InlineData("graph", "2000000000 1\n2\n1\n")]
    [InlineData("graph", "40000000 1\n2\n1\n")]
    [InlineData("mtx", "%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 1\n1 2\n")]
    [InlineData("mtx", "%%MatrixMarket matrix coordinate pattern general\n40000000 40000000 200000000\n1 2\n")]
    [InlineData("konect", "% sym unweighted\n% 1 2000000000 2000000000\n1 2\n")]
    public void What_a_header_claims_is_not_allocated(string extension, string text)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Refusal(text, $"g.{extension}");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
    }

    [Fact]
    public void Each_limit_is_enforced()
    {
        Assert.Contains("nested deeper", Refusal("graph [ " + string.Concat(Enumerable.Repeat("a [ ", 10_000))));
        Assert.Contains("nested deeper", Refusal("<graphml>" + string.Concat(Enumerable.Range(0, 10_000).Select(id => $"<graph><node id='{id}'>"))));
        Assert.Contains("nested deeper", Refusal("graph " + new string('{', 10_000)));
        var crowd = $"{{{string.Join(' ', Enumerable.Range(0, 5000))}}}";
        Assert.Contains("expand to more than the limit", Refusal($"graph {{ {crowd} -- {crowd} }}"));
        Assert.Contains("line 2: a name is longer", Refusal($"a b\na {new string('x', ReadLimits.MaxNameBytes + 1)}\n"));
        Assert.Contains("line 2: the line is longer", Refusal($"a b\n#{new string(' ', ReadLimits.MaxLineBytes)}\n"));
        var attributes = string.Concat(Enumerable.Range(0, ReadLimits.MaxAttributes + 1).Select(key => $"k{key} 1 "));
        Assert.Contains("limit of 1,000 attributes", Refusal($"graph [ edge [ source 1 target 2 {attributes}] ]"));
        Assert.Equal("1", Spell(Read($"graph [ node [ id 1 {attributes}] ]").Graph));
        var path = "1 2\n2 3\n3 4\n"u8.ToArray();
        Assert.Contains("limit of 3 nodes", Assert.Throws<InputException>(() => Read(path, limits: new() { MaxNodes = 3 })).Message);
        Assert.Contains("limit of 2 edges", Assert.Throws<InputException>(() => Read(path, limits: new() { MaxEdges = 2 })).Message);
        Assert.Equal(3, Read(path, limits: new() { MaxNodes = 4, MaxEdges = 3, MaxBytes = path.Length }).Graph.EdgeCount);
        var bomb = Gzip([.. Enumerable.Repeat(path, 100_000).SelectMany(bytes => bytes)]);
        Assert.Contains("limit of 100,000 bytes", Assert.Throws<InputException>(() => Read(bomb, limits: new() { MaxBytes = 100_000 })).Message);
    }

    [Theory]
    [InlineData("*Vertices 4 2\n1 a\n2 z\n3 b\n4 y\n*Edges\n3 1\n", "bipartite", "left:a left:z right:b right:y")]
    [InlineData("*Vertices\n10 a\n20 z\n30 b\n*Bipartite 20\n10 30\n", "bipartite", "left:a right:b right:z")]
    [InlineData("dl nr=2 nc=1 format=edgelist2\ndata:\n1 1\n", "bipartite", "left:1 left:2 right:3")]
    [InlineData("*Vertices 3\n*Edges :1 \"likes\"\n1 2\n*Edges\n2: 2 3\n1: 1 3\n", "layer-column=relation", "2:2 2:3 likes:1 likes:2 likes:3")]
    [InlineData("*Intra\n1 5 6 0.5\n2 6 7\n", "layer-column=layer", "1:5 1:6 2:6 2:7")]
    [InlineData("*Multilayer\n1 5 1 6 0.5\n", "layer-column=layer", "1:5 1:6")]
    public void A_file_declares_its_sides_or_layers(string text, string options, string states)
    {
        var graph = Read(text, options: options).Graph;
        Assert.Equal(states, string.Join(' ', Enumerable.Range(0, graph.NodeCount).Select(node => StateNames.IdOf(graph, node))));
    }

    [Fact]
    public void A_matrix_that_is_not_square_has_two_sides()
    {
        var bytes = PackedFileTests.Sample("incidence.npz");
        Assert.Contains("--bipartite", Flags.Of(Assert.Throws<InputException>(() => Read(bytes))));
        var graph = Read(bytes, options: "bipartite").Graph;
        Assert.Equal((5, "0-0; 0-1; 1-1; 1-2"), (graph.NodeCount, Spell(graph)));
    }

    [Fact]
    public void A_bare_hash_marks_tgf_only_below_a_list_of_nodes()
    {
        Assert.All(["g.tgf", "g"], name => Assert.Equal("a-b", Spell(Read("1 a\n2 b\n#\n1 2\n", name).Graph)));
        Assert.Equal("1-2; 1-3; 2-3; 3-4", Spell(Read("1 2\n2 3\n3 4\n#\n1 3\n").Graph));
    }

    [Fact]
    public void Gzip_is_read_to_its_last_member_and_refused_wherever_it_is_cut()
    {
        var packed = Gzip("a b\nb c\n"u8.ToArray());
        Assert.Equal("a-b; b-c; c-d", Spell(Read([.. packed, .. Gzip("c d\n"u8.ToArray())]).Graph));
        for (var length = 2; length < packed.Length; length++)
        {
            Assert.Contains("truncated", Assert.Throws<InputException>(() => Read(packed[..length])).Message);
        }
    }
}
