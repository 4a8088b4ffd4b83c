using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Picks one of a file's several graphs: the one that was asked for. Otherwise it asks.</summary>
internal static class GraphChoice
{
    private const int MostReadings = 5;

    public static bool AppliesTo(GraphFormat format) => format is GraphFormat.Gml or GraphFormat.GraphMl or GraphFormat.Gexf
        or GraphFormat.Dot or GraphFormat.Pajek or GraphFormat.Json or GraphFormat.Dl or GraphFormat.Npz;

    /// <summary>The graph to read, from 0, for a reader that only knows at the end how many there are.</summary>
    public static int Wanted(GraphDraft draft) => (draft.Options.Network ?? 1) - 1;

    /// <summary>The graph to read, from 0, given what the file calls each one, if anything.</summary>
    public static int Pick(GraphDraft draft, IReadOnlyList<string?> names)
    {
        var holds = $"{Printable.Of(draft.Source.Name)}: the file holds {Printable.Count(names.Count, "graph")}";
        if (draft.Options.Network is null && names.Count > 1)
        {
            throw Question.Ask(new InputException($"{holds}."), names.Take(MostReadings).Select((name, at) => new Reading(
                string.IsNullOrEmpty(name) ? $"graph {at + 1}" : $"graph {at + 1}, {Printable.Quote(name)}",
                ("network", Labelling.Text(at + 1)))));
        }

        return Wanted(draft) < names.Count
            ? Wanted(draft)
            : throw new InputException($"{holds}, and {Mention.Of("network")} asks for graph {Wanted(draft) + 1}.");
    }
}
