using ModCsa.Analysis;
using ModCsa.Options;

namespace ModCsa.Formats.Partitions;

/// <summary>What became of one partition's communities in another: the account that a search gives of its previous partition.</summary>
/// <param name="Labels">The text labels of the first one's communities.</param>
/// <param name="InSecond">By lasting number, what the second partition calls a top-level community.</param>
internal sealed record PairChanges(Changes Changes, string Noun, IReadOnlyDictionary<int, string> Labels, IReadOnlyDictionary<int, string> InSecond)
{
    public static PairChanges Of(StoredPartition first, StoredPartition second, PartitionPair pair)
    {
        var before = new NumberedPartition(first, pair.FirstLevels);
        var after = new NumberedPartition(second, pair.SecondLevels);
        var isPresent = Array.ConvertAll(after.Level(1).Numbers, number => number >= 0);
        var previous = before.AsPrevious(isPresent);
        var levels = Enumerable.Range(1, Math.Max(before.Depth, after.Depth)).Select(Match).ToList();
        var nextNumber = Math.Max(second.Handover.NextNumber, levels.Max(level => level.Changes.NextNumber));
        var changes = new Changes(levels[0].Changes.Communities, nextNumber)
        {
            Sublevels = [.. levels.Skip(1).Select(level => new Changes(level.Changes.Communities, nextNumber))],
        };
        var inSecond = levels[0].Own.ToDictionary(numbers => numbers.Key, numbers => after.Spellings[numbers.Value]);
        return new PairChanges(changes, pair.Noun, previous.Labels, inSecond);

        // Own gives, by lasting number, a community's number in the second partition.
        (Changes Changes, Dictionary<int, int> Own) Match(int depth)
        {
            var (earlier, later) = (previous.Level(depth), after.Level(depth));
            var (matching, ownNumbers) = NumberMatching.Of(earlier, previous.NextNumber, Array.FindAll(later.Numbers, number => number >= 0));
            var own = matching.Numbers.Zip(ownNumbers).ToDictionary();
            var account = matching.Account();
            foreach (var change in account.Communities.Where(_ => depth > 1))
            {
                change.Path = own.TryGetValue(change.Community, out var number) ? later.PathOf(number) : earlier.PathOf(change.Community);
            }

            return (account, own);
        }
    }
}
