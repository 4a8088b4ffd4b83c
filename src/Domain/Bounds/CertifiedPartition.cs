namespace ModCsa.Bounds;

/// <summary>
/// The partition in a certificate that this program wrote for the graph. The bound does not rest on it, so a better one can take its place.
/// </summary>
internal static class CertifiedPartition
{
    private const int ChecksumBytes = sizeof(ulong);

    public static int[] Read(Graph graph, SearchOptions options, byte[] certificate) => Split(graph, options, certificate).Labels;

    public static byte[] Replace(Graph graph, SearchOptions options, byte[] certificate, int[] labels)
    {
        var (start, _, end) = Split(graph, options, certificate);
        return CertificateWriter.WithChecksum(writer =>
        {
            writer.Write(certificate.AsSpan(..start));
            writer.Numbers(labels);
            writer.Write(certificate.AsSpan(end..^ChecksumBytes));
        });
    }

    private static (int Start, int[] Labels, int End) Split(Graph graph, SearchOptions options, byte[] certificate)
    {
        var reader = new CertificateReader(certificate);
        var start = reader.Bytes(CertificateWriter.Header(graph, options.Objective, options.Criterion.Resolution!.Value).Length).Length;
        var labels = new int[graph.NodeCount];
        foreach (ref var label in labels.AsSpan())
        {
            label = (int)reader.Below(labels.Length, "a community is out of range");
        }

        return (start, labels, certificate.Length - reader.Rest.Length);
    }
}
