namespace ModCsa.Searching;

/// <summary>A partition in the bank, and whether it has served as a seed in this round.</summary>
internal sealed class Member(Partition partition, Sketch sketch)
{
    public Partition Partition => partition;

    public Sketch Sketch => sketch;

    public bool Used { get; set; }

    /// <summary>The distances to other members that are known so far, by their hashes.</summary>
    public Dictionary<ulong, double> Apart { get; } = [];
}

/// <summary>The bank, the first bank and the paper's rule for updating the bank.</summary>
internal sealed class Bank(Distances distances, double tolerance)
{
    private readonly Closest _closest = new(distances);
    private double _distanceSum;
    private long _distanceCount;

    public List<Member> Members { get; } = [];

    /// <summary>The quenched random partitions, as they were before any update.</summary>
    public List<Member> FirstBank { get; } = [];

    /// <summary>The average distance between the partitions of the first bank.</summary>
    public double DAvg => _distanceCount == 0 ? 0 : _distanceSum / _distanceCount;

    public Member Worst => Members.MinBy(member => member.Partition.Quality)!;

    /// <summary>Adds a fresh partition to both banks. Past <paramref name="capacity"/>, the worst and the oldest make room.</summary>
    public void Add(Partition partition, int capacity)
    {
        var sketch = distances.Sketch(partition);
        foreach (var other in FirstBank)
        {
            _distanceSum += distances.Between(sketch, other.Sketch);
            _distanceCount++;
        }

        if (Members.Count >= capacity)
        {
            Members.Remove(Worst);
            FirstBank.RemoveAt(0);
        }

        Members.Add(new Member(partition, sketch));
        FirstBank.Add(new Member(partition, sketch));
    }

    /// <summary>
    /// A trial worse than the worst is discarded. One within D_cut of its closest member replaces that member if it
    /// is better. One far from all replaces the worst. Returns whether it entered.
    /// </summary>
    public bool Update(Partition trial, double dCut)
    {
        var worst = Worst;
        if (trial.Quality <= worst.Partition.Quality + tolerance || Members.Exists(member => member.Partition.Hash == trial.Hash))
        {
            return false;
        }

        var sketch = distances.Sketch(trial);
        var rival = _closest.Within(Members, sketch, dCut, member => trial.Quality > member.Partition.Quality + tolerance) ?? worst;
        if (trial.Quality <= rival.Partition.Quality + tolerance)
        {
            return false;
        }

        Members[Members.IndexOf(rival)] = new Member(trial, sketch);
        return true;
    }

    public void Save(StateWriter writer)
    {
        writer.Write(_distanceSum);
        writer.Write(_distanceCount);
        writer.Write(Members.Count);
        foreach (var member in Members.Concat(FirstBank))
        {
            writer.Write(member.Partition);
            writer.Write(member.Used);
        }
    }

    public void Load(StateReader reader)
    {
        (_distanceSum, _distanceCount) = (reader.ReadDouble(), reader.ReadInt64());
        var count = reader.ReadInt32();
        for (var index = 0; index < 2 * count; index++)
        {
            var partition = reader.ReadPartition();
            (index < count ? Members : FirstBank).Add(new Member(partition, distances.Sketch(partition)) { Used = reader.ReadBoolean() });
        }
    }
}
