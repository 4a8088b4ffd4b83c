namespace ModCsa.Formats.EdgeLists;

/// <summary>
/// The two sides of a two-mode list share no names, so content can never show that a pair of columns holds them. Such
/// pairs are only offered, and only where one of the rules here finds fault with the usual pair.
/// </summary>
internal sealed class TwoModeRules(UsualEnds ends)
{
    private const int FewestRows = 4;
    private const int MostColumns = 6;

    private ColumnPair Usual => ends.Pair;

    /// <summary>The pairs to offer among the columns that could hold nodes, those with the fewest repeats first.</summary>
    public List<ColumnPair> Alternatives(List<ColumnProfile> free)
    {
        if (ends.Presumption == Presumption.Words || Usual.Edges < FewestRows || (ends.IsPresumed && !ends.IsOdd))
        {
            return [];
        }

        var columns = free.Where(column => !column.IsTime && !column.IsConstant && !(column.IsUnique && column.IsRising)).Take(MostColumns).ToList();
        var pairs = columns.SelectMany((column, at) => columns.Skip(at + 1).Select(later => new ColumnPair(column, later)));
        return
        [
            .. pairs.Where(pair => !pair.IsSame(Usual) && (!ends.IsPresumed || IsLikelier(pair)))
                .OrderBy(pair => (double)pair.Repeats / Math.Max(pair.Edges, 1)),
        ];
    }

    private static bool HoldsNames(ColumnProfile column) => column.IsText && !column.HasFewValues;

    private bool IsLikelier(ColumnPair pair)
    {
        var added = Usual.Has(pair.Target.Index) ? pair.Source : pair.Target;
        return ends.IsBroken ? !MayBeLongIds(added) : KeyBeforeList(pair, added) || LabelBesideList(pair, added);
    }

    /// <summary>
    /// Ids of ten digits look like times, but they come in no order and recur, and what is left beside them is a rating.
    /// Example: <c>1300004711,52,4</c>.
    /// </summary>
    private bool MayBeLongIds(ColumnProfile added)
    {
        var startsWithClock = Usual.Source.IsTime && (Usual.Source.IsRising || Usual.Source.IsText);
        return (Usual.Source.IsTime || Usual.Target.IsTime) && !startsWithClock && !Usual.HasUnique && added.HasFewValues;
    }

    /// <summary>
    /// A row's key comes first, and the next two columns hold names, or seldom repeat a pair.
    /// Example: <c>1,ann,Alien</c> and <c>2,ann,Brazil</c>.
    /// </summary>
    private bool KeyBeforeList(ColumnPair pair, ColumnProfile added)
    {
        var hasNames = HoldsNames(added) && !Usual.IsForest;
        var seldomRepeats = pair.RepeatEvidence >= ColumnPair.Convincing && !(Usual.IsForest && Usual.Overlap >= ends.Floor);
        return ends.StartsWithKey && !Usual.IsStar && !pair.Has(Usual.Source.Index) && (hasNames || seldomRepeats);
    }

    /// <summary>
    /// One usual column is a relation or a layer, whose few values make the usual pairs recur.
    /// Example: <c>ann,likes,Alien</c> and <c>ann,likes,Brazil</c>.
    /// </summary>
    private bool LabelBesideList(ColumnPair pair, ColumnProfile added)
    {
        const int TimesMoreValues = 3;
        const int TimesFewerRepeats = 4;
        var label = Usual.Target.Distinct <= Usual.Source.Distinct ? Usual.Target : Usual.Source;
        var replacesLabel = label.HasFewValues && !pair.Has(label.Index) && HoldsNames(added) && added.Distinct >= TimesMoreValues * label.Distinct;
        return replacesLabel && ends.HasManyRepeats && TimesFewerRepeats * pair.Repeats < Usual.Repeats && Usual.Overlap < ends.Floor;
    }
}
