using ModCsa.Formats.Writers;
using ModCsa.Host.Running;
using ModCsa.Host.Shell;
using ModCsa.Requests.Sweeping;

namespace ModCsa.Host.Analysis;

/// <summary>A sweep's <c>--output</c>: its table with each partition beside it, or one JSON file.</summary>
internal static class SweepFiles
{
    public const string Stem = "partition";
    public const string Partitions = "a partition of --output";

    public static ResultFormat FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() is ".tsv" or ".txt" or "" or ".csv" or ".json"
        ? ResultWriter.FormatOf(path)
        : throw new InputException($"Cannot write a sweep to {path}: the extension picks the format, and must be .tsv, .csv or .json.");

    /// <summary>Writes the table and then its partitions, and removes the further ones of an earlier sweep.</summary>
    public static void Write(OutputFiles outputs, string path, Action<Stream> table, IEnumerable<Action<Stream>> partitions)
    {
        var earlier = NumberedFiles.Suit(path) ? PartitionsListedIn(path) : [];
        if (outputs.Write(path, table) && NumberedFiles.Suit(path))
        {
            NumberedFiles.Write(outputs, path, Stem, partitions, earlier);
        }
    }

    /// <summary>The numbers of the partitions in an earlier sweep's table. There are none if the file is not one.</summary>
    private static List<int> PartitionsListedIn(string path)
    {
        var separator = SweepReply.SeparatorOf(ResultWriter.FormatOf(path));
        var column = Array.IndexOf(SweepReply.Columns, "partition");

        // The first six columns are those that every release has written.
        var rows = NumberedFiles.ReadIndex(path, string.Join(separator, SweepReply.Columns[..6]), separator) ?? [];
        return [.. rows.Select(row => int.TryParse(row.ElementAtOrDefault(column), out var number) ? number : 0)];
    }
}
