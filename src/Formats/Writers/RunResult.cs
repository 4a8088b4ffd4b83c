using ModCsa.Formats.Attributes;

namespace ModCsa.Formats.Writers;

/// <summary>What a run has found, and how. Every front end ends in this, and every writer and the report begin from it.</summary>
internal sealed record RunResult(SearchResult Search)
{
    /// <summary>What <see cref="Machines"/> calls this process.</summary>
    public const string LocalAddress = "local";

    /// <summary>How many trials each machine ran since this process started.</summary>
    public IReadOnlyList<(string Address, long Trials)> Machines { get; init; } = [];

    /// <summary>In order of time, across resumes.</summary>
    public IReadOnlyList<SearchProgress> History { get; init; } = [];

    /// <summary>It is only the best so far of a search that goes on, so it has no stop reason.</summary>
    public bool IsRunning { get; init; }

    /// <summary>The input's attributes, which the search never sees.</summary>
    public GraphAttributes Attributes { get; init; } = GraphAttributes.None;

    /// <summary>It takes a search of its own, which is not worth running for a partition that will still change.</summary>
    public double? InertiaCost => IsRunning ? null : Search.InertiaCost;

    public Labelling Best => LabellingOf(Search.Numbers) with { Tree = Search.Tree };

    public Labelling LabellingOf(IReadOnlyList<int> labels) => Labelling.Of(Search.Graph, Search.Options, labels) with
    {
        Attributes = Attributes,
        Texts = Search.Lasting?.PreviousLabels is { Count: > 0 } texts ? texts : null,
    };
}
