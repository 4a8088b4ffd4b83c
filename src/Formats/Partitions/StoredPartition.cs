using System.Runtime.InteropServices;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Partitions;

internal sealed record EdgeCommunity(string Source, string Target, string Community);

/// <summary>A partition as its file has it: of named nodes, of their states, of edges, or a bare list that goes by position. Communities are text.</summary>
/// <param name="known">The graph's names, if there is a graph. Nodes are spelt as it spells them.</param>
internal sealed partial class StoredPartition(SourceText source, ReadLimits limits, KnownNames? known)
{
    private const int MostLevels = 100;

    public string Name => source.Name;

    public Dictionary<string, string> Nodes { get; } = new(StringComparer.Ordinal);

    public Dictionary<(string Part, string Node), string> States { get; } = [];

    /// <summary>What the parts in <see cref="States"/> are: <c>side</c> or <c>layer</c>.</summary>
    public string? PartColumn { get; private set; }

    public List<EdgeCommunity> Edges { get; } = [];

    /// <summary>Empty for a node without a community.</summary>
    public List<string> Positions { get; } = [];

    /// <summary>Whether <see cref="Positions"/> follow the graph's own nodes or edges, and not its file's order.</summary>
    public bool IsInGraphOrder { get; private init; }

    public CommunityLabels Labels { get; } = new(source);

    /// <summary>Whether a tree is read whole, and not only its top level.</summary>
    public bool WantsLevels { get; init; }

    /// <summary>The levels under the top. A label need only differ from its siblings', and a node whose branch has ended is absent.</summary>
    public List<StoredPartition> Sublevels { get; } = [];

    /// <summary>Whether a branch that has ended may instead repeat its last community, as in a table.</summary>
    public bool LevelsCarryOn { get; set; }

    public Handover Handover { get; } = new();

    public bool IsEmpty => Nodes.Count + States.Count + Edges.Count + Positions.Count == 0;

    /// <summary>The <see cref="PartColumn"/> that the graph has, if it is known.</summary>
    public string? Expects { get; init; }

    public bool IsOfEdges => Edges.Count > 0 && Nodes.Count + States.Count == 0;

    /// <summary>Set while a column was asked for and this file has not turned out to have it: why not.</summary>
    public string? LacksColumn { get; set; }

    /// <summary>A partition from a number for each of a graph's nodes or edges, which is negative for one without a community.</summary>
    public static StoredPartition Of(string name, ReadOnlySpan<int> labels)
    {
        var partition = new StoredPartition(new SourceText(name, new([])), ReadLimits.Default, known: null) { IsInGraphOrder = true };
        Dictionary<int, string> texts = [];
        foreach (var label in labels)
        {
            ref var text = ref CollectionsMarshal.GetValueRefOrAddDefault(texts, label, out _);
            partition.Positions.Add(text ??= label < 0 ? "" : Labelling.Text(label));
        }

        return partition;
    }

    /// <summary>
    /// Says what was guessed or looks wrong in the files of one command. The column that was asked for is read from those that
    /// have it, so that a result can stand beside a table of metadata; but one must.
    /// </summary>
    public static void Report(IReadOnlyList<StoredPartition> partitions, Action<string> say)
    {
        if (partitions is [{ LacksColumn: { } reason } first, ..] && partitions.All(partition => partition.LacksColumn is not null))
        {
            throw first.Error(reason);
        }

        foreach (var line in partitions.SelectMany(partition => partition.Notes()).Distinct())
        {
            say(line);
        }
    }

    /// <param name="index">From 0, for the level under the top.</param>
    public StoredPartition Sublevel(int index)
    {
        if (index + 1 >= MostLevels)
        {
            throw source.Error($"the tree has more than the limit of {MostLevels} levels.");
        }

        while (Sublevels.Count <= index)
        {
            Sublevels.Add(new StoredPartition(source, limits, known) { Expects = Expects, IsInGraphOrder = IsInGraphOrder });
        }

        return Sublevels[index];
    }

    /// <summary>Says so if a tree's lower levels are left unread.</summary>
    public void NoteDepth(int depth)
    {
        if (depth > 1 && !WantsLevels)
        {
            source.Notes.Add($"The tree has {depth} levels of modules, and the top one was read.");
        }
    }

    /// <summary>Adds a node with its communities from the top. The other parameters are those of <see cref="AddState"/>.</summary>
    public void AddPath(string column, string part, string name, IReadOnlyList<string> path)
    {
        AddState(column, part, name, path.Count > 0 ? path[0] : "");
        for (var level = 1; WantsLevels && level < path.Count; level++)
        {
            Sublevel(level - 1).AddState(column, part, name, path[level]);
        }
    }

