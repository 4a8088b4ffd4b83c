using System.Globalization;
using System.Text;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Writers;

/// <summary>Writes GML, which is ASCII: any other character of a name becomes a character reference.</summary>
internal static class GmlWriter
{
    public static void Write(TextWriter writer, Labelling result)
    {
        var graph = result.Graph;
        var (ofNodes, ofEdges) = (WrittenAttribute.Of(result, ofEdges: false, Key), WrittenAttribute.Of(result, ofEdges: true, Key));
        writer.WriteLine("graph [");
        writer.WriteLine($"  directed {(graph.IsDirected ? 1 : 0)}");
        for (var node = 0; node < graph.NodeCount; node++)
        {
            writer.Write($"  node [\n    id {node}\n    label \"{Escape(StateNames.IdOf(graph, node))}\"\n");
            Close(ofNodes, node);
        }

        foreach (var (edge, source, target) in graph.Edges())
        {
            writer.Write("  edge [\n    source ");
            writer.WriteNumber(source);
            writer.Write("\n    target ");
            writer.WriteNumber(target);
            writer.WriteLine();
            if (graph.IsWeighted)
            {
                writer.WriteLine($"    weight {Real(Labelling.Text(graph.Weight(edge)))}");
            }

            Close(ofEdges, edge);
        }

        writer.WriteLine("]");

        void Close(List<WrittenAttribute> attributes, int item)
        {
            foreach (var attribute in attributes)
            {
                if (attribute.Value(item) is { } text)
                {
                    writer.WriteLine($"    {attribute.Name} {Literal(text, attribute.Type)}");
                }
            }

            writer.WriteLine("  ]");
        }
    }

    /// <summary>A key is a letter, and then letters, digits and underscores.</summary>
    private static string Key(string name) =>
        (char.IsAsciiLetter(name[0]) ? "" : "x") + string.Concat(name.Select(character => char.IsAsciiLetterOrDigit(character) ? character : '_'));

    /// <summary>GML has no booleans, and its integers have 32 bits.</summary>
    private static string Literal(string text, AttributeType type) => type switch
    {
        AttributeType.Boolean => text == "true" ? "1" : "0",
        AttributeType.Integer when int.TryParse(text, CultureInfo.InvariantCulture, out _) => text,
        AttributeType.Real => Real(text),
        _ => $"\"{Escape(text)}\"",
    };

    /// <summary>GML's grammar wants a point in every real, even in 1E-12.</summary>
    private static string Real(string text) => text switch
    {
        "NaN" => "NAN",
        "Infinity" => "+INF",
        "-Infinity" => "-INF",
        _ when text.Contains('.', StringComparison.Ordinal) => text,
        _ => text.Insert(text.IndexOf('E', StringComparison.Ordinal) is >= 0 and var exponent ? exponent : text.Length, ".0"),
    };

    private static string Escape(string name)
    {
        var text = new StringBuilder(name.Length);
        foreach (var rune in name.EnumerateRunes())
        {
            _ = rune.Value switch
            {
                '"' => text.Append("&quot;"),
                '&' => text.Append("&amp;"),
                >= ' ' and <= '~' => text.Append((char)rune.Value),
                _ => text.Append("&#").Append(rune.Value).Append(';'),
            };
        }

        return text.ToString();
    }
}
