using System.Globalization;
using ModCsa.Formats.Attributes;
using ModCsa.Graphs;

namespace ModCsa.Formats.Writers;

/// <summary>A column of a result's table, as .tsv, .csv and Parquet all write it.</summary>
/// <param name="Values">Strings, ints, or doubles with NaN for an empty cell; in a typed table, longs too.</param>
internal sealed record ResultColumn(string Name, Array Values)
{
    public static List<ResultColumn> TableOf(Labelling result)
    {
        var (graph, communities) = (result.Graph, new ResultColumn(Labelling.Attribute, result.Labels));
        ResultColumn[] parts = StateNames.ColumnOf(graph) is { } part ? [new(part, Enumerable.Range(0, graph.NodeCount).Select(graph.Parts!.NameOf).ToArray())] : [];
        ResultColumn[] texts = result.Texts is { } known
            ? [new(Labelling.TextAttribute, Array.ConvertAll(result.Labels, label => known.GetValueOrDefault(label, "")))]
            : [];
        var names = (Array?)graph.NameNumbers ?? graph.Names;
        var levels = result.Levels.Select(level => new ResultColumn(level.Name, level.Labels));
        return result.PerEdge
            ? [new("source", graph.Edges().Select(edge => graph.Names[edge.Source]).ToArray()),
                new("target", Array.ConvertAll(graph.Targets, node => graph.Names[node])), communities]
            : [new(StateNames.Node, names), .. parts, communities, .. texts, .. levels,
                .. result.Columns.Select(column => new ResultColumn(column.Name, column.Values))];
    }

    /// <summary>Names that are all whole numbers become numbers, so that the table joins the one that they came from.</summary>
    public static List<ResultColumn> TypedTableOf(Labelling result)
    {
        var (graph, text) = (result.Graph, result.Attributes.DeclaredText);
        var namesAreWhole = !text.HasFlag(DeclaredText.Names) && (graph.NameNumbers is not null || graph.Names.All(IsWhole));
        var layersAreWhole = !text.HasFlag(DeclaredText.Layers) && graph.Parts?.Names.All(IsWhole) == true;
        var table = TableOf(result);
        if (table[0].Values is int[] numbers)
        {
            table[0] = table[0] with { Values = namesAreWhole ? Array.ConvertAll(numbers, number => (long)number) : graph.Names };
        }

        return table.ConvertAll(column =>
            column is { Values: string[] names, Name: not Labelling.TextAttribute }
            && (column.Name == StateNames.ColumnOf(graph) ? layersAreWhole : namesAreWhole)
                ? column with { Values = Array.ConvertAll(names, name => long.Parse(name, CultureInfo.InvariantCulture)) }
                : column);

        // 007 would not read back as it was.
        static bool IsWhole(string name) =>
            long.TryParse(name, CultureInfo.InvariantCulture, out var number) && number.ToString(CultureInfo.InvariantCulture) == name;
    }

    /// <param name="cell">Quotes a text as the table needs it.</param>
    public void Write(TextWriter writer, int row, Func<string, string> cell)
    {
        // The exact type is quicker to test for than an array type, which other arrays can pass as.
        if (Values.GetType() == typeof(int[]))
        {
            writer.WriteNumber(((int[])Values)[row]);
        }
        else if (Values is string[] texts)
        {
            writer.Write(cell(texts[row]));
        }
        else if (((double[])Values)[row] is var number and not double.NaN)
        {
            writer.Write(Labelling.Text(number));
        }
    }
}
