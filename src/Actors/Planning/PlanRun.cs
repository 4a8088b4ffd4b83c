using Akka.Actor;
using ModCsa.Formats.Checkpoints;
using ModCsa.Plans;

namespace ModCsa.Actors.Planning;

/// <summary>For whom a plan runs, where it is saved, and who hears of its progress.</summary>
internal sealed record PlanOptions
{
    /// <summary>That of a service's job, which shares the workers by owner, and waits for one however long.</summary>
    public string? Owner { get; init; }

    public PlanJournal? Journal { get; init; }

    /// <summary>Called four times a second, and at the end, on the plan's thread.</summary>
    public Action<PlanProgress>? OnProgress { get; init; }

    /// <summary>Called whenever the journal may have grown, and last with the reason why the plan ended. It must not block.</summary>
    public Action<StopReason?>? OnSaved { get; init; }
}

/// <summary>A handle on one plan that an <see cref="Engine"/> is running.</summary>
/// <param name="Driver">The <see cref="PlanActor"/>.</param>
/// <param name="End">Fails with whatever the plan throws.</param>
internal sealed record PlanRun(IActorRef Driver, Task<PlanEnd> End);
