namespace ModCsa.Formats.Writers;

/// <summary>Many graphs' communities as one table, whose first column says which graph each row is of.</summary>
/// <param name="graphColumn">That column's name, unless the results have one of the same name.</param>
/// <param name="format">.tsv, .csv or Parquet.</param>
internal sealed class CombinedTable(string graphColumn, ResultFormat format)
{
    public const string UsualColumn = "graph";

    private readonly List<(string Graph, List<ResultColumn> Columns)> _parts = [];

    public void Add(string graph, Labelling result) =>
        _parts.Add((graph, format == ResultFormat.Parquet ? ResultColumn.TypedTableOf(result) : ResultColumn.TableOf(result)));

    /// <summary>Leaves the stream open.</summary>
    public void Write(Stream output)
    {
        string[] names = [.. _parts.SelectMany(part => part.Columns).Select(column => column.Name).Distinct()];
        string[] graphs = [.. _parts.SelectMany(part => Enumerable.Repeat(part.Graph, part.Columns[0].Values.Length))];
        var first = new ResultColumn(names.Contains(graphColumn, StringComparer.OrdinalIgnoreCase) ? UsualColumn : graphColumn, graphs);
        ResultWriter.WriteTable(output, format, [first, .. names.Select(name => new ResultColumn(name, Joined(name, graphs.Length)))]);
    }

    private static double[] Missing(int count) => [.. Enumerable.Repeat(double.NaN, count)];

    private static string[] AsText(Array values) => values as string[] ?? [.. values.Cast<object>().Select(value => FormattableString.Invariant($"{value}"))];

    private Array Joined(string name, int rows)
    {
        // One graph may have fewer alternatives than another, and numbers for names where another has words.
        var pieces = _parts.ConvertAll(part => part.Columns.Find(column => column.Name == name)?.Values ?? Missing(part.Columns[0].Values.Length));
        if (pieces.Exists(piece => piece.GetType() != pieces[0].GetType()))
        {
            pieces = pieces.ConvertAll<Array>(AsText);
        }

        var joined = Array.CreateInstanceFromArrayType(pieces[0].GetType(), rows);
        var length = 0;
        foreach (var piece in pieces)
        {
            piece.CopyTo(joined, length);
            length += piece.Length;
        }

        return joined;
    }
}
