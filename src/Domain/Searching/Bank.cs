using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>A partition in the bank, and whether it has served as a seed in this round.</summary>
internal sealed class Member(Partition partition, Sketch sketch)
{
    public Partition Partition => partition;

    public Sketch Sketch => sketch;

    public bool Used { get; set; }

    /// <summary>Whether this member equals another one. If so, it is the first to be replaced.</summary>
    public bool IsClone { get; set; }

    /// <summary>The quality that a trial must beat to take this place.</summary>
    public double Standing => IsClone ? double.MinValue : partition.Quality;

    /// <summary>The distances to other members that are known so far, by their hashes.</summary>
    public Dictionary<ulong, double> Apart { get; } = [];
}

/// <summary>The bank, the first bank and the paper's rule for updating the bank.</summary>
internal sealed class Bank(Distances distances, double tolerance, int capacity)
{
    private readonly Closest _closest = new(distances);
    private double _distanceSum;
    private long _distanceCount;

    public List<Member> Members { get; } = [];

    /// <summary>An expansion's partitions while they evolve among themselves, before <see cref="Admit"/> makes them members.</summary>
    public List<Member> Newcomers { get; } = [];

    /// <summary>The quenched random partitions, as they were before any update.</summary>
    public List<Member> FirstBank { get; } = [];

    /// <summary>The average distance between the partitions of the first bank.</summary>
    public double DAvg => _distanceCount == 0 ? 0 : _distanceSum / _distanceCount;

    public static Member Worst(List<Member> group)
    {
        var worst = group[0];
        foreach (var member in group)
        {
            worst = member.Standing < worst.Standing ? member : worst;
        }

        return worst;
    }

    /// <summary>Adds a fresh partition to the members or the newcomers, and to the first bank, whose oldest makes room if it is full.</summary>
    public void Add(List<Member> group, Partition partition)
    {
        var sketch = distances.Sketch(partition);
        foreach (var other in FirstBank)
        {
            _distanceSum += distances.Between(sketch, other.Sketch);
            _distanceCount++;
        }

        Join(group, new Member(partition, sketch));
        FirstBank.Add(new Member(partition, sketch));
        FirstBank.RemoveRange(0, Math.Max(0, FirstBank.Count - capacity));
    }

    public void Admit()
    {
        Newcomers.ForEach(newcomer => Join(Members, newcomer));
        Newcomers.Clear();
    }

    /// <summary>
    /// A trial worse than the worst is discarded. One within D_cut of its closest member replaces that member if it
    /// is better. One far from all replaces the worst. Returns whether it entered.
    /// </summary>
    public bool Update(List<Member> group, Partition trial, double dCut)
    {
        bool Beats(Member member) => trial.Quality > member.Partition.Quality + tolerance;

        var worst = Worst(group);
        if (trial.Quality <= worst.Standing + tolerance || Holds(group, trial))
        {
            return false;
        }

        var sketch = distances.Sketch(trial);
        var rival = _closest.Within(group, sketch, dCut, Beats);
        if (rival is not null && !Beats(rival))
        {
            return false;
        }

        group[group.IndexOf(rival ?? worst)] = new Member(trial, sketch);
        return true;
    }

    public void Save(StateWriter writer)
    {
        writer.Write(_distanceSum);
        writer.Write(_distanceCount);
        foreach (var group in new[] { Members, Newcomers, FirstBank })
        {
            writer.Write(group.Count);
            foreach (var member in group)
            {
                writer.Write(member.Partition);
                writer.Write(member.Used);
                writer.Write(member.IsClone);
            }
        }
    }

    public void Load(StateReader reader)
    {
        (_distanceSum, _distanceCount) = (reader.ReadDouble(), reader.ReadInt64());
        foreach (var group in new[] { Members, Newcomers, FirstBank })
        {
            for (var left = reader.ReadInt32(); left > 0; left--)
            {
                var partition = reader.ReadPartition();
                group.Add(new Member(partition, distances.Sketch(partition)) { Used = reader.ReadBoolean(), IsClone = reader.ReadBoolean() });
            }
        }
    }

    private static bool Holds(List<Member> group, Partition partition) => group.Exists(member => member.Partition.Hash == partition.Hash);

    private void Join(List<Member> group, Member member)
    {
        member.IsClone = Holds(group, member.Partition);
        group.Add(member);
        if (group.Count > capacity)
        {
            group.Remove(Worst(group));
        }
    }
}
