using static ModCsa.Host.Tests.Cluster.Scenario;

namespace ModCsa.Host.Tests.Cluster;

[Collection(nameof(OneClusterAtATime))]
public sealed class NestedTests : IDisposable
{
    private readonly Scenario _scenario = new();

    public void Dispose() => _scenario.Dispose();

    [Theory]
    [InlineData("modularity")]
    [InlineData("map")]
    public async Task A_tree_is_the_same_from_another_machines_workers_and_from_half_a_checkpoint(string objective)
    {
        var graph = _scenario.Folder.Write("ring.edges", string.Join('\n', Cliques.Ring(200, 4)));
        var checkpoint = _scenario.Folder["run.checkpoint"];
        string[] run = ["run", graph, "--nested", "--objective", objective, "--max-trials", "10", "--json"];
        var local = await Tool.RunAsync(run);
        Assert.InRange(local.Json.GetProperty("depth").GetInt32(), 2, 9);

        var coordinator = _scenario.Start([.. run, "--checkpoint", checkpoint, "--workers", "0", "--listen", At(_scenario.Port)]);
        _scenario.StartWorker();
        Assert.Equal(Paths(local), Paths(await coordinator.ExitAsync()));

        var journal = File.ReadAllLines(checkpoint + ".searches");
        File.WriteAllLines(checkpoint + ".searches", journal[..(journal.Length / 2)]);
        Assert.Equal(Paths(local), Paths(await Tool.RunAsync([.. run, "--checkpoint", checkpoint])));
        Assert.Equal(journal.Length, File.ReadAllLines(checkpoint + ".searches").Length);
    }

    private static string Paths(Outcome run) => run.Json.GetProperty("paths").ToString();
}
