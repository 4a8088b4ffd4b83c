using System.Xml;
using System.Xml.Linq;

namespace ModCsa.Formats.Packing;

/// <summary>
/// Finds a formula that was never calculated, which would pass for an empty cell or a zero. openpyxl saves a formula without
/// a value; XlsxWriter saves 0 for every one, and asks for the workbook to be calculated when it is opened.
/// </summary>
internal static class UnsavedFormulas
{
    public static void Refuse(ZipContent zip, string name, string sheet)
    {
        var book = Elements(zip.Open("xl/workbook.xml"));
        var id = book["sheet"].First(element => (string?)element.Attribute("name") == sheet)
            .Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
        var target = Elements(zip.Open("xl/_rels/workbook.xml.rels"))["Relationship"]
            .First(element => (string?)element.Attribute("Id") == id).Attribute("Target")!.Value;
        var part = target is ['/', .. var whole] ? whole : $"xl/{target}";
        if (!MayHaveFormulas(zip.Open(part)))
        {
            return;
        }

        var mayHoldZeros = book["calcPr"].Any(element => (string?)element.Attribute("fullCalcOnLoad") is "1" or "true");
        string? firstZero = null;
        foreach (var (cell, value) in Formulas(zip.Open(part)))
        {
            mayHoldZeros &= value == "0";
            firstZero ??= value is not null ? cell : throw Unsaved(cell);
        }

        if (mayHoldZeros && firstZero is not null)
        {
            throw Unsaved(firstZero);
        }

        InputException Unsaved(string cell) => new(
            $"{Printable.Of(name)}: the formula in cell {Printable.Quote(cell)} of the sheet {Printable.Quote(sheet)} "
            + "was saved without its value. Calculate and save the workbook in Excel or LibreOffice, "
            + "or write values in place of the formulas.");
    }

    /// <summary>Most sheets have no closing tag of a formula, and need not be parsed again.</summary>
    private static bool MayHaveFormulas(Stream sheet)
    {
        using (sheet)
        {
            // The first byte is the last one of the block before.
            var block = new byte[1 << 16];
            for (int read; (read = sheet.Read(block.AsSpan(1))) > 0; block[0] = block[read])
            {
                if (block.AsSpan(0, read + 1).IndexOf("f>"u8) >= 0)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Each formula's cell, and its saved value or null. Only text may be saved as empty.</summary>
    private static IEnumerable<(string Cell, string? Value)> Formulas(Stream sheet)
    {
        using var xml = Open(sheet);
        while (xml.Read())
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c", IsEmptyElement: false })
            {
                continue;
            }

            var (cell, isText, depth) = (xml["r"] ?? "?", xml["t"] is "str" or "inlineStr", xml.Depth);
            var (hasFormula, child, value) = (false, "", (string?)null);
            while (xml.Read() && xml.Depth > depth)
            {
                child = xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1 ? xml.LocalName : child;
                hasFormula |= child == "f";
                value = child is "v" or "is" && (xml.NodeType == XmlNodeType.Text || (isText && value is null)) ? xml.Value : value;
            }

            if (hasFormula)
            {
                yield return (cell, value);
            }
        }
    }

    /// <summary>By local name, since strict workbooks have namespaces of their own.</summary>
    private static ILookup<string, XElement> Elements(Stream part)
    {
        using var xml = Open(part);
        return XDocument.Load(xml).Descendants().ToLookup(element => element.Name.LocalName);
    }

    private static XmlReader Open(Stream part) => XmlReader.Create(part, new XmlReaderSettings { CloseInput = true });
}
