using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Drafts;

/// <summary>Puts the nodes of a draft that is read as two-mode on their sides: 0 is left and 1 is right.</summary>
internal sealed class DraftSides(GraphDraft draft)
{
    private readonly List<(int Node, int Side)> _declared = [];

    /// <summary>Whether sources are left and targets right, even under one name. Otherwise each node has one side, and edges run either way.</summary>
    public bool AreSeparate { get; set; }

    /// <summary>A note if a graph that was read as one-mode looks two-mode, or null. If the two readings have different nodes, it asks.</summary>
    public static string? Suggest(GraphDraft draft, EdgeBuffer edges)
    {
        // Bit 0 marks a source and bit 1 a target. Only numbers can be on both sides by accident, and then they make loops.
        var (roles, isMixed, hasLoops) = (new byte[draft.NodeCount], false, false);
        var isSettled = !draft.IsPlainTable || draft.Options.Directed is not null;
        var mayBeAccident = !isSettled && draft.NodeCount is > 0 and <= 1 << 18 && Numbers.Whole(draft.Ids[0]) >= 0;
        foreach (var block in edges.Blocks)
        {
            for (var edge = 0; edge < block.Count; edge++)
            {
                var (from, to) = (block.Sources[edge], block.Targets[edge] ^ (block.Targets[edge] >> 31));
                isMixed |= (roles[from] |= 1) == 3 | (roles[to] |= 2) == 3;
                hasLoops |= from == to;
            }

            if (isMixed && !mayBeAccident)
            {
                return null;
            }
        }

        var (sources, targets) = (roles.AsSpan().Count((byte)1) + roles.AsSpan().Count((byte)3), roles.AsSpan().Count((byte)2) + roles.AsSpan().Count((byte)3));
        if (!isMixed)
        {
            return Math.Min(sources, targets) < 2 || edges.Count <= Math.Max(sources + targets, 5) ? null
                : $"No node is both a source and a target, so the graph looks two-mode. {Mention.Of("bipartite")} scores it as one.";
        }

        // Users 1 to 943 and films 1 to 1,682: the columns have unequal numbers of ids, and the fewer run without a gap.
        var (fewer, more) = (Math.Min(sources, targets), Math.Max(sources, targets));
        if (!(mayBeAccident && hasLoops && fewer >= 5 && fewer < 0.9 * more && RunsFromOne(sources < targets ? 1 : 2, fewer)))
        {
            return null;
        }

        // In a small graph, chance alone makes the two counts differ by about their root.
        var doubt = $"sources are {Printable.Count(sources, "number")} and the targets {Printable.Number(targets)}, the fewer counting up without a gap.";
        return more - fewer <= 2 * Math.Sqrt(more)
            ? $"The {doubt} If they are different things, such as users and films, use {Mention.Of("bipartite")}."
            : throw Question.Ask(
                new InputException($"{Printable.Of(draft.Source.Name)}: the {doubt} They may be different things, such as users and films."),
                new Reading("a two-mode graph, in which a number means another node in each column", ("bipartite", "true")),
                new Reading("one set of nodes, with edges", ("undirected", "true")),
                new Reading("one set of nodes, with arcs", ("directed", "true")));

        bool RunsFromOne(int role, int count) =>
            Enumerable.Range(0, roles.Length).All(node => (roles[node] & role) == 0 || (Numbers.Whole(draft.Ids[node]) is >= 0 and var id && id <= count));
    }

    /// <summary>The same where an attribute marks two sides and every edge joins them.</summary>
    public string? SuggestByAttribute(NameTable names) =>
        MarkedSides(names) is var (attribute, _, sides) && draft.Listed > 0 && draft.Pairs().All(edge => sides[edge.From] != sides[edge.To])
            ? $"The attribute {Printable.Quote(attribute)} marks two sides. {Mention.Of("bipartite")} scores the graph as two-mode."
            : null;

    public static bool MayMarkSides(string attribute) => attribute.ToLowerInvariant() is "bipartite" or "type" or "side" or "mode";

    public void Declare(int node, int side) => _declared.Add((node, side));

    /// <summary>For numbered nodes, where row 1 is not column 1.</summary>
    /// <param name="columnNodes">Each column's node, where that is not its number.</param>
    public void DeclareMatrix(int rows, int columns, int[]? columnNodes = null)
    {
        draft.ExpectNodes((long)rows + columns);
        AreSeparate = true;
        _declared.AddRange(Enumerable.Range(0, rows).Select(node => (node, 0)));
        _declared.AddRange((columnNodes ?? Enumerable.Range(0, columns)).Select(node => (node, 1)));
    }

