using ModCsa.Formats.Attributes;

namespace ModCsa.Pictures;

/// <summary>The attributes of nodes that a picture uses.</summary>
/// <param name="Label">The one that names the nodes.</param>
/// <param name="Annotate">The one by which each community's make-up is shown. It may end in ":classes" or ":quantity".</param>
internal sealed record PictureOptions(string? Label = null, string? Annotate = null)
{
    /// <summary>What community 0 is called, in the tables too. R counts from 1.</summary>
    public int FirstNumber { get; init; }

    /// <exception cref="InputException">The nodes lack such an attribute, or a quantity was asked for and it holds text.</exception>
    public (AttributeColumn? Label, AttributeColumn? Annotate, AnnotationKind? Kind) Find(GraphAttributes attributes)
    {
        var colon = Annotate is null || attributes.OfNodes.Any(column => column.Name == Annotate) ? -1 : Annotate.LastIndexOf(':');
        AnnotationKind? kind = colon < 0 ? null : Annotate![(colon + 1)..] switch
        {
            "classes" => AnnotationKind.Classes,
            "quantity" => AnnotationKind.Quantity,
            _ => null,
        };
        var annotate = Find(attributes, "annotate", kind is null ? Annotate : Annotate![..colon]);
        if (kind == AnnotationKind.Quantity)
        {
            AnnotationValues.RequireNumbers(annotate!);
        }

        return (Find(attributes, "label", Label), annotate, kind);
    }

    private static AttributeColumn? Find(GraphAttributes attributes, string option, string? name)
    {
        string[] names = [.. attributes.OfNodes.Select(column => column.Name)];
        return name is null ? null
            : attributes.OfNodes.FirstOrDefault(column => column.Name == name)
            ?? attributes.OfNodes.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{Mention.Of(option)}: the nodes have no attribute {Printable.Quote(name)}. " + (names.Length == 0
                ? $"They have none: give a table of them with {Mention.Of("nodes")}."
                : $"They have {Printable.List(names)}.{Printable.Of(Suggestion.For(name, names))}"));
    }
}
