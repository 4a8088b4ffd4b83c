using System.Text;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Partitions;

/// <summary>Reads Infomap's .tree and .ftree: rows of <c>path flow name node_id</c>, in which the path starts with the top module.</summary>
internal static class InfomapTree
{
    public static bool Fits(SourceText source) =>
        new Rows(source, ' ') { IsLenient = true } is var rows && rows.Next() && IsNode(rows) && (rows.Count > 3 || source.Extension is ".tree" or ".ftree");

    public static void Read(SourceText source, StoredPartition partition, Func<string, bool> isKnown)
    {
        partition.Handover.CountsFromOne = true;
        partition.Handover.IsReplaceable = true;

        // Names are whatever Infomap was given, and the graph tells whether it goes by them or by the ids.
        var columns = TableSample.Take(source, ' ', isEdgeList: false, null).LeadingComments() is [.., var last] ? last.Split(' ') : [];
        var id = Array.IndexOf(columns, "node_id") is > 2 and var named ? named : 3;
        var layer = Array.IndexOf(columns, "layer_id");
        var byId = Nodes(source).Count(rows => isKnown(rows.Text(id))) > Nodes(source).Count(rows => isKnown(rows.Text(2)));
        var numbers = LastingNumbers(source);
        var levels = 0;
        foreach (var rows in Nodes(source))
        {
            var path = IsNode(rows) ? rows.Text(0).Split(':') : throw source.Error("expected a path such as 1:2, a flow and a name, as in Infomap's .tree.");
            levels = Math.Max(levels, path.Length - 1);

            // The last step is the node's own place in its module.
            var steps = path[..^1].Select((step, level) => numbers.GetValueOrDefault(string.Join(':', path, 0, level + 1), step));
            partition.AddPath(StateNames.Layer, rows.Text(layer), rows.Text(byId ? id : 2), numbers.Count == 0 ? path[..^1] : [.. steps]);
        }

        partition.NoteDepth(levels);
    }

    /// <summary>By path, the numbers that our own file's comments give to modules. They count from 1 here, as its other steps do.</summary>
    private static Dictionary<string, string> LastingNumbers(SourceText source)
    {
        Dictionary<string, string> numbers = [];
        for (var at = source.Start; at < source.End && source.Bytes[at] == '#'; at = source.AfterBreak(source.EndOfLine(at)))
        {
            var words = Encoding.UTF8.GetString(source.Bytes, at, source.EndOfLine(at) - at).TrimEnd().Split(' ');
            if (words is ["#", "module", var path, "is", "community", var text] && NumberedPartition.WholeOf(text) is >= 0 and var number)
            {
                numbers[path] = Labelling.Text(number + 1);
            }
        }

        return numbers;
    }

    private static bool IsNode(Rows rows) =>
        rows.Count >= 3 && rows.Text(0).Split(':') is [_, _, ..] path && Array.TrueForAll(path, step => Numbers.Whole(step) >= 0) && Numbers.TryParse(rows[1], out _);

    /// <summary>In an .ftree, the links follow.</summary>
    private static IEnumerable<Rows> Nodes(SourceText source)
    {
        for (var rows = new Rows(source, ' '); rows.Next() && rows[0] is not [(byte)'*', ..];)
        {
            yield return rows;
        }
    }
}
