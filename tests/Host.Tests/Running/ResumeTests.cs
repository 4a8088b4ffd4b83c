using ModCsa.Formats.Checkpoints;

namespace ModCsa.Host.Tests.Running;

public sealed class ResumeTests : RunTest
{
    private string State => Folder["state"];

    [FactNeeding(Needs.Unix)]
    public async Task A_run_that_is_killed_and_then_terminated_ends_as_an_undisturbed_one_does()
    {
        string[] run = ["run", HardFile, "--checkpoint", State, "--workers", "1"];
        using (var killed = Tool.Start([.. run, "--time-limit", "1h", "--checkpoint-every", "100ms"]))
        {
            await killed.WaitUntilAsync(() => SavedTrials() > 0);
            (await Tool.RunAsync(run)).Refused("in use by another run");
            killed.Send(Signal.Kill);
        }

        var atKill = SavedTrials();
        using (var terminated = Tool.Start([.. run, "--time-limit", "1h"]))
        {
            await terminated.WaitForErrorAsync($"Resuming {State} after {atKill:N0} trial");
            await terminated.WaitForErrorAsync(line => line.StartsWith('[') && !line.TrimEnd('s').EndsWith($", {atKill:N0} trial", StringComparison.Ordinal));
            terminated.Send(Signal.Terminate);
            Assert.Contains("Run the same command again", (await terminated.ExitAsync()).Succeeded().Error);
        }

        var limit = SavedTrials() + 50;
        Assert.True(limit > atKill + 50);
        var resumed = await JsonAsync([.. run[1..], "--max-trials", $"{limit}"]);

        var undisturbed = Communities.Find(Hard.ToGraph(), new SearchOptions { MaxTrials = limit });
        Assert.Equal(undisturbed.Membership, Membership(resumed));
        Assert.Equal(undisturbed.Evaluations, resumed.GetProperty("evaluations").GetInt64());
    }

    [Fact]
    public async Task Limits_count_across_resumes_and_raising_one_extends_a_finished_run()
    {
        var first = await JsonAsync(HardFile, "--checkpoint", State, "--max-trials", "30", "--trace", Folder["first.csv"]);

        var spent = await JsonAsync(HardFile, "--checkpoint", State, "--time-limit", $"{first.GetProperty("seconds").GetDouble() / 2}s");
        Assert.Equal(("timeLimit", 30), (spent.GetProperty("stopReason").GetString(), spent.GetProperty("trials").GetInt32()));
        Assert.Equal(Membership(first), Membership(spent));

        var extended = await JsonAsync(HardFile, "--checkpoint", State, "--max-trials", "90", "--trace", Folder["extended.csv"]);
        Assert.Equal(Communities.Find(Hard.ToGraph(), new SearchOptions { MaxTrials = 90 }).Membership, Membership(extended));
        Assert.True(extended.GetProperty("seconds").GetDouble() > first.GetProperty("seconds").GetDouble());
        Assert.StartsWith(await File.ReadAllTextAsync(Folder["first.csv"]), await File.ReadAllTextAsync(Folder["extended.csv"]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Another_search_is_refused_and_a_damaged_checkpoint_falls_back_to_the_previous_one()
    {
        await JsonAsync(Karate, "--checkpoint", State, "--max-trials", "10");
        await JsonAsync(Karate, "--checkpoint", State, "--max-trials", "20");
        var saved = await File.ReadAllBytesAsync(State);

        (await RunAsync(Karate, "--checkpoint", State, "--resolution", "2")).Refused("resolution was 1 and is now 2");
        Assert.Equal(saved, await File.ReadAllBytesAsync(State));

        await File.WriteAllBytesAsync(State, saved[..100]);
        var outcome = (await RunAsync(Karate, "--checkpoint", State, "--max-trials", "30")).Succeeded();
        Assert.Contains("warning: The checkpoint", outcome.Error);
        Assert.Contains("after 10 trials", outcome.Error);
    }

    [Fact]
    public async Task A_copy_of_a_checkpoint_resumes_without_its_files_and_writes_what_they_would_give()
    {
        var graph = Folder.Write("network.edges", File.ReadAllText(Karate));
        var nodes = Folder.Write("nodes.csv", "id,club\n1,red\n2,blue\nalone,red\n");
        var pinned = Folder.Write("fixed.tsv", "node\tcommunity\n1\t0\n2\t1\n");
        var initial = Folder.Write("initial.tsv", "node\tcommunity\n3\t0\n4\t0\n");
        string[] run = [graph, "--nodes", nodes, "--fixed", pinned, "--initial", initial, "--resolution", "2", "--seed", "5", "--stability"];
        (await RunAsync([.. run, "--max-trials", "30", "-o", Folder["whole.graphml"]])).Succeeded();
        await JsonAsync([.. run, "--max-trials", "5", "--checkpoint", State]);
        var saved = await JsonAsync([.. run, "--max-trials", "10", "--checkpoint", State]);
        File.Copy(State, Folder["copy"]);
        Array.ForEach([graph, nodes, pinned, initial], File.Delete);

        var again = await JsonAsync("--checkpoint", Folder["copy"]);
        (await RunAsync("--checkpoint", Folder["copy"], "--max-trials", "30", "-o", Folder["resumed.graphml"], "--report", Folder["r.html"])).Succeeded();

        Assert.Equal((10, Score(saved)), (again.GetProperty("trials").GetInt32(), Score(again)));
        Assert.Equal(File.ReadAllText(Folder["whole.graphml"]), File.ReadAllText(Folder["resumed.graphml"]));
        Assert.Contains("network.edges", File.ReadAllText(Folder["r.html"]));
        (await RunAsync("--checkpoint", State, "--seed", "6")).Refused("seed was 5 and is now 6");
        (await RunAsync("--checkpoint", State, "--directed")).Refused("--directed says how to read GRAPH");
        (await RunAsync("--checkpoint", Folder["absent"])).Refused("GRAPH is missing");
    }

    [Fact]
    public async Task A_damaged_graph_in_a_checkpoint_is_refused_and_its_file_mends_it()
    {
        await JsonAsync(Karate, "--checkpoint", State, "--max-trials", "5");
        var bytes = File.ReadAllBytes(State);
        bytes[100] ^= 1;
        File.WriteAllBytes(State, bytes);

        (await RunAsync("--checkpoint", State)).Refused("is damaged");
        await JsonAsync(Karate, "--checkpoint", State, "--max-trials", "5");

        Assert.Equal(5, (await JsonAsync("--checkpoint", State)).GetProperty("trials").GetInt32());
    }

    private long SavedTrials() => CheckpointStore.Read(State) is { } saved
        ? ResumableSearch.Resume(Hard.ToGraph(), new SearchOptions(), saved).ResumedAt!.Trials
        : 0;
}
