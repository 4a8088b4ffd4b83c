using System.Globalization;
using System.Text;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Attributes;

/// <summary>An attribute of one node or edge, as its file spells it. Without a declared type, the spelling decides.</summary>
internal readonly record struct AttributeValue(string Name, string Text, AttributeType? Type = null)
{
    /// <summary>A declared type that the text does not bear out gives way, so that no value is lost. Null for a missing value.</summary>
    public AttributeType? ActualType => Type == AttributeType.Text ? Type : Text.Trim() switch
    {
        "" or "NA" => null,
        "0" or "1" when Type == AttributeType.Boolean => Type,
        var text when bool.TryParse(text, out _) => AttributeType.Boolean,

        // A postcode's leading zero and the last digits of a long id would not survive as a number.
        ['0', >= '0' and <= '9', ..] when Type is null => AttributeType.Text,
        var text when Type != AttributeType.Real && !text.AsSpan().TrimStart('-').ContainsAnyExceptInRange('0', '9') =>
            long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _) ? AttributeType.Integer : AttributeType.Text,
        var text => Numbers.IsNumber(text) ? AttributeType.Real : AttributeType.Text,
    };

    /// <summary>The type for a word of GraphML or GEXF.</summary>
    public static AttributeType TypeNamed(string? word) => word?.ToLowerInvariant() switch
    {
        "boolean" => AttributeType.Boolean,
        "int" or "integer" or "long" or "short" or "byte" => AttributeType.Integer,
        "float" or "double" or "bigdecimal" => AttributeType.Real,
        _ => AttributeType.Text,
    };

    /// <summary>The narrowest type that holds the values of both.</summary>
    public static AttributeType? Widen(AttributeType? one, AttributeType? other) =>
        one is null || other is null || one == other ? one ?? other
        : one >= AttributeType.Integer && other >= AttributeType.Integer ? AttributeType.Real
        : AttributeType.Text;

    /// <summary>The invariant spelling in a column of this type, or null for a missing value.</summary>
    public static string? Spell(string? text, AttributeType type) => type == AttributeType.Text ? text : text?.Trim() switch
    {
        null or "" or "NA" => null,
        var flag when type == AttributeType.Boolean => flag is ['1' or 't' or 'T', ..] ? "true" : "false",
        var whole when type == AttributeType.Integer => whole,
        var real => Numbers.TryParse(Encoding.UTF8.GetBytes(real), out var number) ? number.ToString(CultureInfo.InvariantCulture) : null,
    };
}
