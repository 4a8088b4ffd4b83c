using System.Runtime.CompilerServices;
using ModCsa.Formats.Packing;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Reads a long table in blocks. Any core splits a block's plain rows into names and weights. One thread then takes the blocks
/// in order, numbers the names, and reads the other rows as a short table's are, so nothing depends on the number of cores.
/// </summary>
internal sealed partial class EdgeListReader
{
    // That one thread cannot keep up with more.
    private const int MostBlocksAhead = 16;
    private const int Stretch = 128;

    private void ReadBlocks(int start)
    {
        var source = _draft.Source;
        var blocks = new TextBlocks(source, start, quotesSpanLines: _sample.Separator != ' ', _draft.Limits);
        var (ahead, line) = (Math.Min(2 * Environment.ProcessorCount, MostBlocksAhead), source.LineAt(start));
        Queue<Task<Block>> splitting = [];
        Block? spare = null;
        for (var hasMore = true; hasMore || splitting.Count > 0;)
        {
            while (hasMore && splitting.Count < ahead)
            {
                (var next, spare) = (spare ?? new Block(), null);
                var bytes = blocks.Next(ref next.Buffer);
                hasMore = bytes is not null;
                if (bytes is not null)
                {
                    (next.Text, next.IsStreamed) = (new SourceText(source.Name, bytes.Value) { Separator = source.Separator }, blocks.IsStreaming);
                    splitting.Enqueue(Task.Run(() => Split(next)));
                }
            }

            if (splitting.TryDequeue(out var task))
            {
                spare = task.GetAwaiter().GetResult();
                spare.Text.FirstLine = line;
                line += spare.Lines;
                if (spare.NeedsCheck && TextDecoding.Check(spare.Text) is var decoded && decoded.Span != spare.Text.Span)
                {
                    (spare.Text, spare.IsStreamed) = (decoded, false);
                    Split(spare);
                }

                _isInLastBlock = splitting.Count == 0;
                Add(spare);
            }
        }
    }

    /// <summary>Runs on any thread, and so changes nothing but the block.</summary>
    private Block Split(Block block)
    {
        var (text, layout) = (block.Text, _layout);
        (block.Count, block.Lines, block.Unsplit) = (0, text.CountLineBreaks(), text.Start);
        block.NeedsCheck = block.IsStreamed && (text.Span.IndexOfAnyExceptInRange((byte)1, (byte)0x7F) >= 0 || text.Span is [.., 0x1A]);
        block.Others.Clear();
        if (_isRespelt || _history is not null || _dictionaries is not null || layout.Type >= 0 || layout.Layer >= 0)
        {
            return block;
        }

        try
        {
            for (var rows = _sample.RowsOf(text, text.Start); ; block.Unsplit = rows.RowEnd)
            {
                rows.MoveTo(block.Unsplit = SplitNumbers(block, rows.RowEnd));
                if (!rows.Next() || rows.FirstLongCell >= 0)
                {
                    break;
                }

                var from = rows[layout.Source];
                var to = rows[layout.Target];
                var hasWeight = layout.Weight >= 0 && !(rows.Width <= layout.Weight && IsWeightOptional);
                var weight = hasWeight ? _mark.Parse(rows[layout.Weight]) : Block.NoWeight;
                if (rows.IsMarked || rows.Count > layout.Width || (_header.Length > 0 && (rows.Width < layout.Width || RepeatsHeader(rows)))
                    || MissingMarkers.MayBeMarker(from) || MissingMarkers.MayBeMarker(to) || Math.Max(from.Length, to.Length) > ReadLimits.MaxNameBytes
                    || (rows.StartOf(layout.Source) | rows.StartOf(layout.Target)) < 0 || (hasWeight && EdgeBuffer.WeightFault(weight, _draft.Options.Signed) is not null))
                {
                    block.Others.Add((block.Count, rows.RowStart));
                    continue;
                }

                block.Add(from, rows.StartOf(layout.Source), to, rows.StartOf(layout.Target), weight);
            }
        }
        catch (InputException)
        {
            // The row is met again in order, when its line's number is known.
        }

        return block;
    }

