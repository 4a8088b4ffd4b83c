using System.Buffers.Binary;
using ModCsa.Graphs;

namespace ModCsa.Bounds;

/// <summary>The constants of version 1, which tests/check_certificate.py specifies.</summary>
internal static class CertificateFormat
{
    public const int Version = 1;
    public const int MaxBytes = 1 << 29;
    public const int MaxDepth = 200;
    public const int MaxBranches = 1 << 16;
    public const int MaxStarSize = 64;
    public const int MaxListedNodes = 1500;

    /// <summary>The most pairs that one branch's stars may touch.</summary>
    public const int MaxPairs = 1 << 24;

    /// <summary>A branch's multipliers count units of 2^(exponent − this).</summary>
    public const int ExponentBias = 1200;

    /// <summary>A branch's multipliers add up to less, so that no sum of them overflows.</summary>
    public const long MaxMultipliers = 1L << 62;

    public const int LeafTag = 0;
    public const int SplitTag = 1;

    private const ulong EmptyHash = 0xCBF29CE484222325;

    public static ReadOnlySpan<byte> Magic => "modcsa certificate\n"u8;

    public static int KindOf(Graph graph) => graph.Kind == GraphKind.TwoMode ? 2 : graph.IsDirected ? 1 : 0;

    /// <summary>The nodes of the left side, which come first.</summary>
    public static int LeftNodes(Graph graph) => graph.Kind == GraphKind.TwoMode ? graph.Parts!.Starts[1] : 0;

    /// <summary>FNV-1a. It only tells accidents apart: no bound rests on it.</summary>
    public static ulong Hash(ReadOnlySpan<byte> bytes, ulong hash = EmptyHash)
    {
        foreach (var value in bytes)
        {
            hash = (hash ^ value) * 0x100000001B3;
        }

        return hash;
    }

    public static ulong Hash(Graph graph)
    {
        Span<byte> bytes = stackalloc byte[16];
        var hash = EmptyHash;
        foreach (var (edge, source, target) in graph.Edges())
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes, source);
            BinaryPrimitives.WriteInt32LittleEndian(bytes[4..], target);
            BinaryPrimitives.WriteDoubleLittleEndian(bytes[8..], graph.Weight(edge));
            hash = Hash(bytes, hash);
        }

        return hash;
    }
}
