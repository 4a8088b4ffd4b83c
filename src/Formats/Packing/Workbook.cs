using System.Text;
using ExcelDataReader;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Packing;

/// <summary>Reads one sheet of an .xlsx workbook as a table. A formula gives the value that was saved with it.</summary>
internal static class Workbook
{
    public static SourceText Read(ArraySegment<byte> bytes, ZipContent zip, string name, long maxBytes, PartChoice choice)
    {
        // The library asks for Windows-1252 even where it has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count));
            List<string> sheets = [], filled = [];
            do
            {
                sheets.Add(reader.Name);
                filled.AddRange(reader.VisibleState == "visible" && HasContent(reader, maxBytes) ? [reader.Name] : []);
            }
            while (reader.NextResult());

            var chosen = choice.Sheet(sheets, filled, name);
            for (reader.Reset(); reader.Name != chosen && reader.NextResult();)
            {
            }

            UnsavedFormulas.Refuse(zip, name, chosen);
            return Fits(reader, maxBytes) ? ReadSheet(reader, name, maxBytes) : throw ReadLimits.TooLarge(name, maxBytes);
        }
        catch (Exception cause) when (cause is not InputException)
        {
            throw Unpacking.Damaged(name, "Excel workbook", cause);
        }
    }

    /// <summary>One cell in the far corner makes a sheet of billions.</summary>
    private static bool Fits(IExcelDataReader reader, long maxBytes) => (long)reader.RowCount * Math.Max(reader.FieldCount, 1) <= maxBytes;

    /// <summary>A cell that only has a format counts towards a sheet's size.</summary>
    private static bool HasContent(IExcelDataReader reader, long maxBytes)
    {
        while (reader.FieldCount > 0 && reader.Read())
        {
            if (!Fits(reader, maxBytes) || Enumerable.Range(0, reader.FieldCount).Any(column => !TextOf(reader, column).IsEmpty))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The library gives no value for a cell with an error. Here it is spelt as the sheet shows it.</summary>
    private static ReadOnlySpan<char> TextOf(IExcelDataReader reader, int column) => reader.GetCellError(column) switch
    {
        null => (reader.GetValue(column)?.ToString()).AsSpan().Trim(),
        CellError.DIV0 => "#DIV/0!",
        CellError.NAME => "#NAME?",
        CellError.NULL => "#NULL!",
        CellError.NUM => "#NUM!",
        CellError.REF => "#REF!",
        CellError.VALUE => "#VALUE!",
        _ => "#N/A",
    };

    private static SourceText ReadSheet(IExcelDataReader reader, string name, long maxBytes)
    {
        var cells = new CellText(name, maxBytes);
        int[] texts = new int[reader.FieldCount], dates = new int[reader.FieldCount], firstDates = new int[reader.FieldCount];
        for (var row = 1; reader.Read(); row++)
        {
            for (var column = 0; column < reader.FieldCount; column++)
            {
                switch (reader.GetValue(column))
                {
                    case double number:
                        cells.Add(number);
                        break;
                    case bool flag:
                        cells.Add(flag);
                        break;
                    case DateTime time:
                        firstDates[column] = dates[column]++ == 0 ? row : firstDates[column];
                        cells.Add(time);
                        break;
                    default:
                        var text = TextOf(reader, column);
                        texts[column] += text.IsEmpty ? 0 : 1;
                        cells.Add(text);
                        break;
                }
            }

            cells.EndRow();
        }

        var source = cells.Finish();
        foreach (var column in Enumerable.Range(0, dates.Length).Where(column => dates[column] > 0 && texts[column] > dates[column] + 1).Take(2))
        {
            source.Notes.Add($"warning: column {column + 1} has {Printable.Count(dates[column], "date")} among its text, first in row {firstDates[column]}. "
                + "Excel turns names such as SEPT2 into dates.");
        }

        return source;
    }
}
