using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Pictures;
using ModCsa.Plans;
using ModCsa.Requests.Searching;

namespace ModCsa.Requests.Batching;

/// <summary>What the search of one graph of a batch has found.</summary>
/// <param name="Notes">What was said while it was read.</param>
/// <param name="Reply">As a single search gives it. Null unless the batch <see cref="BatchRequest.KeepsBanks"/>.</param>
internal sealed record BatchResult(BatchGraph Graph, FindRequest Request, IReadOnlyList<string> Notes, PlannedResult Found, FindReply? Reply)
{
    /// <summary>With the columns of any stability and alternatives.</summary>
    public Labelling Partition =>
        Reply?.Partition ?? Labelling.Of(Request.Graph, Request.Settings, Found.Labels) with { Attributes = Request.Inputs.Attributes };

    /// <summary>Whether a format holds more than the partition, so that the batch must keep its banks.</summary>
    public static bool NeedsBank(ResultFormat format) => format is ResultFormat.Json or ResultFormat.Gexf;

    /// <summary>As <c>modcsa run</c> writes it. Leaves the stream open.</summary>
    /// <exception cref="InputException">The format cannot hold this graph.</exception>
    public void Write(Stream output, ResultFormat format)
    {
        if (NeedsBank(format))
        {
            Reply!.Draw(new PictureOptions(null, null)).WriteResult(output, format);
        }
        else
        {
            ResultWriter.Write(output, format, Partition);
        }
    }
}
