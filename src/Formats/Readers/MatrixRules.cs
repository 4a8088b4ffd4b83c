using System.Runtime.InteropServices;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Turns the entries of an adjacency matrix that declares no direction into edges. It is undirected if it is symmetric,
/// even only up to rounding, or has one triangle. One of zeros and ones is unweighted.
/// </summary>
internal static class MatrixRules
{
    /// <param name="draft">With all its nodes.</param>
    /// <param name="entries">Those that are not zero, each as <see cref="DraftWeights.Entry(GraphDraft, double, ReadOnlySpan{byte}, bool)"/> gave it. The list is changed.</param>
    /// <param name="hasBlanks">Whether cells off the diagonal were left blank, so that even one or two entries make a triangle.</param>
    /// <param name="isWeighted">Whether the entries are weights even if all are 1.</param>
    public static void Add(GraphDraft draft, List<(int Row, int Column, double Weight)> entries, bool hasBlanks = false, bool isWeighted = false)
    {
        var (options, notes) = (draft.Options, draft.Source.Notes);
        MatrixDiagonal.Settle(draft, entries);
        for (var at = 0; options.Unweighted && at < entries.Count; at++)
        {
            entries[at] = entries[at] with { Weight = 1 };
        }

        var symmetry = new SymmetryCheck(draft.NodeCount);
        int above = 0, below = 0;
        foreach (var (row, column, weight) in CollectionsMarshal.AsSpan(entries))
        {
            symmetry.Add(row, column, weight);
            (above, below) = (above + (row < column ? 1 : 0), below + (row > column ? 1 : 0));
        }

        var direction = symmetry.FirstAsymmetry < 0 ? Direction.Symmetric : Direction.Arc;
        if (direction == Direction.Arc && options.Directed != true)
        {
            if (Math.Min(above, below) == 0 && (hasBlanks || above + below > 2))
            {
                direction = Direction.Edge;
                notes.Add($"Only the {(above > 0 ? "upper" : "lower")} triangle has entries, so they are edges. {Mention.Of("directed")} reads them as arcs from row to column.");
            }
            else if (AverageMirrorImages(entries, draft.NodeCount))
            {
                direction = Direction.Symmetric;
                notes.Add("The matrix is symmetric up to rounding, so each edge has the mean of its two entries.");
            }
        }

        isWeighted |= entries.Exists(entry => entry.Weight != 1);
        draft.WeightColumn = "matrix entries";
        foreach (var (row, column, weight) in CollectionsMarshal.AsSpan(entries))
        {
            if (direction != Direction.Symmetric || row <= column)
            {
                draft.Add(row, column, isWeighted ? weight : null, direction);
            }
        }

        if (direction == Direction.Arc && options is { Directed: null, Bipartite: false })
        {
            notes.Add($"The matrix is not symmetric, so each entry is an arc from its row to its column. {Mention.Of("undirected")} ignores direction.");
        }
    }

    /// <summary>A counting sort by row, or by the lower of row and column. Node n's entries lie from Starts[n] up to Starts[n + 1].</summary>
    public static ((int Row, int Column, double Weight)[] Sorted, int[] Starts) SortedBy(
        List<(int Row, int Column, double Weight)> entries, int nodes, bool byLowerNode)
    {
        var starts = new int[nodes + 2];
        foreach (var (row, column, _) in CollectionsMarshal.AsSpan(entries))
        {
            starts[(byLowerNode ? Math.Min(row, column) : row) + 2]++;
        }

        for (var node = 2; node < starts.Length; node++)
        {
            starts[node] += starts[node - 1];
        }

        // Filling a node's stretch moves the next node's start into place.
        var sorted = GC.AllocateUninitializedArray<(int Row, int Column, double Weight)>(entries.Count);
        foreach (var entry in CollectionsMarshal.AsSpan(entries))
        {
            sorted[starts[(byLowerNode ? Math.Min(entry.Row, entry.Column) : entry.Row) + 1]++] = entry;
        }

        return (sorted, starts);
    }

    /// <summary>If every entry is within rounding of its mirror image, leaves their means in the upper triangle.</summary>
    private static bool AverageMirrorImages(List<(int Row, int Column, double Weight)> entries, int nodes)
    {
        var largest = 0.0;
        foreach (var entry in CollectionsMarshal.AsSpan(entries))
        {
            largest = double.MaxNative(largest, Math.Abs(entry.Weight));
        }

        // Printing rounds two numbers that all but agree to different last digits, though only now and then.
        var lastDigit = Enumerable.Range(0, 10).FirstOrDefault(digits => entries.TrueForAll(entry => Math.Round(entry.Weight, digits) == entry.Weight));
        var unit = lastDigit >= 2 ? 1.001 * Math.Pow(10, -lastDigit) : 0;
        var misprinted = 0;
        List<(int, int, double)> means = new((entries.Count / 2) + nodes);
        foreach (var (low, high, above, below) in MirrorImages(entries, nodes))
        {
            var gap = Math.Abs(above - below);
            var size = Math.Max(Math.Abs(above), Math.Abs(below));
            if (gap > (Numbers.RelativeError * size) + (1e-12 * largest))
            {
                if (gap > unit || 10 * gap > size)
                {
                    return false;
                }

                misprinted++;
            }

            means.Add((low, high, (above / 2) + (below / 2)));
        }

        if (misprinted > (means.Count + 1) / 2)
        {
            return false;
        }

        entries.Clear();
        entries.AddRange(means);
        return true;
    }

    /// <summary>Each pair of nodes that has an entry, with what it has above the diagonal and below.</summary>
    private static IEnumerable<(int Low, int High, double Above, double Below)> MirrorImages(List<(int Row, int Column, double Weight)> entries, int nodes)
    {
        var (sorted, starts) = SortedBy(entries, nodes, byLowerNode: true);
        var sums = new (double Above, double Below)[nodes];
        for (var low = 0; low < nodes; low++)
        {
            for (var at = starts[low]; at < starts[low + 1]; at++)
            {
                var (row, column, weight) = sorted[at];
                sums[Math.Max(row, column)].Above += row <= column ? weight : 0;
                sums[Math.Max(row, column)].Below += row >= column ? weight : 0;
            }

            for (var at = starts[low]; at < starts[low + 1]; at++)
            {
                var high = Math.Max(sorted[at].Row, sorted[at].Column);
                if (sums[high] != default)
                {
                    yield return (low, high, sums[high].Above, sums[high].Below);
                    sums[high] = default;
                }
            }
        }
    }
}
