using ModCsa.Analysis;
using ModCsa.Bounds;
using ModCsa.Searching;

namespace ModCsa.Plans;

/// <summary>What a plan learns of one search. It is the same whether the search ran here, on another machine or in an earlier run.</summary>
internal sealed record PlannedResult
{
    /// <summary>Stands for a search that the end of its plan came before.</summary>
    public static PlannedResult NotRun { get; } = new() { StopReason = StopReason.Cancelled };

    /// <summary>Null for a graph without edges.</summary>
    public double? Score { get; init; }

    /// <summary>As <see cref="SearchResult.GetLabels"/>. Empty without <see cref="PlannedSearch.KeepsLabels"/>.</summary>
    public int[] Labels { get; init; } = [];

    public int Communities { get; init; }

    public StopReason StopReason { get; init; }

    public bool StillImproving { get; init; }

    public long Trials { get; init; }

    public long Evaluations { get; init; }

    public int CycleOfBest { get; init; }

    public TimeSpan Elapsed { get; init; }

    public TimeSpan ElapsedToBest { get; init; }

    /// <summary>The process's processor time until the best, for a search that had the process to itself.</summary>
    public TimeSpan? CpuToBest { get; init; }

    /// <summary>Each new best.</summary>
    public IReadOnlyList<Improvement> Improvements { get; init; } = [];

    /// <summary>With <see cref="PlannedSearch.KeepsBank"/>: the progress at each new best, and at the end.</summary>
    public IReadOnlyList<SearchProgress> History { get; init; } = [];

    /// <summary>With <see cref="PlannedSearch.KeepsBank"/>: as <see cref="Search.Save"/>, made when first read.</summary>
    public Lazy<byte[]>? State { get; init; }

    /// <summary>The proof that followed the search, if a journal has it.</summary>
    public EndedProof? Proof { get; init; }

    /// <summary>Why there was no search. A plan gets this through <see cref="Plan.AbsorbRefusal"/>.</summary>
    public InputException? Refusal { get; init; }

    /// <summary>The plan was interrupted, failed or ran out of time during this search, so this is only its best until then.</summary>
    public bool IsCutShort => StopReason is StopReason.Cancelled or StopReason.Failed;

    /// <summary>With <see cref="PlannedSearch.KeepsBank"/>, if the search ran in this process.</summary>
    internal SearchResult? Original { get; init; }

    /// <summary>Whether it holds all that the search is to keep. A journal may have it from a plan that needed less.</summary>
    public bool Answers(PlannedSearch search) =>
        Refusal is not null || ((Labels.Length > 0 || Communities == 0 || !search.KeepsLabels) && (State is not null || !search.KeepsBank));

    /// <summary>The result as a single search gives it, for a search with <see cref="PlannedSearch.KeepsBank"/>.</summary>
    public SearchResult Restore(PlannedSearch search)
    {
        var result = Original ?? Search.Load(search.Prepare(threads: 1), State!.Value).Result(StopReason, Elapsed, ElapsedToBest);
        return Proof is null ? result : result.WithProof(Proof);
    }
}
