using ModCsa.Formats;
using ModCsa.Formats.Grouping;
using ModCsa.Requests.Searching;

namespace ModCsa.Requests.Batching;

/// <summary>One graph of a batch, which is not read until its turn. A front end may derive from it, to know what a result belongs to.</summary>
/// <param name="Name">What the summary calls it.</param>
/// <param name="Read">Reads it with its given partitions, and tells of notes. An <see cref="InputException"/> fails this graph alone.</param>
internal record BatchGraph(string Name, Func<Action<string>, FindRequest> Read)
{
    /// <summary>What messages call it.</summary>
    public string Title { get; init; } = Printable.Of(Name);

    /// <summary>The name of its result's file, if it gets one of its own.</summary>
    public string? ResultFile { get; init; }

    /// <summary>A table's group.</summary>
    /// <param name="request">Adds the options and the given partitions to the group's graph.</param>
    public static BatchGraph Of(GroupedTable table, TableGroup group, Func<LoadedGraph, Action<string>, FindRequest> request) =>
        new BatchGraph(group.Name, say => request(group.Read(), say)).InColumn(table.Column);

    /// <summary>With the title of a group of that column.</summary>
    public BatchGraph InColumn(string column) => this with { Title = $"{Printable.Of(column)} {Printable.Quote(Name)}" };

    /// <summary>A message about it, with its name in front unless the message begins with that already.</summary>
    public string Named(string message) =>
        message.StartsWith(Title, StringComparison.Ordinal) || message.StartsWith($"Cannot read {Title}", StringComparison.Ordinal)
            ? message
            : $"{Title}: {message}";
}
