namespace ModCsa.Formats.Columns;

/// <summary>An array of numbers of any type, from a NumPy file or from a caller's memory.</summary>
internal interface INumbers
{
    int Count { get; }

    /// <summary>NaN for an item that is no number.</summary>
    double this[long index] { get; }

    /// <summary>Fills the span with the items from <paramref name="start"/> on.</summary>
    void CopyTo(int start, Span<double> items)
    {
        for (var at = 0; at < items.Length; at++)
        {
            items[at] = this[start + at];
        }
    }
}
