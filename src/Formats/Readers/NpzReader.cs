using ModCsa.Formats.Drafts;
using ModCsa.Formats.Packing;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Reads a matrix from scipy.sparse.save_npz, in any of its layouts, or a dense one from NumPy.</summary>
internal sealed class NpzReader(GraphDraft draft)
{
    private readonly SourceText _source = draft.Source;
    private ZipContent? _zip;

    public void Read()
    {
        var bytes = _source.IsBinary
            ? new ArraySegment<byte>(_source.Bytes, _source.Start, _source.End - _source.Start)
            : throw _source.Error("this is text, not a NumPy file.");
        _zip = bytes[0] == 'P' ? new ZipContent(bytes, _source.Name, draft.Limits.MaxBytes) : null;
        var isDense = _zip is null || _zip.Names.Count == 1
            || !_zip.Names.Exists(name => name is "format.npy" or "data.npy" or "indices.npy" or "row.npy");
        var chosen = GraphChoice.Pick(draft, _zip is not null && isDense ? _zip.Names.ConvertAll(Path.GetFileNameWithoutExtension) : [null]);
        var matrix = isDense ? ReadDense(new NpyArray(_zip?.Read(_zip.Names[chosen]) ?? bytes, _source)) : ReadSparse();
        matrix.Finish();
    }

    private NpyArray Array(string name) => _zip!.Names.Contains($"{name}.npy")
        ? new NpyArray(_zip.Read($"{name}.npy"), _source)
        : throw _source.Error(
            $"expected one dense matrix, or the arrays that scipy.sparse.save_npz writes, but '{name}' is not among {Printable.List(_zip.Names)}.");

    private ArrayMatrix ReadDense(NpyArray values)
    {
        var matrix = values.Shape is [var rows, var columns]
            ? new ArrayMatrix(draft, rows, columns)
            : throw _source.Error($"the array has {Printable.Count(values.Shape.Length, "dimension")}, and a matrix has 2.");
        matrix.AddDense(values);
        return matrix;
    }

    private ArrayMatrix ReadSparse()
    {
        var layout = Array("format").Text;
        var shape = Array("shape");
        var data = Array("data");
        var matrix = new ArrayMatrix(draft, shape[0], shape.Count == 2 ? shape[1] : double.NaN) { IsBoolean = data.IsBoolean };
        switch (layout)
        {
            case "coo":
                matrix.AddCoordinates(Array("row"), Array("col"), data);
                break;
            case "csr" or "csc" or "bsr":
                var (height, width) = data.Shape is [_, > 0 and var high, > 0 and var wide] ? (high, wide) : (1, 1);
                matrix.AddCompressed(Array("indptr"), Array("indices"), data, isByColumn: layout == "csc", height, width);
                break;
            case "dia" when data.Shape is [_, var length]:
                matrix.AddDiagonals(Array("offsets"), data, length);
                break;
            default:
                throw _source.Error($"{Printable.Quote(layout)} is not one of scipy's layouts.");
        }

        return matrix;
    }
}
