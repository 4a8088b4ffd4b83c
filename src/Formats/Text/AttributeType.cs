namespace ModCsa.Formats.Text;

/// <summary>Stored by number, so the order is fixed.</summary>
internal enum AttributeType : byte
{
    Text,
    Boolean,
    Integer,
    Real,
}
