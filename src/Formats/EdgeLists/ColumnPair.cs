using System.Runtime.InteropServices;

namespace ModCsa.Formats.EdgeLists;

/// <summary>The graph that two columns of a sample give, and how much it looks like a real one.</summary>
internal sealed class ColumnPair
{
    /// <summary>Evidence that chance gives about once in thirty times.</summary>
    public const double Suggestive = 3.5;

    /// <summary>Evidence that chance gives about once in four hundred times.</summary>
    public const double Convincing = 6;

    /// <summary>What the overlap of two columns of times counts for. One event often starts as another ends.</summary>
    public const double TimesDiscount = 0.2;

    // What the overlap of numbers without evidence counts for: with neither loops nor repeats, and with them.
    private const double SimpleDiscount = 0.6;
    private const double ChanceDiscount = 0.25;

    private readonly double _chanceLoops;
    private readonly int _sharedByChance;
    private Dictionary<long, int>? _pairs;

    public ColumnPair(ColumnProfile source, ColumnProfile target)
    {
        (Source, Target) = (source, target);
        var (fewer, more) = source.Distinct <= target.Distinct ? (source, target) : (target, source);
        double inFewer = 0, inMore = 0;
        foreach (var (key, count) in fewer.Counts)
        {
            _sharedByChance += more.Counts.ContainsKey(key + 1) || more.Counts.ContainsKey(key - 1) ? 1 : 0;
            if (more.Counts.TryGetValue(key, out var other))
            {
                Shared++;
                (inFewer, inMore) = (inFewer + count, inMore + other);
                _chanceLoops += (double)count * other / source.Keys.Count;
            }
        }

        for (var row = 0; row < source.Keys.Count; row++)
        {
            if (source.Keys[row] != ColumnProfile.Missing && target.Keys[row] != ColumnProfile.Missing)
            {
                Edges++;
                Loops += source.Keys[row] == target.Keys[row] ? 1 : 0;
            }
        }

        Overlap = Shared == 0 ? 0 : (((double)Shared / Nodes) + Math.Min(inFewer / fewer.Filled, inMore / more.Filled)) / 2;
    }

    public ColumnProfile Source { get; }

    public ColumnProfile Target { get; }

    /// <summary>The rows that have both cells.</summary>
    public int Edges { get; }

    public int Loops { get; }

    /// <summary>The names that are in both columns.</summary>
    public int Shared { get; }

    /// <summary>One shared name may be a stray.</summary>
    public bool SharesNames => Shared > 1;

    public int Nodes => Source.Distinct + Target.Distinct - Shared;

    /// <summary>From 0 to 1: the mean of the share of names that are in both columns, and of the share of rows that have such a name.</summary>
    public double Overlap { get; }

    /// <summary>The overlap, less what loops account for. Two columns of classes or ratings overlap wholly, but often agree within a row.</summary>
    public double Strength => Edges == 0 || LooksLikeClasses ? 0 : Overlap * (1 - ((double)Loops / Edges));

    /// <summary>Shared text is no accident, while any two columns of small numbers overlap.</summary>
    public bool IsText => Source.IsText && Target.IsText;

    public bool IsTimes => Source.IsTime && Target.IsTime;

    public bool HasUnique => Source.IsUnique || Target.IsUnique;

    /// <summary>The rows that repeat an earlier row's pair, in the same order.</summary>
    public int Repeats => Edges - Pairs.Count;

    public bool IsSimple => Loops == 0 && Repeats == 0;

    /// <summary>Users and films that are each numbered from 1 share numbers by accident, which shows as unequal ranges, with loops or little overlap.</summary>
    public bool MayBeTwoSides => Shared > 0 && (Loops > 0 || Overlap < 0.25) && Source.IsNumeric && Target.IsNumeric
        && Math.Min(Source.Greatest, Target.Greatest) < 0.8 * Math.Max(Source.Greatest, Target.Greatest);

    public bool IsStar => HasUnique && (Source.IsConstant || Target.IsConstant);

    /// <summary>Children and their parents: each child is listed once, some are parents too, and a root is nobody's child.</summary>
    public bool IsForest => HasUnique && Loops == 0 && Shared > 0 && Nodes > Edges;

    /// <summary>
    /// How unlikely it is that unrelated columns look so much like edges, as a log-likelihood ratio. Edges have fewer loops and repeats
    /// than chance gives, and the ids in one column are in the other more often than the numbers next to them are.
    /// </summary>
    public double Evidence => Shortfall(Loops, _chanceLoops) + RepeatEvidence + IdEvidence;

    public double RepeatEvidence => Shortfall(Collisions(Pairs), Collisions(Source.Counts) * Collisions(Target.Counts) / Math.Max(1, Edges * (Edges - 1.0) / 2));

    public bool IsCredible => IsText || Evidence >= Suggestive;

    /// <summary>For ordering candidates.</summary>
    public double Rank => Strength * this switch
    {
        { IsTimes: true } => TimesDiscount,
        { IsCredible: true } => 1,
        { IsSimple: true } => SimpleDiscount,
        _ => ChanceDiscount,
    };

    /// <summary>Whether a quarter of the rows are loops, or one in twenty where a handful of values fill many rows.</summary>
    private bool LooksLikeClasses => 4 * Loops > Edges || (Nodes <= ColumnProfile.Handful && Edges >= 3 * Nodes && 20 * Loops > Edges);

    private double IdEvidence
    {
        get
        {
            var mayBeIds = !IsText && !Source.IsTime && !Target.IsTime && !(Source.IsRising && Target.IsRising);
            return mayBeIds && Shared > _sharedByChance + 1 ? Deviance(Shared, _sharedByChance + 0.5) : 0;
        }
    }

    private Dictionary<long, int> Pairs => _pairs ??= CountPairs();

    public bool Has(int column) => Source.Index == column || Target.Index == column;

    public bool IsSame(ColumnPair other) => Has(other.Source.Index) && Has(other.Target.Index);

    /// <summary>Whether these columns only describe another pair's nodes: their other names, or their classes.</summary>
    public bool Describes(ColumnPair other) => !Has(other.Source.Index) && !Has(other.Target.Index)
        && ((Follows(Source, other.Source) && Follows(Target, other.Target)) || (Follows(Source, other.Target) && Follows(Target, other.Source)));

    private static bool Follows(ColumnProfile column, ColumnProfile node) => node.Determines(column) || (node.IsUnique && column.IsUnique && !node.IsRising);

    private static double Shortfall(double seen, double expected) => 2 * seen < expected ? Deviance(seen, expected) : 0;

    /// <summary>Of a Poisson count.</summary>
    private static double Deviance(double seen, double expected) => (seen == 0 ? 0 : seen * Math.Log(seen / expected)) + expected - seen;

    /// <summary>The pairs of rows that have the same key.</summary>
    private static double Collisions(Dictionary<long, int> counts)
    {
        var pairs = 0.0;
        foreach (var count in counts.Values)
        {
            pairs += count * (count - 1.0) / 2;
        }

        return pairs;
    }

    private Dictionary<long, int> CountPairs()
    {
        Dictionary<long, int> pairs = [];
        for (var row = 0; row < Source.Keys.Count; row++)
        {
            if (Source.Keys[row] != ColumnProfile.Missing && Target.Keys[row] != ColumnProfile.Missing)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(pairs, (Source.Keys[row] * 0x2545F4914F6CDD1D) + Target.Keys[row], out _)++;
            }
        }

        return pairs;
    }
}
