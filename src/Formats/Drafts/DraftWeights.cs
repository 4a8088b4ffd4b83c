using System.Text;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Drafts;

/// <summary>Checks an edge's weight or a matrix's entry by a draft's options, for every format.</summary>
internal static class DraftWeights
{
    /// <summary>A checked weight, or null when weights are ignored.</summary>
    public static double? Weight(this GraphDraft draft, ReadOnlySpan<byte> text) =>
        draft.Options.Unweighted ? null : draft.Checked(Numbers.TryParse(text, out var weight) ? weight : double.NaN, text);

    public static double? Weight(this GraphDraft draft, string? text) =>
        text is null ? null : draft.Weight(Encoding.UTF8.GetBytes(text));

    public static double Checked(this GraphDraft draft, double weight, ReadOnlySpan<byte> text) =>
        EdgeBuffer.WeightFault(weight, draft.Options.Signed) is not { } fault
            ? weight
            : throw draft.BadWeight(weight, text.IsEmpty ? "is missing" : $"{Printable.Quote(text)} {fault}");

    /// <summary>The error for a weight that is not allowed.</summary>
    /// <param name="fault">What follows "the weight".</param>
    public static InputException BadWeight(this GraphDraft draft, double weight, string fault)
    {
        var rule = draft.Options.Signed || draft.Options.Unweighted
            ? " Weights must be finite numbers."
            : $" Weights must be finite numbers, zero or more; {Mention.Of("unweighted")} ignores them.";
        return draft.Source.Error($"the weight {fault}.{(EdgeBuffer.WeightAdvice(weight) is [_, ..] advice ? advice : rule)}");
    }

    /// <summary>An entry that was never text, checked as one that was.</summary>
    public static double Entry(this GraphDraft draft, double value, int row, int column)
    {
        var mayBeAnything = row == column && !draft.Options.Bipartite && !double.IsFinite(value);
        if (mayBeAnything || EdgeBuffer.WeightFault(value, draft.Options.Signed) is not { } fault)
        {
            return value;
        }

        return draft.Options.Unweighted && !double.IsNaN(value)
            ? draft.Entry(value, text: default)
            : throw draft.BadWeight(value, $"in row {row} and column {column}, {Labelling.Text(value)}, {fault}");
    }

    /// <summary>A matrix's entry, checked. On the diagonal it may be infinite or missing, for <see cref="MatrixDiagonal"/> to judge.</summary>
    public static double Entry(this GraphDraft draft, double value, ReadOnlySpan<byte> text, bool isDiagonal = false)
    {
        if (isDiagonal && !draft.Options.Bipartite && (double.IsInfinity(value) || (double.IsNaN(value) && MissingMarkers.IsMarker(text))))
        {
            return value;
        }

        // Without weights, it only matters that an entry is not zero.
        return draft.Options.Unweighted && !double.IsNaN(value) ? Math.Clamp(value, double.MinValue, double.MaxValue) : draft.Checked(value, text);
    }

    public static double Entry(this GraphDraft draft, ReadOnlySpan<byte> text, bool isDiagonal = false) =>
        draft.Entry(Numbers.TryParse(text, out var value) ? value : double.NaN, text, isDiagonal);
}
