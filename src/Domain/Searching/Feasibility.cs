using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Searching;

/// <summary>Decides whether any partition meets the limits on communities. Nodes outside the fixed groups can go anywhere, so counting settles it.</summary>
internal static class Feasibility
{
    /// <summary>Whether a partition of the nodes meets the limits, keeps each fixed group together, and keeps different groups apart.</summary>
    public static bool IsFeasible(Graph graph, SearchOptions options, int[] labels)
    {
        List<int> sizes = [.. labels.CountBy(label => label).Select(community => community.Value)];
        if (sizes.Max() > options.TopMaxSize || sizes.Min() < options.MinSize || sizes.Count != (options.Communities ?? sizes.Count))
        {
            return false;
        }

        var places = (options.FixedOf(graph) ?? []).Zip(labels, (group, community) => (Group: group, Community: community))
            .Where(place => place.Group >= 0).ToHashSet();
        return places.Count == places.DistinctBy(place => place.Group).Count()
            && places.Count == places.DistinctBy(place => place.Community).Count();
    }

    /// <summary>Null when there are no limits.</summary>
    /// <exception cref="InputException">No partition meets them.</exception>
    public static SizeLimits? LimitsOf(Graph graph, SearchOptions options, int[]? fixedLabels)
    {
        if (!options.HasSizeLimits)
        {
            return null;
        }

        var (nodes, min, max) = (graph.NodeCount, options.MinSize ?? 1, Math.Min(options.TopMaxSize ?? int.MaxValue, Math.Max(1, graph.NodeCount)));
        List<int> groups = [.. (fixedLabels ?? []).Where(label => label >= 0).CountBy(label => label).Select(group => group.Value)];
        var free = nodes - groups.Sum(size => (long)Math.Max(size, min));
        var (needed, most) = ((nodes + max - 1) / max, groups.Count + (int)(Math.Max(0, free) / min));
        var (all, fixedGroups) = (Printable.Count(nodes, graph.NodeNoun), Printable.Count(groups.Count, "fixed group"));
        var (minSize, maxSize, communities) = (Mention.Of("min-size", $"{min}"), Mention.Of("max-size", $"{max}"), Mention.Of("communities", $"{options.Communities}"));
        var fault = min > nodes && options.MinSize is not null ? $"{minSize} is more than the graph's {all}"
            : options.Communities > nodes ? $"{communities} is more than the graph's {all}"
            : groups.Exists(size => size > max) ? $"a fixed group has {groups.Max():N0} members, which is more than {maxSize}"
            : free < 0 ? $"{all} are too few to bring {fixedGroups} up to {minSize}"
            : options.Communities < groups.Count ? $"{fixedGroups} must stay apart, which is more than {communities}"
            : options.Communities < needed ? $"{all} with {maxSize} need at least {needed:N0} communities, which is more than {communities}"
            : options.Communities > most ? $"{all}{Given()} make at most {most:N0} communities, which is fewer than {communities}"
            : needed > most ? $"{all} with {maxSize} need at least {needed:N0} communities, but{Given()} they make at most {most:N0}"
            : null;
        return fault is not null ? throw new InputException($"No partition meets the limits: {fault}.")
            : new SizeLimits(min, max, options.Communities ?? Math.Max(needed, groups.Count), options.Communities ?? most) { ForceMerges = min > 1 || options.Communities is not null };

        string Given() => groups.Count == 0 ? $" with {minSize}" : min == 1 ? $" with {fixedGroups}" : $" with {minSize} and {fixedGroups}";
    }
}
