using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Plans;

namespace ModCsa.Host.Tests.Running;

/// <summary>The time limit of nested modularity counts across resumes. The tests say how long each run took, and read no clock.</summary>
public sealed class ResumedLevelsTests : IDisposable
{
    private static readonly TimeSpan Limit = TimeSpan.FromHours(10);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Each_run_gets_what_the_earlier_ones_left_and_the_last_ends_the_tree()
    {
        var top = Top(maxSize: null);

        Run(top, searches: 1, TimeSpan.FromHours(3));
        var second = Run(top, searches: 1, TimeSpan.FromHours(4));
        var last = Run(top, searches: int.MaxValue, TimeSpan.FromHours(1));

        Assert.Equal(TimeSpan.FromHours(7) - top.Elapsed, second.Allowed);
        Assert.Equal(TimeSpan.FromHours(3) - top.Elapsed, last.Allowed);
        Assert.Equal(top.Tree!.GetLevel(top.Tree.Depth), last.Leaves);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(4)]
    public void A_limit_that_is_used_up_gives_the_saved_levels_without_a_search(int? maxSize)
    {
        var top = Top(maxSize);
        var first = Run(top, searches: 2, Limit);

        var again = Run(top, searches: int.MaxValue, TimeSpan.Zero);

        Assert.Equal((0, StopReason.TimeLimit), (again.Searches, again.Result.StopReason));
        Assert.True(again.Result.Tree!.Depth > 1);
        Assert.Equal(first.Leaves, again.Leaves);
    }

    private static SearchResult Top(int? maxSize)
    {
        var graph = GraphReader.Read(Path.Combine(Repository.Root, "examples", "lesmis.edges"), new ReadOptions()).Graph;
        return Communities.Find(graph, new SearchOptions { Nested = true, MaxTrials = 5, TimeLimit = Limit, MaxSize = maxSize });
    }

    /// <summary>Runs the levels' plan as a driver would, and interrupts it after so many searches.</summary>
    private Outcome Run(SearchResult top, int searches, TimeSpan took)
    {
        using var journal = PlanJournal.Open(_folder["run.searches"], Assert.Fail);
        var plan = NestedPlan.After(top, journal);
        var allowed = plan.TimeLimit;
        var window = new PlanWindow(plan, journal);
        var made = 0;
        while (made < searches && !window.IsComplete)
        {
            foreach (var issued in window.Advance(size: 1, workers: 1, mostLarge: 1))
            {
                window.Finish(issued, StartedSearch.RunWhole(issued.Search, CancellationToken.None));
                made++;
            }
        }

        plan.End = new PlanEnd(window.IsComplete ? StopReason.Converged : StopReason.Cancelled, window.Progress(took));
        window.Close();
        return new Outcome(plan.Conclude(), allowed, made);
    }

    private sealed record Outcome(SearchResult Result, TimeSpan? Allowed, int Searches)
    {
        public int[] Leaves => Result.Tree!.GetLevel(Result.Tree.Depth);
    }
}
