using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;

namespace ModCsa.Bounds;

/// <summary>Reads a certificate's fields, each within the range that its caller allows.</summary>
internal ref struct CertificateReader(ReadOnlySpan<byte> bytes)
{
    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    public static void Require([DoesNotReturnIf(false)] bool condition, string fault)
    {
        if (!condition)
        {
            throw new InputException($"The certificate is refused: {fault}.");
        }
    }

    public ReadOnlySpan<byte> Bytes(int count)
    {
        Require(count <= Rest.Length, "it is cut short");
        var taken = Rest[..count];
        Rest = Rest[count..];
        return taken;
    }

    public ulong Word() => BinaryPrimitives.ReadUInt64LittleEndian(Bytes(8));

    /// <summary>A whole number in 7-bit groups, lowest first.</summary>
    public long Below(long limit, string fault)
    {
        long value = 0;
        for (int shift = 0, group = 0x80; group >= 0x80; shift += 7)
        {
            Require(shift < 63, fault);
            group = Bytes(1)[0];
            value |= (long)(group & 0x7F) << shift;
        }

        Require(value < limit, fault);
        return value;
    }

    public int UpTo(int most, string fault) => (int)Below(most + 1L, fault);

    /// <summary>A partition: each node's community.</summary>
    public int[] Labels(int nodes)
    {
        var labels = new int[nodes];
        foreach (ref var label in labels.AsSpan())
        {
            label = (int)Below(nodes, "a community is out of range");
        }

        return labels;
    }

    /// <summary>The next node of an ascending list, given by how many it skips. So no list holds a node twice.</summary>
    public int NodeAfter(int previous, int nodes) => previous + 1 + (int)Below(nodes - previous - 1, "a node is out of range");

    /// <summary>Reads a star's nodes. Each one's sign is −1 for a centre and 1 for a leaf. Returns how many there are.</summary>
    public int Star(int nodes, scoped Span<int> members, scoped Span<int> signs)
    {
        var size = UpTo(CertificateFormat.MaxStarSize, "a star is too large");
        for (int index = 0, previous = -1; index < size; index++)
        {
            var code = Below(2L * (nodes - previous - 1), "a node is out of range");
            members[index] = previous += 1 + (int)(code >> 1);
            signs[index] = (code & 1) == 1 ? -1 : 1;
        }

        return size;
    }
}
