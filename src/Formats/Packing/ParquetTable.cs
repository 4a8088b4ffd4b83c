using System.Text.Json;
using ModCsa.Formats.Text;
using ParquetSharp;

namespace ModCsa.Formats.Packing;

/// <summary>
/// Reads the plain columns of a Parquet file, or of a folder of its parts, as a table. pandas' index comes first, as it
/// would in a CSV file.
/// </summary>
internal sealed class ParquetTable(string name, long maxBytes, bool hasParts)
{
    private const int MostRowsInBatch = 4096;

    private readonly CellText _cells = new(name, maxBytes);
    private readonly List<AttributeType?> _types = [];
    private string[]? _header;
    private string[] _leftOut = [];

    public static SourceText Read(ArraySegment<byte> bytes, string name, long maxBytes)
    {
        var table = new ParquetTable(name, maxBytes, hasParts: false);
        table.Add(bytes, name);
        return table.Finish();
    }

    /// <summary>As Spark, Dask and DuckDB write a table.</summary>
    public static SourceText ReadParts(string[] paths, string name, long maxBytes)
    {
        var table = new ParquetTable(name, maxBytes, hasParts: true);
        foreach (var path in paths)
        {
            using var file = File.OpenRead(path);
            table.Add(Decompression.Drain(file, path, maxBytes), path);
        }

        var source = table.Finish();
        source.Notes.Add($"The folder's {Printable.Count(paths.Length, "Parquet file")} made one table.");
        return source;
    }

    /// <summary>Whether the exception says that the library's native part was not built for this system.</summary>
    public static bool IsUnavailable(Exception cause) => cause.GetBaseException() is DllNotFoundException;

    public static InputException Unavailable(Exception cause) =>
        new("Parquet needs Windows, macOS or a Linux with glibc, on x86-64 or Arm64. On this system, use CSV.", cause);

    private void Add(ArraySegment<byte> bytes, string part)
    {
        try
        {
            var claims = new ParquetClaims(bytes, part, maxBytes);
            using var properties = ReaderProperties.GetDefaultReaderProperties();
            properties.EnablePageChecksumVerification();
            using var file = new ParquetFileReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), properties);
            AddFile(file, claims, part);
        }
        catch (Exception cause) when (cause is not InputException)
        {
            throw IsUnavailable(cause) ? Unavailable(cause) : Unpacking.Damaged(part, "Parquet file", cause);
        }
    }

    private void AddFile(ParquetFileReader file, ParquetClaims claims, string part)
    {
        var metadata = file.FileMetaData;
        var (indexColumns, range) = PandasIndex(metadata);
        var all = Enumerable.Range(0, metadata.NumColumns).Select(column => ParquetColumn.Of(metadata.Schema, column)).ToList();
        ParquetColumn[] columns = [.. all.Where(column => column.IsPlain).OrderBy(column => !indexColumns.Contains(column.Name))];
        string[] header = [.. range is null ? [] : new[] { range.Name }, .. columns.Select(column => column.Heading)];
        if (_header is null)
        {
            _header = header;
            _leftOut = [.. all.Where(column => !column.IsPlain).Select(column => column.Name).Distinct()];
            _types.AddRange(range is null ? [] : [AttributeType.Integer]);
            _types.AddRange(columns.Select(column => (AttributeType?)column.Type));
            Array.ForEach(header, heading => _cells.Add(heading));
            _cells.EndRow();
        }
        else if (!header.SequenceEqual(_header))
        {
            throw new InputException(
                $"{Printable.Of(part)}: this file has other columns than the folder's first. Name the one file that holds the table.");
        }

        var groups = Enumerable.Range(0, columns.Length == 0 ? 0 : metadata.NumRowGroups).Select(number =>
        {
            using var group = file.RowGroup(number);
            var rows = group.MetaData.NumRows;
            var size = claims.CheckGroup(rows, [.. columns.Select(column => (number * all.Count) + column.Position)]);

            // With delta encoding, each string of a batch may be as long as its whole page.
            return (Number: number, Rows: rows, Batch: (int)Math.Clamp(maxBytes / (size + 1), 1, Math.Clamp(rows, 1, MostRowsInBatch)));
        }).ToList();

        var index = range?.Start ?? 0;
        foreach (var (number, rows, batch) in groups.Where(group => group.Rows > 0))
        {
            using var group = file.RowGroup(number);
            List<ParquetColumn.Cursor> cursors = [];
            try
            {
                cursors.AddRange(columns.Select(column => column.Open(group, batch, _cells)));
                for (long row = 0; row < rows; row++)
                {
                    if (range is not null)
                    {
                        _cells.AddPlain(index);
                        index += range.Step;
                    }

                    cursors.ForEach(cursor => cursor.AddNext());
                    _cells.EndRow();
                }
            }
            finally
            {
                cursors.ForEach(cursor => cursor.Dispose());
            }
        }
    }

    private SourceText Finish()
    {
        var source = _cells.Finish(_types);
        if (_leftOut.Length > 0)
        {
            source.Notes.Add(_types.Count > 0
                ? $"Columns of lists or other compound values were left out: {Printable.List(_leftOut)}."
                : throw source.Error("every column holds lists or other compound values. Write a row for each edge."));
        }

        return source;
    }

    /// <summary>pandas stores an index as columns or, if its numbers are evenly spaced, only as a range in the metadata.</summary>
    private (List<string?> Columns, IndexRange? Range) PandasIndex(FileMetaData metadata)
    {
        using var pandas = JsonDocument.Parse(metadata.KeyValueMetadata.GetValueOrDefault("pandas") ?? "{}");
        JsonElement[] levels = pandas.RootElement.Member("index_columns") is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray()]
            : [];
        if (levels is not [{ ValueKind: JsonValueKind.Object } only])
        {
            return ([.. levels.Where(level => level.ValueKind == JsonValueKind.String).Select(level => level.GetString())], null);
        }

        var range = new IndexRange(only.Member("name").ToString(), only.Member("start").GetInt64(), only.Member("step").GetInt64());

        // A program that filters the rows may leave the metadata as it was.
        var fits = Math.Ceiling((only.Member("stop").GetDouble() - range.Start) / range.Step) == metadata.NumRows;
        var onlyCountsRows = range.Name.Length == 0 && (hasParts || range is { Start: 0, Step: 1 });
        return ([], fits && !onlyCountsRows ? range : null);
    }

    private sealed record IndexRange(string Name, long Start, long Step);
}
