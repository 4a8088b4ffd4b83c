using ModCsa.Formats;
using ModCsa.Pictures.Layout;

namespace ModCsa.Pictures.Web;

/// <summary>Tells a report's reader what its drawing of the network shows, and what the page left out.</summary>
internal static class NetworkCaption
{
    public static string Of(Picture picture, NetworkDigest digest) => string.Join(' ', Sentences(picture, digest));

    private static IEnumerable<string> Sentences(Picture picture, NetworkDigest digest)
    {
        var graph = picture.Graph;
        if (picture.Layout.Discs is not null)
        {
            yield return $"Each disc is a community, sized by its {graph.NodeNoun} count; lines are its strongest ties.";
            var tied = digest.Ties.SelectMany(tie => new[] { tie.Source, tie.Target }).Distinct().Count();
            if (Math.Min(tied, CommunityLayout.MostSimulated) < digest.Communities.Length)
            {
                yield return "The rows hold the smallest and those without ties.";
            }

            yield return "Click or zoom in to open one.";
        }
        else if (digest.GroupsEdges)
        {
            yield return "Edges are coloured by community. A node in several communities is a pie of their colours.";
        }
        else
        {
            var size = graph.IsWeighted ? "strength" : "degree";
            if (digest.Frames.Length > 0)
            {
                size = "strength in all layers";
                yield return "Each frame is a layer, and a node has the same place in all.";
            }

            yield return $"Nodes are coloured by community and sized by {size}. Grey edges join different communities.";
        }

        if (graph.IsSigned)
        {
            yield return "Dashed red lines are negative.";
        }

        if (graph.Kind == GraphKind.TwoMode)
        {
            yield return "Circles are the left side, and squares the right.";
        }

        if (string.Join("; ", Held(picture, digest)) is { Length: > 0 } held)
        {
            yield return $"The drawing holds {held}.";
        }

        if (digest.Nodes.Name.Length < graph.NodeCount)
        {
            yield return digest.NodesOmitted == 0
                ? "The search finds every node."
                : $"The search finds all but the {Printable.Count(digest.NodesOmitted, graph.NodeNoun)} of lowest degree.";
        }
    }

    private static IEnumerable<string> Held(Picture picture, NetworkDigest digest)
    {
        if (digest.Communities.Length < picture.CommunityCount)
        {
            yield return $"the {Printable.Number(digest.Communities.Length)} largest communities";
        }

        var (held, all) = (digest.Nodes.Name.Length, picture.Graph.NodeCount);
        if (held < all)
        {
            var whole = Printable.Count(all, picture.Graph.NodeNoun);
            yield return $"{Printable.Number(held)} of the {whole}, the strongest of each community";
        }

        if (digest.EdgesOmitted)
        {
            yield return "only some of each node’s edges";
        }
    }
}
