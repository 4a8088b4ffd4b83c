using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace ModCsa.Formats.Writers;

/// <summary>
/// Writes indented XML, an element to a line. A graph file has millions of them, and <see cref="System.Xml.XmlWriter"/> spends
/// most of its time checking their names, which here are constants. Values are escaped, and must be <see cref="XmlGraphWriter.CanHold"/>.
/// </summary>
internal sealed class XmlElements(TextWriter writer)
{
    private const string Declaration = "<?xml version=\"1.0\" encoding=\"utf-8\"?>";
    private const string Indents = "\n                    ";

    // A parser would turn a tab or a line break in an attribute into a space, and a carriage return in text into a line feed.
    private static readonly SearchValues<char> InAttribute = SearchValues.Create("&<>\r\"\t\n");
    private static readonly SearchValues<char> InText = SearchValues.Create("&<>\r");

    // Appending a few characters here costs a fraction of what it does to the writer or to a StringBuilder.
    private readonly char[] _pending = Declaration.PadRight(1 << 13).ToCharArray();
    private readonly Stack<string> _open = [];
    private int _length = Declaration.Length;
    private bool _isInStartTag;

    public void Open(string element, params ReadOnlySpan<string> namesAndValues)
    {
        if (_isInStartTag)
        {
            Append(">");
        }

        StartLine();
        Append("<");
        Append(element);
        _open.Push(element);
        _isInStartTag = true;
        for (var at = 0; at < namesAndValues.Length; at += 2)
        {
            Attribute(namesAndValues[at], namesAndValues[at + 1]);
        }
    }

    /// <summary>Adds to the element that was just opened.</summary>
    public void Attribute(string name, string value)
    {
        StartAttribute(name);
        Escape(value, InAttribute);
        Append("\"");
    }

    public void Attribute(string name, int value)
    {
        StartAttribute(name);
        Append(value);
        Append("\"");
    }

    /// <summary>Rounded to one decimal, which takes a fraction of the time that a double's shortest spelling does.</summary>
    public void AttributeInTenths(string name, double value)
    {
        var tenths = (long)Math.Round(10 * value);
        var (whole, decimals) = Math.DivRem(Math.Abs(tenths), 10);
        StartAttribute(name);
        Append(tenths < 0 ? "-" : "");
        Append(whole);
        if (decimals > 0)
        {
            Append(".");
            Append(decimals);
        }

        Append("\"");
    }

    public void Empty(string element, params ReadOnlySpan<string> namesAndValues)
    {
        Open(element, namesAndValues);
        Close();
    }

    public void Close()
    {
        var element = _open.Pop();
        if (_isInStartTag)
        {
            Append(" />");
            _isInStartTag = false;
            return;
        }

        StartLine();
        EndTag(element);
    }

    /// <summary>Closes the element that was just opened, with this as its content.</summary>
    public void CloseWith(string text)
    {
        Append(">");
        _isInStartTag = false;
        Escape(text, InText);
        EndTag(_open.Pop());
    }

    /// <summary>Ends the document.</summary>
    public void CloseAll()
    {
        while (_open.Count > 0)
        {
            Close();
        }

        Flush();
    }

    private void StartLine() => Append(Indents.AsSpan(0, 1 + (2 * _open.Count)));

    private void StartAttribute(string name)
    {
        Append(" ");
        Append(name);
        Append("=\"");
    }

    private void EndTag(string element)
    {
        Append("</");
        Append(element);
        Append(">");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(ReadOnlySpan<char> text)
    {
        if (text.TryCopyTo(_pending.AsSpan(_length)))
        {
            _length += text.Length;
        }
        else
        {
            Flush();
            writer.Write(text);
        }
    }

    private void Append(long number)
    {
        int written;
        while (!number.TryFormat(_pending.AsSpan(_length), out written, provider: CultureInfo.InvariantCulture))
        {
            Flush();
        }

        _length += written;
    }

    private void Flush()
    {
        writer.Write(_pending, 0, _length);
        _length = 0;
    }

    private void Escape(ReadOnlySpan<char> text, SearchValues<char> special)
    {
        while (text.IndexOfAny(special) is >= 0 and var at)
        {
            Append(text[..at]);
            Append(text[at] switch
            {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                var other => $"&#x{(int)other:X};",
            });
            text = text[(at + 1)..];
        }

        Append(text);
    }
}
