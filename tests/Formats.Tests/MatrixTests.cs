using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class MatrixTests
{
    private const string Kite = "a-b; a-c; b-c; c-d; d-e";

    /// <summary>A path of weights 0.5 and 0.25 in each format, with D on the diagonal.</summary>
    public static TheoryData<string> Similarities =>
    [
        ",1,2,3\n1,D,0.5,0\n2,0.5,D,0.25\n3,0,0.25,D\n",
        ",3,1,2\n1,0,D,0.5\n2,0.25,0.5,D\n3,D,0,0.25\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 5\n1 1 D\n2 1 0.5\n2 2 D\n3 2 0.25\n3 3 D\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 5\n1 1 D\n1 2 0.5\n2 2 D\n2 3 0.25\n3 3 D\n",
        "%%MatrixMarket matrix array real symmetric\n3 3\nD\n0.5\n0\nD\n0.25\nD\n",
        "%%MatrixMarket matrix array real general\n3 3\nD\n0.5\n0\n0.5\nD\n0.25\n0\n0.25\nD\n",
        "dl n=3\ndata:\nD 0.5 0\n0.5 D 0.25\n0 0.25 D\n",
        "dl n=3 format=lowerhalf\ndata:\nD\n0.5 D\n0 0.25 D\n",
        "*Vertices 3\n*Matrix\nD 0.5 0\n0 D 0.25\n0 0 D\n",
    ];

    [Theory]
    [MemberData(nameof(Similarities))]
    public void A_diagonal_of_similarities_is_dropped_in_every_format_unless_it_is_kept(string matrix)
    {
        foreach (var diagonal in new[] { "1", "0.5", "NaN", "inf", "-Inf" })
        {
            var (graph, summary) = Read(matrix.Replace("D", diagonal), options: "undirected");
            Assert.Equal("1-2:0.5; 2-3:0.25", Spell(graph));
            Assert.Contains(summary.Notes, note => note.Contains("diagonal") && note.Contains("dropped"));
            Assert.Equal(0, Loops(diagonal, ""));
            Assert.Equal(0, Loops(diagonal, "unweighted"));
        }

        Assert.Equal(3, Loops("1", "diagonal=keep"));
        Assert.Equal(3, Loops("0.4", ""));
        Assert.Equal(3, Loops("0.4", "unweighted"));
        Assert.Equal(0, Loops("0.4", "diagonal=drop"));
        Assert.Contains("is infinite", Refusal(matrix.Replace("D", "inf"), options: "diagonal=keep"));
        Assert.Contains("'oops' is not a number", Refusal(matrix.Replace("D", "oops"), options: matrix[0] == ',' ? "format=matrix" : ""));

        int Loops(string diagonal, string options) => Read(matrix.Replace("D", diagonal), options: options).Summary.SelfLoops;
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_NumPy_array_loses_such_a_diagonal_too(double diagonal)
    {
        var header = "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2), }\n"u8;
        var entries = new[] { diagonal, 0.5, 0.5, diagonal }.SelectMany(BitConverter.GetBytes);
        byte[] bytes = [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. entries];
        Assert.Equal("0-1:0.5", Spell(Read(bytes).Graph));
    }

    [Theory]
    [InlineData(",a,b,c\na,1,.5,0\nb,.5,0.9999999,.5\nc,0,.5,1\n", "a-b:0.5; b-c:0.5")]
    [InlineData(",a,b,c\na,1,.5,0\nb,.5,1,0\nc,0,0,0\n", "a-b:0.5; c")]
    [InlineData(",a,b,c\na,,.5,0\nb,.5,1,.5\nc,0,.5,1\n", "a-b:0.5; b-c:0.5")]
    [InlineData(",a,b,c\na,1,1,\nb,1,,1\nc,,1,\n", "a-a; a-b; b-c")]
    [InlineData(",a,b,\u00e9\na,1,.5,0\nb,.5,1,0\ne\u0301,0,0,1\n", "a-b:0.5; e\u0301")]
    [InlineData(",a,b,c\na,Inf,.5,0\nb,.5,18.4,.5\nc,0,.5,Inf\n", "a-b:0.5; b-c:0.5")]
    [InlineData(",a,b,c\na,1,1,0\nb,1,1,1\nc,0,1,0\n", "a-a; a-b; b-b; b-c")]
    [InlineData(",a,b,c\na,2,1,0\nb,1,3,1\nc,0,1,2\n", "a-a:2; a-b:1; b-b:3; b-c:1; c-c:2")]
    public void Only_a_constant_diagonal_is_dropped(string text, string expected) => Assert.Equal(expected, Spell(Read(text).Graph));

    [Theory]
    [InlineData("a,a,1|a,b,0.5|b,b,1|b,c,0.25|c,c,1", "", "a-b:0.5; b-c:0.25")]
    [InlineData("a,a,1|a,b,0.5|b,b,1", "diagonal=keep", "a-a:1; a-b:0.5; b-b:1")]
    [InlineData("a,a,0.2|a,b,0.5", "diagonal=drop", "a-b:0.5")]
    [InlineData("a,a,2|a,b,2|b,b,2", "", "a-a:2; a-b:2; b-b:2")]
    [InlineData("a,a,1|a,b,2|b,b,1", "", "a-a:1; a-b:2; b-b:1")]
    [InlineData("a,a,3|a,b,2|b,b,4", "", "a-a:3; a-b:2; b-b:4")]
    [InlineData("a,a,1|a,b,0.5|b,b,1|b,c,0.25", "", "a-a:1; a-b:0.5; b-b:1; b-c:0.25")]
    public void A_list_of_edges_loses_the_same_diagonal(string rows, string options, string expected)
    {
        var (graph, summary) = Read($"source,target,weight\n{rows.Replace('|', '\n')}\n", options: options);
        Assert.Equal(expected, Spell(graph));
        Assert.Equal(summary.SelfLoops == 0, summary.Notes.Any(note => note.StartsWith("The diagonal was dropped", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("g.sif", "a pp a\na pp b\n")]
    [InlineData("g.dot", "graph { a -- a; a -- b }")]
    public void Loops_can_be_dropped_in_any_format(string name, string text)
    {
        Assert.Equal("a-a; a-b", Spell(Read(text, name).Graph));
        Assert.Equal("a-b", Spell(Read(text, name, "diagonal=drop").Graph));
    }

    [Fact]
    public void So_do_a_librarys_graph_and_a_table_of_layers()
    {
        var weights = new Columns.RealColumn<double>(new[] { 1, 0.5, 1 }) { Name = "weight" };
        var library = new InMemory.EdgeArrayGraph(2, new[] { 0, 0, 1 }, new[] { 0, 1, 1 }) { IsGraph = true, EdgeAttributes = [weights] };
        Assert.Equal("0-1:0.5", Spell(library.Read(new ReadOptions()).Graph));
        Assert.Equal(2, library.Read(ParseOptions("diagonal=keep")).Summary.SelfLoops);

        const string Layers = "source,target,weight,t\na,a,1,x\na,b,0.5,x\nb,b,1,x\na,a,1,y\na,b,0.25,y\nb,b,1,y\nc,c,1,y\n";
        Assert.Equal(2, Read(Layers, options: "layer-column=t").Graph.EdgeCount);
    }

    [Theory]
    [InlineData(",a,b,c,d,e,Total|a,0,1,1,0,0,2|b,1,0,1,0,0,2|c,1,1,0,1,0,3|d,0,0,1,0,1,2|e,0,0,0,1,0,1|Total,2,2,3,2,1,10")]
    [InlineData(",a,b,c,d,e,Total|a,0,1,1,0,0,2|b,1,0,1,0,0,2|c,1,1,0,1,0,3|d,0,0,1,0,1,2|e,0,0,0,1,0,1|Total,2,2,3,2,1,")]
    [InlineData(",a,b,c,d,e,Gesamt|a,0,1,1,0,0,2|b,1,0,1,0,0,2|c,1,1,0,1,0,3|d,0,0,1,0,1,2|e,0,0,0,1,0,1|Gesamt,2,2,3,2,1,10")]
    [InlineData("who,degree,a,b,c,d,e|a,2,0,1,1,0,0|b,2,1,0,1,0,0|c,3,1,1,0,1,0|d,2,0,0,1,0,1|e,1,0,0,0,1,0")]
    [InlineData("who,a,b,c,d,e|a,0,1,1,0,0|b,1,0,1,0,0|c,1,1,0,1,0|d,0,0,1,0,1|e,0,0,0,1,0|Sum,2,2,3,2,1")]
    [InlineData(",a,b,c,d,e,Remarks|a,0,1,1,0,0,checked|b,1,0,1,0,0,|c,1,1,0,1,0,-|d,0,0,1,0,1,|e,0,0,0,1,0,")]
    [InlineData("who,team,a,b,c,d,e,Sum|a,x,0,1,1,0,0,2|b,x,1,0,1,0,0,2|c,x,1,1,0,1,0,3|d,y,0,0,1,0,1,2|e,y,0,0,0,1,0,1")]
    [InlineData("source,b,c,d,e|a,1,1,,|b,,1,,|c,,,1,|d,,,,1")]
    [InlineData("source,a,b,c,d,e|a,0,1,1,0,0|b,0,0,1,0,0|c,0,0,0,1,0|d,0,0,0,0,1")]
    public void Totals_and_remarks_are_no_nodes_and_a_pivot_table_has_all_of_its_own(string rows)
    {
        var text = rows.Replace('|', '\n') + "\n";
        Assert.Equal(Kite, Spell(Read(text).Graph));
    }

    [Fact]
    public void A_pivot_table_may_have_rows_without_a_column_anywhere() => Assert.Equal(
        "a>b; b>d; c>e; d>f; e>b; f>g",
        Spell(Read("source,b,d,e,f,g\na,1,,,,\nb,,1,,,\nc,,,1,,\nd,,,,1,\ne,1,,,,\nf,,,,,1\n", options: "format=matrix").Graph));

    [Fact]
    public void An_incidence_matrix_loses_its_totals_too() => Assert.Equal(
        "a-x; a-y; b-y; b-z",
        Spell(Read(",x,y,z,All\na,1,1,0,2\nb,0,1,1,2\nAll,1,2,1,4\n", options: "bipartite").Graph));

    [Fact]
    public void Numbered_rows_and_columns_with_totals_are_two_sides()
    {
        var summary = Read("user,1,2,3,All\n1,1,1,0,2\n2,0,1,1,2\n3,1,0,1,2\nAll,2,2,2,6\n", options: "bipartite").Summary;
        Assert.Equal((6, 6), (summary.Nodes, summary.Edges));
    }

    [Theory]
    [InlineData(",BP,Eni,Total\nBP,0,1,3\nEni,1,0,2\nTotal,3,2,0\n", 3)]
    [InlineData(",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n", 3)]
    [InlineData(",a,b,c,d,e\na,0,1,0,0,1\nb,1,0,0,0,1\nc,0,0,0,1,1\nd,0,0,1,0,1\ne,1,1,1,1,0\n", 5)]
    public void A_node_that_only_resembles_a_total_stays(string text, int nodes) => Assert.Equal(nodes, Read(text).Summary.Nodes);

    [Theory]
    [InlineData(",a,b,c,d,e\na,0,1,1,0,0\nb,1,0,1,0,0\nc,1,1,0,1,0\nd,0,0,1,0,1\n", "ends after 4 rows")]
    [InlineData(",a,b,c,d,e\na,0,1,1,0,0\nb,0,0,1,0,1\nc,1,0,0,1,0\n", "ends after 3 rows")]
    [InlineData(",a,b,c,d,rank\na,0,1,1,0,4\nb,0,0,1,0,2\nc,1,0,0,1,1\nd,0,1,0,0,3\n", "'rank' has no row")]
    [InlineData(",a,b,cc,d,e\na,0,1,1,0,0\nb,0,0,1,0,0\nc,0,0,0,1,0\nd,0,0,0,0,1\ne,1,0,0,0,0\n", "'cc' has no row")]
    public void A_truncated_or_mislabelled_matrix_is_no_pivot_table(string text, string expected) => Assert.Contains(expected, Refusal(text));
}
