using System.Text;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Attributes;

/// <summary>One attribute, by the index of a graph's node or edge. Values are spelt invariantly: true, false, 12, 0.5, NaN.</summary>
internal sealed record AttributeColumn(string Name, AttributeType Type, IReadOnlyDictionary<int, string> Values, string? Default = null)
{
    /// <summary>Null where the item has no value.</summary>
    public string? this[int item] => Values.GetValueOrDefault(item) ?? Default;
}

/// <summary>What the input declared to be text, and so stays text in a typed result even if it looks like numbers.</summary>
[Flags]
internal enum DeclaredText
{
    None = 0,
    Names = 1,
    Layers = 2,
}

/// <summary>The user's own data about a graph's nodes and edges. No search reads it; results carry it.</summary>
internal sealed record GraphAttributes(IReadOnlyList<AttributeColumn> OfNodes, IReadOnlyList<AttributeColumn> OfEdges)
{
    /// <summary>The nodes' attribute that holds a Pajek file's own numbers for them.</summary>
    public const string VertexNumber = "vertex_number";

    public static GraphAttributes None { get; } = new([], []);

    public DeclaredText DeclaredText { get; init; }

    public bool IsEmpty => OfNodes.Count + OfEdges.Count == 0 && DeclaredText == DeclaredText.None;

    private static ReadOnlySpan<byte> Signature => "ModCsa attributes 1\n"u8;

    /// <summary>The same, with a byte for <see cref="DeclaredText"/> before the columns.</summary>
    private static ReadOnlySpan<byte> SignatureWithText => "ModCsa attributes 2\n"u8;

    /// <exception cref="InputException">The bytes are not those of <see cref="Encode"/>.</exception>
    public static GraphAttributes Decode(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        try
        {
            var signature = reader.ReadBytes(Signature.Length);
            var text = signature.AsSpan().SequenceEqual(Signature) ? DeclaredText.None
                : signature.AsSpan().SequenceEqual(SignatureWithText) ? (DeclaredText)reader.ReadByte()
                : throw new FormatException();
            var attributes = new GraphAttributes(Columns(), Columns()) { DeclaredText = text };
            return reader.BaseStream.Position == bytes.Length ? attributes : throw new FormatException();
        }
        catch (Exception cause) when (cause is IOException or FormatException)
        {
            throw new InputException("The stored attributes are damaged, or come from a later release.", cause);
        }

        List<AttributeColumn> Columns()
        {
            List<AttributeColumn> columns = [];
            for (var count = reader.Read7BitEncodedInt(); count > 0; count--)
            {
                var (name, type, fallback) = (reader.ReadString(), (AttributeType)reader.ReadByte(), reader.ReadBoolean() ? reader.ReadString() : null);
                Dictionary<int, string> values = [];
                for (var left = reader.Read7BitEncodedInt(); left > 0; left--)
                {
                    values[reader.Read7BitEncodedInt()] = reader.ReadString();
                }

                columns.Add(new AttributeColumn(name, Enum.IsDefined(type) ? type : throw new FormatException(), values, fallback));
            }

            return columns;
        }
    }

    /// <summary>For keeping beside the graph whose indices they use.</summary>
    public byte[] Encode()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(DeclaredText == DeclaredText.None ? Signature : [.. SignatureWithText, (byte)DeclaredText]);
        foreach (var columns in new[] { OfNodes, OfEdges })
        {
            writer.Write7BitEncodedInt(columns.Count);
            foreach (var column in columns)
            {
                writer.Write(column.Name);
                writer.Write((byte)column.Type);
                writer.Write(column.Default is not null);
                if (column.Default is not null)
                {
                    writer.Write(column.Default);
                }

                writer.Write7BitEncodedInt(column.Values.Count);
                foreach (var (item, value) in column.Values)
                {
                    writer.Write7BitEncodedInt(item);
                    writer.Write(value);
                }
            }
        }

        return bytes.ToArray();
    }
}
