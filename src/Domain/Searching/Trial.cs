using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>What a trial does. Checkpoints and the wire hold these numbers.</summary>
internal enum TrialKind
{
    /// <summary>The first random partition. It is a quick search's answer, and any other's until the first crossover.</summary>
    FirstAnswer = 5,

    /// <summary>The same on a large graph, where it is built for speed. See <see cref="Operators.FastFirstAnswer{TObjective}"/>.</summary>
    FastFirstAnswer = 6,

    /// <summary>The first answer on a large graph that has a previous partition. See <see cref="Operators.Update{TObjective}"/>.</summary>
    Update = 20,

    /// <summary>A gently heated quench of the fast first answer, which is its parent.</summary>
    Polish = 7,

    /// <summary>A cold quench of a given partition, which is its parent. Without heat it cannot lose.</summary>
    Initial = 8,

    /// <summary>A random partition for the first bank. It matters as a donor, so a rough quench will do.</summary>
    Founder = 0,

    /// <summary>A random partition for an expansion. Some are quenched cold, to reach basins that heat never leads to.</summary>
    Newcomer = 9,

    /// <summary>Convergent or divisive copy from one donor into the seed.</summary>
    Crossover = 1,

    /// <summary>Random merge or split in the seed.</summary>
    Mutation = 2,

    /// <summary>A search of the core that the seed shares with its donors.</summary>
    CoreCrossover = 3,

    /// <summary>A search of that core that also keeps copies that lose a little. See <see cref="Operators.CopyAnnealing{TObjective}"/>.</summary>
    CopyAnnealing = 10,

    /// <summary>One temperature of simulated annealing. Such a trial is an <see cref="AnnealTrial"/>.</summary>
    Anneal = 4,
}

/// <summary>One unit of work. With the problem, it fixes its result, so it can be repeated anywhere.</summary>
/// <param name="Number">Its place in the search, from 0. It also picks the random stream.</param>
/// <param name="Kind">What it does.</param>
/// <param name="Parents">The seed, then its donors.</param>
internal record Trial(long Number, TrialKind Kind, Partition[] Parents)
{
    /// <summary>The number of the first trial of this one's batch. A batch is the consecutive trials of one seed.</summary>
    public long Batch { get; init; } = Number;

    public bool EndsBatch { get; init; } = true;

    /// <summary>A child of lower quality is not worth sending back.</summary>
    public double Floor { get; init; } = double.MinValue;

    /// <summary>Whether its partition joins the bank and the first bank, without competing for a place.</summary>
    public bool IsFresh => Kind is TrialKind.FirstAnswer or TrialKind.FastFirstAnswer or TrialKind.Update or TrialKind.Polish
        or TrialKind.Initial or TrialKind.Founder or TrialKind.Newcomer;

    /// <summary>The trial that quenches a random partition at this place in a search.</summary>
    public static Trial Random(long number, Problem problem) => new(number, RandomKind(number, problem), []);

    private static TrialKind RandomKind(long number, Problem problem)
    {
        if (number == 0)
        {
            return problem.BeginsWithUpdate ? TrialKind.Update : problem.Level.IsLarge ? TrialKind.FastFirstAnswer : TrialKind.FirstAnswer;
        }

        return number < problem.Options.Tuning.Founders ? TrialKind.Founder : TrialKind.Newcomer;
    }
}

/// <param name="Number">Its place in the search.</param>
/// <param name="Parents">The chain's current partition.</param>
/// <param name="Temperature">In the kernel's units of quality.</param>
internal sealed record AnnealTrial(long Number, Partition[] Parents, double Temperature) : Trial(Number, TrialKind.Anneal, Parents);

/// <param name="Number">The trial's number.</param>
/// <param name="Partition">Null when the child is below the floor or equals a parent.</param>
/// <param name="Work">See <see cref="Kernel.Effort.Work"/>.</param>
/// <param name="Evaluations">See <see cref="Kernel.Effort.Evaluations"/>.</param>
/// <param name="Interrupted">The trial was cancelled part way, so this is not its real result.</param>
internal sealed record TrialResult(long Number, Partition? Partition, long Work, long Evaluations, bool Interrupted);
