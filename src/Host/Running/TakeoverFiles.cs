using ModCsa.Formats;
using ModCsa.Formats.Partitions;

namespace ModCsa.Host.Running;

/// <summary>
/// A coordinator and its standby may share their outputs, and one of them may be paused or cut off while the other finishes.
/// When it gets to write, the other may have exited, so only the files can tell which result is the better.
/// </summary>
internal static class TakeoverFiles
{
    /// <summary>
    /// Whether to leave the outputs that the other coordinator has written. The better partition stays. With equal scores,
    /// or none to compare, the standby's files stay, since a standby carries on from its coordinator.
    /// </summary>
    /// <param name="theirs">The result's file, if the other has written that.</param>
    public static bool ShouldLeave(bool hasHadStandby, SearchResult ours, string? theirs)
    {
        var lead = (ours.Score - ScoreIn(theirs, ours)) * (ours.Options.Definition.LowerIsBetter ? -1 : 1) ?? 0;

        // One partition can score differently in the last digits when its communities are numbered differently.
        return Math.Abs(lead) <= 1e-12 * Math.Abs(ours.Score ?? 0) ? hasHadStandby : lead < 0;
    }

    private static double? ScoreIn(string? path, SearchResult ours)
    {
        try
        {
            if (path is null)
            {
                return null;
            }

            var partition = PartitionReader.Load(path, ours.Graph, new ReadOptions());
            var (labels, _) = ours.Options.Definition.GroupsEdges
                ? Alignment.OfEdges(partition, ours.Graph)
                : Alignment.OfNodes(partition, ours.Graph);
            return ours.Options.Criterion.Score(ours.Graph, labels);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
