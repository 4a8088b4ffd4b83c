using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Pictures;
using ModCsa.Pictures.Drawing;
using ModCsa.Pictures.Web;

namespace ModCsa.Requests.Replies;

/// <summary>The files of a reply that holds one partition.</summary>
/// <param name="partition">With the columns that its tables have.</param>
/// <param name="run">Null for a partition that no search found.</param>
/// <param name="firstNumber">What tables and graph files call community 0.</param>
internal sealed class PartitionDrawing(IReply reply, Func<Labelling> partition, Func<Picture> picture, RunResult? run, int firstNumber) : IDrawing
{
    public string? Finding => Picture.Annotation?.Finding;

    private Picture Picture => field ??= picture();

    public Sheet Figure() => Pictures.Figure.Of(Picture);

    public void WriteReport(Stream output, string title, RepeatCommand? command = null) => Report.Write(output, Picture, title, run, command);

    public void WriteResult(Stream output, ResultFormat format)
    {
        if (format == ResultFormat.Json)
        {
            reply.WriteJson(output);
        }
        else
        {
            // Pajek's and Infomap's formats count from 1 by themselves.
            var numbered = partition().CountedFrom(format is ResultFormat.Clu or ResultFormat.Tree or ResultFormat.Ftree ? 0 : firstNumber);
            ResultWriter.Write(output, format, numbered with { Appearance = format == ResultFormat.Gexf ? Picture.Appearance() : null });
        }
    }
}
