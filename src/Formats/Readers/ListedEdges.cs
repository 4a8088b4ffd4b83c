using ModCsa.Formats.Attributes;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Holds edges until the end of their file, since any of them may bring the attribute that has the weights.</summary>
internal sealed class ListedEdges(GraphDraft draft)
{
    private readonly List<(int From, int To, int Offset, bool? IsArc, IReadOnlyList<AttributeValue> Values)> _edges = [];
    private readonly SortedSet<string> _names = new(StringComparer.Ordinal);
    private readonly SortedSet<string> _numeric = new(StringComparer.Ordinal);

    public int Count => _edges.Count;

    /// <summary>The edge is blamed on the source's present position.</summary>
    /// <param name="isArc">Null where the edge is as its graph is.</param>
    public void Add(int from, int to, IReadOnlyList<AttributeValue> values, bool? isArc = null)
    {
        draft.ExpectEdges(_edges.Count + 1);
        _edges.Add((from, to, draft.Source.Position, isArc, []));
        Replace(_edges.Count - 1, values);
    }

    public IReadOnlyList<AttributeValue> ValuesOf(int edge) => _edges[edge].Values;

    public void Replace(int edge, IReadOnlyList<AttributeValue> values)
    {
        _edges[edge] = _edges[edge] with { Values = values };
        foreach (var value in values.Where(value => _names.Add(value.Name) && Numbers.IsNumber(value.Text)))
        {
            _numeric.Add(value.Name);
        }

        EdgeAttributes.CheckCount(draft.Source, _names.Count);
    }

    /// <param name="usualWeight">What the file's format calls the weight, if it has a word of its own.</param>
    public void Finish(bool isDirected, string? usualWeight = null)
    {
        var weight = EdgeAttributes.Choose(draft, [.. _names], _numeric, usualWeight);
        if (weight is null)
        {
            EdgeAttributes.NoteNoWeights(draft, _numeric);
        }

        draft.DeclaresDirected = isDirected;
        foreach (var (from, to, offset, isArc, values) in _edges)
        {
            var direction = isArc ?? isDirected ? Direction.Arc : Direction.Edge;
            draft.Source.Position = offset;
            draft.Add(from, to, draft.Weight(values.FirstOrDefault(value => value.Name == weight).Text), direction);
            draft.Attributes.AddEdge(from, to, direction, [.. values.Where(value => value.Name != weight)]);
        }
    }
}
