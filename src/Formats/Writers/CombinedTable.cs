namespace ModCsa.Formats.Writers;

/// <summary>One graph's rows of a <see cref="CombinedTable"/>.</summary>
internal sealed record GraphRows(string Graph, List<ResultColumn> Columns)
{
    public int Count => Columns[0].Values.Length;

    public static GraphRows Of(string graph, Labelling result, ResultFormat format) =>
        new(graph, format == ResultFormat.Parquet ? ResultColumn.TypedTableOf(result) : ResultColumn.TableOf(result));
}

/// <summary>Many graphs' communities as one table, whose first column says which graph each row is of.</summary>
internal static class CombinedTable
{
    public const string UsualColumn = "graph";

    private const int RowsAtOnce = 1 << 16;

    /// <summary>Goes through the graphs twice, first for their columns, and holds only a few of them. Leaves the stream open.</summary>
    /// <param name="format">.tsv, .csv or Parquet.</param>
    /// <param name="graphColumn">The first column's name, unless the results have one of the same name.</param>
    public static void Write(Stream output, ResultFormat format, string graphColumn, Pieces<GraphRows> graphs)
    {
        var types = ColumnsOf(graphs);
        var firstName = types.Keys.Contains(graphColumn, StringComparer.OrdinalIgnoreCase) ? UsualColumn : graphColumn;
        ResultWriter.WriteTable(output, format, take =>
        {
            List<GraphRows> held = [];
            var rows = 0;
            graphs(next =>
            {
                if (rows >= RowsAtOnce)
                {
                    take(Join(held));
                    held.Clear();
                    rows = 0;
                }

                held.Add(next);
                rows += next.Count;
            });
            take(Join(held));
        });

        List<ResultColumn> Join(List<GraphRows> parts)
        {
            string[] names = [.. parts.SelectMany(part => Enumerable.Repeat(part.Graph, part.Count))];
            return [new(firstName, names), .. types.Select(column => Joined(parts, column.Key, column.Value, names.Length))];
        }
    }

    /// <summary>The type of each column's array. One graph may have fewer alternatives than another, and numbers for names where another has words.</summary>
    private static OrderedDictionary<string, Type> ColumnsOf(Pieces<GraphRows> graphs)
    {
        OrderedDictionary<string, Type> types = [];
        var isFirst = true;
        graphs(part =>
        {
            foreach (var name in types.Keys.Union(part.Columns.Select(column => column.Name)).ToList())
            {
                var own = part.Columns.Find(column => column.Name == name)?.Values.GetType() ?? typeof(double[]);
                var earlier = isFirst ? own : types.GetValueOrDefault(name, typeof(double[]));
                types[name] = own == earlier ? own : typeof(string[]);
            }

            isFirst = false;
        });
        return types;
    }

    private static ResultColumn Joined(List<GraphRows> parts, string name, Type type, int rows)
    {
        var joined = Array.CreateInstanceFromArrayType(type, rows);
        var length = 0;
        foreach (var part in parts)
        {
            var piece = part.Columns.Find(column => column.Name == name)?.Values ?? Enumerable.Repeat(double.NaN, part.Count).ToArray();
            (piece.GetType() == type ? piece : AsText(piece)).CopyTo(joined, length);
            length += part.Count;
        }

        return new ResultColumn(name, joined);
    }

    private static string[] AsText(Array values) =>
        [.. values.Cast<object>().Select(value => value is double.NaN ? "" : FormattableString.Invariant($"{value}"))];
}
