using System.Text;
using ModCsa.Formats.Columns;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Reads a data frame's rows. A plain one, with two names and a sound weight, goes from its columns straight to the draft.
/// Any other is spelt out and read as a file's row is, so that the rules for odd rows exist once.
/// </summary>
internal sealed partial class EdgeListReader
{
    private const int MostRowsSpelt = 4096;

    private void ReadColumns(ColumnTable table)
    {
        var sources = new NodeColumnReader(_draft, table.Columns[_layout.Source]);
        var targets = new NodeColumnReader(_draft, table.Columns[_layout.Target]);
        var weights = table.Columns.ElementAtOrDefault(_layout.Weight);
        var layers = table.Columns.ElementAtOrDefault(_layout.Layer);
        var mayBePlain = !_isRespelt && _layout.Type < 0 && weights?.IsNumeric != false;
        Dictionary<double, byte[]> layerNames = [];
        if (layers is TextColumn { IsOrdered: true } ordered && _draft.Options is { Window: null, LayerOrder: null })
        {
            var used = Enumerable.Range(0, table.RowCount).Select(ordered.Level).Where(level => level >= 0).Distinct();
            _draft.Layers!.DeclareOrder(used.Order().Select(level => ordered.Levels[level]));
        }

        _draft.Order!.HasNumbers = HoldsNumbers(table.Columns[_layout.Source]) || HoldsNumbers(table.Columns[_layout.Target]);
        _draft.Order.Columns = layers is null ? [_layout.Source, _layout.Target] : [_layout.Source, _layout.Target, _layout.Layer];

        // The first row that has not been read.
        var next = table.FirstRow + (_layout.Header is null ? 0 : 1);
        for (var row = Math.Max(next, 0); row < table.RowCount; row++)
        {
            var weight = weights?[row];
            var isPlain = mayBePlain && sources.IsPlain(row) && targets.IsPlain(row) && layers?.IsMissing(row) != true
                && (weight is null || EdgeBuffer.WeightFault(weight.Value, _draft.Options.Signed) is null);
            if (!isPlain)
            {
                continue;
            }

            ReadAsText(table, next, row);
            next = row + 1;
            _draft.Layers?.Add(LayerName(row));
            _draft.Add(sources.Node(row), targets.Node(row), weight, _direction);
        }

        ReadAsText(table, next, table.RowCount);
        _draft.Source.Block = null;
        Lookalikes.MergePadded(_draft);

        static bool HoldsNumbers(TypedColumn column) => column.Type is AttributeType.Integer or AttributeType.Real;

        byte[] LayerName(int row)
        {
            var key = layers is TextColumn text ? text.Level(row) : layers![row];
            return !double.IsNaN(key) && Math.Abs(key) < 1e15 && layerNames.TryGetValue(key, out var name)
                ? name
                : layerNames[key] = Encoding.UTF8.GetBytes(layers.Text(row));
        }
    }

    private void ReadAsText(ColumnTable table, int first, int end)
    {
        for (; first < end; first += MostRowsSpelt)
        {
            var count = Math.Min(MostRowsSpelt, end - first);
            var text = _draft.Source.Block = table.Spell(Enumerable.Range(first, count));
            _isInLastBlock = first + count == table.RowCount;
            ReadRows(_sample.RowsOf(text, text.Start));
        }
    }

    /// <summary>Finds the nodes of one column. Text is looked up once for each of its levels.</summary>
    private sealed class NodeColumnReader(GraphDraft draft, TypedColumn column)
    {
        private const int Unseen = -1;
        private const int NotPlain = -2;

        private readonly TextColumn? _text = column as TextColumn;
        private readonly int[] _nodes = Array.ConvertAll((column as TextColumn)?.Levels ?? [], level => IsName(level, column) ? Unseen : NotPlain);

        public bool IsPlain(int row) => _text is null ? column.Whole(row) is not null : !_text.IsMissing(row) && _nodes[_text.Level(row)] != NotPlain;

        public int Node(int row)
        {
            if (_text is null)
            {
                return draft.Node(column.Whole(row)!.Value);
            }

            ref var node = ref _nodes[_text.Level(row)];
            if (node == Unseen)
            {
                node = draft.Node(_text.Text(row));
            }

            return node;
        }

        /// <summary>A marker may stand for no name, and the column's own name may be a header that recurs.</summary>
        private static bool IsName(string level, TypedColumn column) =>
            level != column.Name && level.Length <= ReadLimits.MaxNameBytes / 4 && !IsMarker(level);

        private static bool IsMarker(string level) => level is { Length: <= 4 } or ['#', ..] && MissingMarkers.IsMarker(Encoding.UTF8.GetBytes(level));
    }
}
