namespace ModCsa.Formats.EdgeLists;

/// <summary>What a rule says about the usual pair of columns and its rival.</summary>
internal enum Verdict
{
    /// <summary>The rule does not apply, so the next one is asked.</summary>
    Pass,

    UsualStands,

    /// <summary>The user must choose.</summary>
    Ask,

    RivalWins,
}

/// <summary>
/// Weighs the usual pair of columns against its best rival. <see cref="Judge"/> lists the rules, and the first that applies
/// decides. They use two measures of <see cref="ColumnPair"/>: its strength is how far its columns share names, and its
/// evidence is how unlikely chance is to give so few loops and repeats.
/// </summary>
internal sealed class EndsRules(UsualEnds ends, ColumnPair rival)
{
    // The rival's strength, as a multiple of the usual pair's.
    private const double NearlyAsStrong = 0.75;
    private const double Stronger = 1.5;
    private const double FarStronger = 3;

    // A measure is clearly beyond another, or beyond the floor, at this multiple of it.
    private const double Clearly = 2;

    // An overlap is faint down to the floor divided by this, and below that it is none.
    private const double FaintDivisor = 10;

    // Strengths at which half, and nearly all, of the names are in both columns.
    private const double HalfShared = 0.5;
    private const double NearlyAllShared = 0.9;

    // Fewer nodes than the first show no pattern. More than the second are no ratings or classes.
    private const int EnoughNodes = 5;
    private const int ManyNodes = 20;

    private ColumnPair Usual => ends.Pair;

    private double UsualStrength => Usual.IsTimes ? ColumnPair.TimesDiscount * Usual.Strength : Usual.Strength;

    private double UsualEvidence => Usual.IsTimes ? 0 : Usual.Evidence;

    private bool UsualHasEvidence => UsualEvidence >= ColumnPair.Suggestive;

    private bool RivalIsStrong => rival.Strength >= ends.Floor;

    private bool RivalIsAtLeastFaint => rival.Strength >= ends.Floor / FaintDivisor;

    private bool RivalIsStronger => rival.Strength > Stronger * UsualStrength;

    private bool RivalIsNearlyAsStrong => rival.Strength > NearlyAsStrong * UsualStrength;

    private bool RivalHasEnoughNodes => rival.Nodes >= EnoughNodes;

    /// <summary>Under a header, a first column that rises and never recurs is a key. Without one, it may be a sorted list's nodes.</summary>
    private bool HasKey => ends.Presumption == Presumption.Header && ends.StartsWithKey;

    /// <summary>Whether the usual pair is a tree or a star, whose names seldom recur although it is sound.</summary>
    private bool UsualIsTree => (Usual.IsForest && !RivalSpansOneRange) || Usual.IsStar;

    /// <summary>
    /// A count of rows beside a sorted list looks like children beside their parents. But a tree's weights do not end at the
    /// same number as its parents do, and short of its children.
    /// </summary>
    private bool RivalSpansOneRange
    {
        get
        {
            const double Margin = 0.05;
            var greatest = rival.Target.Greatest;
            return rival.Nodes > ManyNodes && rival.IsSimple && Math.Abs(rival.Source.Greatest - greatest) <= Margin * greatest
                && greatest < (1 - Margin) * Usual.Source.Greatest;
        }
    }

    public Verdict Judge() => FirstOf(HeaderSpeaksAgainstUsual, HeaderNamesUsual, ByContent);

    private static Verdict FirstOf(params Func<Verdict>[] rules) =>
        rules.Select(rule => rule()).FirstOrDefault(verdict => verdict != Verdict.Pass, Verdict.UsualStands);

    private static Verdict WinsOrAsk(bool wins) => wins ? Verdict.RivalWins : Verdict.Ask;

    private Verdict ByContent() => FirstOf(
        UsualIsBroken,
        RivalSharesFarMoreText,
        RivalSharesTextAndUsualOnlyNumbers,
        RivalIsTextOrWeak,
        UsualSharesText,
        KeyBeforeTree,
        RivalHasConvincingEvidence,
        RivalHasSomeEvidence,
        TimesBeforeShortLog,
        IndexWasTheChildren,
        LayersBesideShortList,
        NothingSpeaksAgainstUsual,
        RivalIsSimpleWhereUsualIsNot,
        RivalSharesFarMoreNumbers);

    /// <summary>
    /// With no usual pair to fall back on, the best must look like edges in its own right.
    /// Example: <c>id,type,buyer,seller,price</c>.
    /// </summary>
    private Verdict HeaderSpeaksAgainstUsual()
    {
        var looksLikeEdges = rival.IsCredible || (rival.IsSimple && !rival.HasUnique && RivalHasEnoughNodes);
        return ends.IsPresumed ? Verdict.Pass : WinsOrAsk(RivalIsStrong && looksLikeEdges);
    }

