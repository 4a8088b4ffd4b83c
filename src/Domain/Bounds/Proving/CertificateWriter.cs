using System.Text;
using static ModCsa.Bounds.CertificateFormat;

namespace ModCsa.Bounds;

/// <summary>Writes the parts of a certificate, and reads a branch's stars back to go on from them.</summary>
internal static class CertificateWriter
{
    private const string Fault = "a branch is damaged";

    public static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    /// <summary>All that comes before the partition.</summary>
    public static byte[] Header(Graph graph, Objective objective, double resolution) => Bytes(writer =>
    {
        writer.Write(Magic);
        writer.Numbers(CertificateFormat.Version, objective == Objective.Cpm ? 1 : 0);
        writer.Write(resolution);
        writer.Numbers(KindOf(graph), graph.NodeCount, graph.EdgeCount, LeftNodes(graph));
        foreach (var name in graph.Names.Select(Encoding.UTF8.GetBytes))
        {
            writer.Numbers(name.Length);
            writer.Write(name);
        }

        writer.Write(Hash(graph));
    });

    public static byte[] Certificate(byte[] header, int[] labels, int[] listed, Action<BinaryWriter> tree) => WithChecksum(writer =>
    {
        writer.Write(header);
        writer.Numbers([.. labels, listed.Length, .. listed.Select((node, index) => index == 0 ? node : node - listed[index - 1] - 1)]);
        tree(writer);
    });

    public static byte[] WithChecksum(Action<BinaryWriter> write)
    {
        var bytes = Bytes(writer =>
        {
            write(writer);
            writer.Write(0UL);
        });
        System.Buffers.Binary.BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(^8), Hash(bytes.AsSpan(..^8)));
        return bytes;
    }

    public static void Numbers(this BinaryWriter writer, params ReadOnlySpan<int> numbers)
    {
        foreach (var number in numbers)
        {
            writer.Write7BitEncodedInt(number);
        }
    }

    /// <summary>A branch that is not split. The multipliers are rounded so finely that the bound moves by far less than the tolerance.</summary>
    public static byte[] Leaf(PairModel model, Stars stars, double[] multipliers) => Bytes(writer =>
    {
        var finest = Math.Max(1e-6 * model.Tolerance / (stars.Count + 1), Math.ScaleB(multipliers.Sum(), -59));
        var exponent = Math.Clamp(Math.ILogB(finest) + Math.ILogB(model.Unit), -ExponentBias, ExponentBias);
        var perGain = Math.ScaleB(model.Unit, -exponent);
        var units = Array.ConvertAll(multipliers, multiplier => (long)Math.Round(multiplier * perGain));
        writer.Numbers(LeafTag, exponent + ExponentBias, units.Count(unit => unit > 0));
        for (var star = 0; star < units.Length; star++)
        {
            if (units[star] > 0)
            {
                writer.Write7BitEncodedInt64(units[star]);
                writer.Numbers(stars[star].Length);
                var next = 0;
                foreach (var member in stars[star])
                {
                    writer.Write7BitEncodedInt(member - next);
                    next = (member | 1) + 1;
                }
            }
        }
    });

    public static Stars ReadLeaf(PairModel model, ReadOnlySpan<byte> leaf)
    {
        var reader = new CertificateReader(leaf);
        var stars = ReadLeaf(model, ref reader);
        CertificateReader.Require(reader.Rest.IsEmpty, Fault);
        return stars;
    }

    public static Stars ReadLeaf(PairModel model, ref CertificateReader reader)
    {
        var (stars, allowed) = (new Stars(), MaxMultipliers);
        reader.UpTo(LeafTag, Fault);
        var perGain = Math.ScaleB(model.Unit, ExponentBias - reader.UpTo(2 * ExponentBias, Fault));
        Span<int> members = stackalloc int[MaxStarSize], signs = stackalloc int[MaxStarSize];
        for (var left = reader.UpTo(reader.Rest.Length, Fault); left > 0; left--)
        {
            var units = reader.Below(allowed, Fault);
            allowed -= units;
            var size = reader.Star(model.NodeCount, members, signs);
            CertificateReader.Require(size > 0, Fault);
            for (var index = 0; index < size; index++)
            {
                members[index] = 2 * members[index] + (signs[index] < 0 ? 1 : 0);
            }

            stars.Add(members[..size], units / perGain);
        }

        return stars;
    }
}
