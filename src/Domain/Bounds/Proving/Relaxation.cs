using System.Runtime.InteropServices;
using ModCsa.Kernel;

namespace ModCsa.Bounds;

/// <summary>A variable of the relaxation: how much two nodes are together, from 0 to 1.</summary>
internal struct Pair
{
    public int U;
    public int V;
    public double Score;

    /// <summary>What <see cref="PairModel.Ceiling"/> allows for it.</summary>
    public double Untouched;
    public double Together;

    /// <summary>Its score's size and the multipliers of its stars: how much of the bound rests on it.</summary>
    public float Weight;

    /// <summary>Whether the branch fixes it.</summary>
    public bool IsDecided;

    /// <summary>Whether it stays when no star touches it.</summary>
    public bool IsKept;
}

/// <summary>A star's inequality. Its entries are pairs: first those with a coefficient of 1, then those with −1.</summary>
internal struct Row
{
    public double Multiplier;
    public double Step;
    public int Start;
    public short Plus;
    public short Count;
    public byte Centres;
}

/// <summary>The linear programme of one branch: the stars in use, and only those pairs that they touch or that score by themselves.</summary>
internal sealed class Relaxation
{
    private const int StarBits = 26;

    private readonly PairModel _model;
    private readonly Dictionary<long, int> _index = [];
    private List<Pair> _pairs = [];

    public Relaxation(PairModel model, int[] labels)
    {
        _model = model;
        foreach (var (u, v) in model.Pairs)
        {
            ref var pair = ref PairOf(u, v);
            (pair.IsKept, pair.Together) = (true, labels[u] == labels[v] ? 1 : 0);
        }
    }

    /// <summary>One for each row. A star whose value is 0 is idle.</summary>
    public Stars Stars { get; private set; } = new();

    public Row[] Rows { get; private set; } = [];

    public int[] Entries { get; private set; } = [];

    public Span<Pair> Pairs => CollectionsMarshal.AsSpan(_pairs);

    /// <summary>The pair of a lower and a higher node, which is added if need be.</summary>
    public ref Pair PairOf(int u, int v)
    {
        var index = IndexOf(u, v);
        return ref Pairs[index];
    }

    /// <summary>
    /// Drops the idle stars and adds new ones. Rows are grouped by their centre's community, so that a stretch of them shares its pairs
    /// in the cache and few with another thread. Within that they are grouped by shape, so that the processor foresees
    /// the length of a sweep's loops, and are otherwise in random order. Past the deadline it leaves the relaxation unusable.
    /// </summary>
    public void Renew(List<Stars> added, bool withMultipliers, int[] labels, RandomStream random, Deadline deadline)
    {
        var (old, all) = (Stars.Count, Stars.Concat([Stars, .. added]));
        var (seen, order, size) = (new HashSet<long>(all.Count), new List<long>(all.Count), 0);
        for (var star = 0; star < all.Count && !deadline.HasPassedAt(star); star++)
        {
            var members = all[star];
            if (all.Values[star] > 0 && seen.Add(Stars.Hash(members)))
            {
                var community = labels[Stars.CentreOf(members)] & 0xFFFFF;
                var shape = Math.Min(members.Length, 31) * 4 + Math.Min(Stars.CentresOf(members), 3);
                var place = ((long)community << 17) | (uint)(shape << 10) | (uint)random.Below(1 << 10);
                order.Add((place << StarBits) | (uint)star);
                size += Stars.PairsOf(members);
            }
        }

        order.Sort();
        var (stars, rows, entries, start) = (new Stars(), new Row[order.Count], new int[size], 0);
        for (var index = 0; index < rows.Length; index++)
        {
            if (deadline.HasPassedAt(index))
            {
                return;
            }

            var star = (int)(order[index] & ((1 << StarBits) - 1));
            var row = star < old ? Rows[star] : NewRow(all[star], entries.AsSpan(start)) with { Multiplier = withMultipliers ? all.Values[star] : 0 };
            if (star < old)
            {
                Entries.AsSpan(row.Start, row.Count).CopyTo(entries.AsSpan(start));
            }

            rows[index] = row with { Start = start };
            start += row.Count;
            stars.Add(all[star], row.Multiplier);
        }

        (Stars, Rows, Entries) = (stars, rows, entries);
        RenumberPairs(deadline);
    }

    private int IndexOf(int u, int v)
    {
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(_index, (long)u * _model.NodeCount + v, out var exists);
        if (!exists)
        {
            index = _pairs.Count;
            var (score, untouched) = _model.Of(u, v);
            _pairs.Add(new Pair { U = u, V = v, Score = score, Untouched = untouched });
        }

        return index;
    }

    private Row NewRow(ReadOnlySpan<int> members, Span<int> entries)
    {
        var (plus, minus, centres) = (0, Stars.PairsOf(members), 0);
        for (var second = 0; second < members.Length; second++)
        {
            centres += members[second] & 1;
            for (var first = 0; first < second; first++)
            {
                entries[((members[first] ^ members[second]) & 1) == 1 ? plus++ : --minus] = IndexOf(members[first] >> 1, members[second] >> 1);
            }
        }

        return new Row { Plus = (short)plus, Count = (short)Stars.PairsOf(members), Centres = (byte)centres };
    }

    /// <summary>Drops the pairs that nothing needs, and puts the others in the order in which the rows first use them.</summary>
    private void RenumberPairs(Deadline deadline)
    {
        var (numbers, pairs) = (new int[_pairs.Count], new List<Pair>(_pairs.Count + _pairs.Count / 4));
        foreach (ref var entry in Entries.AsSpan())
        {
            if (numbers[entry] == 0)
            {
                pairs.Add(_pairs[entry]);
                numbers[entry] = pairs.Count;
            }

            entry = numbers[entry] - 1;
        }

        pairs.AddRange(_pairs.Where((pair, index) => pair.IsKept && numbers[index] == 0));
        _pairs = pairs;
        _index.Clear();
        for (var index = 0; index < pairs.Count && !deadline.HasPassedAt(index); index++)
        {
            _index.Add((long)pairs[index].U * _model.NodeCount + pairs[index].V, index);
        }
    }
}
