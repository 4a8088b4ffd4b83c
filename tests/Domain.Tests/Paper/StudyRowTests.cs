using ModCsa.Analysis;

namespace ModCsa.Domain.Tests.Paper;

public sealed class StudyRowTests
{
    private static readonly StudyRun[] Runs = [Run(4, (10, 1), (30, 4)), Run(7, (20, 3), (50, 4)), Run(9, (10, 1))];

    [Fact]
    public void The_columns_are_those_of_table_II()
    {
        var row = new StudyRow(Objective.Modularity, Runs);

        Assert.Equal((4, 3, Math.Sqrt(3), 2, 4, 30), (row.Best.Score, row.Mean, row.Sigma, row.Reached, row.Best.Communities, row.EvaluationsToBest));
    }

    [Fact]
    public void Only_the_runs_that_equal_the_baseline_count_towards_the_evaluations_to_equal_it()
    {
        var row = new StudyRow(Objective.Modularity, Runs);

        Assert.Equal((2, 25), row.ToEqual(new StudyRow(Objective.Modularity, [Run(1, (5, 2)), Run(1, (5, 3))])));
        Assert.Equal((0, null), row.ToEqual(new StudyRow(Objective.Modularity, [Run(1, (5, 5))])));
    }

    [Fact]
    public void The_best_code_length_is_the_lowest()
    {
        var row = new StudyRow(Objective.Map, [Run(2, (10, 6), (20, 5)), Run(3, (10, 5), (40, 4))]);

        Assert.Equal((4, 1, 3), (row.Best.Score, row.Reached, row.Best.Communities));
        Assert.Equal((2, 15), row.ToEqual(new StudyRow(Objective.Map, [Run(1, (5, 5))])));
    }

    [Fact]
    public void Runs_that_agree_have_no_spread_and_one_run_has_none_to_speak_of()
    {
        var agreeing = new StudyRow(Objective.Modularity, [.. Enumerable.Repeat(Run(1, (1, 0.1)), 50)]);

        Assert.Equal((0.1, 0, 50), (agreeing.Mean, agreeing.Sigma, agreeing.Reached));
        Assert.Null(new StudyRow(Objective.Modularity, [Runs[0]]).Sigma);
    }

    private static StudyRun Run(int communities, params (long Evaluations, double Score)[] steps) =>
        new(1, steps[^1].Score, communities, "converged", 1, 100, 1, 1, 1, null, [.. steps.Select(step => new Improvement(step.Evaluations, step.Score))]);
}
