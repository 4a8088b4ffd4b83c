using ModCsa.Formats.Text;
using ModCsa.Options;

namespace ModCsa.Formats.Partitions;

/// <summary>
/// The lasting number and the text label of each community of a file. One that the file calls by a whole number has that
/// number. One that it calls by a text has that label, and gets the next free number, the largest community first.
/// </summary>
internal sealed class CommunityNumbers
{
    /// <summary>What pandas, scikit-learn and igraph give an item that is in no group.</summary>
    private static readonly string[] NoCommunity = ["-1", "-1.0"];

    private readonly Dictionary<string, int> _numbers = new(StringComparer.Ordinal);

    /// <param name="communities">That of each item which the file lists.</param>
    public CommunityNumbers(StoredPartition partition, IEnumerable<string> communities)
    {
        var sizes = communities.CountBy(community => community).Where(size => !NoCommunity.Contains(size.Key)).ToList();
        var shift = partition.Handover.CountsFromOne && !sizes.Exists(size => WholeOf(size.Key) == 0) ? 1 : 0;
        NextNumber = partition.Handover.NextNumber;
        foreach (var (community, _) in sizes.Where(size => WholeOf(size.Key) >= 0))
        {
            _numbers[community] = WholeOf(community) - shift;
            NextNumber = Math.Max(NextNumber, _numbers[community] + 1);
        }

        var named = sizes.Where(size => WholeOf(size.Key) < 0);
        foreach (var (community, _) in named.OrderByDescending(size => size.Value).ThenBy(size => size.Key, StringComparer.Ordinal))
        {
            Labels[NextNumber] = community;
            _numbers[community] = NextNumber++;
        }
    }

    public Dictionary<int, string> Labels { get; } = [];

    public int NextNumber { get; }

    /// <summary>It is -1 for no community.</summary>
    public int this[string? community] => community is null ? -1 : _numbers.GetValueOrDefault(community, -1);

    /// <summary>The number that a text spells, or -1. A table with gaps has 3 as 3.0. Any other spelling, such as 007, is a label.</summary>
    public static int WholeOf(string community)
    {
        var digits = community.EndsWith(".0", StringComparison.Ordinal) ? community[..^2] : community;
        return digits is not ['0', _, ..] && Numbers.Whole(digits) is >= 0 and <= PreviousPartition.MostNumber and var number ? (int)number : -1;
    }

    /// <summary>Adds the labels that the file gives beside its communities.</summary>
    public CommunityNumbers WithLabelsOf(StoredPartition partition)
    {
        Dictionary<int, string> given = [];
        foreach (var (community, label) in partition.Handover.Labels)
        {
            var number = this[community];
            if (number >= 0 && !given.TryAdd(number, label))
            {
                throw partition.Error(
                    $"community {Printable.Quote(community)} is labelled both {Printable.Quote(given[number])} and {Printable.Quote(label)}. Give it one label.");
            }
        }

        foreach (var (number, label) in given)
        {
            Labels[number] = label;
        }

        return this;
    }
}
