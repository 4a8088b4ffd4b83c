using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Partitions;

/// <summary>The columns or attributes that hold a tree's levels: <c>level1</c>, <c>level2</c> and so on.</summary>
internal sealed class LevelColumns
{
    private const string Word = Labelling.LevelStem;

    private readonly StoredPartition _partition;
    private readonly string[] _names;
    private readonly Dictionary<string, string> _firstLevelOf = [];
    private readonly Dictionary<string, string> _communityOf = [];

    /// <remarks>A column that was asked for gives the names' stem: <c>leiden</c> and <c>leiden_level1</c> both lead to <c>leiden_level2</c>.</remarks>
    public LevelColumns(string[] names, ReadOptions options, StoredPartition partition)
    {
        _partition = partition;
        _names = names;
        var asked = ColumnWords.Normal(options.CommunityColumn ?? "");
        var stem = asked.EndsWith($"{Word}1", StringComparison.Ordinal) ? asked[..^(Word.Length + 1)] : asked;
        var found = names.Select((name, column) => (Column: column, Level: NumberOf(name, stem)))
            .Where(column => column.Level >= 0)
            .OrderBy(column => column.Level)
            .ToList();
        partition.NoteDepth(found.Count);
        Columns = partition.WantsLevels ? [.. found.Select(column => column.Column)] : [];
        partition.LevelsCarryOn = true;
        if (Columns.Length > 0 && found.Index().Any(column => column.Item.Level != column.Index + Math.Min(1, found[0].Level)))
        {
            throw partition.Error($"the levels must be numbered from 1, each once, and these are {Printable.List([.. Columns.Select(column => names[column])])}.");
        }
    }

    /// <summary>From the top. Empty unless the levels are wanted.</summary>
    public int[] Columns { get; }

    /// <summary>The level that a column's name stands for, or -1.</summary>
    public static long NumberOf(string name, string stem = "")
    {
        var normal = ColumnWords.Normal(name);
        return normal.StartsWith(stem + Word, StringComparison.Ordinal) ? Numbers.Whole(normal[(stem.Length + Word.Length)..]) : -1;
    }

    /// <summary>The first level, unless a column names the same communities, perhaps in its owner's words. Otherwise -1.</summary>
    public int Top(ReadOptions options) =>
        Columns.Length == 0 || options.CommunityColumn is not null ? -1
        : ColumnWords.Find(_names, Labelling.Attribute) is >= 0 and var own ? own
        : Columns[0];

    /// <summary>Adds one node to the levels under the top.</summary>
    /// <param name="community">The node's top-level community.</param>
    /// <param name="cell">Gives the node's label in a column, for a level.</param>
    /// <param name="add">Adds the node to a level, with a label.</param>
    public void Add(string community, Func<StoredPartition, int, string> cell, Action<StoredPartition, string> add)
    {
        if (Columns.Length == 0)
        {
            return;
        }

        var first = cell(_partition, Columns[0]);
        if (community.Length > 0 && first.Length > 0 && !(Agrees(_firstLevelOf, community, first) && Agrees(_communityOf, first, community)))
        {
            throw _partition.Error($"the communities and {Printable.Quote(_names[Columns[0]])} group the nodes differently. "
                + $"{Mention.Of("community-column")} says which is the top level.");
        }

        for (var level = 1; level < Columns.Length; level++)
        {
            var sublevel = _partition.Sublevel(level - 1);
            add(sublevel, cell(sublevel, Columns[level]));
        }

        static bool Agrees(Dictionary<string, string> seen, string key, string value) => seen.TryAdd(key, value) || seen[key] == value;
    }
}
