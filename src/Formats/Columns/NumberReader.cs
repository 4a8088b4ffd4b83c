using System.Runtime.CompilerServices;

namespace ModCsa.Formats.Columns;

/// <summary>Reads an array from its start. It converts a stretch at a time, since a call for each number would cost more than the rest of its reading.</summary>
internal sealed class NumberReader(INumbers numbers)
{
    private const int Stretch = 1024;

    private readonly double[] _stretch = new double[Stretch];
    private int _read;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next()
    {
        var at = _read & (Stretch - 1);
        if (at == 0)
        {
            numbers.CopyTo(_read, _stretch.AsSpan(0, Math.Min(Stretch, numbers.Count - _read)));
        }

        _read++;
        return _stretch[at];
    }
}
