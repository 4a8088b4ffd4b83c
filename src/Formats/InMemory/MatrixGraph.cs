using ModCsa.Formats.Columns;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Readers;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.InMemory;

/// <summary>A dense or sparse matrix of NumPy, scipy or R. It is read as the same matrix in a .npz file would be.</summary>
/// <param name="Rows">How many it has.</param>
/// <param name="Columns">How many it has.</param>
/// <param name="AddEntries">Calls the method for its layout.</param>
internal sealed record MatrixGraph(long Rows, long Columns, Action<ArrayMatrix> AddEntries) : MemoryGraph
{
    /// <summary>Those of its rows and its columns. Without them, each is named by its number.</summary>
    public (TypedColumn Rows, TypedColumn Columns)? Names { get; init; }

    /// <summary>What the first row is called if there are no names.</summary>
    public int FirstNumber { get; init; }

    protected override (SourceText Source, ReadOptions Options) Open(ReadOptions options)
    {
        RefuseOthers(options, "a matrix", "diagonal");
        return base.Open(options);
    }

    protected override LoadedGraph Fill(GraphDraft draft)
    {
        var matrix = new ArrayMatrix(draft, Rows, Columns, FirstNumber, Names);
        AddEntries(matrix);
        matrix.Finish();
        return draft.Finish(GraphFormat.Npz);
    }
}
