using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>KONECT's dynamic networks: a row with +1 adds an edge and one with -1 removes it. The graph is what the last events leave.</summary>
internal sealed class EdgeHistory(GraphDraft draft, Direction direction)
{
    private readonly Dictionary<(int From, int To), (double Time, bool IsPresent)> _latest = [];

    public void Add(int from, int to, ReadOnlySpan<byte> change, ReadOnlySpan<byte> time)
    {
        var sign = change.IsEmpty ? 1 : Numbers.TryParse(change, out var value) && Math.Abs(value) == 1 ? value
            : throw draft.Source.Error($"a dynamic network's third column is +1 or -1, not {Printable.Quote(change)}.");
        var when = time.IsEmpty ? 0 : Numbers.TryParse(time, out value) ? value : throw draft.Source.Error($"the time {Printable.Quote(time)} is not a number.");
        var pair = direction == Direction.Arc || draft.Options.Bipartite || from <= to ? (from, to) : (to, from);
        if (!_latest.TryGetValue(pair, out var last) || when >= last.Time)
        {
            _latest[pair] = (when, sign > 0);
            draft.ExpectEdges(_latest.Count);
        }
    }

    public void Finish()
    {
        foreach (var ((from, to), _) in _latest.Where(pair => pair.Value.IsPresent))
        {
            draft.Add(from, to, null, direction);
        }

        draft.DeclaresDirected = direction == Direction.Arc;
        draft.Source.Notes.Add($"The network is dynamic, and was read as it ends: {Printable.Count(_latest.Count - draft.Listed, "edge")} had been removed by then.");
    }
}
