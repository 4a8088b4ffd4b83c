using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Partitions;

/// <summary>Picks the communities among a table's columns or a graph's attributes, and asks wherever another might have been meant.</summary>
internal static class CommunityColumn
{
    private const int MostReadings = 10;

    // A column such as 'cluster_size' describes the communities, and is no partition.
    private static readonly string[] Measures = ["coef", "size", "count", "prob", "score", "conf", "colo"];
    private static readonly string[] Stems = ["communit", "cluster", "leiden", "louvain", "module", "membership", "partition", "snnres"];

    /// <summary>The column that was asked for, or else the one that is headed as communities are. Otherwise -1.</summary>
    /// <param name="cells">A column's values, or the first of them.</param>
    public static int Find(
        string[] names, Func<int, IEnumerable<string>> cells, ReadOptions options, StoredPartition partition, SourceText source)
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
        if (column < 0 || names[column] == Labelling.Attribute)
        {
            return column;
        }

        string[] rivals = [.. names.Where((name, other) =>
            other != column && IsLikely(name) && !IsMeasure(name, cells(other)) && Differ(cells(other), cells(column)))];
        if (rivals.Length > 0)
        {
            throw Question.Ask(
                partition.Error("several columns may hold the communities."),
                rivals.Prepend(names[column]).Take(MostReadings).Select(name => new Reading(Printable.Quote(name), ("community-column", name))));
        }

        if (names.Length > 2)
        {
            source.Notes.Add($"The communities were taken from {Printable.Quote(names[column])}. "
                + $"{Mention.Of("community-column")} picks another.");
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

    /// <summary>Gephi's 'clustering' is a coefficient.</summary>
    private static bool IsMeasure(string name, IEnumerable<string> cells) => Measures.Any(ColumnWords.Normal(name).Contains)
        || (ColumnWords.Normal(name) == "clustering" && cells.All(cell => cell is ['0' or '1', '.', ..] or "0" or "1" or ""));

    /// <summary>Whether two columns group the rows differently, which a cluster's number and its name do not.</summary>
    private static bool Differ(IEnumerable<string> one, IEnumerable<string> other) =>
        one.Zip(other).Distinct().Count() > Math.Min(one.Distinct().Count(), other.Distinct().Count());
}
