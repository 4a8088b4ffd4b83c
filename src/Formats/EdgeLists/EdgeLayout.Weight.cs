using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.EdgeLists;

/// <summary>Finds the column that holds the weights, where no option names it.</summary>
internal sealed partial class EdgeLayout
{
    // Fewer rows that count up are as likely a toy graph's weights.
    private const int LongCount = 30;

    private int GuessNamedWeight(string[] names)
    {
        var weight = ColumnWords.FindWeight(names);
        if (weight >= 0 && weight != Source && weight != Target && !IsSetAside(weight) && !IsEmpty(weight)
            && !(ColumnWords.Normal(names[weight]) == "value" && IsText(weight)))
        {
            return Array.FindAll(names, name => ColumnWords.Normal(name) == ColumnWords.Normal(names[weight])).Length == 1
                ? weight
                : throw _sample.Source.Error(
                    First, $"more than one column is named {Printable.Quote(names[weight])}. Pick one by position with {Mention.Of("weight-column")}.");
        }

        string[] numeric = [.. names.Where((name, column) =>
            column != Source && column != Target && !IsSetAside(column) && !ColumnWords.IsIndex(name)
            && ColumnWords.Normal(name) != StateNames.Layer && _body.TrueForAll(row => DecimalMark.IsNumber(row[column])))];

        // Signs have many names, but they are the one column with negative numbers.
        if (_options.Signed && numeric.Select(name => Array.IndexOf(names, name)).Where(column => numeric.Length == 1
            || Columns.Columns.ElementAtOrDefault(column)?.Least < 0).ToArray() is [var signs]
            && Columns.Columns.ElementAtOrDefault(signs) is { IsTime: false, HasYears: false })
        {
            return signs;
        }

        NoteUnusedNumbers(_sample.Source, numeric);
        return -1;
    }

    /// <summary>Without a header, the weight follows the nodes.</summary>
    private int GuessUnnamedWeight()
    {
        if (_isOverruled)
        {
            return RefuseToGuess(PossibleWeights(), "the table has no header to say whether its other numbers are weights.");
        }

        var next = After(Math.Max(Source, Target));
        if ((IsPicked && (Math.Min(Source, Target), Math.Max(Source, Target)) != (After(-1), After(After(-1))))
            || (IsText(next) && _sample.Separator != ' ' && _body.Count > 1 && _body.TrueForAll(row => row.Width == _sample.Width)))
        {
            return -1;
        }

        if (!_isJudged || next >= Math.Min(ColumnCount, ColumnSample.MostColumns) || (HasFractions(next) && _body[0][next].IndexOf('.') < 9))
        {
            return next;
        }

        var (column, ends) = (Columns.Columns[next], new ColumnPair(Columns.Columns[Source], Columns.Columns[Target]));
        if (column.IsTime)
        {
            _reasons.Add($"Column {next + 1} holds {(column.IsNumeric && Times.UnixScale(column.Least) > 0 ? "Unix " : "")}times, so it was not read as weights."
                + (column.IsNumeric ? $" {Mention.Of("weight-column", Position(next))} reads it so." : ""));
            return RefuseToGuess(PossibleWeights(), $"column {next + 1} holds times, and the table has no header to say whether its other numbers are weights.");
        }

        // Between spaces, a third word may be the rest of a name, unless the first two clearly are edges.
        if (column.IsText && column.Filled == Columns.RowCount && column.Filled >= 5
            && (ends.Strength >= UsualEnds.StrongOverlap * Columns.Fraction || (ends.Source.IsNumeric && ends.Target.IsNumeric))
            && new ColumnPair(column, ends.Source).Shared + new ColumnPair(column, ends.Target).Shared == 0 && _body.TrueForAll(row => row.Width == _sample.Width))
        {
            return -1;
        }

        var doubt = column.HasYears ? "may hold years"
            : column.IsCounter && column.Filled >= LongCount && !ends.HasUnique ? "counts the rows"
            : column.IsRising && !column.HasFewValues && column.Filled >= LongCount && 5 * ends.Repeats > ends.Edges * Columns.Fraction
                ? "never falls while pairs recur, as times do"
            : next + 1 < Columns.Columns.Length && next + 1 != Layer && column.Filled >= LongCount && new ColumnPair(column, Columns.Columns[next + 1]) is { Shared: > 1 } pair
                && 2 * ends.Nodes < 3 * ends.Edges && pair.Describes(ends) ? "describes the nodes and not the edges"
            : null;
        return doubt is null || !column.IsNumeric ? next
            : RefuseToGuess([next, .. PossibleWeights().Where(other => other != next)], $"column {next + 1} {doubt}, so it may not be weights.");
    }

    /// <summary>The other columns of numbers, but for times, keys, constants and what a node fixes.</summary>
    private int[] PossibleWeights()
    {
        var (source, target) = (Columns.Columns[Source], Columns.Columns[Target]);
        return [.. Columns.Columns.Where(column => column != source && column != target && !IsSetAside(column.Index)
            && column is { IsNumeric: true, IsSparse: false, IsTime: false, IsConstant: false }
            && !(column is { IsRising: true, HasFractions: false } && column.Index < Source && (column.IsUnique || column.Least > 1))
            && !(column.Distinct > 2 && source.Determines(column) && column.Determines(source))
            && !(column.Distinct > 2 && target.Determines(column) && column.Determines(target))).Select(column => column.Index)];
    }

    private int RefuseToGuess(int[] columns, string doubt)
    {
        var ends = new ColumnPair(Columns.Columns[Source], Columns.Columns[Target]);
        return columns.Length == 0 ? -1 : throw _sample.Ask(doubt,
        [
            .. _options.Signed ? [] : new[] { ReadingOf(ends, " without weights", ("unweighted", "true")) },
            .. columns.Take(3).Select(column => ReadingOf(ends, $" with weights from {Called(column)}", ("weight-column", Position(column)))),
            .. columns.Take(1).Where(column => !_options.IsLayered && !_options.Bipartite && Columns.Columns[column] is { HasFractions: false, Distinct: <= 100 })
                .Select(column => new Reading($"a layer for each value in {Called(column)}", ("layer-column", Position(column)))),
        ]);
    }
}
