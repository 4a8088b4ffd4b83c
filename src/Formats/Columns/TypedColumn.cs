using System.Globalization;
using System.Numerics;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Columns;

/// <summary>
/// Typed values that lie in a caller's memory: a data frame's column, or one of a matrix's arrays. They are not copied, so
/// a column must not be kept past the call that it came with.
/// </summary>
internal abstract record TypedColumn : INumbers
{
    /// <summary>Null in a table without a header.</summary>
    public string? Name { get; init; }

    public abstract int Count { get; }

    public abstract AttributeType Type { get; }

    /// <summary>Whether the indexer gives its values.</summary>
    public bool IsNumeric => Type != AttributeType.Text;

    /// <summary>NaN for a value that is missing or is no number.</summary>
    public virtual double this[long row] => double.NaN;

    public virtual bool IsMissing(int row) => double.IsNaN(this[row]);

    /// <summary>The value exactly, if it is a whole number.</summary>
    public virtual long? Whole(int row) => null;

    /// <summary>A value that is not missing, as a file would have it.</summary>
    public abstract string Text(int row);

    /// <summary>Adds a value that is not missing.</summary>
    public abstract void AddTo(CellText cells, int row);

    /// <summary>A copy of some rows.</summary>
    public abstract TypedColumn Take(int[] rows);

    /// <summary>A column that may be kept.</summary>
    public virtual TypedColumn Copy() => Take([.. Enumerable.Range(0, Count)]);

    protected static T[] Take<T>(ReadOnlyMemory<T> values, int[] rows) => Array.ConvertAll(rows, row => values.Span[row]);
}

/// <summary>Whole numbers. The least that the type holds marks a missing one, as it does in R.</summary>
internal sealed record WholeColumn<T>(ReadOnlyMemory<T> Values) : TypedColumn, INumbers
    where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
{
    public override int Count => Values.Length;

    public override AttributeType Type => AttributeType.Integer;

    public override double this[long row] => Whole((int)row) ?? double.NaN;

    public override long? Whole(int row)
    {
        var value = Values.Span[row];
        return value == T.MinValue ? null : long.CreateTruncating(value);
    }

    public void CopyTo(int start, Span<double> items)
    {
        var values = Values.Span.Slice(start, items.Length);
        for (var at = 0; at < items.Length; at++)
        {
            items[at] = values[at] == T.MinValue ? double.NaN : double.CreateTruncating(values[at]);
        }
    }

    public override string Text(int row) => Values.Span[row].ToString(null, CultureInfo.InvariantCulture);

    public override void AddTo(CellText cells, int row) => cells.AddPlain(Values.Span[row]);

    public override TypedColumn Take(int[] rows) => this with { Values = Take(Values, rows) };
}

/// <summary>Real numbers, of which NaN marks a missing one.</summary>
internal sealed record RealColumn<T>(ReadOnlyMemory<T> Values) : TypedColumn, INumbers
    where T : struct, IFloatingPoint<T>
{
    public override int Count => Values.Length;

    public override AttributeType Type => AttributeType.Real;

    public override double this[long row] => double.CreateTruncating(Values.Span[(int)row]);

    public override long? Whole(int row)
    {
        var value = this[row];
        return Math.Abs(value) < 1e18 && (long)value == value ? (long)value : null;
    }

    public void CopyTo(int start, Span<double> items)
    {
        var values = Values.Span.Slice(start, items.Length);
        for (var at = 0; at < items.Length; at++)
        {
            items[at] = double.CreateTruncating(values[at]);
        }
    }

    public override string Text(int row) => Whole(row)?.ToString(CultureInfo.InvariantCulture) ?? Labelling.Text(this[row]);

    public override void AddTo(CellText cells, int row) => cells.Add(this[row]);

    public override TypedColumn Take(int[] rows) => this with { Values = Take(Values, rows) };
}

/// <summary>A byte for each value, which is 0 for false.</summary>
internal sealed record TruthColumn(ReadOnlyMemory<byte> Values) : TypedColumn
{
    public override int Count => Values.Length;

    public override AttributeType Type => AttributeType.Boolean;

    public override double this[long row] => Values.Span[(int)row] == 0 ? 0 : 1;

    public override string Text(int row) => this[row] == 0 ? "FALSE" : "TRUE";

    public override void AddTo(CellText cells, int row) => cells.Add(this[row] != 0);

    public override TypedColumn Take(int[] rows) => this with { Values = Take(Values, rows) };
}

/// <summary>Dates, counted from 1970 in UTC, or lengths of time, which are spelt as seconds.</summary>
internal sealed record TimeColumn(TypedColumn Ticks, long TicksPerSecond, bool IsDate) : TypedColumn
{
    /// <inheritdoc cref="ColumnTable.RowNumbers"/>
    public int[]? RowNumbers { get; private init; }

    public override int Count => Ticks.Count;

    public override AttributeType Type => AttributeType.Text;

    public override bool IsMissing(int row) => Ticks.IsMissing(row);

    public override string Text(int row)
    {
        var seconds = (Ticks.Whole(row) ?? (decimal)Math.Clamp(Ticks[row], -1e20, 1e20)) / TicksPerSecond;
        if (!IsDate)
        {
            return seconds.ToString("0.#########", CultureInfo.InvariantCulture);
        }

        var sinceYearOne = DateTime.UnixEpoch.Ticks + (seconds * TimeSpan.TicksPerSecond);
        if (sinceYearOne < 0 || sinceYearOne > DateTime.MaxValue.Ticks)
        {
            throw new InputException(
                $"Row {RowNumbers?[row] ?? row} of the column {Printable.Quote(Name ?? "")} has a date outside the years 1 to 9999.");
        }

        return CellText.Spell(new DateTime((long)sinceYearOne));
    }

    public override void AddTo(CellText cells, int row) => cells.Add(Text(row));

    public override TypedColumn Take(int[] rows) => this with { Ticks = Ticks.Take(rows), RowNumbers = rows };
}

/// <summary>Text, as its distinct values and a code for each row: a factor in R, and a categorical in pandas.</summary>
/// <param name="Levels">The distinct values.</param>
/// <param name="Codes">Each row's level from 0, or a negative number if it has none. Null when row n has level n.</param>
internal sealed record TextColumn(string[] Levels, ReadOnlyMemory<int>? Codes = null) : TypedColumn
{
    /// <summary>Whether the levels' order means something, as that of months does.</summary>
    public bool IsOrdered { get; init; }

    public override int Count => Codes?.Length ?? Levels.Length;

    public override AttributeType Type => AttributeType.Text;

    public int Level(int row) => Codes is { } codes ? codes.Span[row] : row;

    public override bool IsMissing(int row) => Level(row) < 0;

    public override string Text(int row) => Levels[Level(row)];

    public override void AddTo(CellText cells, int row) => cells.Add(Text(row));

    public override TypedColumn Copy() => Codes is { } codes ? this with { Codes = codes.ToArray() } : this;

    /// <summary>It keeps only the levels that those rows have, since a reader spends time on each.</summary>
    public override TypedColumn Take(int[] rows)
    {
        int[] used = [.. rows.Select(Level).Where(level => level >= 0).Distinct().Order()];
        var codes = Array.ConvertAll(rows, row => IsMissing(row) ? -1 : Array.BinarySearch(used, Level(row)));
        return this with { Levels = Array.ConvertAll(used, level => Levels[level]), Codes = codes };
    }
}
