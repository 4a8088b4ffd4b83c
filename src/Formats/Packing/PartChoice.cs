using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Packing;

/// <summary>What a file is read for.</summary>
internal enum Purpose
{
    Graph,
    Nodes,
    Partition,
}

/// <summary>
/// Picks the file in an archive or the sheet in a workbook: the one that was asked for, or the only one whose name leaves it
/// in question. Otherwise it asks.
/// </summary>
internal sealed class PartChoice(Purpose purpose, string? member = null, string? sheet = null)
{
    private static readonly string[] Papers = ["readme", "license", "licence", "copying", "citation", "changelog", "meta", "ent", "rel"];
    private static readonly string[] PaperExtensions = [".md", ".rst", ".pdf", ".html", ".htm", ".bib", ".png", ".jpg", ".svg", ".py", ".r", ".ipynb", ".doc", ".docx"];

    // In the order of Purpose.
    private static readonly string[][] Words =
    [
        ["edge", "link", "adjacency"],
        ["node", "vertex", "vertices", "attribute", "metadata", "feature"],
        ["communit", "cmty", "cluster", "partition", "membership", "module", "label", ".clu", ".tree"],
    ];

    private readonly List<string> _notes = [];
    private bool _tookMember;
    private bool _tookSheet;

    /// <inheritdoc cref="ReadOptions.Encoding"/>
    public string? Encoding { get; init; }

    public string Member(List<string> members, string archive)
    {
        // Of nested archives, the outer one is meant.
        var asked = _tookMember ? null : member;
        _tookMember = true;
        var files = members.FindAll(path => !path.StartsWith("__MACOSX/", StringComparison.Ordinal) && !Path.GetFileName(path).StartsWith('.'));
        if (asked is not null)
        {
            return members.Contains(asked) ? asked
                : files.FindAll(path => path.EndsWith($"/{asked}", StringComparison.Ordinal)) is [var only] ? only
                : throw Unknown(archive, "member", asked, files);
        }

        // Newman's archives describe karate.gml in karate.txt.
        var described = files.Where(path => Path.GetExtension(path) is ".gml" or ".graphml" or ".gexf").Select(path => Path.ChangeExtension(path, ".txt")).ToHashSet();
        var data = files.Count == 1 ? files : files.FindAll(path => !IsPaper(Path.GetFileName(path).ToLowerInvariant()) && !described.Contains(path));
        return Pick(data, files, archive, "file", "member");
    }

    /// <param name="filled">Those of the sheets that are shown and hold anything.</param>
    public string Sheet(List<string> sheets, List<string> filled, string workbook)
    {
        _tookSheet = true;
        return sheet is null ? Pick(filled, sheets, workbook, "sheet", "sheet")
            : sheets.ElementAtOrDefault(ColumnWords.FindNamed([.. sheets], sheet) is >= 0 and var named ? named : (int)Math.Min(Numbers.Whole(sheet), int.MaxValue) - 1)
                ?? throw Unknown(workbook, "sheet", sheet, sheets);
    }

    /// <summary>Notes what was picked. A part that was asked for and then ignored would be a silent misreading.</summary>
    public SourceText Confirm(SourceText source)
    {
        source.Notes.AddRange(_notes);
        return member is not null && !_tookMember ? throw Unused("member", "a zip or tar archive")
            : sheet is not null && !_tookSheet ? throw Unused("sheet", "an Excel workbook")
            : source;

        InputException Unused(string option, string kind) => new($"{Printable.Of(source.Name)}: {Mention.Of(option)} does not apply, since this is not {kind}.");
    }

    public SourceText ConfirmMatrix(SourceText source) =>
        purpose == Purpose.Graph ? Confirm(source) : throw source.Error("NumPy's files are only read as graphs. Save this one as text, with numpy.savetxt.");

    private static bool IsPaper(string file) =>
        PaperExtensions.Contains(Path.GetExtension(file)) || Papers.Contains(file.Split('.')[0]) || file.Contains("readme", StringComparison.Ordinal);

    private static bool Suggests(string name, Purpose purpose) =>
        Words[(int)purpose].Any(word => Path.GetFileName(name).Contains(word, StringComparison.OrdinalIgnoreCase));

    private static InputException Unknown(string whole, string option, string asked, List<string> parts) =>
        new($"{Printable.Of(whole)}: {Mention.Of(option)} names {Printable.Quote(asked)}, which is not one of {Printable.List(parts)}.");

    private string Pick(List<string> candidates, List<string> all, string whole, string noun, string option)
    {
        // An unexplained name may be a second graph, so for a graph every other part must say that it is something else.
        var left = candidates.Count == 1 ? candidates
            : candidates.FindAll(name => Suggests(name, purpose) || (purpose == Purpose.Graph && !Suggests(name, Purpose.Nodes) && !Suggests(name, Purpose.Partition)));
        if (left is not [var picked])
        {
            throw new InputException($"{Printable.Of(whole)}: " + (all.Count == 0 || (candidates.Count == 0 && noun == "sheet") ? $"there is no {noun} with any content."
                : $"it is not clear which {noun} to read: {Printable.List(left.Count > 0 ? left : all)}. "
                    + (purpose == Purpose.Graph ? $"Pick one with {Mention.Of(option)}." : "Save the right one as a file of its own.")));
        }

        if (candidates.Count > 1)
        {
            _notes.Add($"The {noun} {Printable.Quote(picked)} was read, and not {Printable.List(candidates.FindAll(name => name != picked))}."
                + (purpose == Purpose.Graph ? $" {Mention.Of(option)} picks another." : ""));
        }

        return picked;
    }
}
