using System.Globalization;
using System.Text;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Text;

namespace ModCsa.Pictures;

/// <summary>An attribute's column as an annotation reads it: which nodes have a value, and whether those are numbers.</summary>
internal sealed class AnnotationValues
{
    /// <summary>No measurement is larger, and the difference of two such numbers is still finite.</summary>
    private const double Largest = 1e300;

    /// <param name="asked">Null to tell the kind from the column.</param>
    public AnnotationValues(Graph graph, AttributeColumn column, AnnotationKind? asked)
    {
        string?[] given = [.. Enumerable.Range(0, graph.NodeCount).Select(node => column[node])];
        string[] distinct = [.. given.OfType<string>().Distinct()];
        var markers = distinct.Where(IsMarker).ToHashSet();
        string[] others = [.. distinct.Where(text => !markers.Contains(text))];

        // One marker such as N/A makes a reader take a column of numbers for text. Without any, the text was meant.
        var isNumeric = asked == AnnotationKind.Quantity
            || column.Type is AttributeType.Integer or AttributeType.Real
            || (markers.Any(marker => marker.Length > 0) && others.Length > 0 && others.All(IsSpeltAsNumber));
        if (!isNumeric)
        {
            markers.RemoveWhere(marker => MayBeClass(marker, others));
        }

        Texts = Array.ConvertAll(given, text => text is null || markers.Contains(text) || (isNumeric && Parse(text) is null) ? null : text);
        if (isNumeric && Array.Exists(Texts, text => text is not null))
        {
            Numbers = Array.ConvertAll(Texts, Parse);
            Kind = asked ?? AnnotationKinds.Of(column.Name, OncePerNode(graph, Numbers));
        }
    }

    /// <summary>By node, and null where it has no value.</summary>
    public string?[] Texts { get; }

    /// <summary>The same values, if they are numbers.</summary>
    public double?[]? Numbers { get; }

    public AnnotationKind Kind { get; } = AnnotationKind.Classes;

    /// <exception cref="InputException">The column holds text.</exception>
    public static void RequireNumbers(AttributeColumn column)
    {
        if (column.Type is AttributeType.Text or AttributeType.Boolean
            && column.Values.Values.FirstOrDefault(text => Parse(text) is null && !IsMarker(text)) is { } word)
        {
            throw new InputException(
                $"{Mention.Of("annotate")}: {Printable.Quote(column.Name)} is not a quantity, since it holds {Printable.Quote(word)}.");
        }
    }

    private static bool IsMarker(string text) => MissingMarkers.IsMarker(Encoding.UTF8.GetBytes(text.Trim()));

    private static double? Parse(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) <= Largest ? number : null;

    private static bool IsSpeltAsNumber(string text) =>
        new AttributeValue("", text).ActualType is AttributeType.Integer or AttributeType.Real && Parse(text) is not null;

    /// <summary>Among words, "None" may be a treatment and "-" a strand. Among codes of two letters, NA is a place.</summary>
    private static bool MayBeClass(string marker, string[] others) => marker is "None" or "-" or "?"
        || (marker == "NA" && others.Any(text => text.Length == 2) && others.All(text => text.All(char.IsAsciiLetterUpper)));

    /// <summary>A layered network repeats a node's value in each of its states, which would make any number look like a shared code.</summary>
    private static double[] OncePerNode(Graph graph, double?[] numbers)
    {
        var states = numbers.Index();
        var once = graph.Kind == GraphKind.Layered ? states.DistinctBy(state => (graph.Parts!.Numbers[state.Index], state.Item)) : states;
        return [.. once.Select(state => state.Item).OfType<double>()];
    }
}
