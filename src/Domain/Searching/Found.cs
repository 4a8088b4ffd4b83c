using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>A search's best partition and its bank, best first, with the best one's labels and score worked out when first read.</summary>
internal sealed class Found(Problem problem, Partition best, IReadOnlyList<Partition> bank, bool stillImproving = false)
{
    private readonly Lazy<(int[] Labels, Lazy<double?> Score)> _expanded = new(() =>
    {
        var labels = problem.Reduction.Expand(best);
        return (labels, new(() => problem.Options.Criterion.Score(problem.Graph, labels)));
    });

    public Problem Problem => problem;

    public Partition Best => best;

    public IReadOnlyList<Partition> Bank => bank;

    public int Communities => problem.Reduction.CommunitiesOf(best);

    public bool StillImproving => stillImproving;

    public int[] Labels => _expanded.Value.Labels;

    public double? Score => _expanded.Value.Score.Value;
}
