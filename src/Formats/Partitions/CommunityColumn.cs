namespace ModCsa.Formats;

/// <summary>Picks the communities among a table's columns or a graph's attributes, and says so wherever another might have been meant.</summary>
internal static class CommunityColumn
{
    private static readonly string[] Stems = ["communit", "cluster", "leiden", "louvain", "module", "membership", "partition", "snnres"];

    /// <summary>The column that was asked for, or else the one that is headed as communities are. Otherwise -1.</summary>
    public static int Find(string[] names, ReadOptions options, StoredPartition partition, SourceText source)
    {
        if (FindAsked(names, options) is >= 0 and var asked)
        {
            partition.LacksColumn = null;
            return asked;
        }

        partition.LacksColumn = partition.LacksColumn is null ? null : Advice(names, options);
        var likely = Array.FindAll(names, IsLikely);
        var column = ColumnWords.FindCommunity(names) is >= 0 and var headed ? headed
            : likely is [var only] && names.Length > 2 ? Array.IndexOf(names, only)
            : -1;
        if (column >= 0 && names[column] != Labelling.Attribute && names.Length > 2)
        {
            var others = Array.FindAll(likely, name => name != names[column]);
            source.Notes.Add($"{(others.Length > 0 ? "warning: the" : "The")} communities were taken from {Printable.Quote(names[column])}"
                + $"{(others.Length > 0 ? $", and not from {Printable.List(others)}" : "")}. {Mention.Of("community-column")} picks another.");
        }

        return column;
    }

    public static bool IsLikely(string name) => ColumnWords.FindCommunity([name]) == 0 || Stems.Any(ColumnWords.Normal(name).Contains);

    public static int FindAsked(string[] names, ReadOptions options) => options.CommunityColumn is not { } asked ? -1
        : ColumnWords.FindNamed(names, asked) is >= 0 and var named ? named

        // A result's third column is never what a position means.
        : Numbers.Whole(asked) is > 0 and var position && position <= names.Length && !names.Contains(Labelling.Attribute) ? (int)position - 1
        : -1;

    public static string Advice(string[] names, ReadOptions options) => options.CommunityColumn is { } asked
        ? $"{Mention.Of("community-column")} names {Printable.Quote(asked)}, which is not one of {Printable.List(names)}.{Suggestion.For(asked, names)}"
        : $"{Mention.Of("community-column")} picks the communities from {Printable.List(Array.FindAll(names, name => name.Length > 0))}.";
}
