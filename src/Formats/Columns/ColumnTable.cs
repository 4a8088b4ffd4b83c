using System.Text.RegularExpressions;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Columns;

/// <summary>
/// A data frame. What its columns mean is decided by the rules for files, from a sample of its rows that is spelt out as
/// text. Its rows themselves are then read from the columns.
/// </summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Columns">All of one length.</param>
internal sealed partial record ColumnTable(string Name, IReadOnlyList<TypedColumn> Columns)
{
    /// <summary>The row that holds the columns' names.</summary>
    public const int HeaderRow = -1;

    // More than a TableSample takes, so that it knows that the table goes on.
    private const int HeadRows = 128;
    private const int HeadCells = 1 << 18;
    private const int FewestHeadRows = 8;

    /// <summary>Labels of the rows that are in no column. Null where rows are only numbered from 0.</summary>
    public TypedColumn? RowLabels { get; init; }

    /// <summary>How many of the first columns label the rows, as a named index does in pandas.</summary>
    public int IndexColumns { get; init; }

    /// <summary>Whether every name is text, as those that came from a file are.</summary>
    public bool HeaderIsText { get; init; }

    /// <summary>The number that messages give each row, if that is not its place from 0.</summary>
    public int[]? RowNumbers { get; private init; }

    public int RowCount => Columns.Count > 0 ? Columns[0].Count : RowLabels?.Count ?? 0;

    public bool HasHeader => Columns.Any(column => column.Name is not null);

    public int FirstRow => HasHeader ? HeaderRow : 0;

    /// <summary>The columns' names. pandas makes one up where a file's header has none.</summary>
    public string[] Names => [.. Columns.Select(column => column.Name is { } name && !MadeUpName().IsMatch(name) ? name : "")];

    /// <summary>The rows that <see cref="Head"/> holds, the header apart.</summary>
    public int RowsInHead => Math.Min(RowCount, Math.Clamp(HeadCells / Math.Max(1, Columns.Count), FewestHeadRows, HeadRows));

    /// <summary>The header and the first rows. Its lines are numbered as the table's rows are, from 0.</summary>
    public FrameHead Head() => new(this, Spell(Enumerable.Range(FirstRow, RowsInHead - FirstRow)));

    /// <summary>All of it as text, with its rows' labels, for a table that is about nodes and so holds names throughout.</summary>
    public SourceText Whole()
    {
        var table = RowLabels is null ? this : WithRowLabels();
        return table.Spell(Enumerable.Range(table.FirstRow, RowCount - table.FirstRow));
    }

    /// <summary>The table as it would be saved with its index: the rows' labels come first, under an empty name.</summary>
    public ColumnTable WithRowLabels()
    {
        var labels = IndexColumns > 0 ? Columns[0] : RowLabels ?? new WholeColumn<int>(Enumerable.Range(0, RowCount).ToArray());
        var others = Columns.Select((column, at) => column with { Name = column.Name ?? Labelling.Text(at) }).Skip(Math.Min(IndexColumns, 1));
        return new ColumnTable(Name, [labels with { Name = "" }, .. others]) { IndexColumns = 1, RowNumbers = RowNumbers };
    }

    /// <summary>A copy of some rows.</summary>
    public ColumnTable Take(int[] rows) => this with
    {
        Columns = [.. Columns.Select(column => column.Take(rows))],
        RowLabels = RowLabels?.Take(rows),
        RowNumbers = RowNumbers is { } numbers ? Array.ConvertAll(rows, row => numbers[row]) : rows,
    };

    /// <summary>The same table, whose messages count its rows as R does.</summary>
    public ColumnTable CountedFromOne() => RowCount == 0 ? this : this with { RowNumbers = [.. Enumerable.Range(1, RowCount)] };

    /// <summary>Some rows as text.</summary>
    /// <param name="rows">In rising order.</param>
    /// <param name="isAbridged">Picks columns whose numbers are all spelt as 0, for a caller that takes them from the column itself.</param>
    public SourceText Spell(IEnumerable<int> rows, Func<int, bool>? isAbridged = null)
    {
        var cells = new CellText(Name, ReadLimits.Default.MaxBytes);
        int? first = null;
        foreach (var row in rows)
        {
            first ??= row;
            if (row == HeaderRow)
            {
                Array.ForEach(Names, name => cells.Add(name));
            }
            else
            {
                AddRow(cells, row, isAbridged);
            }

            cells.EndRow();
        }

        var text = cells.Finish(first == HeaderRow ? [.. Columns.Select(column => (AttributeType?)column.Type)] : null);
        text.FirstLine = first ?? 0;
        text.LineNumbers = RowNumbers;
        return text;
    }

    /// <summary>Short stretches from all over the table, of about this many rows in all.</summary>
    public IEnumerable<int> Spread(int rows, int stretch)
    {
        if (rows >= RowCount)
        {
            return Enumerable.Range(0, RowCount);
        }

        var stretches = rows / stretch;
        return Enumerable.Range(0, stretches).SelectMany(at => Enumerable.Range((int)((long)RowCount * at / stretches), stretch));
    }

    [GeneratedRegex(@"^Unnamed: \d+$")]
    private static partial Regex MadeUpName();

    private void AddRow(CellText cells, int row, Func<int, bool>? isAbridged)
    {
        for (var column = 0; column < Columns.Count; column++)
        {
            if (Columns[column].IsMissing(row))
            {
                cells.AddEmpty();
            }
            else if (isAbridged?.Invoke(column) == true)
            {
                cells.AddPlain(0);
            }
            else
            {
                Columns[column].AddTo(cells, row);
            }
        }
    }
}
