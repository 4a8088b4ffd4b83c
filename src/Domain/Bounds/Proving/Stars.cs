using System.Runtime.InteropServices;
using ModCsa.Kernel;

namespace ModCsa.Bounds;

/// <summary>A list of stars, packed. A star is its members in ascending order, each 2·node for a leaf and 2·node + 1 for a centre.</summary>
internal sealed class Stars
{
    private readonly List<int> _members = [];
    private readonly List<int> _ends = [0];
    private readonly List<double> _values = [];

    public int Count => _values.Count;

    /// <summary>A number for each star: its multiplier, or for a new one its efficacy.</summary>
    public Span<double> Values => CollectionsMarshal.AsSpan(_values);

    public ReadOnlySpan<int> this[int star] => CollectionsMarshal.AsSpan(_members)[_ends[star].._ends[star + 1]];

    public static int PairsOf(ReadOnlySpan<int> star) => star.Length * (star.Length - 1) / 2;

    public static int CentreOf(ReadOnlySpan<int> star)
    {
        var at = 0;
        while (at + 1 < star.Length && (star[at] & 1) == 0)
        {
            at++;
        }

        return star[at] >> 1;
    }

    public static int CentresOf(ReadOnlySpan<int> star)
    {
        var centres = 0;
        foreach (var member in star)
        {
            centres += member & 1;
        }

        return centres;
    }

    public static Stars Concat(List<Stars> lists)
    {
        var all = new Stars();
        all._members.EnsureCapacity(lists.Sum(stars => stars._members.Count));
        foreach (var stars in lists)
        {
            var offset = all._members.Count;
            all._ends.AddRange(stars._ends.Skip(1).Select(end => end + offset));
            all._members.AddRange(stars._members);
            all._values.AddRange(stars._values);
        }

        return all;
    }

    public static long Hash(ReadOnlySpan<int> star)
    {
        ulong hash = 1;
        foreach (var member in star)
        {
            hash = RandomStream.Mix(hash + (ulong)member);
        }

        return (long)hash;
    }

    public void Add(ReadOnlySpan<int> star, double value)
    {
        _members.AddRange(star);
        _ends.Add(_members.Count);
        _values.Add(value);
    }
}
