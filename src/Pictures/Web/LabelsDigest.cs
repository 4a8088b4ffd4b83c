using ModCsa.Pictures.Drawing;

namespace ModCsa.Pictures.Web;

/// <summary>The figure's labels, for the report to draw at any zoom. The fields are described in report/types.d.ts.</summary>
internal sealed record LabelsDigest(double Scale, Box Content, LabelDigest[] Placed, int[] Ringed, int[] Order)
{
    /// <param name="places">Each node's place among those of the page.</param>
    public static LabelsDigest Of(Picture picture, int[] places)
    {
        if (picture.Layout.Discs is not null)
        {
            var map = new MapView(picture);
            return Of(map.View, map.Labels.Placed, ringed: [], order: []);
        }

        var network = new NetworkView(picture);
        return Of(network.View, [.. network.LayerNames, .. network.Labels.Placed], network.Ringed, network.NamingOrder);

        LabelsDigest Of(Viewport view, IEnumerable<Label> labels, IEnumerable<int> ringed, IEnumerable<int> order) => new(
            view.Scale,
            Box.Around(labels.Select(label => view.InLayout(label.Box)).Append(view.Content)),
            [.. labels.Select(label => LabelDigest.Of(label, view, places))],
            [.. ringed.Select(node => places[node])],
            [.. order.Select(node => places[node])]);
    }
}

internal sealed record LabelDigest(string Text, double[] Anchor, double[] Offset, double Size, string Align, bool Bold, bool Halo)
{
    public string? Colour { get; init; }

    public double[]? Frame { get; init; }

    public int? Node { get; init; }

    public int? Community { get; init; }

    public static LabelDigest Of(Label label, Viewport view, int[] places)
    {
        var anchor = view.InLayout(label.Anchor);
        var offset = Rounded(BeyondRim(label.X - label.Anchor.X), BeyondRim(label.Y - label.Anchor.Y));
        var align = label.Align == "middle" ? "center" : label.Align;
        return new LabelDigest(label.Text, Rounded(anchor.X, anchor.Y, anchor.R), offset, label.Size, align, label.IsBold, label.HasHalo)
        {
            Colour = label.Colour?.Hex(),
            Frame = label.Frame is var (box, _) ? Rounded(box.Width, box.Height) : null,
            Node = label.Node is { } node ? places[node] : null,
            Community = label.Community,
        };

        double BeyondRim(double distance) => distance - (Math.Sign(distance) * label.Anchor.R);
    }

    private static double[] Rounded(params double[] numbers) => Array.ConvertAll(numbers, number => Math.Round(number, 2));
}
