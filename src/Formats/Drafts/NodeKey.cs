using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Drafts;

/// <summary>Finds the column that names the node, in a table with a row for each.</summary>
internal static class NodeKey
{
    public static readonly string[] Words = ["node", "nodeid", "nodename", "name", "vertex", "vertexid", "id", "label", "sharedname"];

    /// <summary>Whether the cells are a header with a column for the node.</summary>
    public static bool IsNamed(string[] cells) => !Array.Exists(cells, Numbers.IsNumber) && ColumnWords.Find(cells, Words) >= 0;

    /// <summary>A name for each column. R leaves the corner out of a header above row names.</summary>
    public static string[] ColumnNames(SampleRow header, List<SampleRow> body) =>
        body.Count > 0 && body.TrueForAll(row => row.Width == header.Width + 1) && body.Exists(row => row.Count == row.Width) ? ["", .. header.Cells]
        : [.. Enumerable.Range(0, header.Width).Select(column => header[column])];

    /// <summary>
    /// The column with the most of the graph's nodes. Those headed as nodes are come first, since ages and row numbers are
    /// numbers like many a node's name; of those, Gephi's table has both Id and Label. -1 if there is no other column.
    /// </summary>
    public static int Find(string[] names, List<SampleRow> body, Func<string, bool> isKnown, int except)
    {
        int[] headed = [.. Words.Select(word => ColumnWords.Find(names, word)).Where(column => column >= 0 && column != except)];
        int[] candidates = headed.Any(column => Known(column) > 0) ? headed
            : [.. headed, .. Enumerable.Range(0, names.Length).Where(column => column != except).OrderBy(IsRowNumber)];
        return candidates.Length == 0 ? -1 : candidates.MaxBy(column => column == 0 || headed.Contains(column) || IsUnique(column) ? Known(column) : 0);

        int Known(int column) => body.Select(row => row[column]).Distinct().Count(isKnown);

        bool IsUnique(int column) => body.DistinctBy(row => row[column]).Count() == body.Count;

        bool IsRowNumber(int column) => names[column].Length == 0 && body.Count > 1
            && body.Index().All(row => Numbers.Whole(row.Item[column]) is >= 0 and var number && number == Numbers.Whole(body[0][column]) + row.Index)
            && names.Length > 2 && IsUnique(1);
    }
}
