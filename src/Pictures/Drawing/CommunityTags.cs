using ModCsa.Graphs;

namespace ModCsa.Pictures.Drawing;

/// <summary>
/// Writes the communities' numbers or names into a network that is drawn node by node, the largest first. An outline always gets
/// one. Where colours repeat, so does all else that only a colour would identify: a lone node, a group of edges, and a community's
/// part of a layer.
/// </summary>
internal sealed class CommunityTags(Picture picture, NetworkView view)
{
    private const int MostTagged = 200, MostTried = 30, Directions = 8;
    private const double UsualSize = 11, SmallSize = 9;

    public void Add()
    {
        if (picture.Layout.Frames.Length > 0)
        {
            TagLayers();
            return;
        }

        var outlines = view.Outlines.ToDictionary();
        Box[] nodes = [.. view.Marks.Select(mark => mark.Box)];
        for (var community = 0; community < Math.Min(picture.CommunityCount, MostTagged); community++)
        {
            Circle[] marks = [.. picture.Network.Members[community].Select(member => view.Marks[member.Node])];
            if (outlines.TryGetValue(community, out var corners))
            {
                // A tag may cover a small node if it must.
                _ = TryAdd(community, UsualSize, box => Outside(corners, marks, box), nodes)
                    || TryAdd(community, SmallSize, box => Outside(corners, marks, box).Concat(Beside(marks, box)), nodes)
                    || TryAdd(community, SmallSize, box => Outside(corners, marks, box), []);
            }
            else if (picture.ColoursRepeat)
            {
                TryAdd(community, SmallSize, box => picture.Network.GroupsEdges ? OnEdges(community, box) : Beside(marks, box), nodes);
            }
        }
    }

    /// <summary>Around the marks, starting with those in their midst.</summary>
    private static IEnumerable<Place> Beside(Circle[] marks, Box tag)
    {
        var middle = new Circle(Median(marks.Select(mark => mark.X)), Median(marks.Select(mark => mark.Y)), 0);
        return from mark in marks.OrderBy(middle.DistanceTo).Take(MostTried)
               from direction in Enumerable.Range(0, Directions)
               let turn = 2.0 * direction / Directions
               let x = Math.Round(double.SinPi(turn)) * (mark.R + 1 + (tag.Width / 2))
               let y = -Math.Round(double.CosPi(turn)) * (mark.R + 1 + (tag.Height / 2))
               select new Place(tag.Moved(mark.X + x, mark.Y + y), mark);

        static double Median(IEnumerable<double> numbers)
        {
            double[] sorted = [.. numbers.Order()];
            return sorted[sorted.Length / 2];
        }
    }

    private void TagLayers()
    {
        if (!picture.ColoursRepeat)
        {
            return;
        }

        var layers = picture.Graph.Parts!;
        foreach (var (layer, frame) in picture.Layout.Frames.Select(view.View.Of).Index())
        {
            int[] states = [.. Enumerable.Range(layers.Starts[layer], layers.Starts[layer + 1] - layers.Starts[layer])];
            Box[] nodes = [.. states.Select(state => view.Marks[state].Box)];
            var parts = states.GroupBy(state => picture.Network.Homes[state], state => view.Marks[state]);
            foreach (var part in parts.Where(part => part.Key < MostTagged).OrderByDescending(part => part.Count()))
            {
                _ = TryAdd(part.Key, SmallSize, InFrame, nodes) || (part.Count() > 2 && TryAdd(part.Key, SmallSize, InFrame, []));

                IEnumerable<Place> InFrame(Box tag) => Beside([.. part], tag).Where(place => frame.Contains(place.Box));
            }
        }
    }

    /// <summary>Just outside an outline's corners. The outer side comes first, since the fewest edges run there.</summary>
    private IEnumerable<Place> Outside(List<(double X, double Y)> corners, Circle[] marks, Box tag)
    {
        var (members, panel) = (Box.Around(marks.Select(mark => mark.Box)), view.View.Panel);
        return from step in (double[])[0.6, 1.3]
               from corner in corners.OrderByDescending(corner => Circle.Length(corner.X - panel.X, corner.Y - panel.Y))
               let reach = step / Circle.Length(corner.X - members.X, corner.Y - members.Y)
               let x = corner.X + (reach * tag.Width * (corner.X - members.X))
               let y = corner.Y + (reach * tag.Height * (corner.Y - members.Y))
               select new Place(tag.Moved(x, y), new Circle(corner.X, corner.Y, 0));
    }

    /// <summary>On the middle of a group's edges, the shortest first, since those lie among its nodes.</summary>
    private IEnumerable<Place> OnEdges(int community, Box tag) =>
        from edge in picture.Graph.Edges()
        where picture.Network.CommunityOf(edge.Index, edge.Source, edge.Target) == community
        orderby view.Marks[edge.Source].DistanceTo(view.Marks[edge.Target])
        let middle = Svg.MiddleOfCurve(view.Marks[edge.Source], view.Marks[edge.Target])
        select new Place(tag.Moved(middle.X, middle.Y), middle);

    /// <summary>Takes the first place that is clear of the labels and of these nodes.</summary>
    /// <param name="places">Given the tag's box around the origin.</param>
    private bool TryAdd(int community, double size, Func<Box, IEnumerable<Place>> places, Box[] nodes)
    {
        var name = picture.ShortNameOf(community);
        var tag = Box.At(0, 0, Math.Max((2 * size) - 5, Lettering.Width(name, size, bold: true) + size - 6), (2 * size) - 6);
        return places(tag).Where(place => !Array.Exists(nodes, place.Box.Overlaps)).Any(place => view.Labels.TryAdd(
            new Label(name, place.Box.X, place.Box.Y, size, place.Anchor)
            {
                IsBold = true,
                Frame = (place.Box, picture.Layout.Colours[community]),
                Community = community,
            }));
    }

    private readonly record struct Place(Box Box, Circle Anchor);
}
