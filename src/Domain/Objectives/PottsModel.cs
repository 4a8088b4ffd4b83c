using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>Sets <see cref="Potts"/> up as modularity or as the constant Potts model.</summary>
internal sealed class PottsModel(Level items, double penalty, double totalWeight, Func<double, double> score, bool leavesFollow) : Model
{
    public override Level Items => items;

    public override bool LeavesFollowNeighbours => leavesFollow;

    public static PottsModel Modularity(Graph graph, double resolution)
    {
        var weights = WholeWeights.Of(graph);
        var level = Levels.Of(graph, weights.Values);
        double total = Math.Max(1, weights.Total);
        if (!graph.IsDirected)
        {
            foreach (ref var mass in level.Masses.AsSpan())
            {
                mass.Out = mass.In = mass.Out + mass.In;
            }
        }

        var penalty = resolution / (graph.IsDirected ? total : 4 * total);
        return new PottsModel(level, penalty, total * Math.Max(1, resolution), quality => quality / total, resolution <= 1);
    }

    public static PottsModel Cpm(Graph graph, double resolution)
    {
        var weights = WholeWeights.Of(graph);
        var level = Levels.Of(graph, weights.Values);
        foreach (ref var mass in level.Masses.AsSpan())
        {
            mass.Out = mass.In = 1;
        }

        // Past the total weight every merge loses already, and a larger penalty would only drown the weights in rounding.
        var perPair = Math.Min(resolution / weights.Unit * Scoring.PairsPerCouple(graph), weights.Total + 1.0);
        var selfPairs = perPair / 2 * graph.NodeCount;
        return new PottsModel(level, perPair / 2, weights.Total + selfPairs, quality => (quality + selfPairs) * weights.Unit, leavesFollow: false);
    }

    public override double Score(double quality) => score(quality);

    public override TResult Use<TResult>(IObjectiveUser<TResult> user, int capacity) =>
        user.With(new Potts(capacity, penalty, Math.ScaleB(totalWeight, -46)));
}
