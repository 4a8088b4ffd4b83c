using System.Text;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.EdgeLists;

/// <summary>Decides whether an edge table starts with a header whose words are not known ones.</summary>
internal static class HeaderGuess
{
    /// <summary>The first row that is as full as the table's rows. Any above it would be a title.</summary>
    public static SampleRow Candidate(TableSample sample)
    {
        if (sample.Source.ColumnTypes is not null)
        {
            return sample.Body[0];
        }

        List<SampleRow> byFullness = [.. sample.Body];
        byFullness.Sort((left, right) => left.Filled - right.Filled);
        var full = byFullness[byFullness.Count / 2].Filled;
        return sample.Body.Take(20).FirstOrDefault(row => row.Filled >= Math.Max(2, full - 1) && (sample.Separator != ' ' || row.Filled <= full)) ?? sample.Body[0];
    }

    public static bool IsHeader(TableSample sample, SampleRow row) => sample.Body.FindAll(other => other.Start > row.Start) is [_, ..] below
        && (IsConventional(sample, row, below) || StandsApart(sample, row, below));

    /// <summary>Whether a row is like <c>34 78</c> or <c>34 34 78</c>, and not like the 0, 1, 2 that pandas names columns by.</summary>
    public static bool MayBeCounts(SampleRow row) =>
        row.Count is 2 or 3 && Array.TrueForAll(row.Cells, cell => Numbers.Whole(cell) > 0) && !MatrixLayout.Counts(row.Cells);

    /// <summary>Whether a first row that was read as an edge is all text and joins nodes that have no other.</summary>
    public static bool IsDoubtful(TableSample sample, int source, int target) =>
        sample.Body is [var first, ..] && !Array.Exists(first.Cells, Numbers.IsNumber) && !Recurs(sample, first, source, target);

    /// <summary>Whether a doubtful first row is like the rest all the same: numbered or single letters as they are, or first in their order.</summary>
    public static bool FitsIn(TableSample sample, int source, int target)
    {
        var (first, below) = (sample.Body[0], sample.Body[1..]);
        var names = below.SelectMany(row => new[] { row[source], row[target] }).ToList();
        var isSorted = below.DistinctBy(row => row[source]).Count() >= 8 && first[source].Take(1).SequenceEqual(below[0][source].Take(1))
            && Array.Exists([StringComparer.Ordinal, StringComparer.OrdinalIgnoreCase], order =>
            sample.Body.Zip(below).All(pair => order.Compare(pair.First[source], pair.Second[source]) <= 0));
        return (isSorted && names.Exists(name => Shape(name) == Shape(first[source]))) || Array.TrueForAll([first[source], first[target]], cell =>
            names.Exists(name => cell.Length == 1 ? name.Length == 1 : cell.Any(char.IsDigit) && Shape(name) == Shape(cell)));
    }

    /// <summary>A name's pattern, with one mark for each run of capitals, small letters or digits: A9 for TP53, and Aa Aa for Ann Lee.</summary>
    public static string Shape(string name)
    {
        var shape = new StringBuilder();
        foreach (var character in name)
        {
            var mark = char.IsUpper(character) ? 'A' : char.IsLetter(character) ? 'a' : char.IsDigit(character) ? '9' : character;
            shape.Append(mark, shape.Length > 0 && shape[^1] == mark ? 0 : 1);
        }

        return shape.ToString();
    }

