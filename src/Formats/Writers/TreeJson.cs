using System.Text.Json;

namespace ModCsa.Formats.Writers;

/// <summary>The keys that a nested result adds to the JSON.</summary>
internal static class TreeJson
{
    /// <summary>Writes nothing for a partition of one level. Where names recur, each node's row holds its own path.</summary>
    public static void Write(Utf8JsonWriter json, Labelling partition, ArrayWriter? arrays)
    {
        if (partition.Tree is not { } tree)
        {
            return;
        }

        json.WriteNumber("depth", tree.Depth);
        if (arrays is not null)
        {
            arrays("steps", StepsByLevel(tree));
            arrays("levels", tree.Levels.SelectMany(level => level).ToArray());
            return;
        }

        WriteLeaves(json, tree);
        if (partition.Graph.Parts is null)
        {
            json.WriteStartObject("paths");
            for (var node = 0; node < tree.NodeCount; node++)
            {
                json.WriteNumbers(partition.Graph.NameOf(node), tree.PathOf(node));
            }

            json.WriteEndObject();
        }
    }

    /// <summary>Each leaf's path with its numbers in the levels, which joins the JSON to the tables.</summary>
    private static void WriteLeaves(Utf8JsonWriter json, CommunityTree tree)
    {
        var leaves = tree.Leaves.Index().DistinctBy(node => node.Item).Select(node => (Node: node.Index, Path: tree.PathOf(node.Index)));
        var byPath = Comparer<int[]>.Create((first, second) => first.AsSpan().SequenceCompareTo(second));
        json.WriteObjects("leaves", leaves.OrderBy(leaf => leaf.Path, byPath), leaf =>
        {
            json.WriteNumbers("path", leaf.Path);
            json.WriteNumbers("levels", tree.Levels.Select(level => level[leaf.Node]));
            json.WriteNumber("size", tree.Sizes[tree.Leaves[leaf.Node]]);
        });
    }

    /// <summary>Each node's first step, then each node's second, and so on, with -1 where its path has ended.</summary>
    private static int[] StepsByLevel(CommunityTree tree)
    {
        var steps = new int[tree.Depth * tree.NodeCount];
        Array.Fill(steps, -1);
        for (var node = 0; node < tree.NodeCount; node++)
        {
            for (var community = tree.Leaves[node]; community != CommunityTree.Root; community = tree.Parents[community])
            {
                steps[((tree.Depths[community] - 1) * tree.NodeCount) + node] = tree.Steps[community];
            }
        }

        return steps;
    }
}
