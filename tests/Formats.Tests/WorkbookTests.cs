using System.Text;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class WorkbookTests
{
    private const string Edges = "source target weight\na b <v>2</v>\n";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_sheet_that_only_has_formats_is_empty_in_either_kind_of_workbook(bool isStrict) =>
        Assert.Equal("a-b:2", Spell(Read(Book(Edges, isStrict)).Graph));

    [Theory]
    [InlineData("b c <f>1+2</f><v/>")]
    [InlineData("b c <f>1+2</f>")]
    [InlineData("b c <f>1+2</f><v>0</v>")]
    public void A_formula_that_was_never_calculated_is_refused(string row) =>
        Assert.Contains("cell 'C3' of the sheet 'Ties' was saved without its value", Assert.Throws<InputException>(() => Read(Book(Edges + row))).Message);

    [Fact]
    public void A_calculated_formula_gives_its_value() =>
        Assert.Equal("a-b:2; b-c:3; d", Spell(Read(Book(Edges + "c d <f>1-1</f><v>0</v>\nb c <f>1+2</f><v>3</v>")).Graph));

    [Theory]
    [InlineData("#N/A #N/A #N/A")]
    [InlineData("b #REF! <v>1</v>")]
    public void A_row_with_an_error_for_a_name_is_no_edge_and_is_reported(string row)
    {
        var (graph, summary) = Read(Book($"{Edges}{row}\nb c <v>3</v>"));
        Assert.Equal("a-b:2; b-c:3", Spell(graph));
        Assert.Contains(summary.Notes, note => note.Contains("1 row", StringComparison.Ordinal));
    }

    [Fact]
    public void An_error_for_a_weight_is_named() =>
        Assert.Contains("'#DIV/0!'", Assert.Throws<InputException>(() => Read(Book(Edges + "b c #DIV/0!"))).Message);

    /// <summary>An empty sheet with a formatted cell, and then one whose cells are words, errors, or XML as it is given.</summary>
    private static byte[] Book(string rows, bool isStrict = false)
    {
        var main = isStrict ? "http://purl.oclc.org/ooxml/spreadsheetml/main" : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        var links = isStrict ? "http://purl.oclc.org/ooxml/officeDocument/relationships" : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var cells = rows.Split('\n').Select((row, at) =>
            $"<row r='{at + 1}'>{string.Concat(row.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select((cell, column) => Cell($"{(char)('A' + column)}{at + 1}", cell)))}</row>");
        (string Name, string Text)[] parts =
        [
            ("xl/workbook.xml", $"<workbook xmlns='{main}' xmlns:r='{links}'><sheets><sheet name='Blank' sheetId='1' r:id='s1'/>"
                + "<sheet name='Ties' sheetId='2' r:id='s2'/></sheets><calcPr fullCalcOnLoad='1'/></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='s1' Type='{links}/worksheet' Target='1.xml'/><Relationship Id='s2' Type='{links}/worksheet' Target='/xl/2.xml'/></Relationships>"),
            ("xl/1.xml", $"<worksheet xmlns='{main}'><sheetData><row r='2'><c r='B2' s='0'/></row></sheetData></worksheet>"),
            ("xl/2.xml", $"<worksheet xmlns='{main}'><sheetData>{string.Concat(cells)}</sheetData></worksheet>"),
        ];
        return PackedFileTests.Zip([.. parts.Select(part => (part.Name, Encoding.UTF8.GetBytes(part.Text)))]);

        static string Cell(string place, string content) => content[0] switch
        {
            '<' => $"<c r='{place}'>{content}</c>",
            '#' => $"<c r='{place}' t='e'><v>{content}</v></c>",
            _ => $"<c r='{place}' t='inlineStr'><is><t>{content}</t></is></c>",
        };
    }
}