    /// <summary>
    /// A row of words that occur nowhere else is a header if they are a tree's, a triple's or a graph database's, if they are unlike
    /// the names below, or if one stands above a column of a few values, or of codes with digits.
    /// </summary>
    private static bool StandsApart(TableSample sample, SampleRow row, List<SampleRow> below)
    {
        if (row.Filled < 2 || Array.Exists(row.Cells, cell => cell is [>= '0' and <= '9', ..] or ['{', ..] || DecimalMark.IsNumber(cell)))
        {
            return false;
        }

        var seen = below.SelectMany(other => other.Cells).ToHashSet();
        if (Array.Exists(row.Cells, cell => cell.Length > 0 && seen.Contains(cell)))
        {
            return false;
        }

        var columns = Enumerable.Range(0, Math.Min(row.Cells.Length, ColumnSample.MostColumns)).ToArray();
        var shapes = seen.Select(Shape).ToHashSet();

        // New York is unlike Paris too, so between two columns of words a shape alone is no proof.
        var isUnlike = 2 * columns.Count(column => !shapes.Contains(Shape(row[column]))) > columns.Length
            && (columns.Length > 2 || 3 * seen.Count(name => name.Any(char.IsDigit)) >= seen.Count);
        var hasRoles = ColumnWords.FindRoles(row.Cells) is not null || Math.Min(ColumnWords.Find(row.Cells, "parent"), ColumnWords.Find(row.Cells, "child")) >= 0;
        var isApart = hasRoles || (below.Count >= 5 && (isUnlike || (columns.Length > 2 && Array.Exists(columns, column => HeadsFewValues(column) || HeadsCodes(column)))));
        return isApart && Enumerable.Range(0, (columns.Length + 1) / 2).All(pair => !Recurs(sample, row, 2 * pair, Math.Min((2 * pair) + 1, columns.Length - 1)));

        bool HeadsCodes(int column) => row[column].Length > 0 && !row[column].Any(char.IsDigit) && below.TrueForAll(other => other[column].Any(char.IsDigit));

        bool HeadsFewValues(int column) => row[column].Length > 0 && below.CountBy(other => other[column]).All(value => value.Key.Length > 0 && value.Value > 2);
    }

    /// <summary>Text above a column of numbers, or twins like gene1 and gene2. The names occur nowhere else.</summary>
    private static bool IsConventional(TableSample sample, SampleRow row, List<SampleRow> below)
    {
        // Where a data frame has no column names, pandas numbers them.
        var shift = row[0].Length == 0 ? 1 : 0;
        if (sample.Separator != ' ' && row.Count >= shift + 2
            && Enumerable.Range(shift, row.Count - shift).All(column => row[column] == Labelling.Text(column - shift)))
        {
            return (shift == 1 && below.TrueForAll(other => other[0].Length > 0))
                || (below.Count > 2 && below.TrueForAll(other => !Numbers.IsNumber(other[0]) && !Numbers.IsNumber(other[1])));
        }

        if (Array.Exists(row.Cells, cell => DecimalMark.IsNumber(cell) || cell is "NA" or "N/A" or "null" or "None" or ['{', ..]))
        {
            return false;
        }

        var isAboveNumbers = Enumerable.Range(0, row.Cells.Length).Any(column => below.TrueForAll(other => DecimalMark.IsNumber(other[column])));
        if (isAboveNumbers && (row[0].Length == 0 || ColumnWords.FindWeight(row.Cells) >= 2))
        {
            return true;
        }

        // Single letters are the names of a toy graph's nodes, unless they are a mathematician's.
        if (row[0].Length == 1 && row[1].Length == 1)
        {
            var isConventional = ColumnWords.Normal(row[0] + row[1]) is "uv" or "ij";
            return (isAboveNumbers ? isConventional || sample.Separator != ' ' : isConventional && below.TrueForAll(other => other[0].Length > 1)) && !Recurs(sample, row);
        }

        // A header's twins share a word. Those that share a code, as CD8A and CD8B do, are nodes.
        var hasTwins = ColumnWords.FindTwins(row.Cells) is [var twin, _] && ColumnWords.Normal(row[twin])[..^1] is var stem
            && !stem.Any(char.IsDigit)
            && !below.Exists(other => ColumnWords.Normal(other[twin]).StartsWith(stem, StringComparison.Ordinal));
        return (isAboveNumbers || hasTwins) && !Recurs(sample, row);
    }

    private static bool Recurs(TableSample sample, SampleRow row, int source = 0, int target = 1)
    {
        byte[] first = Encoding.UTF8.GetBytes(row[source]), second = Encoding.UTF8.GetBytes(row[target]);
        var rest = sample.Source.Bytes.AsSpan(row.End, sample.Source.End - row.End);
        if (rest.IndexOf(first) < 0 && rest.IndexOf(second) < 0)
        {
            return false;
        }

        for (var rows = sample.RowsFrom(row.End); rows.Next();)
        {
            var isRepeat = rows[source].SequenceEqual(first) && rows[target].SequenceEqual(second) && rows.Count > 2 && rows.Text(2) == row[2];
            if (!isRepeat && (IsEither(rows[source]) || IsEither(rows[target])))
            {
                return true;
            }
        }

        return false;

        bool IsEither(ReadOnlySpan<byte> cell) => !cell.IsEmpty && (cell.SequenceEqual(first) || cell.SequenceEqual(second));
    }
}