    /// <summary>
    /// A header's own words are never overruled, but they have other meanings, and so may be questioned.
    /// Example: <c>from,to,who,whom</c>, where from and to are dates.
    /// </summary>
    private Verdict HeaderNamesUsual()
    {
        if (ends.Presumption != Presumption.Words)
        {
            return Verdict.Pass;
        }

        var isSuspect = Usual.IsTimes || (ends.IsOdd && rival.IsText);
        return isSuspect && RivalIsStrong && ByContent() != Verdict.UsualStands ? Verdict.Ask : Verdict.UsualStands;
    }

    /// <summary>
    /// Times and fractions are no nodes, so any rival that shares names is likelier.
    /// Example: <c>1300000020 ann bo</c>.
    /// </summary>
    private Verdict UsualIsBroken()
    {
        if (!ends.IsBroken)
        {
            return Verdict.Pass;
        }

        var looksLikeEdges = rival.IsCredible || (rival.IsSimple && RivalHasEnoughNodes);
        return RivalIsAtLeastFaint ? WinsOrAsk(RivalIsStrong && looksLikeEdges) : Verdict.UsualStands;
    }

    /// <summary>
    /// Two columns do not share words by accident.
    /// Example: <c>ann,knows,bo</c>, where the first and the third share names, and the second has few values.
    /// </summary>
    private Verdict RivalSharesFarMoreText()
    {
        var counts = RivalIsStrong || (ends.IsOdd && RivalIsAtLeastFaint);
        var applies = rival.IsText && counts && rival.Strength > FarStronger * UsualStrength;
        return applies ? WinsOrAsk(RivalIsStrong && (ends.IsOdd || rival.Strength >= Clearly * ends.Floor)) : Verdict.Pass;
    }

    /// <summary>
    /// Any two columns of small numbers overlap, so without evidence that counts for less than shared words.
    /// Example: <c>3,1,ann,bo</c>, a round and a score before two players.
    /// </summary>
    private Verdict RivalSharesTextAndUsualOnlyNumbers()
    {
        var isAccident = !Usual.IsText && !UsualHasEvidence && !Usual.IsForest;
        return rival.IsText && RivalIsStrong && isAccident ? WinsOrAsk(ends.IsOdd) : Verdict.Pass;
    }

    /// <summary>
    /// Text has had its chance, and the rules below are for numbers that overlap well and are no times.
    /// Example: <c>1 2 1300000020 1300000040</c>, where one contact ends as the next starts.
    /// </summary>
    private Verdict RivalIsTextOrWeak() => rival.IsText || !RivalIsStrong || rival.IsTimes ? Verdict.UsualStands : Verdict.Pass;

    /// <summary>
    /// Numbers never beat words that two columns share.
    /// Example: <c>ann,bo,3,1</c>, two players and their scores.
    /// </summary>
    private Verdict UsualSharesText() =>
        Usual.IsText && Usual.SharesNames && UsualStrength >= ends.Floor ? Verdict.UsualStands : Verdict.Pass;

    /// <summary>
    /// If no name recurs in the whole table, the usual pair is no network, even where the rival is only a tree.
    /// Example: <c>901,1,11</c> and <c>902,2,1</c>, a key before a parent and its child.
    /// </summary>
    private Verdict KeyBeforeTree()
    {
        const int InnerNodes = 3;
        var noNameRecurs = Usual.Nodes == 2 * Usual.Edges && ends.Fraction == 1;
        var isBareTree = rival.IsForest && rival.Shared >= InnerNodes && rival.Evidence < ColumnPair.Suggestive;
        return noNameRecurs && isBareTree ? WinsOrAsk(HasKey) : Verdict.Pass;
    }

    /// <summary>
    /// Far fewer loops and repeats than chance gives are the mark of edges.
    /// Example: <c>1,17,42</c> and <c>2,42,8</c>, a row's number before hundreds of edges without a loop.
    /// </summary>
    private Verdict RivalHasConvincingEvidence()
    {
        if (!RivalHasEvidence(ColumnPair.Convincing))
        {
            return Verdict.Pass;
        }

        if (RivalIsStronger || (RivalIsNearlyAsStrong && HasKey && !UsualIsTree))
        {
            // Ids of ten digits look like times, so two such columns may be nodes after all.
            return WinsOrAsk(!Usual.IsTimes);
        }

        var isUsualSuspect = !UsualHasEvidence && (!Usual.IsSimple || Usual.Source.IsCounter);
        return RivalIsNearlyAsStrong && isUsualSuspect ? Verdict.Ask : Verdict.UsualStands;
    }

