using System.Collections;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Columns;
using ModCsa.Formats.Drafts;

namespace ModCsa.Formats.InMemory;

/// <summary>
/// The attributes of a library's nodes, which are spelt as text only when a file or a picture first needs them. Spelling two
/// columns takes as long as a quick search, and most callers want only the labels.
/// </summary>
internal sealed class DeferredAttributes : IReadOnlyList<AttributeColumn>
{
    private readonly Lazy<List<AttributeColumn>> _spelt;

    /// <param name="columns">They are copied, since they last no longer than their call.</param>
    /// <param name="graph">A one-mode graph.</param>
    /// <param name="places">The graph's node for each row.</param>
    public DeferredAttributes(IReadOnlyList<TypedColumn> columns, Graph graph, int[] places)
    {
        List<TypedColumn> copies = [.. columns.Select(column => column.Copy())];
        _spelt = new(() =>
        {
            var draft = new DraftColumns();
            AddTo(draft, copies);
            return DraftAttributes.WithoutNames(draft.Finish(row => [places[row]]), graph);
        });
    }

    public int Count => _spelt.Value.Count;

    public AttributeColumn this[int index] => _spelt.Value[index];

    /// <summary>Spells the columns now, for a reading that depends on them.</summary>
    public static void AddTo(DraftColumns draft, IReadOnlyList<TypedColumn> columns)
    {
        for (var row = 0; columns.Count > 0 && row < columns[0].Count; row++)
        {
            draft.Add(row, from column in columns
                           where !column.IsMissing(row)
                           select new AttributeValue(column.Name ?? "", column.Text(row), column.Type));
        }
    }

    public IEnumerator<AttributeColumn> GetEnumerator() => _spelt.Value.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
