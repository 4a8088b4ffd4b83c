using ModCsa.Formats.Text;
using ModCsa.Options;

namespace ModCsa.Formats.Partitions;

/// <summary>
/// A file's partition in lasting numbers. A community that the file calls by a whole number has that number. One that it
/// calls by a text has that label, and gets the next free number, the largest community first.
/// </summary>
internal sealed class NumberedPartition
{
    private readonly StoredPartition _partition;
    private readonly Dictionary<string, int> _numbers = new(StringComparer.Ordinal);
    private readonly Dictionary<int, string> _labels = [];
    private readonly List<PreviousLevel> _levels = [];
    private int _nextNumber;

    /// <param name="levels">From the top, each item's community as the file spells it, or null if it has none.</param>
    public NumberedPartition(StoredPartition partition, IReadOnlyList<string?[]> levels)
    {
        _partition = partition;
        _nextNumber = partition.Handover.NextNumber;
        var shift = partition.Handover.CountsFromOne && !Array.Exists(levels[0], community => community is "0" or "0.0") ? 1 : 0;
        Number(levels[0], shift);
        var top = Array.ConvertAll(levels[0], NumberOf);
        _levels.Add(new PreviousLevel(top, new Dictionary<int, int>()));
        if (levels.Count > 1)
        {
            var tree = new NumberedTree(partition, top, [.. levels.Skip(1)], shift);
            _levels.AddRange(tree.Sublevels);
            _nextNumber = Math.Max(_nextNumber, tree.HighestNumber + 1);
        }
    }

    public int Depth => _levels.Count;

    /// <summary>By number, what the file calls each top-level community.</summary>
    public Dictionary<int, string> Spellings { get; } = [];

    /// <summary>The number that a text spells, or -1. A table with gaps has 3 as 3.0. Any other spelling, such as 007, is a label.</summary>
    public static int WholeOf(string community)
    {
        var digits = community.EndsWith(".0", StringComparison.Ordinal) ? community[..^2] : community;
        return digits is not ['0', _, ..] && Numbers.Whole(digits) is >= 0 and <= PreviousPartition.MostNumber and var number ? (int)number : -1;
    }

    /// <summary>Every item's number, from depth 1. Below its last level, a tree's leaves carry on.</summary>
    public PreviousLevel Level(int depth) => _levels[Math.Min(depth, Depth) - 1];

    /// <param name="isPresent">Whether each item is still there. Those that are keep their order, and the others have departed.</param>
    public PreviousPartition AsPrevious(bool[] isPresent)
    {
        var levels = _levels.Select(level => level with
        {
            Numbers = [.. level.Numbers.Where((_, item) => isPresent[item])],
            Departed = level.Numbers.Where((number, item) => number >= 0 && !isPresent[item]).CountBy(number => number).ToDictionary(),
        });
        return new PreviousPartition([.. levels], AllLabels(), _nextNumber);
    }

    /// <summary>pandas, scikit-learn and igraph give -1 to an item that is in no group.</summary>
    private static bool IsCommunity(string text) => text is not ("-1" or "-1.0") && !string.IsNullOrWhiteSpace(text);

    private int NumberOf(string? community) => community is null ? -1 : _numbers.GetValueOrDefault(community, -1);

    private void Number(string?[] communities, int shift)
    {
        var sizes = communities.OfType<string>().CountBy(community => community).Where(size => IsCommunity(size.Key)).ToList();
        foreach (var (community, _) in sizes.Where(size => WholeOf(size.Key) >= 0))
        {
            Give(community, WholeOf(community) - shift);
        }

        var named = sizes.Where(size => WholeOf(size.Key) < 0);
        foreach (var (community, _) in named.OrderByDescending(size => size.Value).ThenBy(size => size.Key, StringComparer.Ordinal))
        {
            _labels[_nextNumber] = community;
            Give(community, _nextNumber);
        }

        void Give(string community, int number)
        {
            _numbers[community] = number;
            Spellings.TryAdd(number, community);
            _nextNumber = Math.Max(_nextNumber, number + 1);
        }
    }

    /// <summary>A label that the file gives beside a community comes before the community's own text.</summary>
    private Dictionary<int, string> AllLabels()
    {
        Dictionary<int, string> labels = [];
        foreach (var (community, label) in _partition.Handover.Labels)
        {
            var number = NumberOf(community);
            if (number >= 0 && !labels.TryAdd(number, label) && labels[number] != label)
            {
                throw _partition.Error(
                    $"community {Printable.Quote(community)} is labelled both {Printable.Quote(labels[number])} and {Printable.Quote(label)}. Give it one label.");
            }
        }

        return labels.UnionBy(_labels, label => label.Key).ToDictionary();
    }
}
