using System.Globalization;

namespace ModCsa;

/// <summary>Our own programs have no other culture, but a library's caller may have one in which 0.5 is written 0,5.</summary>
internal sealed class InvariantCulture : IDisposable
{
    private readonly CultureInfo _before = CultureInfo.CurrentCulture;

    public InvariantCulture() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    public void Dispose() => CultureInfo.CurrentCulture = _before;
}