    public void Renumber(int[] nodes)
    {
        for (var at = 0; at < _declared.Count; at++)
        {
            _declared[at] = (nodes[_declared[at].Node], _declared[at].Side);
        }
    }

    /// <summary>Turns the draft's edges into edges between the table's ids. Where each node has one side, they are the draft's own.</summary>
    public StateTable Finish(NameTable names)
    {
        var (states, sides) = (new StateTable(GraphKind.TwoMode), AreSeparate ? null : FindSides(names));
        var unplaced = 0;
        if (sides is null)
        {
            _declared.ForEach(declared => states.Intern(declared.Side, names[declared.Node]));
            draft.MapEdges((_, from, to) => (states.Intern(0, names[from]), states.Intern(1, names[to])));
            for (var node = 0; node < names.Count; node++)
            {
                if (states.Names.Count is var known && states.Names.Intern(names[node]) == known)
                {
                    states.Intern(0, known);
                    unplaced++;
                }
            }
        }
        else
        {
            for (var node = 0; node < names.Count; node++)
            {
                states.Intern(Math.Max(sides[node], 0), names[node]);
                unplaced += sides[node] < 0 ? 1 : 0;
            }

            draft.MapEdges((_, from, to) => sides[from] + sides[to] != 1
                ? throw Refusal($"the edge between {Printable.Quote(names[from])} and {Printable.Quote(names[to])} stays on one side")
                : sides[from] == 0 ? (from, to) : (to, from));
        }

        if (unplaced > 0)
        {
            draft.Source.Notes.Add($"The file gives no side for {Printable.Count(unplaced, "node")} without edges, so they are on the left.");
        }

        draft.ExpectNodes(states.Count);
        return states;
    }

    /// <summary>Each node's side, or -1: as declared, or by networkx's or igraph's attribute, or as the edges allow.</summary>
    private int[] FindSides(NameTable names)
    {
        var sides = new int[names.Count];
        Array.Fill(sides, -1);
        _declared.ForEach(declared => sides[declared.Node] = declared.Side);
        if (_declared.Count > 0)
        {
            return sides;
        }

        if (MarkedSides(names) is var (attribute, values, marked))
        {
            draft.Source.Notes.Add(
                $"The attribute {Printable.Quote(attribute)} gives the sides: {Printable.Quote(values[0])} is left and {Printable.Quote(values[1])} right.");
            return marked;
        }

        foreach (var (from, to) in draft.Pairs())
        {
            if (from == to || sides[from] == 1 || sides[to] == 0)
            {
                return Colour(names);
            }

            (sides[from], sides[to]) = (0, 1);
        }

        return sides;
    }

    /// <summary>The attribute that networkx, igraph or the like mark sides with, its two values, and each node's side by it.</summary>
    private (string Attribute, string[] Values, int[] Sides)? MarkedSides(NameTable names)
    {
        foreach (var column in draft.Attributes.OfNodes.All.Where(column => MayMarkSides(column.Name)))
        {
            string?[] values = [.. Enumerable.Range(0, names.Count).Select(node => column[node])];
            if (values.Distinct().Order(StringComparer.OrdinalIgnoreCase).ToArray() is [{ } left, { } right])
            {
                return (column.Name, [left, right], Array.ConvertAll(values, value => value == left ? 0 : 1));
            }
        }

        return null;
    }

    /// <summary>A connected graph has at most one pair of sides. Several components could each be turned round, which would change the score.</summary>
    private int[] Colour(NameTable names)
    {
        var neighbours = draft.Pairs().SelectMany(pair => new[] { pair, (From: pair.To, To: pair.From) }).ToLookup(pair => pair.From, pair => pair.To);
        var (sides, reached) = (new int[names.Count], new Queue<int>([neighbours.Min(node => node.Key)]));
        Array.Fill(sides, -1);
        sides[reached.Peek()] = 0;
        while (reached.TryDequeue(out var node))
        {
            foreach (var next in neighbours[node].Where(next => sides[next] < 0))
            {
                sides[next] = 1 - sides[node];
                reached.Enqueue(next);
            }
        }

        return neighbours.All(node => sides[node.Key] >= 0) ? sides
            : throw Refusal("it has several components, and no attribute 'bipartite' or 'type' says which of their sides belong together");
    }

    private InputException Refusal(string cause) => new($"{Printable.Of(draft.Source.Name)}: {Mention.Of("bipartite")} does not fit this graph: {cause}.");
}
