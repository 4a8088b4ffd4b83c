using System.CommandLine;
using ModCsa.Host.Shell;
using ModCsa.Pictures;
using ModCsa.Pictures.Web;
using ModCsa.Requests.Drawing;
using ModCsa.Requests.Replies;

namespace ModCsa.Host.Running;

/// <summary>The flags that ask for a report or a figure, and say what those show.</summary>
internal sealed class PictureFlags
{
    private readonly Option<string> _report = new("--report") { HelpName = "FILE.html", Description = "Write a page that draws the result and works offline." };
    private readonly Option<string> _figure = new("--figure") { HelpName = "FILE.svg", Description = "Draw the result as a vector figure for a paper." };

    private readonly Option<string> _label =
        new Option<string>("--label") { HelpName = "COLUMN", Description = "The attribute that names the nodes in a figure, a report or a .gexf file." }.Under(Heading.Analysis);

    private readonly Option<string> _annotate =
        new Option<string>("--annotate")
        {
            HelpName = "COLUMN",
            Description = "Compare the communities with this attribute: their make-up and agreement. "
                + "COLUMN:classes or COLUMN:quantity says how to read numbers.",
        }.Under(Heading.Analysis);

    /// <summary>For a command that draws no nodes.</summary>
    public Option[] Files => [_report, _figure];

    public Option[] All => [.. Files, _label, _annotate];

    /// <param name="drawsElsewhere">Another output holds the picture too.</param>
    public PictureFiles Claim(ParseResult parsed, OutputFiles files, bool drawsElsewhere = false)
    {
        var claimed = new PictureFiles(files, parsed.GetValue(_report), parsed.GetValue(_figure), new PictureOptions(parsed.GetValue(_label), parsed.GetValue(_annotate)));
        files.Claim(_report.Name, claimed.ReportPath, DrawRequest.ExtensionsOf(Output.Report));
        files.Claim(_figure.Name, claimed.FigurePath, DrawRequest.ExtensionsOf(Output.Figure));
        return claimed is { Options.Label: not null, ReportPath: null, FigurePath: null } && !drawsElsewhere
            ? throw new InputException($"{_label.Name} names the nodes in a picture, so it needs {_figure.Name} or {_report.Name}.")
            : claimed;
    }
}

/// <summary>The report and the figure that a command is to write.</summary>
internal sealed record PictureFiles(OutputFiles Files, string? ReportPath, string? FigurePath, PictureOptions Options)
{
    /// <param name="title">The graph's name.</param>
    public void Write(IDrawing drawing, string title, Func<RepeatCommand> repeat)
    {
        if (FigurePath is not null)
        {
            Files.Write(FigurePath, stream => drawing.Figure().Write(stream));
        }

        if (ReportPath is not null)
        {
            Files.Write(ReportPath, stream => drawing.WriteReport(stream, title, repeat()));
        }

        if (Options.Annotate is not null && !Files.IsProvisional)
        {
            Terminal.Say(drawing.Finding!);
        }
    }
}
