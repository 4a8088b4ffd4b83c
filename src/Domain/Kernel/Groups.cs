namespace ModCsa.Kernel;

/// <summary>The nodes of each label, by counting sort.</summary>
internal sealed class Groups
{
    private int[] _starts = [];
    private int[] _members = [];
    private readonly int[][] _places = [[], [], [], []];

    public int Count { get; private set; }

    public ReadOnlySpan<int> this[int label] => _members.AsSpan(_starts[label], _starts[label + 1] - _starts[label]);

    /// <summary>Every node, group after group.</summary>
    public ReadOnlySpan<int> Members => _members.AsSpan(0, _starts[Count]);

    /// <summary>Where a group begins among <see cref="Members"/>.</summary>
    public int StartOf(int label) => _starts[label];

    /// <summary>The first group that does not begin before <paramref name="place"/>, or <see cref="Count"/>.</summary>
    public int FirstAtOrAfter(int place)
    {
        var (low, high) = (0, Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = _starts[middle] < place ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>As <see cref="Load"/>, for the first <paramref name="nodes"/> labels. Each thread counts and places a stretch of the nodes.</summary>
    public void LoadShared(int[] labels, int nodes, int count, Team team)
    {
        Count = count;
        var (starts, members) = (Scratch.Reserve(ref _starts, count + 2), Scratch.Reserve(ref _members, nodes));
        var parts = Math.Min(team.Count, _places.Length);
        team.Run(parts, part =>
        {
            var counts = Scratch.Reserve(ref _places[part], count);
            Array.Clear(counts, 0, count);
            foreach (var label in labels.AsSpan(Team.Stretch(nodes, parts, part)))
            {
                counts[label]++;
            }
        });
        starts[count] = CountingSort.TurnIntoPlaces(_places[..parts], count, starts, team);
        team.Run(parts, part =>
        {
            var (places, stretch) = (_places[part], Team.Stretch(nodes, parts, part));
            for (var node = stretch.Start.Value; node < stretch.End.Value; node++)
            {
                members[places[labels[node]]++] = node;
            }
        });
    }

    public void Load(ReadOnlySpan<int> labels, int count)
    {
        Count = count;
        var starts = Scratch.Reserve(ref _starts, count + 2);
        var members = Scratch.Reserve(ref _members, labels.Length);
        Array.Clear(starts, 0, count + 2);
        foreach (var label in labels)
        {
            starts[label + 2]++;
        }

        for (var label = 2; label < count + 2; label++)
        {
            starts[label] += starts[label - 1];
        }

        for (var node = 0; node < labels.Length; node++)
        {
            members[starts[labels[node] + 1]++] = node;
        }
    }
}
