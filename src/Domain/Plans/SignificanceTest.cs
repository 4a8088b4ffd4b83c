namespace ModCsa.Plans;

/// <summary>Searches random graphs with the same degrees, for a result's <see cref="Significance"/>.</summary>
/// <remarks>
/// The p-value is honest only if the graph and its nulls are treated alike. The run may have had help that a null cannot have: given
/// partitions, a proof, or an earlier run's checkpoint. So the first search here is of the graph itself, with the nulls' options.
/// Where there was no such help, it takes the run's course again, to the same score.
/// </remarks>
internal sealed class SignificanceTest(SearchResult result) : RepeatedSearch(result, 1 + result.Options.Significance)
{
    private readonly List<double> _nullScores = [];
    private double? _score;

    private SearchOptions Unaided => field ??= Options with
    {
        Fixed = null,
        FixedLabels = null,
        Previous = null,
        PreviousLabels = null,
        Inertia = null,
    };

    public override void Absorb(PlannedSearch search, PlannedResult result)
    {
        if (result is not { IsCutShort: false, Score: { } score })
        {
            return;
        }

        if (search.Recipe is StoredGraph)
        {
            _score = score;
        }
        else
        {
            _nullScores.Add(score);
        }
    }

    public override SearchResult Conclude()
    {
        if (_score is not { } score || _nullScores.Count == 0)
        {
            return Result;
        }

        // A modularity of 0 is a difference of terms near 1, and has their rounding errors.
        var scale = Options.Objective is Objective.Modularity or Objective.AsymmetricModularity ? 1 : 0;
        return new SearchResult(Result) { Significance = new(score, [.. _nullScores], Options.Definition.LowerIsBetter, scale) };
    }

    protected override PlannedSearch SearchAt(int index)
    {
        GraphRecipe recipe = index == 0 ? new StoredGraph(Result.Graph) : RewiredGraph.Number(index - 1, Result.Graph, Options.Seed);
        return new PlannedSearch(recipe, Unaided) { KeepsLabels = false };
    }
}
