using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Grouping;
using ModCsa.Options;
using ModCsa.Plans;
using ModCsa.Requests.Batching;
using ModCsa.Requests.Searching;

namespace ModCsa;

/// <summary>Searches many networks as one job, on every core, as <c>modcsa batch</c> does.</summary>
public static class Batch
{
    /// <summary>Gives each network the result that <see cref="Network.Find(SearchOptions?, string?, IProgress{SearchProgress}?, CancellationToken)"/> would.</summary>
    /// <param name="networks">Each is read shortly before its search. An <see cref="InputException"/> fails that network alone.</param>
    /// <param name="take">Gets each name and result in order, on the caller's thread. No result is kept after that.</param>
    /// <param name="options">Null for the defaults. Limits apply to each search.</param>
    /// <param name="checkpointPath">Keeps the finished searches here, and takes those that it has from here.</param>
    /// <param name="cancellationToken">Ends the batch early. Searches that have not finished give no result; nothing is thrown.</param>
    /// <exception cref="InputException">An option is out of range, or the checkpoint is something else or is in use.</exception>
    public static BatchSummary Find(
        IEnumerable<(string Name, Func<Network> Read)> networks,
        Action<string, NetworkResult> take,
        SearchOptions? options = null,
        string? checkpointPath = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(networks);
        ArgumentNullException.ThrowIfNull(take);
        OptionCatalog.Validate(options ??= new SearchOptions());
        FollowUps.RefuseWithinPlan(options);
        List<string> warnings = [];
        HashSet<string> inputs = [];
        using var journal = checkpointPath is null ? null : PlanJournal.Open(checkpointPath, warnings.Add);
        var graphs = networks.Select(item => new NetworkGraph(item.Name, new Lazy<Network>(item.Read), options));
        var running = new BatchRequest(graphs) { KeepsBanks = true }
            .RunAsync(new LocalRunner(options.Workers, null), journal, Take, fail: (_, _) => { }, cancellationToken);
        return new BatchSummary(running.GetAwaiter().GetResult(), inputs, [.. warnings.Select(Mention.AsProperties)]);

        void Take(BatchResult result)
        {
            var network = ((NetworkGraph)result.Graph).Network.Value;
            inputs.UnionWith(network.Paths);
            take(result.Graph.Name, new NetworkResult(network, result.Reply!.Run, () => result.Found.State!.Value, []));
        }
    }

    /// <summary>The networks of one table of edges, for <see cref="Find"/>: one for each value in a column, in the order of those values.</summary>
    /// <param name="path">The table's file.</param>
    /// <param name="groupColumn">By name, or by position from 1.</param>
    /// <param name="options">As for <see cref="Network.Read"/>.</param>
    /// <exception cref="InputException">The file is no table of edges, lacks the column, or can be read in several ways.</exception>
    public static IReadOnlyList<(string Name, Func<Network> Read)> ReadGroups(
        string path, string groupColumn, IEnumerable<KeyValuePair<string, string>>? options = null)
    {
        using var culture = new InvariantCulture();
        var reading = Network.ReadOptionsOf(options);
        var table = GroupedTable.Of(GraphReader.LoadWhole(path, reading), groupColumn, reading, nodes: () => null);
        return [.. table.Groups.Select(group => (group.Name, (Func<Network>)(() => Read(group))))];

        Network Read(TableGroup group)
        {
            using var culture = new InvariantCulture();
            return new Network(group.Read(), path, nodesPath: null);
        }
    }

    private sealed record NetworkGraph(string Name, Lazy<Network> Network, SearchOptions Options)
        : BatchGraph(Name, _ => Network.Value.RequestFor(Options));
}
