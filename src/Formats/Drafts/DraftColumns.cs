using ModCsa.Formats.Attributes;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Drafts;

/// <summary>The attributes of nodes, or those of edges, while a file is read. Only values that are there take memory.</summary>
internal sealed class DraftColumns
{
    private readonly OrderedDictionary<string, Column> _columns = new(StringComparer.Ordinal);

    /// <summary>Whether some were left out, past <see cref="ReadLimits.MaxAttributes"/>.</summary>
    public bool IsCut { get; private set; }

    public IEnumerable<Column> All => _columns.Values;

    /// <summary>Of an attribute that an item has twice, the first counts, unless <paramref name="replaces"/>.</summary>
    public void Add(int item, IEnumerable<AttributeValue> values, bool replaces = false)
    {
        foreach (var value in values)
        {
            if (ColumnOf(value) is { } column && !column.Values.TryAdd(item, value.Text) && replaces)
            {
                column.Values[item] = value.Text;
            }
        }
    }

    /// <summary>Sets the value of every item that has none of its own.</summary>
    public void SetDefault(AttributeValue value) => ColumnOf(value)?.Default ??= value.Text;

    /// <param name="places">The indices in the finished graph that an item became. Of several items with one index, the first counts.</param>
    public List<AttributeColumn> Finish(Func<int, IEnumerable<int>> places)
    {
        List<AttributeColumn> finished = [];
        foreach (var column in _columns.Values)
        {
            var type = column.Type ?? AttributeType.Text;
            var values = new Dictionary<int, string>(column.Values.Count);
            foreach (var (item, text) in column.Values)
            {
                if (AttributeValue.Spell(text, type) is { } spelt)
                {
                    foreach (var place in places(item))
                    {
                        values.TryAdd(place, spelt);
                    }
                }
            }

            finished.Add(new AttributeColumn(column.Name, type, values, AttributeValue.Spell(column.Default, type)));
        }

        return finished;
    }

    private Column? ColumnOf(AttributeValue value)
    {
        if (!_columns.TryGetValue(value.Name, out var column))
        {
            if (_columns.Count == ReadLimits.MaxAttributes || value.Name.Length == 0)
            {
                IsCut |= value.Name.Length > 0;
                return null;
            }

            _columns.Add(value.Name, column = new Column(value.Name));
        }

        column.Type = column.Type == AttributeType.Text ? column.Type : AttributeValue.Widen(column.Type, value.ActualType);
        return column;
    }

    internal sealed record Column(string Name)
    {
        public Dictionary<int, string> Values { get; } = [];

        public AttributeType? Type { get; set; }

        public string? Default { get; set; }

        public string? this[int item] => Values.GetValueOrDefault(item) ?? Default;
    }
}
