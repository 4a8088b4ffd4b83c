using System.IO.Compression;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ModCsa.Pictures.Web;

/// <summary>What a report holds without drawing it. The fields are described in report/types.d.ts.</summary>
internal sealed record UndrawnDigest(NodeColumns Nodes, EdgeColumns Edges, string[] CommunityNames, int[] NestedHome)
{
    /// <summary>The page holds these bytes as Base64, which is never markup, so names need no escapes that lengthen them.</summary>
    private static readonly PageJson Unescaped =
        new(new JsonSerializerOptions(PageJson.Default.Options) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    /// <summary>As gzipped JSON, since this is the only part of a page that grows with the network.</summary>
    public byte[] Packed()
    {
        using var bytes = new MemoryStream();
        using (var zip = new GZipStream(bytes, new ZLibCompressionOptions { CompressionLevel = 3 }))
        {
            JsonSerializer.Serialize(zip, this, Unescaped.UndrawnDigest);
        }

        return bytes.ToArray();
    }
}
