namespace ModCsa.Bounds;

/// <summary>
/// The partition in a certificate that this program wrote for the graph. The bound does not rest on it, so a better one can take its place.
/// Each method throws an <see cref="InputException"/> for a certificate of another graph, objective or resolution.
/// </summary>
internal static class CertifiedPartition
{
    private const int ChecksumBytes = sizeof(ulong);

    public static int[] Read(Graph graph, SearchOptions options, byte[] certificate) =>
        AfterHeader(HeaderOf(graph, options), certificate).Labels(graph.NodeCount);

    public static byte[] Replace(Graph graph, SearchOptions options, byte[] certificate, int[] labels)
    {
        var header = HeaderOf(graph, options);
        return CertificateWriter.WithChecksum(writer =>
        {
            var reader = AfterHeader(header, certificate);
            reader.Labels(graph.NodeCount);
            writer.Write(header);
            writer.Numbers(labels);
            writer.Write(reader.Rest);
        });
    }

    /// <summary>What follows the partition and the listed nodes.</summary>
    public static ReadOnlyMemory<byte> TreeOf(byte[] header, int nodes, byte[] certificate)
    {
        var reader = AfterHeader(header, certificate);
        reader.Labels(nodes);
        for (var listed = reader.UpTo(nodes, "it lists too many nodes"); listed > 0; listed--)
        {
            reader.UpTo(nodes, "a node is out of range");
        }

        return certificate.AsMemory(^(reader.Rest.Length + ChecksumBytes)..^ChecksumBytes);
    }

    private static byte[] HeaderOf(Graph graph, SearchOptions options) =>
        CertificateWriter.Header(graph, options.Objective, options.Criterion.Resolution!.Value);

    /// <summary>The rest, without the checksum.</summary>
    private static CertificateReader AfterHeader(byte[] header, byte[] certificate)
    {
        CertificateReader.Require(certificate.Length >= header.Length + ChecksumBytes && certificate.AsSpan().StartsWith(header),
            "it is for another graph, objective or resolution");
        return new CertificateReader(certificate.AsSpan(header.Length..^ChecksumBytes));
    }
}
