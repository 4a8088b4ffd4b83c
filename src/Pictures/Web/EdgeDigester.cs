using System.Globalization;
using ModCsa.Graphs;

namespace ModCsa.Pictures.Web;

/// <summary>Chooses the edges that a report holds: some to draw, and others to tell of a node's neighbours elsewhere.</summary>
internal static class EdgeDigester
{
    /// <summary>The edges among the drawn nodes. Past the limit, those between communities go first.</summary>
    public static Choice Drawn(PartitionedNetwork network, PageNodes nodes, int limit)
    {
        var edges = network.Graph.Edges().Where(edge => nodes.IsDrawn(edge.Source) && nodes.IsDrawn(edge.Target)).ToList();
        if (edges.Count > limit)
        {
            edges.RemoveAll(edge => network.CommunityOf(edge.Index, edge.Source, edge.Target) < 0);
        }

        return InTurns(network, edges, limit);
    }

    /// <summary>
    /// The other edges between communities. Where edges are grouped, any edge may be one that takes a node into another
    /// community.
    /// </summary>
    public static Choice Undrawn(PartitionedNetwork network, PageNodes nodes, Choice drawn, int limit)
    {
        var isDrawn = drawn.Edges.Select(edge => edge.Index).ToHashSet();
        var edges = network.Graph.Edges()
            .Where(edge => network.GroupsEdges || network.CommunityOf(edge.Index, edge.Source, edge.Target) < 0)
            .Where(edge => nodes.Places[edge.Source] >= 0 && nodes.Places[edge.Target] >= 0 && !isDrawn.Contains(edge.Index));
        return InTurns(network, [.. edges], limit);
    }

    public static EdgeColumns Columns(PartitionedNetwork network, PageNodes nodes, Choice choice)
    {
        var heaviest = network.Graph.Heaviest();
        return new EdgeColumns(
            [.. choice.Edges.Select(edge => nodes.Places[edge.Source])],
            [.. choice.Edges.Select(edge => nodes.Places[edge.Target])],
            [.. choice.Edges.Select(edge => Shorten(network.Graph.Weight(edge.Index) / heaviest))],
            [.. choice.Edges.Select(edge => network.CommunityOf(edge.Index, edge.Source, edge.Target))]);
    }

    /// <summary>Three digits are enough to draw a share. It is never 0, so that it keeps its sign.</summary>
    public static float Shorten(double share)
    {
        if (share == 1)
        {
            return 1;
        }

        var nonZero = Math.CopySign(Math.Max(Math.Abs(share), 1e-9), share);
        return float.Parse(nonZero.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>Past the limit, the nodes take edges in turns, so that each keeps some.</summary>
    private static Choice InTurns(PartitionedNetwork network, List<(int Index, int Source, int Target)> edges, int limit)
    {
        if (edges.Count <= limit)
        {
            return new Choice(edges, SomeOmitted: false);
        }

        var seen = new int[network.Graph.NodeCount];
        var turnsAndPlaces = new long[edges.Count];
        for (var place = 0; place < edges.Count; place++)
        {
            var turn = Math.Min(seen[edges[place].Source]++, seen[edges[place].Target]++);
            turnsAndPlaces[place] = ((long)turn << 32) | (uint)place;
        }

        Array.Sort(turnsAndPlaces);
        return new Choice([.. turnsAndPlaces.Take(limit).Select(key => edges[(int)key])], SomeOmitted: true);
    }

    public sealed record Choice(List<(int Index, int Source, int Target)> Edges, bool SomeOmitted);
}
