namespace ModCsa.Formats.EdgeLists;

/// <summary>What speaks for the usual two columns before their content is seen.</summary>
internal enum Presumption
{
    /// <summary>The header speaks against them.</summary>
    None,

    /// <summary>They come first, in a table without a header.</summary>
    Position,

    /// <summary>They come first, or have names such as gene1 and gene2, in a table with a header.</summary>
    Header,

    /// <summary>The header calls them source and target, or the like.</summary>
    Words,
}

/// <summary>
/// Decides which two columns hold the nodes, by the graph that each pair gives. The usual pair stands unless another
/// looks clearly more like edges, because two-mode lists, trees and stars look unlike edges and are sound.
/// <para>
/// Every pair of columns that shares names is a candidate. The best of them is the rival, and <see cref="EndsRules"/>
/// weighs it against the usual pair. If there is none, or it loses, <see cref="TwoModeRules"/> may still offer pairs that
/// share no names.
/// </para>
/// </summary>
internal sealed class EndsJudgement
{
    // Ranking a pair costs a pass over the sample, so only the strongest are ranked.
    private const int MostRanked = 48;
    private const int MostCandidates = 12;
    private const int MostOffered = 3;

    // A pair needs no second look if it is this many times as strong as any other.
    private const double PlainLead = 2;

    // A rival wins alone if its rank is this many times any other's, or else its evidence.
    private const double RankLead = 1.5;
    private const double EvidenceLead = 2;

    // A pair that describes another's nodes gives way to it, unless its rank is more than this many times the other's.
    private const double DescriptionLead = 4;

    private readonly UsualEnds _usual;
    private readonly List<ColumnProfile> _free = [];
    private readonly List<ColumnPair> _candidates = [];

    /// <param name="taken">Columns that hold something else for certain.</param>
    public EndsJudgement(ColumnSample sample, int source, int target, Presumption presumption, params int[] taken)
    {
        Usual = new ColumnPair(sample.Columns[source], sample.Columns[target]);
        _usual = new UsualEnds(Usual, presumption, sample.Fraction);
        foreach (var column in sample.Columns)
        {
            if (Array.IndexOf(taken, column.Index) >= 0 || column.IsSparse || column.HasFractions)
            {
                continue;
            }

            foreach (var earlier in _free)
            {
                var pair = Usual.Has(earlier.Index) && Usual.Has(column.Index) ? Usual : new ColumnPair(earlier, column);
                if (pair.SharesNames && pair.Strength > 0)
                {
                    _candidates.Add(pair);
                }
            }

            _free.Add(column);
        }
    }

    public ColumnPair Usual { get; }

    /// <summary>Whether no larger sample is needed: the usual columns overlap far more than any others.</summary>
    public bool IsPlain
    {
        get
        {
            var leadsAll = (Usual.IsText && Usual.Strength >= UsualEnds.StrongOverlap)
                || _candidates.TrueForAll(pair => pair == Usual || PlainLead * pair.Strength < Usual.Strength);
            var hasThirdColumn = _free.Count > 2;
            return _usual.IsPresumed && !_usual.IsBroken && leadsAll
                && (Usual.SharesNames || _usual.Presumption == Presumption.Words || !hasThirdColumn);
        }
    }

    /// <summary>One pair if it is the clear choice, and otherwise those between which the user must choose, the likeliest first.</summary>
    public (List<ColumnPair> Pairs, bool IsClear) Decide()
    {
        if (IsPlain)
        {
            return ([Usual], true);
        }

        var ranked = Ranked();
        var rivals = ranked.FindAll(pair => pair != Usual || !_usual.IsPresumed);
        var verdict = rivals.Count == 0 ? Verdict.UsualStands : new EndsRules(_usual, rivals[0]).Judge();
        if (verdict == Verdict.RivalWins && !rivals.Skip(1).Any(other => ComesClose(other, rivals[0])))
        {
            return ([rivals[0]], true);
        }

        var others = verdict == Verdict.UsualStands ? new TwoModeRules(_usual).Alternatives(_free) : ranked;
        if (others.Count == 0 && _usual.IsPresumed)
        {
            return ([Usual], true);
        }

        var offered = others.Where(pair => !pair.IsSame(Usual) || !_usual.IsPresumed).Take(MostOffered);
        return ([.. offered.Append(Usual).Distinct().OrderBy(JoinsGrades)], false);
    }

    /// <summary>
    /// Whether a pair joins many ids to a handful of numbers, as users to their ratings. Ids that start at 1 include those numbers,
    /// so such a pair ranks well by accident.
    /// </summary>
    private bool JoinsGrades(ColumnPair pair) =>
        pair != Usual && !_usual.IsOdd && Array.Exists([pair.Source, pair.Target], column => column.IsNumeric && column.HasFewValues);

    /// <summary>Whether a second pair is nearly as good as the best, as <c>seller,agent</c> may be beside <c>buyer,seller</c>.</summary>
    private static bool ComesClose(ColumnPair other, ColumnPair best)
    {
        var isAsCredible = best.IsText ? other.Evidence >= ColumnPair.Convincing : EvidenceLead * other.Evidence >= best.Evidence;
        return RankLead * other.Rank >= best.Rank && (other.IsText || isAsCredible);
    }

    /// <summary>
    /// Whether a pair only describes the nodes of another: their classes, or their second names. Of two pairs with as many
    /// nodes, such as <c>id_a,id_b,symbol_a,symbol_b</c>, the first is kept.
    /// </summary>
    private static bool GivesWayTo(ColumnPair pair, ColumnPair other) =>
        (other.Nodes > pair.Nodes || (other.Nodes == pair.Nodes && other.Source.Index < pair.Source.Index))
        && DescriptionLead * other.Rank >= pair.Rank && pair.Describes(other);

    /// <summary>The candidates by rank, without those that only describe another.</summary>
    private List<ColumnPair> Ranked()
    {
        var top = _candidates.OrderByDescending(pair => pair.Strength).Take(MostRanked)
            .OrderByDescending(pair => pair.Rank).Take(MostCandidates).ToList();
        var isUsualSound = _usual.IsPresumed && !Usual.HasUnique && !_usual.IsBroken;
        return top.FindAll(pair => !(isUsualSound && pair.Describes(Usual)) && !top.Exists(other => GivesWayTo(pair, other)));
    }
}
