using ModCsa.Analysis;
using ModCsa.Options;

namespace ModCsa.Formats.Partitions;

/// <summary>What became of one partition's communities in another: the account that a search gives of its previous partition.</summary>
/// <param name="Labels">The text labels of the first one's communities.</param>
/// <param name="InSecond">By lasting number, what the second partition calls a community.</param>
internal sealed record PairChanges(Changes Changes, string Noun, IReadOnlyDictionary<int, string> Labels, IReadOnlyDictionary<int, string> InSecond)
{
    public static PairChanges Of(StoredPartition first, StoredPartition second, PartitionPair pair)
    {
        List<(string? First, string? Second)> items =
        [
            .. pair.First.Labels.Zip(pair.Second.Labels, (one, other) => (pair.First.Communities[one], pair.Second.Communities[other])),
            .. pair.OnlyFirst.Select(community => (community, (string?)null)),
            .. pair.OnlySecond.Select(community => ((string?)null, community)),
        ];
        var before = new CommunityNumbers(first, items.Select(item => item.First).OfType<string>()).WithLabelsOf(first);
        var after = new CommunityNumbers(second, items.Select(item => item.Second).OfType<string>());
        var present = items.FindAll(item => after[item.Second] >= 0);
        var departed = items.Where(item => after[item.Second] < 0 && before[item.First] >= 0).CountBy(item => before[item.First]);
        var level = new PreviousLevel([.. present.Select(item => before[item.First])], departed.ToDictionary());
        var (matching, own) = NumberMatching.Of(
            new PreviousPartition([level], before.Labels, before.NextNumber), [.. present.Select(item => after[item.Second])]);
        var spellings = present.Select(item => item.Second!).DistinctBy(community => after[community]).ToDictionary(community => after[community]);
        var inSecond = matching.Numbers.Zip(own).ToDictionary(numbers => numbers.First, numbers => spellings[numbers.Second]);
        return new PairChanges(matching.Account(), pair.Noun, before.Labels, inSecond);
    }
}