    /// <summary>Splits rows of the commonest kind, two whole numbers and perhaps a weight, several times as fast. Returns where another kind starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SplitNumbers(Block block, int at)
    {
        if (_layout is not { Source: 0, Target: 1, Weight: -1 or 2 }
            || (_header.Length > 0 && (_layout.Width != Math.Max(2, _layout.Weight + 1) || Numbers.Whole(_header[0]) >= 0)))
        {
            return at;
        }

        var text = block.Text.Bytes.AsSpan(0, block.Text.End);
        var (separator, other) = ((byte)_sample.Separator, _sample.Separator == ' ' ? (byte)'\t' : (byte)_sample.Separator);
        var (mayHaveWeight, needsWeight) = (_layout.Weight >= 0, _layout.Weight >= 0 && !IsWeightOptional);
        while (true)
        {
            var middle = AfterDigits(text, at);
            var end = middle > at && middle < text.Length && (text[middle] == separator || text[middle] == other) ? AfterDigits(text, middle + 1) : 0;
            if (end <= middle + 1 || end >= text.Length || end - at > ReadLimits.MaxNameBytes)
            {
                return at;
            }

            var (stop, weight) = (end, Block.NoWeight);
            if (mayHaveWeight && (text[end] == separator || text[end] == other))
            {
                stop = AfterDigits(text, end + 1);
                stop = stop < text.Length && text[stop] == '.' ? AfterDigits(text, stop + 1) : stop;
                weight = _mark.Parse(text[(end + 1)..stop]);
            }

            var feed = stop < text.Length && text[stop] == '\r' ? stop + 1 : stop;
            if (feed >= text.Length || text[feed] != '\n' || (stop == end ? needsWeight : !double.IsFinite(weight)))
            {
                return at;
            }

            block.Add(text[at..middle], at, text[(middle + 1)..end], middle + 1, weight);
            at = feed + 1;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int AfterDigits(ReadOnlySpan<byte> text, int at)
        {
            while ((uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9)
            {
                at++;
            }

            return at;
        }
    }

    private void Add(Block block)
    {
        var text = _draft.Source.Block = block.Text;
        var done = 0;
        foreach (var (place, offset) in block.Others)
        {
            AddSplit(block, done, done = place);
            _rows = _sample.RowsOf(text, offset);
            _rows.Next();
            ReadRow();
            _batch.Flush();
        }

        AddSplit(block, done, block.Count);
        ReadRows(_sample.RowsOf(text, block.Unsplit));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSplit(Block block, int first, int end)
    {
        var (text, keys, spans) = (block.Text, block.Keys, block.Spans);
        for (var edge = first; edge < end; edge++)
        {
            if ((edge - first) % Stretch == 0)
            {
                _draft.Ids.Prefetch(keys.AsSpan(2 * edge, 2 * Math.Min(Stretch, end - edge)));
            }

            var (from, to, weight) = (spans[2 * edge], spans[(2 * edge) + 1], block.Weights[edge]);
            text.Position = from.Start;
            _draft.Add(
                _draft.Node(text.Bytes.AsSpan(from.Start, from.Length), keys[2 * edge]), _draft.Node(text.Bytes.AsSpan(to.Start, to.Length), keys[(2 * edge) + 1]),
                weight == Block.NoWeight ? null : weight, _direction);
        }
    }

    /// <summary>A block's text and what was split from it. Its arrays serve a later block too.</summary>
    private sealed class Block
    {
        public const double NoWeight = double.NegativeInfinity;

        public byte[]? Buffer;

        /// <summary>Two for each edge, like <see cref="Spans"/>.</summary>
        public int[] Keys = [];
        public (int Start, int Length)[] Spans = [];
        public double[] Weights = [];

        public SourceText Text { get; set; } = null!;

        public bool IsStreamed { get; set; }

        public bool NeedsCheck { get; set; }

        public int Lines { get; set; }

        public int Count { get; set; }

        /// <summary>The rows that are not plain: how many edges precede each, and where it starts.</summary>
        public List<(int Place, int Offset)> Others { get; } = [];

        /// <summary>Where the rows start that were not split at all.</summary>
        public int Unsplit { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ReadOnlySpan<byte> from, int fromStart, ReadOnlySpan<byte> to, int toStart, double weight)
        {
            if (Count == Weights.Length)
            {
                Array.Resize(ref Weights, Math.Max(2 * Count, 1 << 12));
                Array.Resize(ref Keys, 2 * Weights.Length);
                Array.Resize(ref Spans, 2 * Weights.Length);
            }

            (Keys[2 * Count], Keys[(2 * Count) + 1]) = (NameTable.KeyOf(from), NameTable.KeyOf(to));
            (Spans[2 * Count], Spans[(2 * Count) + 1]) = ((fromStart, from.Length), (toStart, to.Length));
            Weights[Count++] = weight;
        }
    }
}
