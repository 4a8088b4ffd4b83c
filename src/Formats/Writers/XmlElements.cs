using System.Buffers;
using System.Text;

namespace ModCsa.Formats.Writers;

/// <summary>
/// Writes indented XML, an element to a line. A graph file has millions of them, and <see cref="System.Xml.XmlWriter"/> spends
/// most of its time checking their names, which here are constants. Values are escaped, and must be <see cref="XmlGraphWriter.CanHold"/>.
/// </summary>
internal sealed class XmlElements(TextWriter writer)
{
    private const int WriteAt = 1 << 13;
    private const string Indents = "\n                    ";

    // A parser would turn a tab or a line break in an attribute into a space, and a carriage return in text into a line feed.
    private static readonly SearchValues<char> InAttribute = SearchValues.Create("&<>\r\"\t\n");
    private static readonly SearchValues<char> InText = SearchValues.Create("&<>\r");

    // Appending a few characters here costs half of what it does to the writer.
    private readonly StringBuilder _pending = new("<?xml version=\"1.0\" encoding=\"utf-8\"?>", 2 * WriteAt);
    private readonly Stack<string> _open = [];
    private bool _isInStartTag;

    public void Open(string element, params ReadOnlySpan<string> namesAndValues)
    {
        if (_isInStartTag)
        {
            _pending.Append('>');
        }

        StartLine();
        _pending.Append('<').Append(element);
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
        _pending.Append(' ').Append(name).Append("=\"");
        Escape(value, InAttribute);
        _pending.Append('"');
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
            _pending.Append(" />");
            _isInStartTag = false;
            return;
        }

        StartLine();
        EndTag(element);
    }

    /// <summary>Closes the element that was just opened, with this as its content.</summary>
    public void CloseWith(string text)
    {
        _pending.Append('>');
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

        writer.Write(_pending);
    }

    private void StartLine()
    {
        if (_pending.Length >= WriteAt)
        {
            writer.Write(_pending);
            _pending.Clear();
        }

        _pending.Append(Indents.AsSpan(0, 1 + (2 * _open.Count)));
    }

    private void EndTag(string element) => _pending.Append("</").Append(element).Append('>');

    private void Escape(ReadOnlySpan<char> text, SearchValues<char> special)
    {
        while (text.IndexOfAny(special) is >= 0 and var at)
        {
            _pending.Append(text[..at]);
            _pending.Append(text[at] switch
            {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                var other => $"&#x{(int)other:X};",
            });
            text = text[(at + 1)..];
        }

        _pending.Append(text);
    }
}
