using ModCsa.Formats.Drafts;
using ModCsa.Formats.EdgeLists;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Picks the weight among named edge attributes, in the same way for GML, GraphML and GEXF.</summary>
internal static class EdgeAttributes
{
    /// <summary>The attribute that was asked for, or else one named as weights are. A 'value' counts only if it is numeric.</summary>
    public static string? Choose(GraphDraft draft, string[] names, IReadOnlyCollection<string> numeric, string? usual = null)
    {
        var column = draft.Options.Unweighted ? -1
            : draft.Options.WeightColumn is { } asked ? ColumnWords.FindNamed(names, asked)
            : Array.IndexOf(names, usual ?? "weight") is >= 0 and var exact ? exact
            : ColumnWords.FindWeight([.. names.Select(name => numeric.Contains(name) || ColumnWords.Normal(name) == "weight" ? name : "")]);
        return column < 0 ? null : draft.WeightColumn = names[column];
    }

    public static void CheckCount(SourceText source, int count)
    {
        if (count > ReadLimits.MaxAttributes)
        {
            throw source.Error($"the edges have more than the limit of {Printable.Count(ReadLimits.MaxAttributes, "attribute")}.");
        }
    }

    /// <summary>For a file in which no weight turned up: an error if one was asked for, and else a note of what might serve.</summary>
    public static void NoteNoWeights(GraphDraft draft, IReadOnlyCollection<string> numeric)
    {
        if (draft.Options.WeightColumn is { } asked)
        {
            throw new InputException(
                $"{Printable.Of(draft.Source.Name)}: no edge has the attribute {Printable.Quote(asked)} that {Mention.Of("weight-column")} names. "
                + (numeric.Count == 0 ? "Its edges have no numeric attributes." : $"The numeric ones are {Printable.List(numeric)}."));
        }

        if (!draft.Options.Unweighted)
        {
            EdgeLayout.NoteUnusedNumbers(draft.Source, [.. numeric.Where(name => !ColumnWords.IsIndex(name) && name is not ("key" or "SUID"))]);
        }
    }
}
