using System.ComponentModel;
using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Web;
using ModCsa.Options;
using ModCsa.Plans;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Service.Operations;

/// <summary>A stored plan's request.</summary>
/// <param name="Settings">The operation's own among them.</param>
/// <param name="Graphs">Read from the disk each time that they are enumerated.</param>
/// <param name="About">For a report's title and its command.</param>
internal sealed record PlanJob(IReadOnlyList<Setting> Settings, IEnumerable<NamedGraph> Graphs, ReportContext About)
{
    /// <summary>With the one graph of this name, or for null with all.</summary>
    public PlanJob Only(string? name) => name is null ? this : this with
    {
        Graphs = [Graphs.FirstOrDefault(graph => graph.Name == name) ?? throw new InputException($"The job has no graph {Printable.Quote(name)}.")],
    };
}

/// <summary>The first rows of a plan's summary, for a page to show.</summary>
internal sealed record PlanTable(
    IReadOnlyList<string> Columns,
    [property: Description("At most 1,000. A cell is text, a number or null.")] IReadOnlyList<object?[]> Rows,
    [property: Description("How many rows the whole summary has.")] int Total)
{
    private const int MostRows = 1000;

    public static PlanTable Of(IEnumerable<string> columns, IEnumerable<object?[]> rows) => new([.. columns], [.. rows.Take(MostRows)], rows.Count());
}

/// <summary>A plan's reply, whole or so far.</summary>
/// <param name="Error">Why the plan failed.</param>
internal sealed record PlanOutcome(IJobResult Result, PlanTable Table, bool IsComplete, string? Error)
{
    /// <summary>A line on each graph that a batch went on without.</summary>
    public IReadOnlyList<string> Failures { get; init; } = [];
}

/// <summary>
/// An operation of many searches. The service keeps its graphs and a journal of the searches that have ended. Running it with the
/// engine carries the job on, and running it with a <see cref="ReplayRunner"/> gives the reply so far, from which any download is made.
/// </summary>
internal abstract class PlanOperation : Operation
{
    /// <summary>Whether its graphs are searched and let go in turn, and a bad one is reported in its place. Otherwise it needs them all.</summary>
    public virtual bool TakesGraphsInTurn => false;

    /// <summary>A command line's arguments, for help.</summary>
    public abstract string Example { get; }

    public static new PlanOperation Of(Job job) => (PlanOperation)Named(job.Operation);

    /// <summary>What the results call the graphs of these files.</summary>
    public virtual IEnumerable<string> NamesOf(IReadOnlyList<string> files) => files;

    /// <summary>Refuses a graph on which it can do nothing, though a single search could.</summary>
    public virtual void Check(string name, Graph graph)
    {
    }

    /// <summary>The memory of what it has found in a graph, and holds until its end.</summary>
    public abstract long BytesHeld(IReadOnlyList<Setting> settings, Graph graph);

    public abstract Task<PlanOutcome> RunAsync(PlanJob job, ISearchRunner runner, PlanJournal journal, CancellationToken stop);

    /// <summary>As the commands that run a series, it takes none of the options that analyse a single result.</summary>
    protected override bool Takes(Option option) => !IsOfSingleSearch(option) && option.Topic != OptionTopic.Analysis;

    protected static bool IsOfSingleSearch(Option option) => option.Name is "inertia" or "leaf-size" || FollowUps.Options.Contains(option.Name);
}
