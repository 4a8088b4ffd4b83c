using ModCsa.Formats;
using ModCsa.Host.Shell;
using ModCsa.Options;

namespace ModCsa.Host.Running;

/// <summary>What the flags and the configuration file ask of a search.</summary>
/// <param name="Settings">The file's, then the flags'.</param>
/// <param name="Input">The file's options for reading a graph, for <see cref="InputFlags"/> to add to.</param>
internal sealed record SearchRequest(
    IReadOnlyList<Setting> Settings, int Workers, ReadOptions Input, string? ConfigPath, IReadOnlyList<string> InitialPaths, string? FixedPath)
{
    /// <summary>The options without their partitions. It needs no graph, so a bad option is refused before a long read.</summary>
    public SearchOptions Resolve(params Setting[] more) => OptionCatalog.Resolve([.. Settings, .. more]);

    /// <summary>Adds the initial and fixed partitions from their files.</summary>
    public SearchOptions WithPartitions(SearchOptions options, Graph graph) => InitialPaths.Count == 0 && FixedPath is null ? options : options with
    {
        Initial = [.. InitialPaths.Select(path => Read(path, graph, isFixed: false))],
        Fixed = FixedPath is null ? null : Read(FixedPath, graph, isFixed: true),
    };

    private static Dictionary<string, int> Read(string path, Graph graph, bool isFixed) => Align(PartitionReader.Read(path, graph), path, graph, isFixed, Terminal.Say);

    /// <summary>Numbers the groups of the nodes that the graph has, and tells <paramref name="say"/> what it found.</summary>
    public static Dictionary<string, int> Align(IReadOnlyDictionary<string, string> listed, string path, Graph graph, bool isFixed, Action<string> say)
    {
        var (known, numbers) = (new Dictionary<string, int>(), new Dictionary<string, int>());
        foreach (var name in graph.Names)
        {
            if (listed.TryGetValue(name, out var label))
            {
                numbers.TryAdd(label, numbers.Count);
                known.Add(name, numbers[label]);
            }
        }

        // Yesterday's result may hold nodes that have gone since, but a constraint on an unknown node is a mistake.
        List<string> unknown = [.. listed.Keys.Where(name => !known.ContainsKey(name))];
        var strangers = $"{Printable.Count(unknown.Count, "node")} that the graph lacks: {Printable.List(unknown)}";
        if (unknown.Count > 0 && (isFixed || known.Count == 0))
        {
            throw new InputException($"{path} lists {(known.Count == 0 ? "only " : "")}{strangers}.");
        }

        say($"Read {path}: {Printable.Count(known.Count, isFixed ? "fixed node" : "node")} in {Printable.Count(numbers.Count, "group")}."
            + (isFixed || known.Count == graph.NodeCount ? "" : $" The other {Printable.Number(graph.NodeCount - known.Count)} start alone."));
        if (unknown.Count > 0)
        {
            say($"warning: {path} also lists {strangers}.");
        }

        return known;
    }
}
