using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;

namespace ModCsa.Graphs;

/// <summary>
/// A graph's stored form, with integers as 7-bit varints: "MCSG", the version, flags, the counts of nodes and edges;
/// each name in UTF-8 after its length; each node's degree and the gaps between its targets; the weights, if any;
/// the nodes' sizes, if any.
/// A two-mode or layered graph has, before its names, the count of its parts, and each one's name and number of nodes.
/// </summary>
internal static class GraphCodec
{
    private const byte Version = 1;
    private const byte DirectedFlag = 1;
    private const byte WeightedFlag = 2;
    private const byte SignedFlag = 4;
    private const byte TwoModeFlag = 8;
    private const byte LayeredFlag = 16;
    private const byte OrderedFlag = 32;
    private const byte SizedFlag = 64;

    private static ReadOnlySpan<byte> Magic => "MCSG"u8;

    /// <summary>SHA-256 of the stored form, in hex: equal for equal graphs, however their files were laid out.</summary>
    public static string Hash(Graph graph)
    {
        using var hash = SHA256.Create();
        Write(graph, new BufferedStream(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write), 1 << 14));
        return Convert.ToHexStringLower(hash.Hash!);
    }

    /// <summary>The stored form is one array. Refuses a graph that might not fit in it, taking each name to be as short as a number.</summary>
    public static void CheckSize(Graph graph)
    {
        const long BytesPerNode = 12, BytesPerTarget = 4;
        var bytesPerEdge = BytesPerTarget + (graph.IsWeighted ? sizeof(double) : 0);
        var bytesPerNode = BytesPerNode + (graph.Sizes is null ? 0 : sizeof(double));
        if ((bytesPerNode * graph.NodeCount) + (bytesPerEdge * graph.EdgeCount) > Array.MaxLength)
        {
            throw new InputException("The graph is too large for a checkpoint, a job or a cluster, which hold at most 2 GiB of it.")
            {
                IsPastLimit = true,
            };
        }
    }

    public static byte[] Encode(Graph graph)
    {
        CheckSize(graph);
        var stream = new MemoryStream();
        Write(graph, stream);
        return stream.ToArray();
    }

    /// <summary>Closes the stream.</summary>
    private static void Write(Graph graph, Stream stream)
    {
        using var writer = new BinaryWriter(stream);
        writer.Write(Magic);
        writer.Write(Version);
        writer.Write((byte)((graph.IsDirected ? DirectedFlag : 0) | (graph.IsWeighted ? WeightedFlag : 0) | (graph.IsSigned ? SignedFlag : 0)
            | (graph.Sizes is null ? 0 : SizedFlag)
            | (graph.Kind == GraphKind.TwoMode ? TwoModeFlag : graph.Kind == GraphKind.Layered ? LayeredFlag : 0) | (graph.Parts is { IsOrdered: true } ? OrderedFlag : 0)));
        writer.Write7BitEncodedInt(graph.NodeCount);
        writer.Write7BitEncodedInt(graph.EdgeCount);
        if (graph.Parts is { } parts)
        {
            writer.Write7BitEncodedInt(parts.Count);
            for (var part = 0; part < parts.Count; part++)
            {
                writer.Write(parts.Names[part]);
                writer.Write7BitEncodedInt(parts.Starts[part + 1] - parts.Starts[part]);
            }
        }

        for (var node = 0; node < graph.NodeCount; node++)
        {
            writer.Write(graph.NameOf(node));
        }

        for (var node = 0; node < graph.NodeCount; node++)
        {
            writer.Write7BitEncodedInt(graph.Offsets[node + 1] - graph.Offsets[node]);
            var lowest = graph.IsDirected ? 0 : node;
            for (var edge = graph.Offsets[node]; edge < graph.Offsets[node + 1]; edge++)
            {
                writer.Write7BitEncodedInt(graph.Targets[edge] - lowest);
                lowest = graph.Targets[edge] + 1;
            }
        }

        foreach (var weight in graph.Weights ?? [])
        {
            writer.Write(weight);
        }

        foreach (var size in graph.Sizes ?? [])
        {
            writer.Write(size);
        }
    }

    /// <summary>Checks every invariant of <see cref="Graph"/>, and allocates no more than the bytes can fill.</summary>
    /// <param name="bytes">From <see cref="Encode"/>.</param>
    /// <param name="fileOrder">The graph's <see cref="Graph.FileOrder"/>, which is no part of the stored form.</param>
    public static Graph Decode(ReadOnlySpan<byte> bytes, int[]? fileOrder = null)
    {
        Require(bytes.StartsWith(Magic) && bytes.Length > Magic.Length + 1, "it is not a stored graph");
        Require(bytes[Magic.Length] == Version, $"its version is {bytes[Magic.Length]}, and this program reads version {Version}");
        var flags = bytes[Magic.Length + 1];
        Require((flags & ~(DirectedFlag | WeightedFlag | SignedFlag | SizedFlag)) is 0 or TwoModeFlag or LayeredFlag or (LayeredFlag | OrderedFlag), "it has unknown flags");
        var (directed, signed) = ((flags & DirectedFlag) != 0, (flags & SignedFlag) != 0);
        using var reader = new BinaryReader(new MemoryStream(bytes[(Magic.Length + 2)..].ToArray()));
        try
        {
            int nodes = ReadBelow(reader, bytes.Length), edges = ReadBelow(reader, bytes.Length);
            var parts = (flags & (TwoModeFlag | LayeredFlag)) != 0 ? ReadParts(reader, flags, nodes) : null;
            var (names, numbers) = ReadNames(reader, parts?.Starts ?? [0, nodes]);
            var offsets = new int[nodes + 1];
            var targets = new int[edges];
            for (var node = 0; node < nodes; node++)
            {
                offsets[node + 1] = offsets[node] + ReadBelow(reader, edges - offsets[node] + 1);
                var lowest = directed ? 0 : node;
                for (var edge = offsets[node]; edge < offsets[node + 1]; edge++)
                {
                    targets[edge] = lowest + ReadBelow(reader, nodes - lowest);
                    lowest = targets[edge] + 1;
                }
            }

            Require(offsets[nodes] == edges, "edges are missing");
            var weights = (flags & WeightedFlag) != 0 ? ReadWeights(reader, edges, signed) : null;
            double[]? sizes = (flags & SizedFlag) != 0 ? [.. Enumerable.Range(0, nodes).Select(_ => reader.ReadDouble())] : null;
            Require(reader.BaseStream.Position == reader.BaseStream.Length, "bytes follow its end");
            var graph = new Graph(names, offsets, targets, weights, directed) { FileOrder = fileOrder, IsSigned = signed, Parts = parts is null ? null : parts with { Numbers = numbers } };
            Require(
                parts is null || graph.Edges().All(edge => parts.PartOf(edge.Target) - parts.PartOf(edge.Source) == (parts.Kind == GraphKind.TwoMode ? 1 : 0)),
                "an edge does not keep to its sides or its layer");
            return sizes is null ? graph : graph.WithNodeSizes(sizes);
        }
        catch (Exception cause) when (cause is EndOfStreamException or FormatException)
        {
            throw new InputException("The stored graph cannot be read: it is cut short or damaged.", cause);
        }
    }

    private static GraphParts ReadParts(BinaryReader reader, byte flags, int nodes)
    {
        var names = new string[ReadBelow(reader, reader.BaseStream.Length)];
        var starts = new int[names.Length + 1];
        for (var part = 0; part < names.Length; part++)
        {
            names[part] = Encoding.UTF8.GetString(ReadName(reader));
            starts[part + 1] = starts[part] + ReadBelow(reader, nodes - starts[part] + 1);
        }

        var isTwoMode = (flags & TwoModeFlag) != 0;
        Require(starts[^1] == nodes && (!isTwoMode || (names.SequenceEqual(GraphParts.Sides) && (flags & DirectedFlag) == 0)), "its sides or layers do not fit it");
        return new GraphParts(isTwoMode ? GraphKind.TwoMode : GraphKind.Layered, names, starts, [], (flags & OrderedFlag) != 0);
    }

    /// <summary>Also gives each name's place among the distinct names.</summary>
    private static (string[] Names, int[] Numbers) ReadNames(BinaryReader reader, int[] starts)
    {
        var (table, ids) = (new NameTable(), new int[starts[^1]]);
        for (var node = 0; node < ids.Length; node++)
        {
            ids[node] = table.Intern(ReadName(reader));
        }

        var ranks = NaturalOrder.Ranks(table.InNaturalOrder());
        var numbers = Array.ConvertAll(ids, id => ranks[id]);
        for (var node = 1; node < numbers.Length; node++)
        {
            Require(numbers[node - 1] < numbers[node] || Array.BinarySearch(starts, node) >= 0, "its names are repeated or out of order");
        }

        return (Array.ConvertAll(ids, table.Text), numbers);
    }

    private static byte[] ReadName(BinaryReader reader)
    {
        var name = reader.ReadBytes(ReadBelow(reader, reader.BaseStream.Length - reader.BaseStream.Position));
        Require(name.Length > 0 && Utf8.IsValid(name), "a name is empty or not UTF-8");
        return name;
    }

    private static double[] ReadWeights(BinaryReader reader, int count, bool signed)
    {
        var weights = new double[count];
        var total = 0.0;
        for (var edge = 0; edge < count; edge++)
        {
            total += Math.Abs(weights[edge] = reader.ReadDouble());
            Require((weights[edge] > 0 || (signed && weights[edge] < 0)) && double.IsFinite(2 * total), "a weight is not positive and finite");
        }

        return weights;
    }

    private static int ReadBelow(BinaryReader reader, long limit)
    {
        var value = reader.Read7BitEncodedInt();
        Require(value >= 0 && value < limit, "a count or a node is out of range");
        return value;
    }

    private static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InputException($"The stored graph cannot be read: {fault}.");
        }
    }
}
