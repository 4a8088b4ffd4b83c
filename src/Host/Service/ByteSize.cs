using System.Globalization;
using ModCsa.Options;

namespace ModCsa.Host.Service;

/// <summary>Sizes as flags and messages spell them. Units are powers of 1000.</summary>
internal static class ByteSize
{
    private static readonly (string Name, double Bytes)[] Units = [("TB", 1e12), ("GB", 1e9), ("MB", 1e6), ("KB", 1e3), ("B", 1)];

    public static long Parse(string text, string origin)
    {
        var (name, bytes) = Units.FirstOrDefault(unit => text.EndsWith(unit.Name, StringComparison.OrdinalIgnoreCase), ("", 1));
        return OptionText.ParseReal(text[..^name.Length]) * bytes is >= 1 and < 1e18 and var size
            ? (long)size
            : throw new InputException($"{origin}: expected a size such as 500MB or 8GB, but got '{text}'.");
    }

    public static string Format(long size)
    {
        var (name, bytes) = Units.FirstOrDefault(unit => size >= unit.Bytes, Units[^1]);
        return string.Create(CultureInfo.InvariantCulture, $"{size / bytes:0.#} {name}");
    }
}
