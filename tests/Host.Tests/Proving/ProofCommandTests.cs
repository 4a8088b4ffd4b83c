using ModCsa.Host.Tests.Running;
using ModCsa.Pictures.Summaries;

namespace ModCsa.Host.Tests.Proving;

public sealed class ProofCommandTests : RunTest
{
    private string Certificate => Folder["network.proof"];

    [Fact]
    public async Task A_run_proves_its_result_and_verify_says_the_same()
    {
        var run = await RunAsync(Karate, "--max-trials", "40", "--prove", "2m", "--certificate", Certificate, "--json");
        Assert.Contains("Proven exactly: no partition is better.", run.Error);
        Assert.Equal((0, true), (run.Json.GetProperty("gap").GetDouble(), run.Json.GetProperty("optimal").GetBoolean()));
        Assert.Equal(1277.0 / 3042, run.Json.GetProperty("upperBound").GetDouble(), 1e-15);

        Assert.Equal("Modularity 0.419790 at resolution 1 with 4 communities. Proven exactly: no partition is better.\n", (await Tool.RunAsync("verify", Karate, Certificate)).Output);
        Assert.Equal(Membership(run.Json), Membership((await Tool.RunAsync("verify", Karate, Certificate, "--json")).Json));
        Assert.False((await JsonAsync(Karate, "--max-trials", "2")).TryGetProperty("upperBound", out _));
    }

    [Fact]
    public async Task Score_bounds_a_poor_partition_and_keeps_it()
    {
        var poor = Folder["poor.tsv"];
        (await RunAsync(Karate, "--resolution", "4", "--max-trials", "5", "-o", poor)).Succeeded();
        var scored = await Tool.RunAsync("score", Karate, poor, "--prove", "2m", "--certificate", Certificate, "--json");
        Assert.False(scored.Json.GetProperty("optimal").GetBoolean());
        Assert.Equal(0.419790, scored.Json.GetProperty("upperBound").GetDouble(), 6);
        Assert.Contains("no partition scores above 0.419790", scored.Error);
        Assert.Contains("A better partition exists", scored.Error);
        Assert.Equal(Score(scored.Json), Score((await Tool.RunAsync("verify", Karate, Certificate, "--json")).Json), 1e-15);
    }

    [Fact]
    public async Task A_bound_that_leaves_limits_out_says_so() =>
        Assert.Contains("leaves out the fixed groups and size limits", (await RunAsync(Karate, "--max-size", "4", "--max-trials", "10", "--prove", "2m")).Succeeded().Error);

    [Fact]
    public async Task What_cannot_be_proven_or_verified_is_refused()
    {
        (await RunAsync(Karate, "--certificate", Certificate)).Refused("--certificate needs --prove");
        (await RunAsync(Karate, "--objective", "map", "--prove", "1s")).Refused("--prove", "map");
        (await RunAsync(Karate, "--prove", "1s", "--certificate", Karate)).Refused("Give each its own file");
        (await Tool.RunAsync("verify", Karate, Certificate)).Refused("no such file");
        (await Tool.RunAsync("verify", Karate, Karate)).Refused("does not begin as a certificate");

        (await RunAsync(Karate, "--max-trials", "5", "--prove", "2m", "--certificate", Certificate)).Succeeded();
        (await Tool.RunAsync("verify", Tool.Example("lesmis.edges"), Certificate)).Refused("another graph", "34 nodes");
        (await Tool.RunAsync("verify", Karate, Certificate, "--directed")).Refused("read as directed");
        foreach (var (length, fault) in new[] { (500L, "cut short"), (1L << 30, "larger than") })
        {
            using (var file = File.OpenWrite(Certificate))
            {
                file.SetLength(length);
            }

            (await Tool.RunAsync("verify", Karate, Certificate)).Refused(fault);
        }
    }

    [FactNeeding(Needs.Unix)]
    public async Task Ctrl_C_keeps_the_bound_so_far()
    {
        using var tool = Tool.Start("run", HardFile, "--max-trials", "3", "--prove", "1h", "--certificate", Certificate, "--json");
        await tool.WaitForErrorAsync("upper bound");
        tool.Send(Signal.Interrupt);
        var gap = (await tool.ExitAsync()).Json.GetProperty("gap").GetDouble();
        Assert.InRange(gap, 1e-3, 0.5);
        Assert.Equal(gap, (await Tool.RunAsync("verify", HardFile, Certificate, "--json")).Json.GetProperty("gap").GetDouble());
    }

    [Fact]
    public async Task A_checkpoint_keeps_the_provers_partition_and_bound_whatever_is_run_next()
    {
        string[] run = [Karate, "--method", "sa", "--checkpoint", Folder["state"], "--max-trials"];
        var searched = await JsonAsync([.. run, "1"]);
        var proven = await JsonAsync([.. run, "1", "--prove", "2m"]);
        Assert.True(Score(proven) > Score(searched));

        foreach (var more in (string[][])[["1"], ["2", "--prove", "1ms"], ["2", "--certificate", Certificate]])
        {
            var again = await JsonAsync([.. run, .. more]);
            Assert.Equal(Membership(proven), Membership(again));
            Assert.Equal(0, again.GetProperty("gap").GetDouble());
        }

        Assert.Equal(Membership(proven), Membership((await Tool.RunAsync("verify", Karate, Certificate, "--json")).Json));
    }

    [Fact]
    public async Task A_stored_bound_outlasts_a_shorter_proof_and_is_made_out_for_a_better_partition()
    {
        string[] run = [HardFile, "--checkpoint", Folder["state"], "--certificate", Certificate, "--max-trials"];
        var first = await JsonAsync([.. run, "1", "--prove", "1500ms"]);

        var second = await JsonAsync([.. run, "30", "--prove", "1ms"]);

        var verified = (await Tool.RunAsync("verify", HardFile, Certificate, "--json")).Json;
        Assert.True(Score(second) > Score(first));
        Assert.InRange(second.GetProperty("upperBound").GetDouble(), Score(second), first.GetProperty("upperBound").GetDouble());
        Assert.Equal(second.GetProperty("gap").GetDouble(), verified.GetProperty("gap").GetDouble());
        Assert.Equal(Membership(second), Membership(verified));
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_run_that_is_killed_during_its_proof_has_written_its_search()
    {
        using var tool = Tool.Start("run", HardFile, "--max-trials", "3", "--prove", "1h", "-o", Folder["out.tsv"], "--figure", Folder["out.svg"]);
        await tool.WaitForErrorAsync("upper bound");
        tool.Send(Signal.Kill);

        Assert.Equal(Communities.Find(Hard.ToGraph(), new SearchOptions { MaxTrials = 3 }).Membership, Membership(File.ReadAllText(Folder["out.tsv"])));
        Assert.Contains("</svg>", File.ReadAllText(Folder["out.svg"]));
    }

    [Theory]
    [InlineData(0.4451441, 0.0012341, "0.445145", "0.00124 (0.28%)")]
    [InlineData(-2.5000009, 12341, "-2.500000", "12400")]
    public void Figures_are_rounded_up(double score, double gap, string boundText, string gapText) =>
        Assert.Equal((boundText, gapText), (ProofWording.Bound(score), ProofWording.Gap(score, gap)));
}
