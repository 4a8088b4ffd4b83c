namespace ModCsa.Kernel;

/// <summary>Lays partitions over each other, and finds the connected groups of nodes that all of them keep together.</summary>
internal sealed class Overlay(int capacity, Effort effort)
{
    private readonly ulong[] _keys = new ulong[capacity];
    private readonly int[] _found = new int[capacity + 1];

    public void Clear() => Array.Clear(_keys);

    public void Add(int[] labels)
    {
        // The multiplier is odd, so one partition's keys are exact, and large, so that several as good as never collide.
        var keys = _keys;
        for (var node = 0; node < keys.Length; node++)
        {
            keys[node] = (keys[node] + (uint)labels[node]) * 0x9E3779B97F4A7C15;
        }
    }

    /// <summary>Numbers the groups in order of first appearance, and returns how many there are.</summary>
    public int Pieces(Level level, int[] pieces)
    {
        var (offsets, arcs, keys, found) = (level.Offsets, level.Arcs, _keys, _found);
        pieces.AsSpan(0, level.Count).Fill(-1);
        var count = 0;
        for (var start = 0; start < level.Count; start++)
        {
            if (pieces[start] >= 0)
            {
                continue;
            }

            var key = keys[start];
            (pieces[start], found[0]) = (count, start);
            for (int next = 0, last = 0; next <= last; next++)
            {
                var node = found.At(next);
                for (int index = offsets.At(node), end = offsets.At(node + 1); index < end; index++)
                {
                    var target = arcs.At(index).Target;
                    ref var piece = ref pieces.At(target);
                    var joins = (piece >>> 31) & Unchecked.Bit(keys.At(target) == key);
                    piece += (count + 1) & -joins;
                    found.At(last + 1) = target;
                    last += joins;
                }
            }

            count++;
        }

        effort.Scan(level);
        return count;
    }
}
