using System.Xml.Linq;
using ModCsa.Pictures.Layout;

namespace ModCsa.Pictures.Drawing;

/// <summary>Draws the communities under the top level: as discs within a map's discs, or as outlines within a network's.</summary>
internal static class NestedShapes
{
    /// <summary>A disc is divided only where its children can be told apart.</summary>
    private const double SmallestDivided = 5;

    /// <param name="discs">Those of the picture's top-level communities, as far as they are drawn.</param>
    public static XElement? Discs(Picture picture, Circle[] discs)
    {
        if (picture.Network.Nesting is not { } nesting)
        {
            return null;
        }

        var drawn = nesting.Children[CommunityTree.Root].Where(top => nesting.Tops[top] < discs.Length);
        return Svg.Group("subcommunities", drawn.Select(top => Within(top, discs[nesting.Tops[top]])));

        IEnumerable<XElement> Within(int parent, Circle disc)
        {
            int[] children = [.. nesting.Children[parent].Take(CirclePacking.MostCircles)];
            if (children.Length == 0 || disc.R < SmallestDivided)
            {
                return [];
            }

            var room = disc with { R = disc.R - 0.8 - (0.015 * disc.R) };
            var places = CirclePacking.Into(room, children.Select(child => nesting.Tree.Sizes[child]));
            return children.Zip(places).SelectMany(child => Within(child.First, child.Second).Prepend(Disc(child.First, child.Second)));
        }

        XElement Disc(int community, Circle place) =>
            Styled(picture, community, Svg.Mark(place with { R = 0.96 * place.R }, "none"), Math.Min(0.5, place.R / 6), 0.66, 0.12);
    }

    public static XElement? Outlines(Picture picture, NetworkView view)
    {
        if (picture.Network.Nesting is not { } nesting || picture.Layout.Frames.Length > 0)
        {
            return null;
        }

        var inner = Enumerable.Range(0, nesting.Tops.Length).Where(community => nesting.Tree.Depths[community] > 1);
        return Svg.Group("subcommunities", inner.Select(community =>
        {
            var corners = view.OutlineOf(nesting.NodesOf(community), NetworkView.GapAround(nesting.Heights[community]));
            return Styled(picture, community, Svg.Polygon(corners), 0.6, 0.76, 0.08);
        }));
    }

    /// <summary>Each level is darker than the one above it.</summary>
    private static XElement Styled(Picture picture, int community, XElement shape, double line, double lightest, double step)
    {
        var nesting = picture.Network.Nesting!;
        var colour = picture.Layout.Colours[nesting.Tops[community]];
        var size = Printable.Count(nesting.Tree.Sizes[community], picture.Unit);
        var shade = Math.Max(lightest - (4 * step), lightest - (step * (nesting.Tree.Depths[community] - 2)));
        return shape.With(("fill", colour.Shade(shade)), ("stroke", colour.Shade(-0.25)), ("stroke-width", line))
            .Titled($"Community {Lettering.Shorten(picture.Partition.PathNameOf(community), 60)}: {size}");
    }
}
