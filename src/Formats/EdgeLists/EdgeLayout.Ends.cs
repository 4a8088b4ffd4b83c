using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.EdgeLists;

/// <summary>Finds the two columns that hold the nodes.</summary>
internal sealed partial class EdgeLayout
{
    // Whether content may overrule the usual reading. It may not where the file declares its columns.
    private readonly bool _isJudged;
    private readonly List<string> _reasons = [];
    private ColumnSample? _columns;
    private bool _isOverruled;

    private int ColumnCount => Names?.Length ?? _sample.Width;

    private ColumnSample Columns => _columns ??= new ColumnSample(_sample, Start, Math.Max(ColumnCount, 3), ColumnSample.Small);

    private (int Source, int Target) FindEnds()
    {
        var first = FirstColumn();
        var comment = _isJudged && Names is null && _options.Header != false && !HasDictionaries ? _sample.CommentedColumns() : null;
        if (comment is not null && !IsPicked && (FindNamedEnds(comment) ?? FindTwins(comment, first)) is { } ends
            && (comment.Length > 4 || !ends.SequenceEqual([first, After(first)])))
        {
            Names = comment;
            first = FirstColumn();
        }

        var named = Names is null ? null : FindNamedEnds(Names);
        var known = named ?? (Names is null ? null : FindTwins(Names, first));
        var source = _options.SourceColumn is { } from ? Pick(from, Mention.Of("source-column")) : known?[0] ?? first;
        var target = _options.TargetColumn is { } to ? Pick(to, Mention.Of("target-column")) : known?[1] ?? After(first);
        if (IsPicked)
        {
            return (source, target);
        }

        if (_isJudged && named is null && FindJoinedEnds() is >= 0 and var joined)
        {
            HasJoinedEnds = true;
            return (joined, joined);
        }

        var weight = _options.WeightColumn is { } asked ? (HasDictionaries ? -1 : Pick(asked, Mention.Of("weight-column"))) : Names is null ? -1
            : ColumnWords.FindWeight(Names);
        // A column that was picked for the weights holds no nodes, wherever it stands.
        var isWeightAnEnd = _options.WeightColumn is not null && (weight == source || weight == target);
        if (isWeightAnEnd && Names is not null && known is null && After(target) < ColumnCount)
        {
            (source, target) = (weight == source ? target : source, After(target));
        }

        var presumption = named is not null ? Presumption.Words
            : Names is null ? Presumption.Position
            : known is null && Layer < 0 && SpeaksAgainst(Names, source, target, weight) ? Presumption.None
            : Presumption.Header;
        var isJudged = _isJudged && !HasDictionaries && _body.Count > 0 && Math.Max(source, target) < Math.Min(ColumnCount, ColumnSample.MostColumns);
        if (isJudged && (presumption == Presumption.None || HasOtherColumns(source, target, weight)))
        {
            return Judge(source, target, presumption, weight, comment);
        }

        return presumption != Presumption.None ? (source, target) : throw _sample.Source.Error(
            First, $"the header ({Printable.List(Names!)}) does not say which columns hold the nodes. Name them with {Mention.Of("source-column")} and {Mention.Of("target-column")}.");
    }

    private static int[]? FindTwins(string[] names, int first) => ColumnWords.FindTwins(names) is [var twin, _] twins && twin <= first + 2 ? twins : null;

    private int[]? FindNamedEnds(string[] names) => ColumnWords.FindEnds(names) ?? (_isJudged ? ColumnWords.FindRoles(names) : null);

    /// <summary>The first column after any that are empty, and an index.</summary>
    private int FirstColumn()
    {
        var first = After(-1);
        while (first + 2 < _sample.Width && _body.Count > 0 && IsEmpty(first))
        {
            first = After(first);
        }

        var isIndex = _body.Count > 0 && After(After(first)) < ColumnCount && !HasDictionaries && (Names is null
            ? _body.Count > 1 && IsText(first + 1) && IsText(first + 2) && IsCounter(first) && _sample.Separator != ' '
            : ColumnWords.IsIndex(Names[first]) && (Names[first].Length == 0 || IsCounter(first)));
        return isIndex ? After(first) : first;
    }

