using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>A method's decisions: which trial comes next, and what a result changes. <see cref="Search"/> keeps them in order.</summary>
internal interface ISchedule
{
    double DCut { get; }

    /// <summary>The expansion cycle, from 1.</summary>
    int Cycle { get; }

    /// <summary>The method has converged after this many trials at the latest, so no later one need run.</summary>
    long MostTrials => long.MaxValue;

    /// <summary>The partitions that the method keeps.</summary>
    IEnumerable<Partition> Partitions { get; }

    /// <summary>Whether a run without limits should end now. The schedule itself carries on for as long as it is asked.</summary>
    bool HasConverged(Tally tally);

    /// <summary>Whether the best is so recent that more work would likely find a better one.</summary>
    bool IsImproving(Tally tally);

    /// <summary>The trial with this number, or null to wait for results. It never waits with none in flight.</summary>
    Trial? Next(long number, Tally tally);

    /// <summary>Takes the next result in trial order. The tally counts it already.</summary>
    void Absorb(Trial trial, TrialResult result, Tally tally);

    void Save(StateWriter writer);

    void Load(StateReader reader);
}

/// <summary>The results absorbed so far, and where among them the best was found.</summary>
internal readonly record struct Tally(long Trials, long Work, long Evaluations, long WorkToBest, long EvaluationsToBest, int CycleOfBest);
