using System.Globalization;
using System.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Text;

/// <summary>
/// Finds one file's names in another. Unicode can spell an accented letter as one character or as a letter and its accents,
/// and programs differ in which they write, so a name that is not there is also sought in its other spellings.
/// </summary>
internal sealed class KnownNames(IEnumerable<string> names)
{
    private static readonly Lazy<Dictionary<char, string>> Decompositions = new(ReadDecompositions);

    private readonly HashSet<string> _names = names.ToHashSet(StringComparer.Ordinal);
    private ILookup<string, string>? _byDecomposition;

    // Ascending. They stand in for the names of a graph that has no strings for them.
    private int[] _numbers = [];

    public int Count => _names.Count + _numbers.Length;

    public static KnownNames Of(Graph graph) => graph.NameNumbers is { } numbers ? new([]) { _numbers = numbers } : new(graph.Names);

    public bool Contains(string name) => _numbers.Length > 0
        ? Array.BinarySearch(_numbers, NameTable.KeyOf(Encoding.UTF8.GetBytes(name))) >= 0
        : _names.Contains(name) || _names.Contains(Spell(name));

    /// <summary>The one known name that this is a spelling of, or else the name itself.</summary>
    public string Spell(string name)
    {
        if (Ascii.IsValid(name) || _names.Contains(name))
        {
            return name;
        }

        _byDecomposition ??= _names.Where(known => !Ascii.IsValid(known)).ToLookup(Decompose, StringComparer.Ordinal);
        return _byDecomposition[Decompose(name)].ToList() is [var only] ? only : name;
    }

    /// <summary>
    /// Much as Unicode's form D, except that a letter's accents are sorted by their codes. string.Normalize needs ICU, which
    /// this program runs without.
    /// </summary>
    public static string Decompose(string name)
    {
        var characters = string.Concat(name.Select(Decompose)).ToCharArray();
        for (int start = 0, end = 0; end <= characters.Length; end++)
        {
            if (end == characters.Length || char.GetUnicodeCategory(characters[end]) != UnicodeCategory.NonSpacingMark)
            {
                Array.Sort(characters, start, end - start);
                start = end + 1;
            }
        }

        return new string(characters);
    }

    private static string Decompose(char character)
    {
        // Korean syllables are numbered by their 19 initials, 21 vowels and 28 finals, of which the first is none.
        if (character - 0xAC00 is >= 0 and < 19 * 21 * 28 and var syllable)
        {
            return $"{(char)(0x1100 + (syllable / 28 / 21))}{(char)(0x1161 + (syllable / 28 % 21))}"
                + (syllable % 28 == 0 ? "" : $"{(char)(0x11A7 + (syllable % 28))}");
        }

        return Decompositions.Value.TryGetValue(character, out var parts) ? string.Concat(parts.Select(Decompose)) : $"{character}";
    }

    private static Dictionary<char, string> ReadDecompositions()
    {
        using var reader = new StreamReader(typeof(KnownNames).Assembly.GetManifestResourceStream("Decompositions.txt")!);
        return reader.ReadToEnd().Split('\n').Where(line => !line.StartsWith('#'))
            .SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            .Select(entry => Array.ConvertAll(entry.Split('=', '+'), code => (char)Convert.ToUInt16(code, 16)))
            .ToDictionary(entry => entry[0], entry => new string(entry[1..]));
    }
}
