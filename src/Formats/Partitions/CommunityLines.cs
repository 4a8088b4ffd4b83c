using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Partitions;

/// <summary>Reads a partition with the nodes of one community on each line, as SNAP and MCL write it.</summary>
internal static class CommunityLines
{
    /// <summary>
    /// In a table of nodes and communities, the communities recur and are no nodes. Here every cell is a node, and none recurs.
    /// Rows of up to three cells could still be a table for some of the nodes or edges, unless they cover the graph.
    /// </summary>
    public static bool Fits(TableSample sample, KnownNames? nodes)
    {
        if (sample.Header is not null || sample.Source.ColumnTypes is not null || sample.Body.TrueForAll(row => row.Count < 2))
        {
            return false;
        }

        var widest = sample.Body.Max(row => row.Count);
        var isRagged = sample.Body.Exists(row => row.Count != widest);
        var isAllNodes = nodes is not null && sample.Body.SelectMany(row => row.Cells).All(cell => cell.Length == 0 || nodes.Contains(cell));
        if (isRagged && widest > 3 && (isAllNodes || sample.Source.Name.Contains("cmty", StringComparison.Ordinal)))
        {
            return true;
        }

        HashSet<string> seen = [];
        return (nodes is null || isAllNodes || (widest > 3 && sample.Body[0].Cells.Any(nodes.Contains)))
            && Members(sample).All(member => seen.Add(member.Node))
            && (nodes is null ? widest > 2 : isRagged || widest > 3 || seen.Count >= nodes.Count);
    }

    public static void Read(TableSample sample, StoredPartition partition)
    {
        foreach (var (node, community) in Members(sample))
        {
            partition.AddNode(node, Labelling.Text(community));
        }

        sample.Source.Notes.Add("Each line was read as the nodes of one community.");
    }

    private static IEnumerable<(string Node, int Community)> Members(TableSample sample)
    {
        var rows = new Rows(sample.Source, sample.Separator, sample.Body[0].Start);
        for (var community = 1; rows.Next(); community++)
        {
            foreach (var cell in Enumerable.Range(0, rows.Count).Where(cell => !rows[cell].IsEmpty))
            {
                yield return (rows.Text(cell), community);
            }
        }
    }
}
