using ModCsa.Formats.Drafts;
using ModCsa.Formats.Readers;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.EdgeLists;

/// <summary>What the comments above an edge list declare: KONECT's <c>% sym unweighted</c> and sizes, or SNAP's <c># Nodes: 4 Edges: 5</c>.</summary>
internal sealed class EdgeListBanner
{
    private readonly bool _mentionsDirection;
    private readonly long _edges = -1;
    private readonly long[] _nodes = [-1, -1];

    public EdgeListBanner(TableSample sample)
    {
        var comments = sample.LeadingComments().ConvertAll(line => line.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries));
        if (comments is [["sym" or "asym" or "bip", _] kind, ..])
        {
            (IsKonect, IsDirected, IsBipartite, IsUnweighted) = (true, kind[0] == "asym", kind[0] == "bip", kind[1] == "unweighted");
            (CountsRepeats, IsDynamic) = (kind[1] == "positive", kind[1] == "dynamic");
            if (comments is [_, [_, _, _] sizes, ..]
                && Array.ConvertAll(sizes, Numbers.Whole) is [>= 0 and var count, >= 0 and var left, >= 0 and var right])
            {
                (_edges, _nodes) = (count, [left, right]);
            }
        }

        foreach (var words in comments)
        {
            _mentionsDirection |= words is ["Directed", "graph" or "graph:", ..];
            if (words is ["Nodes:", _, "Edges:", var stated, ..])
            {
                _edges = Numbers.Whole(stated);
            }
        }
    }

    public bool IsKonect { get; }

    public bool IsDirected { get; }

    /// <summary>Whether a pair that is listed twice is two edges.</summary>
    public bool CountsRepeats { get; }

    /// <summary>See <see cref="EdgeHistory"/>.</summary>
    public bool IsDynamic { get; }

    public bool IsUnweighted { get; }

    /// <summary>Both columns count from 1, and mean different nodes.</summary>
    public bool IsBipartite { get; }

    public static string SideName(int side, string id) => (side == 0 ? "L" : "R") + id;

    /// <summary>Holds what was read against what was declared, and adds the nodes that have no edge.</summary>
    public void Reconcile(GraphDraft draft, long listed)
    {
        var source = draft.Source;
        var counts = $"the comment at the top declares {Printable.Count(_edges, "edge")}, but the file lists {Printable.Number(listed)}";

        // SNAP counts an undirected edge once in some files and twice in others, whichever way they list it.
        if (_edges >= 0 && listed != _edges && (IsKonect || (listed < _edges && 2 * listed != _edges)))
        {
            throw source.ErrorAtEnd($"{counts}. If the file is not truncated, correct or remove that comment.");
        }

        if (_edges >= 0 && listed != _edges)
        {
            source.Notes.Add($"T{counts[1..]}.");
        }

        if (_mentionsDirection && draft.Options.Directed is null)
        {
            source.Notes.Add($"A comment calls the graph directed, as SNAP's do for some that are not. {Mention.Of("directed")} reads it so.");
        }

        if (IsBipartite && !draft.Options.Bipartite)
        {
            source.Notes.Add("The graph is bipartite: the first column's nodes are named L1, L2, ... and the second's R1, R2, ...");
        }

        if (_nodes[0] >= 0 && !draft.Options.IsLayered && (IsBipartite || !draft.Options.Bipartite))
        {
            AddIsolatedNodes(draft);
        }
    }

    private void AddIsolatedNodes(GraphDraft draft)
    {
        var (source, ids) = (draft.Source, draft.Ids);
        source.Block = null;
        source.Position = source.AfterBreak(source.EndOfLine(source.Start));
        var declared = IsBipartite ? Math.Min(_nodes[0], int.MaxValue) + Math.Min(_nodes[1], int.MaxValue) : Math.Max(_nodes[0], _nodes[1]);
        draft.ExpectNodes(declared);
        if (ids.Count > declared)
        {
            throw source.Error($"this comment declares {Printable.Count(declared, "node")}, but the edges have {Printable.Number(ids.Count)}.");
        }

        var isPrefixed = IsBipartite && !draft.Options.Bipartite;
        for (var node = 0; node < ids.Count; node++)
        {
            var (number, last) = isPrefixed
                ? (Numbers.Whole(ids[node][1..]), _nodes[ids[node][0] == 'L' ? 0 : 1])
                : (Numbers.Whole(ids[node]), Math.Max(_nodes[0], _nodes[1]));
            if (number < 1 || number > last)
            {
                // The ids are not KONECT's 1 to n, so there is no telling which are missing.
                return;
            }
        }

        for (var side = 0; side < (IsBipartite ? 2 : 1); side++)
        {
            for (var number = 1; ids.Count < declared && number <= (IsBipartite ? _nodes[side] : declared); number++)
            {
                var node = draft.Node(isPrefixed ? SideName(side, Labelling.Text(number)) : Labelling.Text(number));
                if (draft.Options.Bipartite)
                {
                    draft.Sides.Declare(node, side);
                }
            }
        }
    }
}
