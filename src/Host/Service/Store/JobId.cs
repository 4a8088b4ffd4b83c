using System.Globalization;
using System.Security.Cryptography;

namespace ModCsa.Host.Service.Store;

/// <summary>Ids are 16 hexadecimal digits: the time in milliseconds, so that they sort by age, then a random part.</summary>
internal static class JobId
{
    private const int Length = 16;
    private const int RandomBits = 20;
    private static readonly Lock Gate = new();
    private static ulong _last;

    public static string Next()
    {
        var id = ((ulong)DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() << RandomBits) | (uint)RandomNumberGenerator.GetInt32(1 << RandomBits);
        lock (Gate)
        {
            _last = Math.Max(id, _last + 1);
            return _last.ToString("x16", CultureInfo.InvariantCulture);
        }
    }

    public static bool IsValid(string id) => id.Length == Length && id.All(char.IsAsciiHexDigitLower);
}
