using System.Text.Json;
using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Kernel;
using ModCsa.Pictures;
using ModCsa.Requests.Replies;

namespace ModCsa.Requests.Partitions;

/// <summary>Works out what a certificate proves about a graph, from those two alone.</summary>
internal sealed record VerifyRequest(LoadedGraph Graph, ReadOnlyMemory<byte> Certificate)
{
    public VerifyReply Run(CancellationToken stop = default)
    {
        var proof = Communities.Verify(Graph.Graph, Certificate, stop);
        var options = new SearchOptions { Objective = proof.Objective, Resolution = proof.Resolution };

        // A certificate may number its communities in any way.
        var partition = Labelling.Of(Graph.Graph, options, Numbering.BySize(proof.GetLabels()));
        return new VerifyReply(proof, options, partition with { Attributes = Graph.Attributes });
    }
}

/// <param name="Options">The objective and the resolution that were proven.</param>
/// <param name="Partition">The certificate's.</param>
internal sealed record VerifyReply(Proof Proof, SearchOptions Options, Labelling Partition) : IDrawable
{
    public int CommunityCount => Partition.Labels.DefaultIfEmpty(-1).Max() + 1;

    public IDrawing Draw(PictureOptions options)
    {
        string[] names = [.. Enumerable.Range(options.FirstNumber, CommunityCount).Select(Labelling.Text)];
        return new PartitionDrawing(this, () => Partition, () => Picture.Of(Partition, names, Options, Proof, options), run: null, options.FirstNumber);
    }

    public void WriteKeys(Utf8JsonWriter json, ArrayWriter? arrays = null)
    {
        ResultJson.WriteScore(json, Partition.Graph, Options, Proof.Score, CommunityCount);
        ProofJson.Write(json, Proof, arrays);
        ResultJson.WriteLabels(json, Partition, arrays);
    }
}
