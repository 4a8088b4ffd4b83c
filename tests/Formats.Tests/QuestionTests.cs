using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

/// <summary>Tables whose readings give different graphs, and which say too little to choose between them.</summary>
public class QuestionTests
{
    [Theory]
    [InlineData("from,to\na,b\nb,NA\nc,NA\n", "a-b; c", "NA-b; NA-c; a-b")]
    [InlineData("a b 2\nb a 5\nb c 1\n", "a>b:2; b>a:5; b>c:1", "a-b:7; b-c:1")]
    [InlineData("a b\nb c\n#tag b\n", "#tag-b; a-b; b-c", "a-b; b-c")]
    [InlineData("5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n", "1-2; 1-5; 2-3; 3-4; 4-5", "1-2; 1-5; 2-3; 3-4; 4-5; 5-5")]
    [InlineData("5 5\n1 2 2\n2 3 2\n3 4 2\n4 5 2\n5 1 2\n", "1-2:2; 1-5:2; 2-3:2; 3-4:2; 4-5:2", "1-2:2; 1-5:2; 2-3:2; 3-4:2; 4-5:2; 5-5:1")]
    [InlineData("1,10,11\n2,11,12\n3,12,10\n", "10-11; 10-12; 11-12", "1-10:11; 2-11:12; 3-12:10")]
    public void Each_answer_gives_its_graph(string text, string first, string second) => Assert.Equal(
        new[] { first, second }.Select(Edges),
        Answers(() => Read(text)).Select(answer => Edges(Spell(Read(text, options: answer).Graph))));

    [Fact]
    public void Numbers_that_may_count_two_kinds_of_things_are_asked_about()
    {
        var text = string.Concat(Enumerable.Range(0, 30).Select(row => $"{1 + (row % 5)} {1 + (row % 12)}\n"));
        Assert.Equal([17, 12, 12], Answers(() => Read(text)).Select(answer => Read(text, options: answer).Summary.Nodes));
    }

    [Fact]
    public void Both_directions_with_one_weight_are_one_edge() => Assert.Equal(1, Read("a b 2\nb a 2\n").Summary.Edges);

    [Fact]
    public void A_long_table_of_flows_is_asked_about_too() => Assert.Contains(
        "--directed", Refusal(string.Concat(Enumerable.Range(0, 40_000).Select(row => $"n{row / 9} m{row} 2.5\nm{row} n{row / 9} 0.5\n"))));

    [Fact]
    public void Repeats_that_add_up_are_reported_as_weights() =>
        Assert.EndsWith("weights from counting repeats.", Read("a b\na b\nb c\n", options: "duplicates=sum").Summary.Lines()[0]);

    private static string Edges(string spelt) =>
        string.Join("; ", spelt.Split("; ").Select(edge => edge.Contains(':') ? edge : string.Join('-', edge.Split('-').Order())).Order());
}