    /// <summary>
    /// A short table gives less evidence, which is enough only where a key explains the first column.
    /// Example: <c>ref,who,whom</c> above thirty rows like <c>901,4,7</c>.
    /// </summary>
    private Verdict RivalHasSomeEvidence() =>
        RivalHasEvidence(ColumnPair.Suggestive) && RivalIsStronger ? WinsOrAsk(HasKey && !UsualIsTree) : Verdict.Pass;

    /// <summary>
    /// A column that never falls and shares few names, before two that share many and never agree, is likely a clock.
    /// Times also leave gaps, as ids seldom do. Example: <c>20 1 2</c>, <c>20 3 4</c> and <c>40 2 3</c>.
    /// </summary>
    private Verdict TimesBeforeShortLog()
    {
        var first = Usual.Source;
        var mayBeClock = first.IsRising && !UsualIsTree && UsualStrength < ends.Floor && !rival.Has(first.Index);
        var hasGaps = first.Greatest - first.Least >= Clearly * first.Distinct;
        var mayBeContacts = rival.Loops == 0 && RivalHasEnoughNodes && !rival.HasUnique;
        return mayBeClock && mayBeContacts && (rival.Strength >= HalfShared || hasGaps) ? Verdict.Ask : Verdict.Pass;
    }

    /// <summary>
    /// A first column that counts was skipped as an index, but it may be a tree's children.
    /// Example: <c>id,parent,depth</c>, where parent and depth recur together.
    /// </summary>
    private Verdict IndexWasTheChildren()
    {
        var startsAtIndex = rival.Source.IsCounter && rival.Source.Index < Usual.Source.Index;
        return RivalIsAsGood() && rival.IsForest && startsAtIndex && !Usual.IsSimple ? Verdict.Ask : Verdict.Pass;
    }

    /// <summary>
    /// A column of a few layers, read as nodes, makes the usual pairs recur.
    /// Example: <c>1 4 7</c>, <c>1 4 9</c> and <c>2 4 7</c>, with the layer first.
    /// </summary>
    private Verdict LayersBesideShortList()
    {
        const double SomeRepeats = 0.125;

        // An edge may be in several layers, so the rival may have one more repeat for every few rows.
        const int RowsPerExtraRepeat = 4;
        var hasHalfTheNodes = Math.Min(Usual.Source.Distinct, Usual.Target.Distinct) >= rival.Nodes / 2;
        var recurs = Usual.Repeats > SomeRepeats * Usual.Edges && rival.Repeats < Usual.Repeats + (Usual.Edges / RowsPerExtraRepeat);
        return RivalIsAsGood() && !rival.IsForest && !hasHalfTheNodes && recurs ? Verdict.Ask : Verdict.Pass;
    }

    /// <summary>
    /// The rules below have no evidence to go by, so they yield to a tree or to evidence, and need a rival whose names recur.
    /// Example: <c>2 1 5</c> and <c>3 1 2</c>, a child, its parent and a weight.
    /// </summary>
    private Verdict NothingSpeaksAgainstUsual() =>
        UsualIsTree || UsualHasEvidence || rival.HasUnique || !RivalHasEnoughNodes ? Verdict.UsualStands : Verdict.Pass;

    /// <summary>
    /// The rival has neither loops nor repeats, while the usual pair has them, or has a key or a count of rows.
    /// Example: <c>101,1,2</c>, <c>102,2,3</c> and five more such rows.
    /// </summary>
    private Verdict RivalIsSimpleWhereUsualIsNot()
    {
        var isUsualSuspect = RivalIsStronger
            ? Usual.HasUnique || !Usual.IsSimple
            : RivalIsNearlyAsStrong && Usual.Source.IsCounter && UsualStrength < NearlyAllShared;
        return rival.IsSimple && isUsualSuspect ? WinsOrAsk(HasKey) : Verdict.Pass;
    }

    /// <summary>
    /// A log has loops and repeats, and so no evidence, but its two columns of people still share most of their ids.
    /// Example: <c>5001,17,42</c>, a message's number before its sender and its receiver.
    /// </summary>
    private Verdict RivalSharesFarMoreNumbers()
    {
        var sharesFarMore = rival.Nodes > ManyNodes && rival.Strength >= Clearly * Math.Max(ends.Floor, UsualStrength);
        return sharesFarMore && (Usual.HasUnique || ends.HasManyRepeats) ? Verdict.Ask : Verdict.Pass;
    }

    private bool RivalHasEvidence(double least) => rival.Evidence >= least && rival.Evidence > Clearly * UsualEvidence;

    private bool RivalIsAsGood() => !UsualHasEvidence && rival.Loops == 0 && RivalHasEnoughNodes && RivalIsNearlyAsStrong;
}
