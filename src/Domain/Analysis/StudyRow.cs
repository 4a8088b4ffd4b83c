using ModCsa.Objectives;

namespace ModCsa.Analysis;

/// <summary>A new best of a run, and the evaluations made until then.</summary>
internal sealed record Improvement(long Evaluations, double Score);

/// <summary>What a study keeps of one finished run.</summary>
/// <param name="Seed">The random seed.</param>
/// <param name="Score">Of its best partition.</param>
/// <param name="Communities">In its best partition.</param>
/// <param name="StopReason">As in a run's JSON.</param>
/// <param name="Trials">In all.</param>
/// <param name="Evaluations">In all.</param>
/// <param name="CycleOfBest">The cycle in which the best was found.</param>
/// <param name="Seconds">In all.</param>
/// <param name="SecondsToBest">By the clock.</param>
/// <param name="CpuSecondsToBest">Null when other runs or other machines shared in the work, so that the process's time is not the run's.</param>
/// <param name="Improvements">Each new best, so at least one.</param>
internal sealed record StudyRun(
    long Seed, double Score, int Communities, string StopReason, long Trials, long Evaluations, int CycleOfBest,
    double Seconds, double SecondsToBest, double? CpuSecondsToBest, IReadOnlyList<Improvement> Improvements);

/// <summary>The columns of the paper's Table II for one method's runs on one network. There is at least one run.</summary>
internal sealed class StudyRow(Objective objective, IReadOnlyList<StudyRun> runs)
{
    private readonly int _sign = ObjectiveDefinition.Of(objective).LowerIsBetter ? -1 : 1;

    public IReadOnlyList<StudyRun> Runs => runs;

    /// <summary>The first of the runs that reached the best score.</summary>
    public StudyRun Best => runs.MaxBy(run => _sign * run.Score)!;

    // Taken from the best, so that runs that all agree have exactly its score as their mean, and no spread.
    public double Mean => Best.Score is var best ? best + runs.Average(run => run.Score - best) : default;

    /// <summary>The sample's standard deviation, or null for a single run.</summary>
    public double? Sigma => runs.Count > 1 && Mean is var mean ? Math.Sqrt(runs.Sum(run => (run.Score - mean) * (run.Score - mean)) / (runs.Count - 1)) : null;

    /// <summary>How many runs reached the best score.</summary>
    public int Reached => Best.Score is var best ? runs.Count(run => Reaches(run.Score, best)) : default;

    /// <summary>The paper's N^max: the mean evaluations until a run found its own best.</summary>
    public double EvaluationsToBest => runs.Average(run => run.Improvements[^1].Evaluations);

    public double SecondsToBest => runs.Average(run => run.SecondsToBest);

    /// <summary>The paper's N^equal: the mean evaluations until a run was as good as the baseline's best, over the runs that got there.</summary>
    public (int Runs, double? Evaluations) ToEqual(StudyRow baseline)
    {
        var goal = baseline.Best.Improvements[^1].Score;
        List<Improvement> firsts = [.. runs.SelectMany(run => run.Improvements.Where(step => Reaches(step.Score, goal)).Take(1))];
        return (firsts.Count, firsts.Count == 0 ? null : firsts.Average(step => step.Evaluations));
    }

    // Different partitions of equal score may differ in the last bits of their sums.
    private bool Reaches(double score, double goal) => _sign * (score - goal) >= -1e-12 * Math.Abs(goal);
}