    /// <summary>Whether a header without known words gives cause not to take the first two columns.</summary>
    private bool SpeaksAgainst(string[] names, int source, int target, int weight)
    {
        var hasManyColumns = names.Length - source - (weight > target ? 1 : 0) > 3;
        var isMisnamed = weight == source || weight == target || ColumnWords.Find(names, "target", "to") == source
            || ColumnWords.Find(names, "source", "from") == target || ColumnWords.Find(names, "type") == target;
        return hasManyColumns || isMisnamed
            || (IsText(target + 1) && IsText(target) && (!IsText(source) || _body.Exists(row => _body.Exists(other => other[target + 1] == row[target]))));
    }

    private int FindJoinedEnds()
    {
        var column = Names is null || _body.Count == 0 ? -1 : ColumnWords.Find(Names, "sharedname", "name");
        return column >= 0 && _body.TrueForAll(row => row[column].IndexOf(" (", StringComparison.Ordinal) is > 0 and var open
            && row[column].IndexOf(") ", open, StringComparison.Ordinal) > 0) ? column : -1;
    }

    /// <summary>Whether any other column could hold nodes. Plain and weighted lists stop here, and pay for no judgement.</summary>
    private bool HasOtherColumns(int source, int target, int weight)
    {
        for (var column = 0; column < ColumnCount; column++)
        {
            if (column != source && column != target && column != weight && !IsSetAside(column) && !IsEmpty(column) && (ColumnCount > 4 || !HasFractions(column)))
            {
                return true;
            }
        }

        return false;
    }

    private bool HasFractions(int column) =>
        _body.Exists(row => row[column].Contains('.') && row[column].TrimEnd('0') is not [.., '.']) && _body.TrueForAll(row => Numbers.IsNumber(row[column]));

    private (int Source, int Target) Judge(int source, int target, Presumption presumption, int weight, string[]? comment)
    {
        int[] taken = [weight, Layer, .. Measures().Except([source, target])];
        var judgement = new EndsJudgement(Columns, source, target, presumption, taken);
        if (!judgement.IsPlain && Columns.Fraction < 1)
        {
            _columns = new ColumnSample(_sample, Start, Columns.Columns.Length, ColumnSample.Large);
            judgement = new EndsJudgement(_columns, source, target, presumption, taken);
        }

        var (pairs, isClear) = judgement.Decide();
        var usual = judgement.Usual;
        if (presumption != Presumption.Words && _options is { Format: null, IsLayered: false } && LooksLikeMatrix())
        {
            throw _sample.Ask("this table of numbers looks more like a matrix than a list of edges.",
                [MatrixReading, ReadingOf(usual)]);
        }

        if (!isClear)
        {
            Names ??= comment;
            throw _sample.Ask(
                $"it is not clear which columns hold the nodes{(Oddity(usual) is { } odd ? $": {odd}" : "")}.",
                pairs.SelectMany(pair => MayBeTwoSides(pair) || IsNamedAsTwoSides(pair)
                    ? [TwoModeReadingOf(pair), OneModeReadingOf(pair)]
                    : new[] { ReadingOf(pair) }));
        }

        var winner = pairs[0];
        _isOverruled = winner != usual;
        if (_isOverruled || presumption == Presumption.None)
        {
            Names ??= comment;
            if (MayBeTwoSides(winner))
            {
                throw _sample.Ask(
                    $"{Called(winner.Source.Index)} and {Called(winner.Target.Index)} have numbers of different ranges, so they may count different things.",
                    TwoModeReadingOf(winner),
                    OneModeReadingOf(winner));
            }

            var against = !_isOverruled ? ""
                : $", while {Oddity(usual) ?? $"{Called(source)} and {Called(target)} share {Printable.Number(usual.Shared)} of {Printable.Number(usual.Nodes)}"}";
            var why = _options.Bipartite ? "of all pairs of columns, they look most like edges"
                : $"they share {Printable.Number(winner.Shared)} of their {Printable.Count(winner.Nodes, "name")}{InSample}{against}";
            _reasons.Add($"The nodes are in {Called(winner.Source.Index)} and {Called(winner.Target.Index)}: {why}. "
                + $"{Mention.Of("source-column")} and {Mention.Of("target-column")} pick others.");
        }

        return (winner.Source.Index, winner.Target.Index);
    }

