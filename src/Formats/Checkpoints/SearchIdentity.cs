using System.Buffers.Binary;
using System.Security.Cryptography;
using ModCsa.Graphs;
using ModCsa.Options;

namespace ModCsa.Formats.Checkpoints;

/// <param name="IsDefault">A method's parameter that had its preset value, which a later release may change.</param>
internal sealed record StoredSetting(string Name, string Text, bool IsDefault);

/// <summary>How a message sets a stored search against the one that is asked for.</summary>
internal sealed record Sides(Func<string, string, string> Graphs, Func<string, string, string, string> Values)
{
    public static Sides InTime { get; } = new((then, now) => $"it has {then}, and this one {now}", (name, then, now) => $"{name} was {then} and is now {now}");

    public static Sides OnMachines { get; } = new(
        (first, second) => $"the coordinator's has {first}, and the standby's {second}",
        (name, first, second) => $"{name} is {first} on the coordinator and {second} on the standby");
}

/// <summary>Everything that steers a search, so that a checkpoint is only ever resumed as the search that it was. Limits are not part of it.</summary>
/// <param name="Graph">The graph's content hash.</param>
/// <param name="GraphSummary">For messages.</param>
/// <param name="Initial">See <see cref="HashStarts"/>.</param>
/// <param name="Fixed">A hash of the fixed groups, or empty.</param>
internal sealed record SearchIdentity(string Graph, string GraphSummary, string Initial, string Fixed, IReadOnlyList<StoredSetting> Settings)
{
    public static SearchIdentity Of(Graph graph, SearchOptions options) => new(
        GraphCodec.Hash(graph),
        $"{Printable.Count(graph.NodeCount, graph.NodeNoun)}, {Printable.Count(graph.EdgeCount, "edge")}, "
            + $"{(graph.IsDirected ? "directed" : "undirected")}, {(graph.IsSigned ? "signed" : graph.IsWeighted ? "weighted" : "unweighted")}"
            + graph.Kind switch { GraphKind.TwoMode => ", two-mode", GraphKind.Layered => ", layered", _ => "" },
        HashStarts(options.InitialOf(graph), options.PreviousOf(graph), options.PreviousSublevels),
        Hash(options.FixedOf(graph) is { } groups ? [groups] : []),
        SettingsOf(options));

    /// <summary>The options with which to carry this stored search on. Another search is refused by name.</summary>
    /// <param name="asked">The identity of the search that is asked for now.</param>
    /// <param name="advice">What a refusal tells the user to do, in place of the usual.</param>
    public SearchOptions Reconcile(SearchIdentity asked, SearchOptions options, string checkpoint, string? advice = null)
    {
        advice ??= "Repeat the original command, or name another checkpoint.";
        return Difference(asked, ref options, Sides.InTime) is { } difference
            ? throw new InputException($"The checkpoint {checkpoint} is of {difference}. {advice}")
            : options;
    }

    /// <summary>
    /// How the search that is asked for differs from this stored one, or null. A parameter left at its default both then and now
    /// does not count, and gets its old value in <paramref name="options"/>, so that a new release's defaults do not strand a checkpoint.
    /// </summary>
    public string? Difference(SearchIdentity asked, ref SearchOptions options, Sides sides)
    {
        if (Graph != asked.Graph)
        {
            return "a different graph: " + (GraphSummary == asked.GraphSummary
                ? $"both have {GraphSummary}, but their names, edges or weights differ"
                : sides.Graphs(GraphSummary, asked.GraphSummary));
        }

        var differences = new List<string>();
        var now = asked.Settings.ToDictionary(setting => setting.Name);
        foreach (var then in Settings.Where(Steers))
        {
            if (now.Remove(then.Name, out var current) ? current.Text == then.Text : then.IsDefault)
            {
                continue;
            }

            if (then.IsDefault && current is { IsDefault: true } && OptionCatalog.Find(then.Name)!.Apply(options, then.Text) is { } kept)
            {
                options = kept;
            }
            else
            {
                differences.Add(sides.Values(then.Name, then.Text, current?.Text ?? "unset"));
            }
        }

        var method = options.Method;
        differences.AddRange(
            from added in now.Values
            where added.Text != DefaultOf(OptionCatalog.Find(added.Name)!, method)
            select sides.Values(added.Name, "unset", added.Text));
        var (starts, askedStarts) = (Initial.Split(' '), asked.Initial.Split(' '));
        differences.AddRange(starts[0] == askedStarts[0] ? [] : ["the initial partitions differ"]);
        differences.AddRange(starts.ElementAtOrDefault(1) == askedStarts.ElementAtOrDefault(1) ? [] : ["the previous partition differs"]);
        differences.AddRange(Fixed == asked.Fixed ? [] : ["the fixed nodes differ"]);
        return differences.Count == 0 ? null : $"a different search: {string.Join("; ", differences)}";
    }

    /// <summary>Whether the graph and the given partitions are the same, whatever the settings.</summary>
    public bool HasInputsOf(SearchIdentity other) => (Graph, Initial, Fixed) == (other.Graph, other.Initial, other.Fixed);

    /// <summary>The options that are set, and are no part of an identity.</summary>
    public static List<StoredSetting> RunSettingsOf(SearchOptions options) =>
    [
        .. from option in OptionCatalog.All
           where !option.ShapesSearch && option.AppliesTo(options.Method)
           let text = option.Format(options)
           where text is not null && text != DefaultOf(option, options.Method)
           select new StoredSetting(option.Name, text, IsDefault: false),
    ];

    /// <summary>This identity with the settings that later releases have added, so that their present defaults are kept too.</summary>
    public SearchIdentity Including(SearchIdentity asked) => this with { Settings = [.. Settings.Where(Steers).UnionBy(asked.Settings, setting => setting.Name)] };

    private static bool Steers(StoredSetting setting) => OptionCatalog.Find(setting.Name) is { ShapesSearch: true };

    private static List<StoredSetting> SettingsOf(SearchOptions options) =>
    [
        .. from setting in OptionCatalog.Describe(options)
           let option = OptionCatalog.Find(setting.Name)!
           select new StoredSetting(setting.Name, setting.Text, option.Methods is not null && setting.Text == DefaultOf(option, options.Method)),
    ];

    private static string? DefaultOf(Option option, Method method) => option.Format(new SearchOptions { Method = method });

    /// <summary>A hash of the initial partitions, which is empty for none. If there is a previous one, a space and its hash follow.</summary>
    internal static string HashStarts(IReadOnlyList<int[]> initial, int[]? previous, IReadOnlyList<int[]> sublevels) =>
        previous is null ? Hash(initial) : $"{Hash(initial)} {Hash([previous, .. sublevels])}";

    /// <summary>Depends on which of the graph's nodes are grouped together, and not on labels or the order of rows.</summary>
    internal static string Hash(IReadOnlyList<int[]> partitions)
    {
        if (partitions.Count == 0)
        {
            return "";
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var bytes = new byte[partitions[0].Length * sizeof(int)];
        foreach (var partition in partitions)
        {
            var firstMembers = new Dictionary<int, int>();
            for (var node = 0; node < partition.Length; node++)
            {
                var label = partition[node];
                var first = label < 0 ? -1 : firstMembers.TryAdd(label, node) ? node : firstMembers[label];
                BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(node * sizeof(int)), first);
            }

            hash.AppendData(bytes);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
