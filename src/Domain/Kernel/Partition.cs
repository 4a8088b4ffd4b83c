using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace ModCsa.Kernel;

/// <summary>
/// An immutable solution: canonical labels (numbered in order of first appearance) in the fewest bytes that hold
/// them, little-endian, so that a bank of large partitions stays small in memory and on the wire.
/// </summary>
internal sealed class Partition
{
    private readonly byte[] _packed;

    private Partition(byte[] packed, int size, int count, double quality)
    {
        (_packed, Size, Count, Quality) = (packed, size, count, quality);
        var hash = (ulong)size;
        var rest = packed.AsSpan();
        for (; rest.Length >= 8; rest = rest[8..])
        {
            hash = RandomStream.Mix(hash ^ BinaryPrimitives.ReadUInt64LittleEndian(rest)) + 1;
        }

        foreach (var last in rest)
        {
            hash = RandomStream.Mix(hash ^ last) + 1;
        }

        Hash = hash;
    }

    /// <summary>The number of labelled nodes.</summary>
    public int Size { get; }

    /// <summary>The number of communities.</summary>
    public int Count { get; }

    public double Quality { get; }

    /// <summary>A hash of the labels alone.</summary>
    public ulong Hash { get; }

    public ReadOnlyMemory<byte> Packed => _packed;

    public int this[int node] => Read(_packed, WidthFor(Count), node);

    /// <summary>The labels must be canonical already.</summary>
    public static Partition Of(ReadOnlySpan<int> labels, int count, double quality)
    {
        var width = WidthFor(count);
        var packed = GC.AllocateUninitializedArray<byte>(labels.Length * width);
        if (width == 1)
        {
            for (var node = 0; node < labels.Length; node++)
            {
                packed[node] = (byte)labels[node];
            }
        }
        else if (width == 2)
        {
            var narrow = MemoryMarshal.Cast<byte, ushort>(packed.AsSpan());
            for (var node = 0; node < labels.Length; node++)
            {
                narrow[node] = (ushort)labels[node];
            }
        }
        else
        {
            MemoryMarshal.AsBytes(labels).CopyTo(packed);
        }

        return new Partition(packed, labels.Length, count, quality);
    }

    /// <summary>Reads <see cref="Packed"/> from outside the process.</summary>
    /// <exception cref="InvalidDataException">The bytes are no canonical labelling of <paramref name="size"/> nodes.</exception>
    public static Partition Unpack(ReadOnlySpan<byte> packed, int size, double quality)
    {
        var width = size == 0 ? 1 : packed.Length / size;
        if (width is not (1 or 2 or 4) || (long)width * size != packed.Length || !double.IsFinite(quality))
        {
            throw new InvalidDataException($"A partition of {packed.Length} bytes and quality {quality} cannot belong to {size} nodes.");
        }

        var count = 0;
        for (var node = 0; node < size; node++)
        {
            var label = Read(packed, width, node);
            if ((uint)label > (uint)count)
            {
                throw new InvalidDataException("A partition's labels are not numbered in order.");
            }

            count += Unchecked.Bit(label == count);
        }

        return width == WidthFor(count)
            ? new Partition(packed.ToArray(), size, count, quality)
            : throw new InvalidDataException("A partition's labels are wider than they need to be.");
    }

    public void CopyTo(Span<int> labels)
    {
        labels = labels[..Size];
        var width = WidthFor(Count);
        if (width == 1)
        {
            for (var node = 0; node < labels.Length; node++)
            {
                labels[node] = _packed.At(node);
            }
        }
        else if (width == 2)
        {
            var narrow = MemoryMarshal.Cast<byte, ushort>(_packed.AsSpan());
            for (var node = 0; node < labels.Length; node++)
            {
                labels[node] = narrow[node];
            }
        }
        else
        {
            _packed.CopyTo(MemoryMarshal.AsBytes(labels));
        }
    }

    private static int WidthFor(int count) => count <= 1 << 8 ? 1 : count <= 1 << 16 ? 2 : 4;

    private static int Read(ReadOnlySpan<byte> packed, int width, int node) => width switch
    {
        1 => packed[node],
        2 => BinaryPrimitives.ReadUInt16LittleEndian(packed[(2 * node)..]),
        _ => BinaryPrimitives.ReadInt32LittleEndian(packed[(4 * node)..]),
    };
}
