using System.Text;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Partitions;

/// <summary>Works out which of a file's labels are spellings of one community, and which stand for no community at all.</summary>
internal sealed class CommunityLabels(SourceText source)
{
    private const int Letters = 26;

    private readonly HashSet<string> _bareMarkers = new(StringComparer.Ordinal);
    private readonly HashSet<string> _seen = new(StringComparer.Ordinal);
    private bool _hasQuotes;

    /// <summary>The labels that were taken to mean that a node has no community.</summary>
    public List<string> Missing { get; } = [];

    /// <summary>
    /// Takes note of how a table spelt a label, and returns the one string that all its rows share. Anything that is not a
    /// table's cell counts as quoted.
    /// </summary>
    public string Cell(string label, bool isQuoted)
    {
        _hasQuotes |= isQuoted;
        if (!isQuoted && IsMarker(label))
        {
            _bareMarkers.Add(label);
        }

        if (_seen.TryGetValue(label, out var earlier))
        {
            return earlier;
        }

        _seen.Add(label);
        return label;
    }

    /// <summary>The labels that must change: to another's spelling, or to null for no community.</summary>
    public Dictionary<string, string?> Settle(IEnumerable<string> communities)
    {
        var labels = communities.Distinct(StringComparer.Ordinal).ToList();
        var areNumbers = labels.TrueForAll(label => IsMarker(label) || Numbers.IsNumber(label));
        Missing.AddRange(labels.Where(label => IsMarker(label) && IsMissing(label, areNumbers)));
        Dictionary<string, string?> changes = Missing.ToDictionary(label => label, _ => (string?)null);
        if (Missing.Count > 0)
        {
            source.Notes.Add($"{Printable.List(Missing)} stood for no community.");
        }

        // Past the 26th community, codes made of letters go on in the other case.
        var areCodes = labels.Count > Letters && labels.TrueForAll(label => label.Length <= 2);
        var spelt = labels.Except(Missing).GroupBy(label => areCodes ? KnownNames.Decompose(label) : Plain(label))
            .Where(group => group.Skip(1).Any()).ToList();
        foreach (var spellings in spelt)
        {
            spellings.Skip(1).ToList().ForEach(label => changes[label] = spellings.First());
        }

        if (spelt is [var first, .. var more])
        {
            source.Notes.Add($"The labels {Printable.List([.. first])} differ only by case, width, padding, a .0 "
                + "or how an accent is encoded, and are one community."
                + (more.Count > 0 ? $" So with {Printable.Count(more.Count, "more set")}." : ""));
        }

        return changes;
    }

    /// <summary>A lone - or ? is a label like any other.</summary>
    private static bool IsMarker(string label) =>
        label.Length is > 1 and < 10 && MissingMarkers.IsMarker(Encoding.UTF8.GetBytes(label));

    /// <summary>Other digits are no spelling: 1.1 and 1.10, or 1 and 01, may be two subgroups.</summary>
    private static string Plain(string label)
    {
        var plain = string.Join(' ', label.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).ToUpperInvariant();

        // An accented letter may be one character, or a letter and its accents.
        plain = Ascii.IsValid(plain) ? plain : KnownNames.Decompose(plain);

        // East Asian keyboards type ASCII's characters in a full-width form.
        plain = string.Concat(plain.Select(character => character is >= '\uFF01' and <= '\uFF5E' ? (char)(character - 0xFEE0) : character));
        return plain is [.. var whole, '.', '0'] && Numbers.Whole(whole) >= 0 ? whole : plain;
    }

    /// <summary>Among words, NA may be North America. R tells the two apart by quoting every label that is there.</summary>
    private bool IsMissing(string marker, bool amongNumbers) =>
        amongNumbers || !char.IsAsciiLetter(marker[0]) || (_bareMarkers.Contains(marker) && (_hasQuotes ? true : throw new InputException(
            $"{Printable.Of(source.Name)}: {Printable.Quote(marker)} may be a community, or may mean that a node has none. "
            + "Put it in double quotes if it is one, and otherwise leave those cells empty.")));
}
