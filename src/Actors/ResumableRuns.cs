using ModCsa.Actors.Planning;
using ModCsa.Actors.Takeovers;
using ModCsa.Formats.Checkpoints;
using ModCsa.Plans;

namespace ModCsa.Actors;

/// <summary>Runs a <see cref="ResumableSearch"/> or a plan on an engine, and saves it as it goes: to its store and to its standbys.</summary>
internal static class ResumableRuns
{
    /// <summary>On a standby's engine the search runs only once its coordinator is lost, and the outcome may be the coordinator's.</summary>
    /// <param name="onProgress">Must not block.</param>
    /// <param name="owner">That of a service's job, which waits for a worker however long.</param>
    public static SearchRun Start(
        this ResumableSearch search, Engine engine, TimeSpan saveEvery, Action<RunProgress>? onProgress, CancellationToken stop, string? owner = null)
    {
        search.Journal ??= search.HasFollowUps ? engine.Takeover?.TemporaryJournal : null;
        var replicated = engine.Takeover is null ? null : new ReplicatedSearch(search, engine.Takeover.Feed);
        search.Replicate = replicated is null ? null : replicated.Send;
        return replicated is null ? Begin() : engine.Takeover!.Start(replicated, Begin, stop);

        SearchRun Begin() => engine.Run(search.Problem, search.Search, new RunOptions
        {
            Owner = owner ?? "",
            WaitsForWorkers = owner is not null,
            Elapsed = search.Elapsed,
            ElapsedToBest = search.ElapsedToBest,
            OnBest = search.History.Add,
            OnProgress = progress =>
            {
                search.History.Add(progress.Search);
                onProgress?.Invoke(progress);
            },
            OnCheckpoint = search.HasStore || replicated is not null ? Save : null,
            CheckpointEvery = saveEvery,
        }, stop);

        // The standbys come first, since this machine's disk may hang.
        void Save(RunState state)
        {
            var checkpoint = search.Record(state.Search, state.Elapsed, state.ElapsedToBest);
            var goesOn = (search.Proves || search.HasFollowUps) && state.Ending is not (StopReason.Cancelled or StopReason.Failed);
            replicated?.Send(checkpoint, goesOn ? null : state.Ending);
            search.Save(checkpoint);
        }
    }

    /// <summary>On a standby's engine the plan runs only once its coordinator is lost or has finished.</summary>
    /// <param name="options">Where the engine takes standbys, their journal must stay open until those have it all.</param>
    public static Task<PlanEnd> Start(this Plan plan, Engine engine, PlanOptions options, CancellationToken stop)
    {
        if (engine.Takeover is not { } takeover)
        {
            return engine.Run(plan, options, stop).End;
        }

        // A follow-up is part of its search's run. Any standing by is over, and its results travel in that search's replicas.
        if (plan is FollowUp)
        {
            return engine.Run(plan, options with { OnSaved = _ => takeover.Search!.PublishFollowUps() }, stop).End;
        }

        options = options with { Journal = options.Journal ?? takeover.TemporaryJournal };
        var replicated = new ReplicatedPlan(plan, options.Journal, takeover.Feed);
        return takeover.Start(replicated, () => engine.Run(replicated, options with { OnSaved = replicated.Publish }, stop), stop);
    }
}
