using ModCsa.Kernel;

namespace ModCsa.Formats.Partitions;

/// <summary>
/// Gives each community of an earlier tree both its numberings: its step within its parent, and its number within its
/// level. A JSON result has both, a table only the second and Infomap's file only the first. What a file lacks goes by size.
/// </summary>
internal sealed class PreviousTree
{
    private readonly CommunityTree _tree;
    private readonly int[][] _paths;

    /// <param name="top">Each item's number in the top level.</param>
    /// <param name="sublevels">By level, each item's community as the file spells it, or null where its branch has ended.</param>
    public PreviousTree(StoredPartition partition, int[] top, List<string?[]> sublevels)
    {
        var labels = sublevels.Select(level => Numbering.FromZero(level.Select(label => (label is not null, label ?? ""))));
        _tree = CommunityTree.Of([top, .. labels], keepsOnlyChildren: !partition.LevelsCarryOn);
        var shift = partition.Handover.CountsFromOne ? 1 : 0;
        var spelt = sublevels.ConvertAll(level => Array.ConvertAll(level, label => label is null ? -1 : CommunityNumbers.WholeOf(label) - shift));
        _paths = PathsOf(top, partition.LevelsCarryOn ? null : spelt);

        var listed = Array.ConvertAll(_paths, path => partition.Handover.LevelsOfLeaves.GetValueOrDefault(Handover.KeyOf(path)));
        for (var depth = 2; depth <= _tree.Depth; depth++)
        {
            var given = partition.LevelsCarryOn ? spelt[depth - 2] : Array.ConvertAll(_tree.Leaves, leaf => NumberIn(listed[leaf], depth));
            var communities = _tree.CommunitiesAt(depth);
            var numbers = AreNumbersOf(communities, given) ? given : _tree.Levels[depth - 1];
            var paths = numbers.Zip(communities).DistinctBy(pair => pair.First).ToDictionary(pair => pair.First, pair => _paths[pair.Second]);
            Sublevels.Add((numbers, paths));
        }

        static int NumberIn(int[]? levels, int depth) => levels is not null && depth <= levels.Length ? levels[depth - 1] : -1;
    }

    /// <summary>For each level under the top: each item's number, and each number's path.</summary>
    public List<(int[] Numbers, Dictionary<int, int[]> Paths)> Sublevels { get; } = [];

    public int HighestNumber => Sublevels.SelectMany(level => level.Paths).Select(path => Math.Max(path.Key, path.Value[^1])).Append(-1).Max();

    /// <summary>Whether each community has one number, and no other community has it.</summary>
    private static bool AreNumbersOf(int[] communities, int[] numbers)
    {
        var pairs = communities.Zip(numbers).Distinct().ToList();
        return pairs.TrueForAll(pair => pair.Second >= 0)
            && pairs.DistinctBy(pair => pair.First).Count() == pairs.Count
            && pairs.DistinctBy(pair => pair.Second).Count() == pairs.Count;
    }

    /// <param name="steps">By level under the top, each item's step, which is negative if it is no number. Null if the file has none.</param>
    private int[][] PathsOf(int[] top, List<int[]>? steps)
    {
        var paths = new int[_tree.Parents.Length][];
        for (var depth = 1; depth <= _tree.Depth; depth++)
        {
            var members = _tree.CommunitiesAt(depth).Index().Where(item => _tree.Depths[item.Item] == depth).DistinctBy(item => item.Item).ToList();
            var given = depth == 1 ? top : steps?[depth - 2];
            var hasSteps = given is not null && members.TrueForAll(member => given[member.Index] >= 0);
            foreach (var (item, community) in members)
            {
                var above = depth == 1 ? [] : paths[_tree.Parents[community]];
                paths[community] = [.. above, hasSteps ? given![item] : _tree.Steps[community]];
            }
        }

        return paths;
    }
}
