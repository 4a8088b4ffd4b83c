using ModCsa.Formats.Drafts;

namespace ModCsa.Formats.Readers;

/// <summary>For formats that declare nodes by id: each is declared once, before or after the edges that use it.</summary>
internal sealed class DeclaredNodes(GraphDraft draft)
{
    // For a node that is used but not yet declared: the offset and the XML line of its first use.
    private readonly SortedDictionary<int, (int Offset, int XmlLine)> _awaited = [];

    public int Count { get; private set; }

    public int Declare(string? id)
    {
        var known = draft.Ids.Count;
        var node = draft.Node(id ?? throw draft.Source.Error("a node has no id."));
        if (node < known && !_awaited.Remove(node))
        {
            throw draft.Source.Error($"two nodes have the id {Printable.Quote(id)}.");
        }

        Count++;
        draft.DeclaresOrder = true;
        return node;
    }

    public int Use(string? id, string end)
    {
        var known = draft.Ids.Count;
        var node = draft.Node(id ?? throw draft.Source.Error($"an edge has no {end}."));
        if (node == known)
        {
            _awaited[node] = (draft.Source.Position, draft.Source.XmlPosition?.LineNumber ?? 1);
        }

        return node;
    }

    /// <summary>A file that declares no nodes at all is taken as a list of edges.</summary>
    public void Finish()
    {
        if (Count > 0 && _awaited.Count > 0)
        {
            var (node, (offset, xmlLine)) = _awaited.First();
            throw draft.Source.ErrorOnLine(
                draft.Source.LineAt(offset) + xmlLine - 1, $"an edge uses the node {Printable.Quote(draft.Ids[node])}, which is not declared.");
        }
    }
}
