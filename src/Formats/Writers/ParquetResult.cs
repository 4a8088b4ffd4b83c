using ModCsa.Formats.Packing;
using ParquetSharp;

namespace ModCsa.Formats.Writers;

/// <summary>Writes a result's table as Parquet.</summary>
internal static class ParquetResult
{
    /// <summary>Fails where the library's native part is missing, before a search is spent on the result.</summary>
    public static void CheckAvailable()
    {
        try
        {
            ReaderProperties.GetDefaultReaderProperties().Dispose();
        }
        catch (Exception cause) when (ParquetTable.IsUnavailable(cause))
        {
            throw ParquetTable.Unavailable(cause);
        }
    }

    /// <summary>Each stretch of rows becomes a row group.</summary>
    public static void Write(Stream stream, Pieces<List<ResultColumn>> table)
    {
        using var bytes = new HeldBytes();
        ParquetFileWriter? file = null;
        try
        {
            table(rows =>
            {
                Column[] columns = [.. rows.Select(column => new Column(column.Values.GetType().GetElementType()!, column.Name))];
                file ??= new ParquetFileWriter(bytes, columns, leaveOpen: true);
                using (var group = file.AppendRowGroup())
                {
                    rows.ForEach(column => Write(group, column.Values));
                    group.Close();
                }

                bytes.MoveTo(stream);
            });
            file!.Close();
            bytes.MoveTo(stream);
        }
        finally
        {
            file?.Dispose();
        }
    }

    private static void Write(RowGroupWriter group, Array values)
    {
        using var column = group.NextColumn();
        switch (values)
        {
            case int[] numbers:
                WriteAll(numbers);
                break;
            case long[] numbers:
                WriteAll(numbers);
                break;
            case double[] numbers:
                WriteAll(numbers);
                break;
            default:
                WriteAll((string[])values);
                break;
        }

        void WriteAll<T>(T[] items)
        {
            using var writer = column.LogicalWriter<T>();
            writer.WriteBatch(items);
        }
    }

    /// <summary>The library asks where it is, which a pipe cannot say, and would hide a full disk behind an exception of its own.</summary>
    private sealed class HeldBytes : MemoryStream
    {
        private long _moved;

        public override long Position
        {
            get => _moved + base.Position;
            set => throw new NotSupportedException();
        }

        public void MoveTo(Stream output)
        {
            WriteTo(output);
            _moved += Length;
            SetLength(0);
        }
    }
}
