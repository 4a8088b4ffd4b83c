using System.Text;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Drafts;

/// <summary>Puts the edges of a draft that is read as layered in their layers.</summary>
internal sealed class DraftLayers(GraphDraft draft)
{
    private readonly StateTable _states = new(GraphKind.Layered)
    {
        IsOrdered = draft.Options.Window is not null,
        OrderChoice = draft.Options.LayerOrder,
    };

    private readonly List<int> _ofEdges = [];
    private readonly TimeSlicer? _slicer = draft.Options.Window is { } window ? new TimeSlicer(window, draft.Options.LayerOrder, draft.Source) : null;

    /// <summary>Gives the next edge its layer: a name, or with a window a time. Call it for every edge, in their order, or for none.</summary>
    public void Add(ReadOnlySpan<byte> cell)
    {
        if (cell.Length is 0 or > ReadLimits.MaxNameBytes)
        {
            throw draft.Source.Error($"the edge's {(_slicer is null ? "layer" : "time")} is {(cell.IsEmpty ? "missing" : "too long")}.");
        }

        // A dash may well be a kind of tie.
        if (_slicer is null && cell.Length > 1 && MissingMarkers.MayBeMarker(cell) && draft.Options.MarkersAreNames != true)
        {
            var doubt = draft.Source.Error($"the edge's layer is {Printable.Quote(cell)}, which may mean that it is missing. Every edge needs a layer.");
            throw draft.Options.MarkersAreNames == false ? doubt : Question.Ask(doubt, new Reading("a layer of that name", ("na", "name")));
        }

        _ofEdges.Add(_states.Layers.Intern(_slicer is null ? cell : _slicer.NameOf(cell)));
    }

    /// <summary>Whether the user or the input has said in which order the layers stand.</summary>
    public bool HasDeclaredOrder => _states.OrderChoice is not null;

    /// <summary>Call it before the first edge, with every layer that has one.</summary>
    public void DeclareOrder(IEnumerable<string> layers)
    {
        _states.OrderChoice = LayerOrder.ByFile;
        foreach (var layer in layers)
        {
            _states.Layers.Intern(Encoding.UTF8.GetBytes(layer));
        }
    }

    /// <summary>The layer of an edge, by its place in the file.</summary>
    public string NameOf(int edge) => _states.Layers.Text(_ofEdges[edge]);

    /// <summary>Turns the draft's edges into edges between the table's states.</summary>
    public StateTable Finish(NameTable names)
    {
        if (_ofEdges.Count == 0 && draft.Listed > 0)
        {
            AddFromAttribute();
        }

        draft.MapEdges((edge, from, to) => (_states.Intern(_ofEdges[edge], names[from]), _states.Intern(_ofEdges[edge], names[to])));
        draft.ExpectNodes(_states.Count);
        if (names.Count > _states.Names.Count)
        {
            draft.Source.Notes.Add($"A node is in the layers where it has an edge, so {Printable.Count(names.Count - _states.Names.Count, "node")} without any were left out.");
        }

        if (_slicer?.EmptyWindows is > 0 and var empty)
        {
            draft.Source.Notes.Add($"No layer was made for {Printable.Count(empty, "window")} without edges; the layers around such a gap are neighbours.");
        }

        return _states.Count > 0 ? _states : throw draft.Source.ErrorAtEnd("the file holds no edges, and so no layers.");
    }

    private void AddFromAttribute()
    {
        var (file, asked) = (Printable.Of(draft.Source.Name), draft.Options.LayerColumn);
        var columns = draft.Attributes.OfEdges.All.ToArray();
        var names = Array.ConvertAll(columns, column => column.Name);
        var known = names.Length == 0 ? "Its edges have no attributes." : $"The attributes of its edges are {Printable.List(names)}.";
        if (asked is null || ColumnWords.FindNamed(names, asked) is not (>= 0 and var found))
        {
            throw new InputException(asked is null
                ? $"{file}: {Mention.Of("window")} needs {Mention.Of("layer-column")} to name the attribute that holds the times. {known}"
                : $"{file}: no edge has the attribute {Printable.Quote(asked)} that {Mention.Of("layer-column")} names. {known}");
        }

        var lacking = draft.Listed - Enumerable.Range(0, draft.Attributes.Edges.Count).Count(edge => !string.IsNullOrEmpty(columns[found][edge]));
        if (lacking != 0)
        {
            throw new InputException($"{file}: {Printable.Quote(asked)} is missing from {Printable.Count(lacking, "edge")}, and every edge needs a layer.");
        }

        for (var edge = 0; edge < draft.Listed; edge++)
        {
            Add(Encoding.UTF8.GetBytes(columns[found][edge]!));
        }
    }
}
