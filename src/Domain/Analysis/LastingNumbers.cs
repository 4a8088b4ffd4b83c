using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Analysis;

/// <summary>
/// A result in the numbers of its previous partition. Each level of a tree is matched to the same level of the earlier
/// tree, and all take their new numbers from one count, so that the next result needs to be told only where that stands.
/// </summary>
internal sealed class LastingNumbers
{
    private readonly PreviousPartition _previous;
    private readonly NumberMatching _top;
    private readonly List<(NumberMatching Matching, Dictionary<int, int[]> Paths)> _sublevels = [];
    private int _nextNumber;

    /// <param name="previous">Laid over the same nodes.</param>
    /// <param name="labels">Each node's community, from 0 by falling size.</param>
    /// <param name="tree">If there is one, the labels are its top level.</param>
    public LastingNumbers(PreviousPartition previous, int[] labels, CommunityTree? tree = null)
    {
        _previous = previous;
        _top = new NumberMatching(previous.Top, labels, previous.NextNumber);
        _nextNumber = _top.NextNumber;
        OfNodes = Array.ConvertAll(labels, label => _top.Numbers[label]);
        Tree = tree is null ? null : Renumber(tree);
    }

    public int[] OfNodes { get; }

    /// <summary>By falling size.</summary>
    public int[] OfCommunities => _top.Numbers;

    public CommunityTree? Tree { get; }

    /// <summary>Those of the earlier communities, whether or not they carry on.</summary>
    public IReadOnlyDictionary<int, string> PreviousLabels => _previous.Labels;

    /// <summary>Those of the communities that carry on.</summary>
    public IReadOnlyDictionary<int, string> Labels =>
        field ??= OfCommunities.Where(PreviousLabels.ContainsKey).Order().ToDictionary(number => number, number => PreviousLabels[number]);

    public Changes Changes => field ??= new Changes(_top.Account().Communities, _nextNumber)
    {
        Sublevels = [.. Enumerable.Range(2, _sublevels.Count).Select(AccountAt)],
    };

    private CommunityTree Renumber(CommunityTree tree)
    {
        var steps = new int[tree.Parents.Length];
        var paths = new int[steps.Length][];
        foreach (var (node, community) in tree.CommunitiesAt(1).Index())
        {
            steps[community] = OfNodes[node];
            paths[community] ??= [OfNodes[node]];
        }

        List<int[]> levels = [OfNodes];
        for (var depth = 2; depth <= Math.Max(tree.Depth, _previous.Levels.Count); depth++)
        {
            var (before, firstNew) = (_previous.Level(depth), _nextNumber);
            var communities = tree.CommunitiesAt(depth);
            var labels = Numbering.ByFallingSize([.. communities], steps.Length);
            var matching = new NumberMatching(before, labels, firstNew);
            _nextNumber = matching.NextNumber;
            levels.Add(Array.ConvertAll(labels, label => matching.Numbers[label]));

            Dictionary<int, int[]> pathsByNumber = [];
            foreach (var (community, number) in communities.Zip(levels[^1]).DistinctBy(pair => pair.First))
            {
                if (tree.Depths[community] == depth)
                {
                    // A path lasts while its community stays under the same parent. A new step must be one that no path has had.
                    var parentPath = paths[tree.Parents[community]];
                    var earlier = before.PathOf(number);
                    steps[community] = number >= firstNew ? number
                        : earlier.AsSpan(..^1).SequenceEqual(parentPath) ? earlier[^1]
                        : _nextNumber++;
                    paths[community] = [.. parentPath, steps[community]];
                }

                pathsByNumber[number] = paths[community];
            }

            _sublevels.Add((matching, pathsByNumber));
        }

        return tree.Renumbered(steps, [.. levels.Take(tree.Depth)]);
    }

    private Changes AccountAt(int depth)
    {
        var (matching, paths) = _sublevels[depth - 2];
        var communities = matching.Account().Communities;
        foreach (var change in communities)
        {
            change.Path = paths.GetValueOrDefault(change.Community) ?? _previous.Level(depth).PathOf(change.Community);
        }

        return new Changes(communities, _nextNumber);
    }
}
