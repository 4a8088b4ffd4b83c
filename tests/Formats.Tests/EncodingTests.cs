using ModCsa.Formats.Text;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class EncodingTests
{
    [Theory]
    [InlineData("windows-1252", "josé€")]
    [InlineData("windows-1250", "Łódź")]
    [InlineData("windows-1251", "Москва")]
    [InlineData("shift_jis", "東京")]
    public void Text_that_is_not_UTF8_is_asked_about_and_read_as_answered(string encoding, string name)
    {
        var bytes = Encode($"source,target\na,b\nb,{name}\n", encoding);
        var refusal = Flags.Of(Assert.Throws<InputException>(() => Read(bytes)));
        Assert.Contains("line 3: this line is not UTF-8", refusal);
        Assert.Contains("--encoding NAME", refusal);
        Assert.Contains($"'{name}'", refusal);
        Assert.Contains($"encoding={encoding}", Answers(() => Read(bytes)));
        Assert.Equal($"a-b; b-{name}", Spell(Read(bytes, options: $"encoding={encoding}").Graph));
        Assert.Equal($"a-b; b-{name}", Spell(Read(Gzip(bytes), options: $"encoding={encoding}").Graph));
    }

    [Theory]
    [InlineData("cp1252")]
    [InlineData("utf-8")]
    public void Partitions_and_node_tables_take_the_encoding_unless_they_are_UTF8(string encoding)
    {
        var options = ParseOptions("encoding=cp1252");
        var table = Encode("node,community\nJosé,1\n", encoding);
        Assert.Equal(["José"], Partition(table, "p.csv", null, options).Nodes.Keys);
        var graph = new MemoryStream(Encode("José,b\n", "cp1252"));
        Assert.Equal("José-b", Spell(GraphReader.Read(graph, "g.csv", options, nodes: (new MemoryStream(table), "n.csv")).Graph));
    }

    [Fact]
    public void A_mark_or_an_XML_declaration_names_the_encoding()
    {
        Assert.Equal("José-b", Spell(Read(Encode("\uFEFFJosé,b\n", "utf-16"), options: "encoding=cp1251").Graph));
        const string Xml = "<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='Łódź'/></graph></graphml>";
        Assert.Equal("Łódź", Spell(Read(Encode(Xml, "iso-8859-2")).Graph));
    }

    [Fact]
    public void UTF16_without_a_mark_must_be_named_and_is_refused_if_cut_short()
    {
        var bytes = Encode("a,b\nb,c\n", "utf-16");
        Assert.Contains("--encoding NAME, such as utf-16", Flags.Of(Assert.Throws<InputException>(() => Read(bytes))));
        Assert.Equal("a-b; b-c", Spell(Read(bytes, options: "encoding=utf-16").Graph));
        var cut = Assert.Throws<InputException>(() => Read(bytes[..^1], options: "encoding=utf-16"));
        Assert.Contains("line 2: this line is not utf-16 text", cut.Message);
    }

    private static byte[] Encode(string text, string encoding) => TextDecoding.Named(encoding)!.GetBytes(text);
}
