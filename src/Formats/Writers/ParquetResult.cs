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

    public static void Write(Stream stream, List<ResultColumn> table)
    {
        // The library asks where it is, which a pipe cannot say, and would hide a full disk behind an exception of its own.
        using var bytes = new MemoryStream();
        Column[] columns = [.. table.Select(column => new Column(column.Values.GetType().GetElementType()!, column.Name))];
        using (var file = new ParquetFileWriter(bytes, columns, leaveOpen: true))
        {
            using (var group = file.AppendRowGroup())
            {
                table.ForEach(column => Write(group, column.Values));
            }

            file.Close();
        }

        bytes.WriteTo(stream);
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
}
