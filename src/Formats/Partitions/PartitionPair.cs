using ModCsa.Formats.Text;

namespace ModCsa.Formats.Partitions;

/// <summary>Two partitions, item by item.</summary>
/// <param name="Noun">What the items are.</param>
/// <param name="OnlyFirst">How many items were left out, because the second lacks them.</param>
internal sealed record PartitionPair(Alignment First, Alignment Second, string Noun, int OnlyFirst, int OnlySecond)
{
    /// <summary>By level from the top, the community of each item that either partition has, or null.</summary>
    public required IReadOnlyList<string?[]> FirstLevels { get; init; }

    /// <summary>The same, in the same order.</summary>
    public required IReadOnlyList<string?[]> SecondLevels { get; init; }

    /// <param name="graph">Names the nodes of a partition that goes by position.</param>
    /// <param name="sharedOnly">Whether to leave out what only one of them lists, which is otherwise an error.</param>
    public static PartitionPair Of(StoredPartition first, StoredPartition second, Graph? graph, bool sharedOnly = false)
    {
        if (first.IsOfEdges != second.IsOfEdges)
        {
            throw (first.IsOfEdges ? first : second).Error("this is a partition of edges, and the other is one of nodes.");
        }

        if (first.IsInGraphOrder && second.IsInGraphOrder && first.Positions.Count == second.Positions.Count
            && !first.Positions.Contains("") && !second.Positions.Contains(""))
        {
            return new(Alignment.Of(first.Positions), Alignment.Of(second.Positions), "node", 0, 0)
            {
                FirstLevels = ByPosition(first),
                SecondLevels = ByPosition(second),
            };
        }

        var hasStates = graph is null ? Recurs(first) || Recurs(second) : graph.Parts is not null;
        var noun = first.IsOfEdges ? "edge" : hasStates && (first.PartColumn ?? second.PartColumn) == StateNames.Layer ? "state" : "node";
        var (left, right) = (Items(first, second), Items(second, first));
        right = SpeltAs(left.Keys, right);
        List<string> keys = new(left.Count), inFirst = new(left.Count), inSecond = new(left.Count);
        foreach (var (key, community) in left)
        {
            if (right.TryGetValue(key, out var other))
            {
                keys.Add(key);
                inFirst.Add(community);
                inSecond.Add(other);
            }
        }

        string[] onlyLeft = Unshared(left, right), onlyRight = Unshared(right, left);
        var isUnnamed = graph is null && (first.Positions.Count > 0 || second.Positions.Count > 0);
        if (onlyLeft.Length + onlyRight.Length > 0 && (!sharedOnly || keys.Count < 2 || isUnnamed))
        {
            throw new InputException($"The partitions do not cover the same {noun}s.{Only(first, onlyLeft)}{Only(second, onlyRight)}"
                + (isUnnamed ? $" A partition without names goes by position; {Mention.Of("graph")} gives it the graph's."
                    : keys.Count < 2 ? $" They share {(keys.Count == 0 ? "none" : "only one")}."
                    : $" {Mention.Of("shared")} compares the {Printable.Number(keys.Count)} that both have, and counts the others as arrived or departed."));
        }

        string[] allKeys = [.. keys, .. onlyLeft, .. onlyRight];
        return new(Alignment.Of(inFirst, keys), Alignment.Of(inSecond, keys), noun, onlyLeft.Length, onlyRight.Length)
        {
            FirstLevels = [WithUnshared(inFirst, left), .. first.Sublevels.Select(level => ByKey(Items(level, second)))],
            SecondLevels = [WithUnshared(inSecond, right), .. second.Sublevels.Select(level => ByKey(SpeltAs(left.Keys, Items(level, first))))],
        };

        string?[] WithUnshared(List<string> shared, Dictionary<string, string> items) =>
            [.. shared, .. allKeys.Skip(keys.Count).Select(key => items.GetValueOrDefault(key))];

        string?[] ByKey(Dictionary<string, string> items) => Array.ConvertAll(allKeys, key => items.GetValueOrDefault(key));

        static string?[][] ByPosition(StoredPartition partition) =>
            [.. partition.Sublevels.Prepend(partition).Select(level => level.Positions.Select(label => label.Length > 0 ? label : null).ToArray())];

        Dictionary<string, string> Items(StoredPartition partition, StoredPartition other) =>
            partition.IsOfEdges ? ByEdge(partition) : graph is not null ? Over(partition, graph) : hasStates ? ByState(partition, other) : partition.ByName();

        string[] Unshared(Dictionary<string, string> own, Dictionary<string, string> other) =>
            own.Count == keys.Count ? [] : [.. own.Keys.Where(key => !other.ContainsKey(key))];

        static string Only(StoredPartition partition, string[] keys) => keys.Length == 0 ? "" : $" Only in {Printable.Of(partition.Name)}: {Printable.List(keys)}.";
    }

