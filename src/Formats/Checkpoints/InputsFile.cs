using System.Security.Cryptography;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Text;
using ModCsa.Graphs;
using ModCsa.Options;

namespace ModCsa.Formats.Checkpoints;

/// <summary>A search's files as they were read, so that a later reader cannot change them. A checkpoint or a service's job keeps them.</summary>
internal sealed record InputsFile(Graph Graph, GraphAttributes Attributes, IReadOnlyList<int[]> Initial, int[]? Fixed)
{
    public PreviousPartition? Previous { get; init; }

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
        try
        {
            var graph = Block();
            var order = PerNode();
            var attributes = GraphAttributes.Decode(Block());
            var initial = Many(PerNode);
            var inputs = new InputsFile(GraphCodec.Decode(graph, order.Length == 0 ? null : order), attributes, initial, Many(PerNode).FirstOrDefault());
            if (reader.BaseStream.Position < reader.BaseStream.Length)
            {
                inputs = inputs with { Previous = PreviousCodec.Read(reader, inputs.Graph.NodeCount) };
            }

            return inputs.FitsItsGraph() ? inputs : null;
        }
        catch (Exception cause) when (cause is IOException or FormatException)
        {
            return null;
        }

        // Each item takes a byte at least, so a count cannot claim more memory than the file has bytes.
        int Count() => reader.ReadInt32() is >= 0 and var count && count <= length ? count : throw new FormatException();

        byte[] Block() => reader.ReadBytes(Count());

        int[] PerNode() => Many(reader.Read7BitEncodedInt);

        T[] Many<T>(Func<T> one) => [.. Enumerable.Range(0, Count()).Select(_ => one())];
    }

    /// <summary>Whether a file begins as one of these does.</summary>
    public static bool IsIn(string path)
    {
        using var file = File.OpenRead(path);
        Span<byte> head = stackalloc byte[Signature.Length];
        return file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) == head.Length && head.SequenceEqual(Signature);
    }

    public SearchOptions AddTo(SearchOptions options) => new StartingPartitions(Initial, Fixed, Previous).AddTo(options);

    public void Write(Stream output) => output.Write(Encode());

    /// <summary>
    /// The signature; the graph, its file's order, its attributes, the initial partitions and the fixed one, each after its count;
    /// the previous partition, if there is one; a SHA-256 of all that.
    /// </summary>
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
        if (Previous is not null)
        {
            PreviousCodec.Write(writer, Previous);
        }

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

    /// <summary>A digest only shows that the bytes are as their writer left them, and a service's client may be the writer.</summary>
    private bool FitsItsGraph()
    {
        var nodes = Graph.NodeCount;
        var hasSoundOrder = Graph.FileOrder is not { } order || order.Order().SequenceEqual(Enumerable.Range(0, nodes));
        return hasSoundOrder && Initial.Append(Fixed).All(labels => labels is null || labels.Length == nodes)
            && Fit(Attributes.OfNodes, nodes) && Fit(Attributes.OfEdges, Graph.EdgeCount);

        static bool Fit(IReadOnlyList<AttributeColumn> columns, int count) => columns.Count <= ReadLimits.MaxAttributes
            && columns.All(column => column.Values.Keys.All(item => (uint)item < count) && column.Values.Values.Append(column.Default).All(value => IsOfType(value, column.Type)));

        // Writers put a number into XML and GML as it is.
        static bool IsOfType(string? value, AttributeType type) => value is null || type switch
        {
            AttributeType.Text => true,
            AttributeType.Boolean => value is "true" or "false",
            _ => Numbers.IsNumber(value),
        };
    }
}
