using ModCsa.Host.Running;

namespace ModCsa.Host.Tests.Running;

public sealed class TakeoverFilesTests : RunTest
{
    [Theory]
    [InlineData("modularity", "out.tsv")]
    [InlineData("modularity", "out.json")]
    [InlineData("map", "out.graphml")]
    [InlineData("partition-density", "out.csv")]
    public async Task The_better_partition_stays_and_a_tie_goes_to_the_standby(string objective, string file)
    {
        (await RunAsync(Karate, "--objective", objective, "--method", "paper", "--max-trials", "1", "-o", Folder[$"poor-{file}"])).Succeeded();
        (await RunAsync(Karate, "--objective", objective, "--max-trials", "30", "-o", Folder[$"good-{file}"])).Succeeded();
        var graph = Formats.GraphReader.Read(Karate, new Formats.ReadOptions()).Graph;
        var poor = Communities.Find(graph, SearchOptions.From([new("objective", objective), new("method", "paper"), new("max-trials", "1")]));
        var good = Communities.Find(graph, SearchOptions.From([new("objective", objective), new("max-trials", "30")]));

        foreach (var hasHadStandby in (bool[])[false, true])
        {
            Assert.True(TakeoverFiles.ShouldLeave(hasHadStandby, poor, Folder[$"good-{file}"]));
            Assert.False(TakeoverFiles.ShouldLeave(hasHadStandby, good, Folder[$"poor-{file}"]));
            Assert.Equal(hasHadStandby, TakeoverFiles.ShouldLeave(hasHadStandby, good, Folder[$"good-{file}"]));
        }
    }
}
