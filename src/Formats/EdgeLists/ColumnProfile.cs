using System.Runtime.InteropServices;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.EdgeLists;

/// <summary>What one column of a <see cref="ColumnSample"/> holds. A cell is kept as a key: a whole number is its own, and text has a negative hash.</summary>
internal sealed class ColumnProfile(int index)
{
    public const long Missing = long.MinValue;

    public const int Handful = 12;

    private int _numbers;
    private int _fractions;
    private int _times;
    private int _falls;
    private int _steps;
    private double _last = double.NaN;

    public int Index => index;

    /// <summary>One for each row.</summary>
    public List<long> Keys { get; } = [];

    /// <summary>How many rows have each key, other than <see cref="Missing"/>.</summary>
    public Dictionary<long, int> Counts { get; } = [];

    public int Filled { get; private set; }

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Greatest { get; private set; } = double.NegativeInfinity;

    public int Distinct => Counts.Count;

    public bool IsSparse => 2 * Filled <= Keys.Count;

    public bool IsNumeric => Filled > 0 && _numbers == Filled;

    public bool IsText => 2 * _numbers < Filled;

    public bool HasFractions => IsNumeric && _fractions > 0;

    public bool IsTime => Filled > 0 && _times >= 0.98 * Filled;

    public bool HasYears => IsNumeric && !HasFractions && Filled >= 5 && Distinct > 1 && Least >= 1900 && Greatest <= 2040;

    public bool IsUnique => Filled > 2 && Distinct == Filled;

    public bool IsConstant => Distinct == 1;

    public bool HasFewValues => Distinct <= Handful && Filled >= 3 * Distinct;

    public bool IsRising => IsNumeric && _falls == 0 && !IsConstant;

    /// <summary>Whether each row has the number after the last, but for the gaps between a sample's stretches.</summary>
    public bool IsCounter => IsRising && IsUnique && _steps >= 0.9 * (Filled - 1);

    /// <summary>Why the column is unlikely to hold nodes, as the end of a sentence, or null.</summary>
    public string? Oddity => IsSparse ? "is mostly empty"
        : IsTime ? "holds times"
        : IsConstant ? "is constant"
        : HasFractions ? "holds fractions"
        : IsUnique ? "differs in every row"
        : HasFewValues ? $"has only {Distinct} values"
        : null;

    public void Add(ReadOnlySpan<byte> cell)
    {
        if (MissingMarkers.IsMarker(cell))
        {
            Keys.Add(Missing);
            return;
        }

        var key = Numbers.Whole(cell) is >= 0 and < long.MaxValue and var whole ? whole : Hash(cell);
        double number = key;
        if (key >= 0 || (cell[0] <= '9' && Numbers.TryParse(cell, out number)))
        {
            key = key < 0 && double.IsInteger(number) && number is >= 0 and < 1e15 ? (long)number : key;
            _numbers++;
            _fractions += double.IsInteger(number) ? 0 : 1;
            _times += Times.IsTime(number) ? 1 : 0;
            _falls += number < _last ? 1 : 0;
            _steps += number == _last + 1 ? 1 : 0;
            (_last, Least, Greatest) = (number, Math.Min(Least, number), Math.Max(Greatest, number));
        }
        else if (cell[0] <= '9' && cell.Contains((byte)',') && DecimalMark.IsNumber(System.Text.Encoding.UTF8.GetString(cell)))
        {
            (_numbers, _fractions, _falls) = (_numbers + 1, _fractions + 1, _falls + 1);
        }
        else
        {
            _times += Times.IsTime(cell) ? 1 : 0;
        }

        Filled++;
        Keys.Add(key);
        CollectionsMarshal.GetValueRefOrAddDefault(Counts, key, out _)++;
    }

    /// <summary>Whether a value here all but fixes the other column's, as a person fixes a class. Values that never recur show nothing.</summary>
    public bool Determines(ColumnProfile other)
    {
        Dictionary<long, long> seen = [];
        int recurrences = 0, exceptions = 0;
        for (var row = 0; row < Keys.Count; row++)
        {
            if (Keys[row] != Missing && !seen.TryAdd(Keys[row], other.Keys[row]))
            {
                recurrences++;
                exceptions += seen[Keys[row]] == other.Keys[row] ? 0 : 1;
            }
        }

        return recurrences > 0 && exceptions <= recurrences / 30;
    }

    /// <summary>FNV-1a, which unlike the runtime's hashes is the same in every process, so that a verdict is too.</summary>
    private static long Hash(ReadOnlySpan<byte> cell)
    {
        var hash = 0xCBF29CE484222325;
        foreach (var character in cell)
        {
            hash = (hash ^ character) * 0x100000001B3;
        }

        return -1 - (long)(hash >> 2);
    }
}
