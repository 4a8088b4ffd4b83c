using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Formats.Partitions;

/// <summary>
/// Gives each community of an earlier tree both its numberings: its step within its parent, and its number within its
/// level. A JSON result has both, a table only the second and Infomap's file only the first. What a file lacks goes by size.
/// </summary>
internal sealed class NumberedTree
{
    private readonly CommunityTree _tree;
    private readonly int[][] _paths;

    /// <param name="allTop">Each item's number in the top level, or -1 if it is not in the tree.</param>
    /// <param name="allSublevels">By level, each item's community as the file spells it, or null where its branch has ended.</param>
    /// <param name="shift">What the file calls our number 0.</param>
    public NumberedTree(StoredPartition partition, int[] allTop, List<string?[]> allSublevels, int shift)
    {
        int[] items = [.. Enumerable.Range(0, allTop.Length).Where(item => allTop[item] >= 0)];
        var top = Array.ConvertAll(items, item => allTop[item]);
        var sublevels = allSublevels.ConvertAll(level => Array.ConvertAll(items, item => level[item]));
        var labels = sublevels.Select(level => Numbering.FromZero(level.Select(label => (label is not null, label ?? ""))));
        _tree = CommunityTree.Of([top, .. labels], keepsOnlyChildren: !partition.LevelsCarryOn);
        var spelt = sublevels.ConvertAll(level => Array.ConvertAll(level, label => label is null ? -1 : NumberedPartition.WholeOf(label) - shift));
        _paths = PathsOf(top, partition.LevelsCarryOn ? null : spelt);

        var listed = Array.ConvertAll(_paths, path => partition.Handover.LevelsOfLeaves.GetValueOrDefault(Handover.KeyOf(path)));
        for (var depth = 2; depth <= _tree.Depth; depth++)
        {
            var given = partition.LevelsCarryOn ? spelt[depth - 2] : Array.ConvertAll(_tree.Leaves, leaf => NumberIn(leaf, depth));
            var communities = _tree.CommunitiesAt(depth);
            var numbers = AreNumbersOf(communities, given) ? given : _tree.Levels[depth - 1];
            var paths = numbers.Zip(communities).DistinctBy(pair => pair.First).ToDictionary(pair => pair.First, pair => _paths[pair.Second]);
            var ofAll = Array.ConvertAll(allTop, _ => -1);
            foreach (var (item, number) in items.Zip(numbers))
            {
                ofAll[item] = number;
            }

            Sublevels.Add(new PreviousLevel(ofAll, new Dictionary<int, int>()) { Paths = paths });
        }

        // Where no numbers are listed, steps serve if no two in a level are alike, as with GraphRAG's clusters.
        int NumberIn(int leaf, int depth)
        {
            var numbers = listed[leaf] is [_, ..] levels ? levels : _paths[leaf];
            return numbers[Math.Min(depth, numbers.Length) - 1];
        }
    }

    /// <summary>The levels under the top, over all the items.</summary>
    public List<PreviousLevel> Sublevels { get; } = [];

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
