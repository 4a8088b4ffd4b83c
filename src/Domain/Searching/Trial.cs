using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>The operators. Checkpoints and the wire hold these numbers.</summary>
internal enum TrialKind
{
    /// <summary>A random partition for the first bank, or the one parent if there is one, quenched.</summary>
    Fresh = 0,

    /// <summary>Convergent or divisive copy from the second parent into the first.</summary>
    Crossover = 1,

    /// <summary>Random merge or split.</summary>
    Mutation = 2,

    /// <summary>A search of the core that the first parent shares with the others.</summary>
    CoreCrossover = 3,

    /// <summary>One temperature of simulated annealing.</summary>
    Anneal = 4,
}

/// <summary>One unit of work. With the problem, it fixes its result, so it can be repeated anywhere.</summary>
/// <param name="Number">Its place in the search, from 0. It also picks the random stream.</param>
/// <param name="Batch">The same for the consecutive trials of one seed: the number of the first.</param>
/// <param name="Kind">The operator.</param>
/// <param name="Parents">The seed, then its donors.</param>
/// <param name="Floor">A child of lower quality is not worth sending back.</param>
/// <param name="Temperature">For simulated annealing, a core crossover that anneals its copies, or a fresh trial that heats its parent.</param>
internal sealed record Trial(long Number, long Batch, TrialKind Kind, Partition[] Parents, double Floor, double Temperature)
{
    public bool EndsBatch { get; init; }
}

/// <param name="Number">The trial's.</param>
/// <param name="Partition">Null when the child is below the floor or equals a parent.</param>
/// <param name="Work">See <see cref="Kernel.Effort.Work"/>.</param>
/// <param name="Evaluations">See <see cref="Kernel.Effort.Evaluations"/>.</param>
/// <param name="Interrupted">The trial was cancelled part way, so this is not its real result.</param>
internal sealed record TrialResult(long Number, Partition? Partition, long Work, long Evaluations, bool Interrupted);
