using ModCsa.Formats;

namespace ModCsa.Domain.Tests.Searching;

public sealed class RecordTests
{
    // Heated partitions of memplus all lie in a basin whose best is 0.701275, with 63 communities. A better one has about ten fewer.
    [FactNeeding(Needs.Data)]
    public void A_stalled_bank_finds_another_basin()
    {
        var graph = GraphReader.Read(Repository.Network("memplus.edges"), new ReadOptions()).Graph;

        var result = Communities.Find(graph, new SearchOptions { Seed = 3, Target = 0.7013, MaxTrials = 2000 });

        Assert.Equal(StopReason.Target, result.StopReason);
    }
}