    private static Dictionary<string, string> SpeltAs(IEnumerable<string> names, Dictionary<string, string> items)
    {
        var known = new KnownNames(names.Where(name => !System.Text.Ascii.IsValid(name) && !items.ContainsKey(name)));
        if (known.Count == 0)
        {
            return items;
        }

        var spelt = new Dictionary<string, string>(items.Count, StringComparer.Ordinal);
        foreach (var (name, community) in items)
        {
            spelt[known.Spell(name) is var other && !spelt.ContainsKey(other) ? other : name] = community;
        }

        return spelt;
    }

    /// <summary>Unless a name recurs, its side or layer adds nothing to it.</summary>
    private static bool Recurs(StoredPartition partition) => partition.States.Keys.DistinctBy(state => state.Node).Count() < partition.States.Count;

    private static Dictionary<string, string> Over(StoredPartition partition, Graph graph)
    {
        if (graph.Parts is null && partition.Positions.Count == 0)
        {
            return partition.ByName();
        }

        var (communities, unknown) = partition.Over(graph);
        return unknown.Count > 0 ? throw partition.Error($"the graph lacks {Printable.List(unknown)}.")
            : communities.Index().Where(node => node.Item is not null).ToDictionary(node => StateNames.IdOf(graph, node.Index), node => node.Item!);
    }

    /// <summary>A name without a layer stands for all the states that the other partition has for it.</summary>
    private static Dictionary<string, string> ByState(StoredPartition partition, StoredPartition other)
    {
        var byState = partition.States.ToDictionary(state => StateNames.IdOf(state.Key.Part, state.Key.Node), state => state.Value);
        var theirs = other.States.Keys.ToLookup(state => state.Node, state => StateNames.IdOf(state.Part, state.Node));
        foreach (var (name, community) in partition.States.Count > 0 ? partition.Nodes : partition.ByName())
        {
            if (other.PartColumn == StateNames.Side && theirs[name].Count() > 1)
            {
                throw partition.Error($"{Printable.Quote(name)} names a node on each side in {Printable.Of(other.Name)}. Add a column 'side', with left or right.");
            }

            foreach (var state in theirs[name].DefaultIfEmpty(name))
            {
                byState.TryAdd(state, community);
            }
        }

        return byState;
    }

    /// <summary>An edge's ends may come in either order, unless the file has it both ways.</summary>
    private static Dictionary<string, string> ByEdge(StoredPartition partition)
    {
        var listed = partition.Edges.Select(edge => (edge.Source, edge.Target)).ToHashSet();
        var byEdge = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (var (source, target, community) in partition.Edges)
        {
            var key = string.CompareOrdinal(source, target) > 0 && !listed.Contains((target, source))
                ? Alignment.NameOf(target, source)
                : Alignment.NameOf(source, target);
            if (!byEdge.TryAdd(key, community) && byEdge[key] != community)
            {
                throw partition.Error($"the edge {Printable.Quote(key)} is in two communities.");
            }
        }

        return byEdge;
    }
}
