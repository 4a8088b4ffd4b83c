using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>An objective bound to a graph: the level that the kernel works on, and the way from quality back to the user's score.</summary>
internal abstract class Model
{
    /// <summary>One node per item that gets a community: the graph's nodes, or its edges for partition density.</summary>
    public abstract Level Items { get; }

    /// <summary>Whether some best partition has every degree-one node in its neighbour's community.</summary>
    public bool LeavesFollowNeighbours { get; init; }

    /// <summary>An arc near this weight outweighs all lighter ones together, so it says nothing about how much heat those need.</summary>
    public long DominantWeight { get; init; } = long.MaxValue;

    /// <summary>The quality that each node loses by leaving its previous community. If it is above 0, the items get <see cref="Level.Anchors"/>.</summary>
    public double Price { get; init; }

    /// <summary>λ, where the quality is Σ [w_c − λ·Out_c·In_c]. Twins and small components are settled by it.</summary>
    public virtual double? PairPenalty => null;

    /// <summary>Whether one community can be best although every merge on the way to it loses, so that a search must start with it.</summary>
    public virtual bool WholeIsOutOfReach => false;

    /// <summary>Whether terms in the whole partition do the work of a resolution, so that clusters, which lack those terms, need one to be found.</summary>
    public virtual bool InfersResolution => false;

    /// <summary>No two partitions differ in quality by more than this.</summary>
    public abstract double Range { get; }

    /// <summary>Whether the partition scores well, if it does, for something other than communities. The search passes over such partitions.</summary>
    public virtual bool IsSpurious(Level level, Partition partition) => false;

    /// <summary>The score of a quality. It is exact but for the rounding of real weights.</summary>
    public abstract double Score(double quality);

    /// <summary>Calls the user with the objective's own type, so that generic code is specialised for it.</summary>
    public abstract TResult Use<TResult>(IObjectiveUser<TResult> user, int capacity);

    /// <summary>The objective's <see cref="IObjective.Tolerance"/>.</summary>
    public double Tolerance() => Use(new ToleranceReader(), 0);

    /// <summary>The quality with every node of the level alone, whatever any limits say.</summary>
    public double QualityAlone(Level level) => Use(new AloneReader(level), level.Count);

    private sealed class ToleranceReader : IObjectiveUser<double>
    {
        public double With<TObjective>(TObjective objective)
            where TObjective : struct, IObjective => objective.Tolerance;
    }

    private sealed class AloneReader(Level level) : IObjectiveUser<double>
    {
        public double With<TObjective>(TObjective objective)
            where TObjective : struct, IObjective
        {
            var alone = new int[level.Count];
            Numbering.Singletons(alone);
            objective.Load(level, alone);
            return objective.Quality(level, alone);
        }
    }
}

/// <summary>Generic code that needs an objective with totals for up to a given number of nodes.</summary>
internal interface IObjectiveUser<out TResult>
{
    TResult With<TObjective>(TObjective objective)
        where TObjective : struct, IObjective;
}
