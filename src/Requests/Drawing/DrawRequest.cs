using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Pictures;
using ModCsa.Requests.Replies;

namespace ModCsa.Requests.Drawing;

internal enum Output
{
    Result,
    Figure,
    Report,
}

/// <summary>Makes one file of a reply: the reply itself, its figure or its report.</summary>
/// <param name="Title">The graph's name, for a report.</param>
internal sealed record DrawRequest(IDrawable Reply, Output Output, PictureOptions Options, string Title)
{
    /// <summary>The endings that an output's name may have. A result's picks its format.</summary>
    public static string[] ExtensionsOf(Output output) => output switch
    {
        Output.Figure => [".svg"],
        Output.Report => [".html", ".htm"],
        _ => [],
    };

    /// <param name="inputs">The files that the reply was read from, which must not be overwritten.</param>
    public static void CheckPath(Output output, string path, IEnumerable<string> inputs)
    {
        var extensions = ExtensionsOf(output);
        if (extensions.Length > 0 && !extensions.Contains(Path.GetExtension(path).ToLowerInvariant()))
        {
            throw new InputException($"Cannot write {Printable.Of(path)}: its name must end in {string.Join(" or ", extensions)}.");
        }

        FileIdentity.RefuseToOverwrite(inputs, path);
    }

    /// <summary>Replaces the file whole, or leaves it as it was.</summary>
    public void Save(string path, IEnumerable<string> inputs)
    {
        CheckPath(Output, path, inputs);
        var format = Output == Output.Result ? ResultWriter.FormatOf(path) : default;
        AtomicFile.Write(path, stream => Write(stream, format));
    }

    /// <param name="format">That of a result.</param>
    public void Write(Stream output, ResultFormat format = ResultFormat.Json)
    {
        var drawing = Reply.Draw(Options);
        switch (Output)
        {
            case Output.Figure:
                drawing.Figure().Write(output);
                break;
            case Output.Report:
                drawing.WriteReport(output, Title);
                break;
            default:
                drawing.WriteResult(output, format);
                break;
        }
    }
}
