using System.Text;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Finds weights among edge attributes as networkx writes them: <c>{'weight': 2.5, 'colour': 'red'}</c>.</summary>
internal sealed class PythonDictionary(GraphDraft draft)
{
    private readonly string _key = draft.WeightColumn = draft.Options.WeightColumn ?? "weight";
    private readonly SortedSet<string> _numeric = new(StringComparer.Ordinal);
    private bool _found;

    public double? Weight(ReadOnlySpan<byte> cell)
    {
        if (cell is not [(byte)'{', .. var entries, (byte)'}'])
        {
            throw draft.Source.Error($"expected the edge's attributes in braces, but found {Printable.Quote(cell)}.");
        }

        while (!entries.IsEmpty)
        {
            var name = Take(ref entries, (byte)':');
            var value = Take(ref entries, (byte)',');

            // NumPy 2 prints np.float64(2.5).
            value = value.StartsWith("np."u8) && value.IndexOf((byte)'(') is > 0 and var open ? value[(open + 1)..].TrimEnd((byte)')') : value;
            if (Encoding.UTF8.GetString(name).Equals(_key, StringComparison.OrdinalIgnoreCase))
            {
                _found = true;
                return draft.Weight(value);
            }

            if (!_found && _numeric.Count < 100 && Numbers.TryParse(value, out _))
            {
                _numeric.Add(Encoding.UTF8.GetString(name));
            }
        }

        return null;
    }

    public void Finish()
    {
        if (!_found)
        {
            EdgeAttributes.NoteNoWeights(draft, _numeric);
        }
    }

    /// <summary>Cuts off the text up to a mark that is outside quotes and brackets.</summary>
    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> text, byte mark)
    {
        int at = 0, depth = 0, quote = 0;
        for (; at < text.Length && (text[at] != mark || depth > 0 || quote != 0); at++)
        {
            var character = (char)text[at];
            if (quote != 0)
            {
                at += character == '\\' && at + 1 < text.Length ? 1 : 0;
                quote = character == quote ? 0 : quote;
            }
            else
            {
                quote = character is '\'' or '"' ? character : 0;
                depth += character is '(' or '[' or '{' ? 1 : character is ')' or ']' or '}' ? -1 : 0;
            }
        }

        var taken = text[..at].Trim(" '\""u8);
        text = text[Math.Min(at + 1, text.Length)..];
        return taken;
    }
}
