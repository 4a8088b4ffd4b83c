using ModCsa.Searching;

namespace ModCsa;

/// <summary>A short search without inertia from the answer of one with it. What it gains is what the inertia has cost, at least.</summary>
internal sealed class FreeSearch(Found found)
{
    private readonly Lock _gate = new();
    private SearchResult? _free;

    /// <summary>Searches on the first call. Null if that was interrupted.</summary>
    public double? Gain(int threads, CancellationToken cancellation)
    {
        lock (_gate)
        {
            _free ??= SearchLoop.Run(Search.Start(Problem.Create(found.Problem.Graph, Options())), threads, null, cancellation);
            return _free.StopReason == StopReason.Cancelled ? null : Math.Max(0, _free.Score!.Value - found.Score!.Value);
        }
    }

    private SearchOptions Options()
    {
        var asked = found.Problem.Options;
        var options = Replicates.ShortSearch(found.Problem, asked.Seed);
        return options with
        {
            Previous = null,
            PreviousLabels = found.Labels,
            Inertia = 0,
            Initial = [],
            InitialLabels = [],
            MaxTrials = asked.Effort == SearchEffort.Quick ? 1 : options.MaxTrials,
        };
    }
}
