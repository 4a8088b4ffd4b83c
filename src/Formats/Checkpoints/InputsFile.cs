using System.Security.Cryptography;
using ModCsa.Graphs;

namespace ModCsa.Formats.Checkpoints;

/// <summary>A search's files as they were read, so that a later reader cannot change them. A checkpoint or a service's job keeps them.</summary>
internal sealed record InputsFile(Graph Graph, GraphAttributes Attributes, IReadOnlyList<int[]> Initial, int[]? Fixed)
{
    private static ReadOnlySpan<byte> Signature => "ModCsa job inputs 1\n"u8;

    /// <summary>Null if the file is missing or damaged.</summary>
    public static InputsFile? Read(string path) => File.Exists(path) ? Decode(File.ReadAllBytes(path)) : null;

    /// <summary>Null if the bytes are damaged.</summary>
    public static InputsFile? Decode(byte[] bytes)
    {
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (!bytes.AsSpan().StartsWith(Signature) || length < Signature.Length || !SHA256.HashData(bytes.AsSpan(0, length)).SequenceEqual(bytes.AsSpan(length)))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, Signature.Length, length - Signature.Length));
        var (graph, order) = (Block(), PerNode());
        return new InputsFile(GraphCodec.Decode(graph, order.Length == 0 ? null : order), GraphAttributes.Decode(Block()), Many(PerNode), Many(PerNode).SingleOrDefault());

        byte[] Block() => reader.ReadBytes(reader.ReadInt32());

        int[] PerNode() => Many(reader.Read7BitEncodedInt);

        T[] Many<T>(Func<T> one) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => one())];
    }

    public SearchOptions AddTo(SearchOptions options) => new StartingPartitions(Initial, Fixed).AddTo(options);

    public void Write(Stream output) => output.Write(Encode());

    /// <summary>The signature; the graph, its file's order, its attributes, the initial partitions and the fixed one, each after its count; a SHA-256 of all that.</summary>
    public byte[] Encode()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Signature);
        Block(GraphCodec.Encode(Graph));
        PerNode(Graph.FileOrder ?? []);
        Block(Attributes.Encode());
        Many(Initial, PerNode);
        Many<int[]>(Fixed is null ? [] : [Fixed], PerNode);
        writer.Write(SHA256.HashData(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return bytes.ToArray();

        void PerNode(int[] numbers) => Many(numbers, writer.Write7BitEncodedInt);

        void Block(byte[] block)
        {
            writer.Write(block.Length);
            writer.Write(block);
        }

        void Many<T>(IReadOnlyCollection<T> items, Action<T> one)
        {
            writer.Write(items.Count);
            foreach (var item in items)
            {
                one(item);
            }
        }
    }
}