    /// <summary>Replaces each community by a path from the top, for a caller that could hand over only a code for each.</summary>
    public void Decode(Func<string, string[]> pathOf)
    {
        var paths = Nodes.Values.Concat(States.Values).Concat(Positions).Distinct().ToDictionary(code => code, code => code.Length == 0 ? [] : pathOf(code));

        LevelsCarryOn = false;
        foreach (var (at, edge) in Edges.ToArray().Index())
        {
            Edges[at] = edge with { Community = pathOf(edge.Community)[0] };
        }

        // The top level holds the codes, so it is replaced last.
        for (var depth = paths.Values.Select(path => path.Length).Append(1).Max(); depth > 0; depth--)
        {
            var level = depth == 1 ? this : Sublevel(depth - 2);
            string[] positions = [.. Positions.Select(code => paths[code].ElementAtOrDefault(depth - 1) ?? "")];
            level.Positions.Clear();
            level.Positions.AddRange(positions);
            level.PartColumn = PartColumn;
            Copy(Nodes, level.Nodes, depth);
            Copy(States, level.States, depth);
        }

        void Copy<TKey>(Dictionary<TKey, string> codes, Dictionary<TKey, string> labels, int depth)
            where TKey : notnull
        {
            foreach (var (key, code) in codes.Where(item => paths[item.Value].Length >= depth).ToList())
            {
                labels[key] = paths[code][depth - 1];
            }
        }
    }

    /// <summary>A node without a community is left out, as one that is not listed.</summary>
    public void AddNode(string name, string community)
    {
        CheckSize(Nodes.Count, limits.MaxNodes);
        if (name.Length == 0)
        {
            throw source.Error("a node's name is missing.");
        }

        name = Spell(name);
        if (community.Length > 0 && !Nodes.TryAdd(name, community) && Nodes[name] != community)
        {
            throw source.Error(
                $"the node {Printable.Quote(name)} is in both {Printable.Quote(Nodes[name])} and {Printable.Quote(community)}. A partition has each node once.");
        }
    }

    /// <param name="column">One of <see cref="StateNames"/>.</param>
    public void AddState(string column, string part, string name, string community)
    {
        if (part.Length == 0 || name.Length == 0)
        {
            AddNode(name, community);
            return;
        }

        CheckSize(States.Count, limits.MaxNodes);
        PartColumn = column;
        if (column == StateNames.Side)
        {
            part = part is "0" or "1" ? GraphParts.Sides[part[0] - '0'] : part.ToLowerInvariant();
        }

        name = Spell(name);
        if (community.Length > 0 && !States.TryAdd((part, name), community) && States[(part, name)] != community)
        {
            throw source.Error(
                $"the node {Printable.Quote(name)} of the {column} {Printable.Quote(part)} is in both {Printable.Quote(States[(part, name)])} and {Printable.Quote(community)}.");
        }
    }

    public void AddEdge(string from, string to, string community)
    {
        CheckSize(Edges.Count, limits.MaxEdges);
        Edges.Add(from.Length > 0 && to.Length > 0 && community.Length > 0
            ? new(Spell(from), Spell(to), community)
            : throw source.Error("expected a source, a target and a community."));
    }

    public void AddPosition(string community)
    {
        CheckSize(Positions.Count, limits.MaxNodes);
        Positions.Add(community);
    }

    /// <summary>Once all is read: gives each community one spelling, and leaves out whatever has none.</summary>
    public void SettleLabels()
    {
        Sublevels.ForEach(level => level.SettleLabels());
        var changes = Labels.Settle(Nodes.Values.Concat(States.Values).Concat(Positions).Concat(Edges.Select(edge => edge.Community)));
        if (changes.Count == 0)
        {
            return;
        }

        Change(Nodes);
        Change(States);
        for (var at = 0; at < Positions.Count; at++)
        {
            Positions[at] = Changed(Positions[at]) ?? "";
        }

        for (var at = 0; at < Edges.Count; at++)
        {
            Edges[at] = Edges[at] with { Community = Changed(Edges[at].Community) ?? "" };
        }

        Edges.RemoveAll(edge => edge.Community.Length == 0);

        string? Changed(string label) => changes.GetValueOrDefault(label, label);

        void Change<TKey>(Dictionary<TKey, string> items)
            where TKey : notnull
        {
            foreach (var (key, label) in items.ToList())
            {
                if (Changed(label) is { } changed)
                {
                    items[key] = changed;
                }
                else
                {
                    items.Remove(key);
                }
            }
        }
    }

    public InputException Error(string cause) => new($"{Printable.Of(Name)}: {cause}");

    private string Spell(string name) => known?.Spell(name) ?? name;

    private IEnumerable<string> Notes() => source.Notes
        .Concat(LacksColumn is null ? [] : [$"This file lacks the column of {Mention.Of("community-column")}, and was read without it."])
        .Select(note => note.Split("warning: ", 2) is ["", var warning] ? $"warning: {Printable.Of(Name)}: {warning}" : $"{Printable.Of(Name)}: {note}");

    private void CheckSize(int count, int limit)
    {
        if (count >= limit)
        {
            throw new InputException(
                source.Error($"the partition has more than the limit of {Printable.Count(limit, "row")}.").Text)
            { IsPastLimit = true };
        }
    }
}
