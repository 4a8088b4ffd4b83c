using System.Text;
using ModCsa.Formats.Packing;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Writers;

internal enum ResultFormat
{
    Tsv,
    Csv,
    Json,
    Clu,
    GraphMl,
    Gexf,
    Gml,
    Parquet,
    Tree,
    Ftree,
}

/// <summary>Writes communities as a table, or as the graph with a <c>community</c> attribute. The JSON result is the host's.</summary>
internal static class ResultWriter
{
    public static ResultFormat FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".tsv" or ".txt" or "" => ResultFormat.Tsv,
        ".csv" => ResultFormat.Csv,
        ".json" => ResultFormat.Json,
        ".clu" => ResultFormat.Clu,
        ".graphml" => ResultFormat.GraphMl,
        ".gexf" => ResultFormat.Gexf,
        ".gml" => ResultFormat.Gml,
        ".parquet" => ResultFormat.Parquet,
        ".tree" => ResultFormat.Tree,
        ".ftree" => ResultFormat.Ftree,
        _ => throw new InputException(
            $"Cannot write {Printable.Of(path)}: the extension picks the format, and must be .tsv, .csv, .json, .clu, .graphml, .gexf, .gml, .parquet, .tree or .ftree."),
    };

    /// <summary>Whether a format holds the communities and nothing beside them.</summary>
    public static bool LacksColumns(ResultFormat format) => format is ResultFormat.Clu or ResultFormat.Tree or ResultFormat.Ftree;

    /// <summary>Refuses a result that the format cannot hold. Called before a search, it saves the search from being lost.</summary>
    public static void Check(ResultFormat format, Graph graph, bool perEdge = false)
    {
        if (format == ResultFormat.Parquet && Libraries.HasParquet)
        {
            ParquetResult.CheckAvailable();
        }

        if (format == ResultFormat.Clu && perEdge)
        {
            throw new InputException(
                "A .clu file holds communities of nodes, and these are communities of edges. Write another format, such as .tsv.");
        }

        if (format == ResultFormat.Clu && graph.Kind == GraphKind.Layered)
        {
            throw new InputException("A .clu file holds one community for each node, and a layered graph has one in each layer. Write another format, such as .tsv.");
        }

        if (format is ResultFormat.Tree or ResultFormat.Ftree)
        {
            InfomapWriter.Check(graph, perEdge);
        }

        if (format is ResultFormat.GraphMl or ResultFormat.Gexf && graph.NameNumbers is null
            && graph.Names.Concat(graph.Parts?.Names ?? []).FirstOrDefault(name => !XmlGraphWriter.CanHold(name)) is { } unfit)
        {
            throw new InputException(
                $"XML cannot hold the control character in the name {Printable.Quote(unfit)}. Write another format, such as .gml.");
        }
    }

    public static void Write(string path, Labelling result)
    {
        var format = FormatOf(path);
        AtomicFile.Write(path, stream => Write(stream, format, result));
    }

    /// <summary>Leaves the stream open.</summary>
    public static void Write(Stream stream, ResultFormat format, Labelling result)
    {
        Check(format, result.Graph, result.PerEdge);
        using var writer = OpenText(stream);
        switch (format)
        {
            case ResultFormat.Tsv or ResultFormat.Csv:
                WriteTable(stream, format, ResultColumn.TableOf(result));
                break;
            case ResultFormat.Clu:
                WriteClu(writer, result);
                break;
            case ResultFormat.GraphMl:
                XmlGraphWriter.WriteGraphMl(writer, result);
                break;
            case ResultFormat.Gexf:
                XmlGraphWriter.WriteGexf(writer, result);
                break;
            case ResultFormat.Gml:
                GmlWriter.Write(writer, result);
                break;
            case ResultFormat.Parquet:
                WriteTable(stream, format, ResultColumn.TypedTableOf(result));
                break;
            case ResultFormat.Tree or ResultFormat.Ftree:
                InfomapWriter.Write(writer, result, withLinks: format == ResultFormat.Ftree);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(format), format, "The JSON result needs more than labels.");
        }
    }

    /// <summary>Writes columns of one length as .tsv, .csv or Parquet, and leaves the stream open.</summary>
    public static void WriteTable(Stream stream, ResultFormat format, List<ResultColumn> table) => WriteTable(stream, format, take => take(table));

    /// <summary>The same for a table that comes in stretches of rows. There is at least one, and all have the same columns.</summary>
    public static void WriteTable(Stream stream, ResultFormat format, Pieces<List<ResultColumn>> table)
    {
        if (format != ResultFormat.Parquet)
        {
            using var writer = OpenText(stream);
            WriteText(writer, table, format == ResultFormat.Csv ? ',' : '\t', format == ResultFormat.Csv ? Cells.Csv : Cells.Tsv);
        }
        else if (Libraries.HasParquet)
        {
            ParquetResult.Write(stream, table);
        }
        else
        {
            throw Libraries.WithoutParquet("The result");
        }
    }

    private static StreamWriter OpenText(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 14, leaveOpen: true) { NewLine = "\n" };

    private static void WriteText(StreamWriter writer, Pieces<List<ResultColumn>> table, char separator, Func<string, string> cell)
    {
        var hasHeader = false;
        table(rows =>
        {
            if (!hasHeader)
            {
                writer.WriteLine(string.Join(separator, rows.Select(column => cell(column.Name))));
                hasHeader = true;
            }

            WriteRows(writer, rows, separator, cell);
        });
    }

    private static void WriteRows(StreamWriter writer, List<ResultColumn> table, char separator, Func<string, string> cell)
    {
        for (var row = 0; row < table[0].Values.Length; row++)
        {
            for (var column = 0; column < table.Count; column++)
            {
                table[column].Write(writer, row, cell);
                writer.Write(column + 1 < table.Count ? separator : '\n');
            }
        }
    }

    /// <summary>Pajek matches lines to vertices by position and counts clusters from 1.</summary>
    private static void WriteClu(StreamWriter writer, Labelling result)
    {
        writer.NewLine = "\r\n";
        writer.WriteLine($"*Vertices {result.Labels.Length}");
        for (var position = 0; position < result.Labels.Length; position++)
        {
            writer.WriteLine(Labelling.Text(result.Labels[result.Graph.FileOrder?[position] ?? position] + 1));
        }
    }
}
