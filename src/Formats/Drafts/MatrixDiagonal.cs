using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Drafts;

/// <summary>
/// Decides whether a matrix's diagonal holds loops. In a matrix of similarities it only says that each thing is like
/// itself, and as loops it would keep every node apart. Such a diagonal is constant and no smaller than any other entry,
/// or else NaN or infinite. It is held back while the other entries pass, so that a long matrix needs no copy.
/// </summary>
internal sealed class MatrixDiagonal(GraphDraft draft)
{
    private readonly List<(int Node, double Weight)> _held = [];
    private double _largestOther = double.NegativeInfinity;

    /// <summary>Takes a diagonal that holds no loops out of a whole matrix's entries.</summary>
    public static void Settle(GraphDraft draft, List<(int Row, int Column, double Weight)> entries)
    {
        var diagonal = new MatrixDiagonal(draft);
        var all = CollectionsMarshal.AsSpan(entries);
        var kept = 0;
        foreach (var entry in all)
        {
            if (!diagonal.Holds(entry.Row, entry.Column, entry.Weight))
            {
                all[kept++] = entry;
            }
        }

        CollectionsMarshal.SetCount(entries, kept);
        var loops = diagonal.Loops(entries.Select(entry => (entry.Row, entry.Column)));
        entries.AddRange(loops.Select(loop => (loop.Node, loop.Node, loop.Weight)));
    }

    /// <summary>Takes the same diagonal out of a list of edges, which may be a matrix with a row for each entry.</summary>
    /// <param name="draft">Whose edges they are.</param>
    /// <param name="edges">All of them.</param>
    /// <param name="nodes">How many the list has. In a layered graph, a node counts once in each of its layers.</param>
    public static void Settle(GraphDraft draft, EdgeBuffer edges, int nodes)
    {
        // The count of loops spares an ordinary list any pass over its edges.
        var mayBeDropped = edges.Loops > 0 && (draft.Options.KeepDiagonal is { } keep ? !keep : edges.Loops == nodes && WeightsDiffer());
        if (!mayBeDropped)
        {
            return;
        }

        var diagonal = new MatrixDiagonal(draft);
        foreach (var (source, target, weight) in edges.Edges())
        {
            diagonal.Holds(source, target, weight);
        }

        if (diagonal.Loops(draft.Pairs()).Count == 0)
        {
            edges.RemoveLoops();
        }

        bool WeightsDiffer() => edges.IsWeighted && (edges.ZeroWeights > 0 || edges.Edges().DistinctBy(edge => edge.Weight).Skip(1).Any());
    }

    /// <summary>Whether an entry is held back for <see cref="Loops"/>. Every entry that is not zero must be shown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(int row, int column, double weight)
    {
        // In an incidence matrix, row 1 and column 1 are different nodes.
        if (row == column && !draft.Options.Bipartite)
        {
            draft.ExpectEdges(_held.Count + 1);
            _held.Add((row, weight));
            return true;
        }

        _largestOther = double.MaxNative(_largestOther, double.IsFinite(weight) ? weight : Checked(weight));
        return false;
    }

    /// <summary>Those of the held entries that are loops.</summary>
    /// <param name="edges">The ends of the other entries.</param>
    public List<(int Node, double Weight)> Loops(IEnumerable<(int From, int To)> edges)
    {
        if (_held.Count == 0)
        {
            return _held;
        }

        var missing = _held.Where(entry => double.IsNaN(entry.Weight)).Select(entry => entry.Node).ToHashSet();
        _held.RemoveAll(entry => double.IsNaN(entry.Weight));
        var reason = ReasonToDrop(edges, missing);
        if (reason is not null)
        {
            draft.Source.Notes.Add($"The diagonal was dropped, since {reason}.");
            return [];
        }

        if (missing.Count > 0)
        {
            draft.Source.Notes.Add("Where the diagonal is blank, NA or NaN, it was dropped.");
        }

        _held.ForEach(entry => Checked(entry.Weight));
        return _held;
    }

    private string? ReasonToDrop(IEnumerable<(int From, int To)> edges, HashSet<int> missing)
    {
        if (draft.Options.KeepDiagonal is { } keep)
        {
            return keep ? null : $"{Mention.Of("diagonal", "drop")} was given";
        }

        // Fisher's z of a correlation of 1 is infinite, or merely large where the 1 was rounded. So one such entry is enough.
        if (_held.Exists(entry => double.IsInfinity(entry.Weight)))
        {
            return "it is infinite";
        }

        var byNode = _held.AggregateBy(entry => entry.Node, 0.0, (sum, entry) => sum + entry.Weight).ToDictionary();
        // With nothing else in the matrix, the loops are all that it says.
        if (byNode.Count == 0 || double.IsNegativeInfinity(_largestOther))
        {
            return null;
        }

        var least = byNode.Values.Min();
        var ceiling = least + (Numbers.RelativeError * Math.Abs(least));

        // A few missing values say nothing against the rest, nor does a thing without any data, which has only zeros.
        var isConstant = byNode.Values.Max() <= ceiling && missing.Count < byNode.Count
            && (byNode.Count == draft.NodeCount || edges.All(edge => IsNotZero(edge.From) && IsNotZero(edge.To)));
        return isConstant && _largestOther <= ceiling
            ? $"it is {least.ToString("G6", CultureInfo.InvariantCulture)} throughout and no entry is larger, as in a matrix of similarities. "
                + $"{Mention.Of("diagonal", "keep")} reads it as loops"
            : null;

        bool IsNotZero(int node) => byNode.ContainsKey(node) || missing.Contains(node);
    }

    private double Checked(double weight) =>
        double.IsFinite(weight) ? weight : draft.Entry(weight, Encoding.UTF8.GetBytes(Labelling.Text(weight)));
}
