using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>Modularity or the constant Potts model, bound to a graph.</summary>
/// <param name="items">Its masses, or its strata, are what the penalties multiply.</param>
/// <param name="penalties">One for each stratum, or just one.</param>
/// <param name="scale">The size of the qualities that matter, which sets what counts as rounding.</param>
/// <param name="range">See <see cref="Model.Range"/>.</param>
/// <param name="score">See <see cref="Model.Score"/>.</param>
internal sealed class PottsModel(Level items, double[] penalties, double scale, double range, Func<double, double> score) : Model
{
    public override Level Items => items;

    public override double? PairPenalty => items.Strata is null ? penalties[0] : null;

    /// <summary>Whether every mass has Out equal to In.</summary>
    public required bool IsSymmetric { get; init; }

    public override double Range => range + Price * items.Count;

    public static double ToleranceAt(double scale) => Math.ScaleB(scale, -46);

    public override double Score(double quality) => score(quality);

    public override TResult Use<TResult>(IObjectiveUser<TResult> user, int capacity)
    {
        var tolerance = ToleranceAt(scale + Price * items.Count);
        if (items.Strata is not null)
        {
            return Use(user, new StratifiedPotts(capacity, penalties, tolerance), capacity);
        }

        return IsSymmetric
            ? Use(user, new Potts<Symmetric>(capacity, penalties[0], tolerance), capacity)
            : Use(user, new Potts<Asymmetric>(capacity, penalties[0], tolerance), capacity);
    }

    private TResult Use<TResult, TObjective>(IObjectiveUser<TResult> user, TObjective objective, int capacity)
        where TObjective : struct, IObjective =>
        items.Anchors is null ? user.With(objective) : user.With(new Anchored<TObjective>(objective, capacity, Price));
}
