using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModCsa.Kernel;

namespace ModCsa.Bounds;

/// <summary>
/// A star that is being changed, with what each node would add to it. A node's field is how much it is with the leaves, less how
/// much it is with the centres: as a leaf it would add −field to the violation, and as a centre field − 1. Either way it adds its
/// pairs with the members to the squared norm. A dense <see cref="Support"/> gives both by whole rows. A sparse one gives them for
/// the nodes near the star, and the norm of a pair without a link is taken from <see cref="PairModel.Lightness"/>.
/// </summary>
internal sealed class StarDraft
{
    private const float Barred = 1e30f;

    private readonly float[] _lightness;
    private readonly float[] _fields;
    private readonly float[] _norms;

    // Taken off a node's gain: 0 if it may join, and otherwise Barred.
    private readonly float[] _bars;
    private readonly sbyte[] _signs;
    private readonly bool[] _isNear;
    private readonly int[] _near;
    private readonly List<int> _members = [];
    private Support _support = null!;
    private int _nearCount;
    private float _lightnessSum;

    public StarDraft(PairModel model)
    {
        var (nodes, width) = (model.NodeCount, Support.WidthOf(model.NodeCount));
        _lightness = model.Lightness;
        _fields = new float[width];
        _norms = new float[width];
        _bars = new float[width];
        _bars.AsSpan(nodes).Fill(Barred);
        _signs = new sbyte[nodes];
        _isNear = new bool[nodes];
        _near = new int[nodes + 1];
    }

    public ReadOnlySpan<int> Members => CollectionsMarshal.AsSpan(_members);

    public float Violation { get; private set; }

    public float SquaredNorm { get; private set; }

    public bool IsCentre(int node) => _signs[node] < 0;

    /// <summary>Begins anew with a star in the form of <see cref="Stars"/>.</summary>
    public void Load(Support support, ReadOnlySpan<int> star)
    {
        Clear();
        _support = support;
        foreach (var member in star)
        {
            Set(member >> 1, (member & 1) == 1 ? -1 : 1);
        }
    }

    /// <summary>Keeps an outsider from joining, or lets it again.</summary>
    public void Bar(int node, bool isBarred) => _bars[node] = isBarred || _signs[node] != 0 ? Barred : 0;

    /// <summary>Adds an outsider as whichever kind is better for it.</summary>
    public void Add(int node) => Set(node, _fields[node] < 0.5f ? 1 : -1);

    public void AddCentre(int node) => Set(node, -1);

    public void Remove(int node) => Set(node, 0);

    /// <summary>What removing a member would add to the violation, plus the price of the squared norm that it saves.</summary>
    public float GainWithout(int member, float price) => (IsCentre(member) ? 1 - _fields[member] : _fields[member]) + price * NormOf(member);

    /// <summary>The outsider that would add most to the violation, less the price of what it adds to the squared norm. It is −1 if there is none.</summary>
    public (int Node, float Gain) BestOutsider(float price, bool asCentre)
    {
        var leafBar = asCentre ? Barred : 0;
        if (_support.IsDense)
        {
            return BestOfAll(price, leafBar);
        }

        var (best, gain) = (-1, -Barred / 2);
        foreach (var node in _near.AsSpan(0, _nearCount))
        {
            var field = _fields.At(node);
            var own = float.MaxNative(field - 1, -field - leafBar) - price * (_norms.At(node) + _lightness.At(node) * _lightnessSum) - _bars.At(node);
            if (own > gain)
            {
                (best, gain) = (node, own);
            }
        }

        return (best, gain);
    }

    private static Span<Vector<float>> Vectors(float[] values) => MemoryMarshal.Cast<float, Vector<float>>(values.AsSpan());

    private float NormOf(int node) =>
        _norms[node] + (_support.IsDense ? 0 : _lightness[node] * (_lightnessSum - (_signs[node] == 0 ? 0 : _lightness[node])));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Node, float Gain) BestOfAll(float price, float leafBar)
    {
        Span<Vector<float>> fields = Vectors(_fields), norms = Vectors(_norms), bars = Vectors(_bars);
        var (gains, places) = (new Vector<float>(-Barred / 2), new Vector<int>(-1));
        for (var at = 0; at < fields.Length; at++)
        {
            var own = Vector.MaxNative(fields[at] - Vector<float>.One, new Vector<float>(-leafBar) - fields[at]) - price * norms[at] - bars[at];
            places = Vector.ConditionalSelect(Vector.GreaterThan(own, gains), new Vector<int>(at), places);
            gains = Vector.MaxNative(own, gains);
        }

        var lane = 0;
        for (var other = 1; other < Vector<float>.Count; other++)
        {
            lane = gains[other] > gains[lane] ? other : lane;
        }

        return (places[lane] < 0 ? -1 : places[lane] * Vector<float>.Count + lane, gains[lane]);
    }

    /// <summary>Makes an outsider a leaf (1) or a centre (−1), or a member an outsider (0).</summary>
    private void Set(int node, int sign)
    {
        float change = sign - _signs[node], joins = sign == 0 ? -1 : 1;
        Violation -= change * _fields[node] + (sign < 0 ? 1 : 0) - (IsCentre(node) ? 1 : 0);
        SquaredNorm += joins * NormOf(node);
        _lightnessSum += joins * _lightness[node];
        _signs[node] = (sbyte)sign;
        Bar(node, isBarred: false);
        if (sign == 0)
        {
            _members.Remove(node);
        }
        else
        {
            _members.Add(node);
        }

        if (_support.IsDense)
        {
            AddRows(node, change, joins);
        }
        else
        {
            AddLinks(node, change, joins);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRows(int node, float change, float joins)
    {
        Span<Vector<float>> fields = Vectors(_fields), norms = Vectors(_norms);
        var togetherRow = MemoryMarshal.Cast<float, Vector<float>>(_support.TogetherRow(node));
        var normRow = MemoryMarshal.Cast<float, Vector<float>>(_support.NormRow(node));
        for (var at = 0; at < fields.Length; at++)
        {
            fields[at] += change * togetherRow[at];
            norms[at] += joins * normRow[at];
        }
    }

    /// <summary>Unchecked access is safe since links hold nodes, and each node is listed as near only once.</summary>
    private void AddLinks(int node, float change, float joins)
    {
        var (count, lightness) = (_nearCount, _lightness[node]);
        foreach (var (other, together, norm) in _support.Of(node))
        {
            _near.At(count) = other;
            count += Unchecked.Bit(!_isNear.At(other));
            _isNear.At(other) = true;
            _fields.At(other) += change * together;
            _norms.At(other) += joins * (norm - lightness * _lightness.At(other));
        }

        _nearCount = count;
    }

    private void Clear()
    {
        if (_support is { IsDense: true })
        {
            Array.Clear(_fields);
            Array.Clear(_norms);
        }

        foreach (var node in _near.AsSpan(0, _nearCount))
        {
            _fields[node] = _norms[node] = 0;
            _isNear[node] = false;
        }

        foreach (var member in _members)
        {
            _signs[member] = 0;
            _bars[member] = 0;
        }

        _members.Clear();
        _nearCount = 0;
        Violation = SquaredNorm = _lightnessSum = 0;
    }
}
