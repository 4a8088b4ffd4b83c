using ModCsa.Pictures.Drawing;
using ModCsa.Pictures.Layout;
using ModCsa.Pictures.Summaries;

namespace ModCsa.Pictures;

/// <summary>
/// A picture as an SVG file for a paper: the network, a legend, and what else there is to show, one above the other.
/// </summary>
internal static class Figure
{
    public const string ContentType = "image/svg+xml; charset=utf-8";

    public static Sheet Of(Picture picture)
    {
        var (layout, isLayered) = (picture.Layout, picture.Graph.Kind == GraphKind.Layered);
        var sheet = new Sheet("Communities of a network", NetworkView.SheetWidth(picture));
        if (isLayered)
        {
            AlluvialPanel.Draw(sheet, picture);
        }

        // Frames of many states would be too small to read.
        if (layout.Discs is not null)
        {
            MapPanel.Draw(sheet, picture);
        }
        else if (!isLayered || (layout.Frames.Length > 0 && picture.Graph.NodeCount <= NetworkLayout.MostWholeNodes))
        {
            NetworkPanel.Draw(sheet, picture);
        }

        if (picture.Annotation is not null)
        {
            MakeUpPanel.Draw(sheet, picture);
        }

        sheet.AddNote("caption", Caption(picture));
        return sheet;
    }

    /// <summary>One of the figure's panels on its own, for the report.</summary>
    public static Sheet Of(Picture picture, string title, Action<Sheet, Picture> draw)
    {
        var sheet = new Sheet(title);
        draw(sheet, picture);
        return sheet;
    }

    private static string Caption(Picture picture)
    {
        var objective = picture.Options.Definition;
        var score = picture.Score is { } value ? $"{objective.Title} {Wording.Score(value)}{objective.Unit}" : "No score";
        var conditions = picture.Conditions.Where(condition => condition != "resolution 1" || objective.DefaultResolution is null).ToList();
        var with = conditions.Count > 0 ? $" with {string.Join(", ", conditions)}" : "";
        var claim = picture.Proof is { } proof ? $" {ProofWording.Claim(proof)}" : "";
        var edges = Printable.Count(picture.Graph.EdgeCount, "edge");
        return $"{picture.Nodes}, {edges}, {Wording.Communities(picture.CommunityCount, picture.Tree)}. {score}{with}.{claim}";
    }
}
