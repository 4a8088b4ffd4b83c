using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class ReadOptionsTests
{
    [Fact]
    public void Every_option_is_described_as_it_was_set()
    {
        const string All = "format=sif undirected=true unweighted=true duplicates=sum source-column=a target-column=2 weight-column=w header=no separator=pipe decimal=comma"
            + " encoding=shift_jis na=name comments=no diagonal=keep signed=true bipartite=true layer-column=t layer-order=file window=1.5h"
            + " node-sizes=staff sheet=Edges member=a.csv network=2 infomap-ids=numbers community-column=team";
        Assert.Equal(All, string.Join(' ', ParseOptions("directed " + All).Describe().Select(option => $"{option.Key}={option.Value}")));
        Assert.Equal(ReadOptions.Definitions.Count - 1, ParseOptions(All).Describe().Count);
    }

    [Theory]
    [InlineData("format=xls", "--format must be one of edgelist, matrix")]
    [InlineData("duplicates=max", "--duplicates must be one of once, sum, not 'max'")]
    [InlineData("encoding=klingon", "--encoding must name an encoding")]
    [InlineData("layer-order=file", "--layer-order needs layers")]
    [InlineData("colour=red", "--colour is not an option")]
    [InlineData("unweighted weight-column=w", "contradict")]
    [InlineData("format=sif weight-column=w", "--weight-column does not apply to the format sif")]
    public void A_bad_option_is_named(string options, string expected) => Assert.Contains(expected, Refusal("a b c\n", options: options));
}