    /// <summary>Ratings and counts are small numbers, so by content alone they seem to share names with any column of ids.</summary>
    private IEnumerable<int> Measures() => Columns.Columns
        .Where(column => column.IsNumeric && column.Index < Names?.Length && ColumnWords.IsMeasure(Names[column.Index]))
        .Select(column => column.Index);

    private Reading MatrixReading => Math.Abs(Columns.RowCount - ColumnCount) <= 2 || _options.Bipartite
        ? new Reading(_options.Bipartite ? "an incidence matrix" : "an adjacency matrix", ("format", "matrix"))
        : new Reading("an incidence matrix, whose rows and columns are different things", ("format", "matrix"), ("bipartite", "true"));

    private bool MayBeTwoSides(ColumnPair pair) => pair.MayBeTwoSides && _options is { Bipartite: false, IsLayered: false };

    /// <summary>Two columns of the same nodes would share many of them, whatever their headings.</summary>
    private bool IsNamedAsTwoSides(ColumnPair pair) =>
        _options is { Bipartite: false, IsLayered: false } && pair.Source.IsNumeric && pair.Target.IsNumeric
        && pair.Overlap < UsualEnds.StrongOverlap && Math.Max(pair.Source.Index, pair.Target.Index) < Names?.Length
        && ColumnWords.AreIdsOfTwoKinds(Names[pair.Source.Index], Names[pair.Target.Index]);

    private Reading TwoModeReadingOf(ColumnPair pair) => new(
        $"a two-mode graph of {Called(pair.Source.Index)} and {Called(pair.Target.Index)}, in which a number means another node in each",
        [.. ReadingOf(pair).Options, KeyValuePair.Create("bipartite", "true")]);

    /// <summary>A direction says that both columns hold the same nodes, so the question does not come again.</summary>
    private Reading OneModeReadingOf(ColumnPair pair) => ReadingOf(pair, "", _options.Directed is null ? [("undirected", "true")] : []);

    private string InSample => Columns.Fraction < 1 ? $" in a sample of {Printable.Count(Columns.RowCount, "row")}" : "";

    /// <summary>About as many columns as rows, with zeros all over, or many columns that are all numbers of one sort.</summary>
    private bool LooksLikeMatrix()
    {
        var entries = Columns.Columns[1..];
        var isNearlySquare = Columns.RowCount >= 4 && entries.Length >= 3 && Math.Abs(Columns.RowCount - entries.Length) <= 2;
        if (isNearlySquare && entries.Count(column => column.Counts.ContainsKey(0)) >= Math.Max(3, entries.Length - 1)
            && 5 * entries.Sum(column => column.Counts.GetValueOrDefault(0)) >= 2 * Columns.RowCount * entries.Length)
        {
            return true;
        }

        return entries.Length >= 4 && Columns.RowCount >= 4 && Array.TrueForAll(entries, column => column.IsNumeric || column.Filled == 0)
            && (Array.TrueForAll(entries, column => column.HasFractions || column.Filled == 0 || (column.Counts.ContainsKey(0) && column.Distinct <= 2))
                || Array.TrueForAll(entries, column => 2 * column.Counts.GetValueOrDefault(0) >= column.Filled));
    }

    private string? Oddity(ColumnPair pair) =>
        Array.Find([pair.Source, pair.Target], column => column.Oddity is not null) is { } odd ? $"{Called(odd.Index)} {odd.Oddity}" : null;

    private Reading ReadingOf(ColumnPair pair, string weights = "", params (string Name, string Value)[] more) => new(
        $"edges between {Called(pair.Source.Index)} and {Called(pair.Target.Index)}{weights} "
            + $"({Printable.Count(pair.Nodes, "node")}, {Printable.Number(pair.Shared)} of them in both{InSample})",
        [("source-column", Position(pair.Source.Index)), ("target-column", Position(pair.Target.Index)), .. more]);

    /// <summary>A column as an option picks it: by position, unless that number is another column's name.</summary>
    private string Position(int column) => Labelling.Text(column + 1) is var position && Names is not null
        && ColumnWords.FindNamed(Names, position) >= 0 && Numbers.Whole(Names[column]) >= 0 ? Names[column] : position;
}
