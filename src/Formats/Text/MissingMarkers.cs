using System.Runtime.CompilerServices;
using System.Text;

namespace ModCsa.Formats.Text;

/// <summary>What programs write in a cell that has no value.</summary>
internal static class MissingMarkers
{
    /// <summary>The same as <see cref="IsMarker"/>, and cheap enough for every row: no marker ends in a digit, and only a sheet's errors are long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayBeMarker(ReadOnlySpan<byte> cell) =>
        (cell.Length <= 4 || cell[0] == '#') && (cell.IsEmpty || (!char.IsAsciiDigit((char)cell[^1]) && IsMarker(cell)));

    /// <summary>Whether a cell is empty, or is what R, pandas, a database or a spreadsheet writes for no value.</summary>
    public static bool IsMarker(ReadOnlySpan<byte> cell) => cell.Length switch
    {
        0 => true,
        1 => cell[0] is (byte)'-' or (byte)'?',
        2 => cell.SequenceEqual("NA"u8) || cell.SequenceEqual("\\N"u8),
        3 => Ascii.EqualsIgnoreCase(cell, "n/a"u8) || cell.SequenceEqual("NaN"u8) || cell.SequenceEqual("nan"u8),
        4 => cell.SequenceEqual("NULL"u8) || cell.SequenceEqual("null"u8) || cell.SequenceEqual("None"u8) || cell.SequenceEqual("<NA>"u8) || cell.SequenceEqual("#N/A"u8),
        _ => cell[0] == '#' && cell[^1] is (byte)'!' or (byte)'?'
            && Encoding.UTF8.GetString(cell) is "#REF!" or "#NUM!" or "#NAME?" or "#NULL!" or "#CALC!" or "#DIV/0!" or "#VALUE!" or "#SPILL!",
    };
}
