using ModCsa.Kernel;
using ModCsa.Options;
using ModCsa.Searching;

namespace ModCsa;

/// <summary>
/// The answers of short searches with other seeds. A short search's bank says little about what else is nearly as good,
/// so stability and alternatives add these. They depend on the problem and its seed alone, and never enter the search.
/// </summary>
internal sealed class Replicates(Problem problem)
{
    // A small graph has its answer within so many trials. A larger one gets as many as this work allows, about a fifth of a
    // second's, at so many sweeps each.
    private const int MostTrials = 24, MostWork = 20_000_000, SweepsPerTrial = 20;

    private readonly Lock _gate = new();
    private readonly List<Partition> _made = [];
    private int _threads = problem.Options.Workers ?? Environment.ProcessorCount;
    private CancellationToken _cancellation;
    private bool _isInterrupted;

    /// <summary>Makes each one when it is first read. After an interruption, it ends with those made until then.</summary>
    public IEnumerable<Partition> All()
    {
        for (var index = 0; At(index) is { } replicate; index++)
        {
            yield return replicate;
        }
    }

    /// <summary>Makes those that <paramref name="read"/> reads on so many threads, and lets the token interrupt them.</summary>
    public void MakeFor(Action read, int threads, CancellationToken cancellation)
    {
        (_threads, _cancellation) = (threads, cancellation);
        read();
        _cancellation = default;
    }

    private Partition? At(int index)
    {
        lock (_gate)
        {
            if (index == _made.Count && !_isInterrupted)
            {
                var search = Search.Start(problem.ForAnotherSearch(OptionsOf(index)));
                var result = SearchLoop.Run(search, _threads, null, _cancellation);
                _isInterrupted = result.StopReason == StopReason.Cancelled;
                _made.AddRange(_isInterrupted ? [] : [result.Best]);
            }

            return _made.ElementAtOrDefault(index);
        }
    }

    private SearchOptions OptionsOf(int index) => ShortSearch(problem, (long)new RandomStream(problem.Options.Seed, long.MinValue + index).Next());

    /// <summary>The options of a search of the problem that takes a moment, or one trial.</summary>
    public static SearchOptions ShortSearch(Problem problem, long seed) => problem.Options with
    {
        Seed = seed,
        Method = Method.Csa,
        Tuning = Tuning.For(Method.Csa),
        Effort = null,
        MaxTrials = Math.Clamp(MostWork / (SweepsPerTrial * problem.Level.Sweep), 1, MostTrials),
        TimeLimit = null,
        Target = null,
        Stability = false,
        Alternatives = 0,
    };
}
