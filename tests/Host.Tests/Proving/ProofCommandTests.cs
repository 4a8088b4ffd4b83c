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

    [Theory]
    [InlineData(0.4451441, 0.0012341, "0.445145", "0.00124 (0.28%)")]
    [InlineData(-2.5000009, 12341, "-2.500000", "12400")]
    public void Figures_are_rounded_up(double score, double gap, string boundText, string gapText) =>
        Assert.Equal((boundText, gapText), (ProofWording.Bound(score), ProofWording.Gap(score, gap)));
}
