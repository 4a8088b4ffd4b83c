namespace ModCsa.Formats;

/// <summary>
/// Turns the entries of an adjacency matrix that declares no direction into edges. It is undirected if it is symmetric,
/// even only up to rounding, or has one triangle. One of zeros and ones is unweighted.
/// </summary>
internal static class MatrixRules
{
    /// <summary>Single precision, after some arithmetic.</summary>
    public const double RelativeError = 1e-5;

    /// <param name="draft">With all its nodes.</param>
    /// <param name="entries">Those that are not zero, each as <see cref="GraphDraft.Entry(double, ReadOnlySpan{byte}, bool)"/> gave it. The list is changed.</param>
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
        foreach (var (row, column, weight) in entries)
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
            else if (AverageMirrorImages(entries))
            {
                direction = Direction.Symmetric;
                notes.Add("The matrix is symmetric up to rounding, so each edge has the mean of its two entries.");
            }
        }

        isWeighted |= entries.Exists(entry => entry.Weight != 1);
        draft.WeightColumn = "matrix entries";
        foreach (var (row, column, weight) in entries)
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

    /// <summary>If every entry is within rounding of its mirror image, leaves their means in the upper triangle.</summary>
    private static bool AverageMirrorImages(List<(int Row, int Column, double Weight)> entries)
    {
        var pairs = new Dictionary<(int Low, int High), (double Above, double Below)>();
        var largest = 0.0;
        foreach (var (row, column, weight) in entries)
        {
            var key = (Math.Min(row, column), Math.Max(row, column));
            var (above, below) = pairs.GetValueOrDefault(key);
            pairs[key] = (above + (row <= column ? weight : 0), below + (row >= column ? weight : 0));
            largest = Math.Max(largest, Math.Abs(weight));
        }

        // Printing rounds two numbers that all but agree to different last digits, though only now and then.
        var lastDigit = Enumerable.Range(0, 10).FirstOrDefault(digits => entries.TrueForAll(entry => Math.Round(entry.Weight, digits) == entry.Weight));
        var (unit, misprinted) = (lastDigit >= 2 ? 1.001 * Math.Pow(10, -lastDigit) : 0, 0);
        foreach (var (above, below) in pairs.Values)
        {
            var (gap, size) = (Math.Abs(above - below), Math.Max(Math.Abs(above), Math.Abs(below)));
            if (gap > (RelativeError * size) + (1e-12 * largest) && (gap > unit || 10 * gap > size || ++misprinted > (pairs.Count + 1) / 2))
            {
                return false;
            }
        }

        entries.Clear();
        entries.AddRange(pairs.Select(pair => (pair.Key.Low, pair.Key.High, (pair.Value.Above / 2) + (pair.Value.Below / 2))));
        return true;
    }
}
