using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Drafts;

/// <summary>Finds names that one node has become two of. Those that can only mean one node are merged, and the others are pointed out.</summary>
internal static class Lookalikes
{
    private const char NoBreakSpace = '\u00A0';

    /// <summary>
    /// R writes 100000 as 1e+05 in a column of doubles, and pandas writes 7 as 7.0 in one with a gap. Where every name is
    /// a whole number and one is spelt in both ways, the spellings are one node.
    /// </summary>
    public static void MergeNumbers(GraphDraft draft)
    {
        var ids = draft.Ids;
        if (ids.HasOnlyNumbers)
        {
            return;
        }

        Dictionary<string, string>? respelt = null;
        for (var node = 0; node < ids.Count; node++)
        {
            if (Numbers.Whole(ids[node]) < 0)
            {
                var isFloat = ids[node].EndsWith(".0"u8) || ids[node].IndexOf("e+"u8) > 0 || ids[node].IndexOf("E+"u8) > 0;
                if (!Numbers.TryParse(ids[node], out var value) || !double.IsInteger(value) || Math.Abs(value) > 1e15 || !(isFloat || value < 0))
                {
                    return;
                }

                (respelt ??= [])[ids.Text(node)] = value.ToString("F0", CultureInfo.InvariantCulture);
            }
        }

        var all = respelt is null ? null : Enumerable.Range(0, ids.Count).Select(ids.Text).ToHashSet();
        if (respelt?.FirstOrDefault(pair => pair.Key != pair.Value && all!.Contains(pair.Value)) is { Key: not null } twin)
        {
            draft.Rename(name => respelt.GetValueOrDefault(name, name));
            draft.Source.Notes.Add($"All names are whole numbers, so spellings such as {Printable.Quote(twin.Key)} and {Printable.Quote(twin.Value)} are one node.");
        }
    }

    /// <summary>
    /// Names that nobody can tell apart are one node: an accent may be part of its letter or a character of its own, and a
    /// space may be a no-break one. The shortest spelling stays.
    /// </summary>
    public static void MergeInvisible(GraphDraft draft)
    {
        if (draft.Ids.HasOnlyNumbers || !HasInvisibleSpelling(draft.Ids))
        {
            return;
        }

        Dictionary<string, string> respelt = [];
        var names = Enumerable.Range(0, draft.Ids.Count).Select(draft.Ids.Text);
        foreach (var twins in names.GroupBy(AsSeen))
        {
            var spellings = twins.OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal).ToList();
            spellings[1..].ForEach(name => respelt[name] = spellings[0]);
        }

        if (respelt.Count > 0)
        {
            draft.Rename(name => respelt.GetValueOrDefault(name, name));
            draft.Source.Notes.Add($"Spellings that differ only in how accents or spaces are encoded are one node: {Printable.List([.. respelt.Values.Distinct()])}.");
        }
    }

    /// <summary>The same for all spellings that nobody can tell apart.</summary>
    public static string AsSeen(string name) => Ascii.IsValid(name) ? name : KnownNames.Decompose(name).Replace(NoBreakSpace, ' ');

    /// <summary>A file's cells are trimmed, but pandas keeps the space that follows a comma.</summary>
    public static void MergePadded(GraphDraft draft)
    {
        var ids = draft.Ids;
        if (ids.HasOnlyNumbers)
        {
            return;
        }

        var padded = Enumerable.Range(0, ids.Count).Where(node => ids[node] is [(byte)' ', ..] or [.., (byte)' ']).Select(ids.Text).ToHashSet();
        var all = padded.Count == 0 ? [] : Enumerable.Range(0, ids.Count).Select(ids.Text).ToHashSet();
        padded.RemoveWhere(name => !all.Contains(name.Trim(' ')));
        if (padded.Count > 0)
        {
            draft.Rename(name => padded.Contains(name) ? name.Trim(' ') : name);
            draft.Source.Notes.Add($"Spaces around a name were left out where it also occurs without them, as for {Printable.Quote(padded.First())}.");
        }
    }

    /// <summary>A note on the first such name, or null.</summary>
    public static string? Find(string[] names, string what = "nodes")
    {
        HashSet<string>? all = null;
        foreach (var name in names)
        {
            if (name is [.., '.', '0'] && (all ??= new HashSet<string>(names, StringComparer.Ordinal)).Contains(name[..^2]))
            {
                return $"{Printable.Quote(name[..^2])} and {Printable.Quote(name)} are spelt differently, so they are two {what}.";
            }
        }

        // Among very many names, some differ only so by design. A name recurs in each layer, and may be on both sides.
        var folded = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        if (names is [.., [> '9', ..]] and { Length: <= 20_000 }
            && names.Distinct(StringComparer.Ordinal).FirstOrDefault(name => name.Length > 1 && !folded.Add(name)) is { } twin
            && folded.TryGetValue(twin, out var other))
        {
            return $"{Printable.Quote(other)} and {Printable.Quote(twin)} differ only by case, and are two {what}.";
        }

        return null;
    }

    /// <summary>Whether any name has a no-break space or an accent that is a character of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HasInvisibleSpelling(NameTable names)
    {
        for (var node = 0; node < names.Count; node++)
        {
            for (var rest = names[node]; rest.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and var at;)
            {
                Rune.DecodeFromUtf8(rest[at..], out var rune, out var length);
                if (rune.Value == NoBreakSpace || Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark)
                {
                    return true;
                }

                rest = rest[(at + length)..];
            }
        }

        return false;
    }
}
