using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;

namespace ModCsa.Graphs;

/// <summary>
/// A graph's stored form, with integers as 7-bit varints: "MCSG", the version, flags, the counts of nodes and edges;
/// each name in UTF-8 after its length; each node's degree and the gaps between its targets; the weights, if any.
/// </summary>
internal static class GraphCodec
{
    private const byte Version = 1;
    private const byte DirectedFlag = 1;
    private const byte WeightedFlag = 2;

    private static ReadOnlySpan<byte> Magic => "MCSG"u8;

    /// <summary>SHA-256 of the stored form, in hex: equal for equal graphs, however their files were laid out.</summary>
    public static string Hash(Graph graph) => Convert.ToHexStringLower(SHA256.HashData(Encode(graph)));

    public static byte[] Encode(Graph graph)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Magic);
        writer.Write(Version);
        writer.Write((byte)((graph.IsDirected ? DirectedFlag : 0) | (graph.IsWeighted ? WeightedFlag : 0)));
        writer.Write7BitEncodedInt(graph.NodeCount);
        writer.Write7BitEncodedInt(graph.EdgeCount);
        foreach (var name in graph.Names)
        {
            writer.Write(name);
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

        return stream.ToArray();
    }

    /// <summary>Checks every invariant of <see cref="Graph"/>, and allocates no more than the bytes can fill.</summary>
    public static Graph Decode(ReadOnlySpan<byte> bytes)
    {
        Require(bytes.StartsWith(Magic) && bytes.Length > Magic.Length + 1, "it is not a stored graph");
        Require(bytes[Magic.Length] == Version, $"its version is {bytes[Magic.Length]}, and this program reads version {Version}");
        var flags = bytes[Magic.Length + 1];
        Require(flags <= (DirectedFlag | WeightedFlag), "it has unknown flags");
        var directed = (flags & DirectedFlag) != 0;
        using var reader = new BinaryReader(new MemoryStream(bytes[(Magic.Length + 2)..].ToArray()));
        try
        {
            int nodes = ReadBelow(reader, bytes.Length), edges = ReadBelow(reader, bytes.Length);
            var names = ReadNames(reader, nodes);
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
            var weights = (flags & WeightedFlag) != 0 ? ReadWeights(reader, edges) : null;
            Require(reader.BaseStream.Position == reader.BaseStream.Length, "bytes follow its end");
            return new Graph(names, offsets, targets, weights, directed);
        }
        catch (Exception cause) when (cause is EndOfStreamException or FormatException)
        {
            throw new InputException("The stored graph cannot be read: it is cut short or damaged.", cause);
        }
    }

    private static string[] ReadNames(BinaryReader reader, int count)
    {
        var table = new NameTable();
        var names = new string[count];
        for (var node = 0; node < count; node++)
        {
            var name = reader.ReadBytes(ReadBelow(reader, reader.BaseStream.Length - reader.BaseStream.Position));
            Require(name.Length > 0 && Utf8.IsValid(name) && table.Intern(name) == node, "a name is empty, repeated or not UTF-8");
            names[node] = Encoding.UTF8.GetString(name);
        }

        Require(table.InNaturalOrder().SequenceEqual(Enumerable.Range(0, count)), "its names are out of order");
        return names;
    }

    private static double[] ReadWeights(BinaryReader reader, int count)
    {
        var weights = new double[count];
        var total = 0.0;
        for (var edge = 0; edge < count; edge++)
        {
            total += weights[edge] = reader.ReadDouble();
            Require(weights[edge] > 0 && double.IsFinite(2 * total), "a weight is not positive and finite");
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
