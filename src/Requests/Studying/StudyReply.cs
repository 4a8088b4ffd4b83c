using System.Buffers;
using System.Text.Json;
using ModCsa.Analysis;
using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;
using ModCsa.Options;
using ModCsa.Pictures.Summaries;

namespace ModCsa.Requests.Studying;

internal enum StudyFormat
{
    Text,
    Markdown,
    Csv,
    Json,
}

/// <summary>A study's table, with a row for each network and method that has a finished run.</summary>
internal sealed class StudyReply
{
    private const int TextColumns = 2;

    private static readonly SearchValues<char> Markup = SearchValues.Create("\\`*_[]<>|&~$!");
    private static readonly JsonSerializerOptions Indented = new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase, WriteIndented = true, NewLine = "\n" };

    // The keys of CSV and JSON. Scripts rely on them, so they are only ever added to.
    private static readonly (string Key, Func<Line, object?> Value)[] Fields =
    [
        ("network", line => line.Series.Network),
        ("method", line => line.Series.Method),
        ("nodes", line => line.Series.Graph.NodeCount),
        ("edges", line => line.Series.Graph.EdgeCount),
        ("runs", line => line.Row.Runs.Count),
        ("best", line => line.Row.Best.Score),
        ("mean", line => line.Row.Mean),
        ("sigma", line => line.Row.Sigma),
        ("reached", line => line.Row.Reached),
        ("reachedShare", line => (double)line.Row.Reached / line.Row.Runs.Count),
        ("communities", line => line.Row.Best.Communities),
        ("evaluationsToBest", line => line.Row.EvaluationsToBest),
        ("secondsToBest", line => Math.Round(line.Row.SecondsToBest, 6)),
        ("evaluationsToEqualSa", line => line.ToEqualSa?.Evaluations),
        ("equalledSa", line => line.ToEqualSa?.Runs),
    ];

    private readonly List<Line> _lines;
    private readonly Objective _objective;
    private readonly bool _complete;

    public StudyReply(IReadOnlyList<Series> study, Func<Series, StudyRow?> rowOf, bool complete)
    {
        (_objective, _complete) = (study[0].Options.Objective, complete);
        _lines =
        [
            .. from series in study
               let row = rowOf(series)
               let sa = study.Where(other => other.Graph == series.Graph && other.Options.Method == Method.Sa).Select(rowOf).FirstOrDefault()
               where row is not null
               select new Line(series, row, sa is null || series.Options.Method == Method.Sa ? null : row.ToEqual(sa)),
        ];
    }

    public static IEnumerable<string> Columns => Fields.Select(column => column.Key);

    /// <summary>The cells under <see cref="Columns"/>.</summary>
    public IEnumerable<object?[]> Rows => _lines.Select(line => Array.ConvertAll(Fields, column => column.Value(line)));

    public bool IsComplete => _complete;

    /// <summary>Such as "3 of 50 runs".</summary>
    public required string Standing { get; init; }

    /// <summary>Why a run failed, which ends the study.</summary>
    public string? Error { get; init; }

    public bool IsEmpty => _lines.Count == 0;

    public static StudyFormat FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".txt" or "" => StudyFormat.Text,
        ".md" => StudyFormat.Markdown,
        ".csv" => StudyFormat.Csv,
        ".json" => StudyFormat.Json,
        _ => throw new InputException($"Cannot write a study to {path}: the extension picks the format, and must be .md, .csv, .json or .txt."),
    };

    /// <summary>What the agreement among the runs says about each result.</summary>
    public IEnumerable<string> Verdicts() => _lines.Where(line => line.Row.Runs.Count > 1).Select(line =>
    {
        var (row, reached) = (line.Row, line.Row.Reached);
        var ahead = _lines.Find(other => other.Series.Graph == line.Series.Graph && row.ToEqual(other.Row).Runs == 0);
        return $"{line.Series.Network}, {line.Series.Method}: {reached} of {row.Runs.Count} runs reached {Wording.Score(row.Best.Score)}"
            + (ahead is not null ? $", which {ahead.Series.Method} beat."
                : row.Best.StopReason == ResultJson.NameOf(StopReason.Target) ? " and stopped there, at the target."
                : reached == row.Runs.Count ? ". They agree, which is evidence for an optimum and no proof."
                : reached > 1 ? ". Not every run gets there: use the best of several, or a higher limit."
                : ". They disagree: a higher limit will probably find a better partition.");
    });

    public void Write(Stream output, StudyFormat format)
    {
        if (format == StudyFormat.Json)
        {
            WriteJson(output);
            return;
        }

        using var writer = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        foreach (var line in format == StudyFormat.Csv ? Csv() : Table(format == StudyFormat.Markdown))
        {
            writer.WriteLine(line);
        }
    }

    private static string Evaluations(double count) => Printable.Number((long)Math.Round(count));

    private static string Escaped(string text) => string.Concat(text.Select(letter => Markup.Contains(letter) ? $"\\{letter}" : $"{letter}"));

    private IEnumerable<string> Csv() => _lines
        .Select(line => Fields.Select(field => field.Value(line) is string text ? Cells.Csv(text) : $"{field.Value(line)}"))
        .Prepend(Fields.Select(field => field.Key)).Select(cells => string.Join(',', cells));

    private IEnumerable<string> Table(bool markdown)
    {
        var (best, mean) = _objective == Objective.Modularity ? ("Q_max", "Q_avg") : ("best", "mean");
        List<string[]> table = [["network", "method", best, mean, "σ", "reached", "communities", "evaluations to best", "seconds to best", "evaluations to equal sa"]];
        foreach (var (series, row, toEqual) in _lines)
        {
            table.Add([
                markdown ? Escaped(Printable.Of(series.Network)) : Printable.Of(series.Network), series.Method, Wording.Score(row.Best.Score), Wording.Score(row.Mean),
                row.Sigma is not { } sigma ? "-" : row.Reached == row.Runs.Count ? "0" : $"{sigma:0.0e0}", $"{row.Reached}/{row.Runs.Count}",
                Printable.Number(row.Best.Communities), Evaluations(row.EvaluationsToBest), $"{row.SecondsToBest:F3}",
                toEqual switch
                {
                    null => "-",
                    (var runs, { } count) => Evaluations(count) + (runs < row.Runs.Count ? $" ({runs}/{row.Runs.Count})" : ""),
                    _ => "never",
                }]);
        }

        var columns = table[0].Length - (_lines.Exists(line => line.ToEqualSa is not null) ? 0 : 1);
        int[] widths = [.. Enumerable.Range(0, columns).Select(column => table.Max(cells => Math.Max(3, cells[column].Length)))];
        if (markdown)
        {
            table.Insert(1, [.. widths.Select((width, column) => new string('-', width - 1) + (column < TextColumns ? '-' : ':'))]);
        }

        return table.Select(cells => widths.Select((width, column) => column < TextColumns ? cells[column].PadRight(width) : cells[column].PadLeft(width)))
            .Select(cells => markdown ? $"| {string.Join(" | ", cells)} |" : string.Join("  ", cells));
    }

    private void WriteJson(Stream output)
    {
        var rows = _lines.Select(line => Fields.Select(field => KeyValuePair.Create(field.Key, field.Value(line)))
            .Append(new("seeds", line.Row.Runs.Select(run => new
            {
                run.Seed,
                run.Score,
                run.Communities,
                run.Trials,
                run.Evaluations,
                EvaluationsToBest = run.Improvements[^1].Evaluations,
                run.CycleOfBest,
                run.Seconds,
                run.SecondsToBest,
                run.CpuSecondsToBest,
                run.StopReason,
            }))).ToDictionary());
        JsonSerializer.Serialize(output, new { Objective = OptionText.Of(_objective), Complete = _complete, Rows = rows }, Indented);
        output.Write("\n"u8);
    }

    private sealed record Line(Series Series, StudyRow Row, (int Runs, double? Evaluations)? ToEqualSa);
}
