using System.Diagnostics;
using ModCsa.Actors;
using ModCsa.Host.Shell;
using ModCsa.Pictures.Summaries;
using ModCsa.Plans;
using Spectre.Console;

namespace ModCsa.Host.Running;

/// <summary>
/// Shows a search or a plan on standard error: one live line on a terminal, and otherwise plain lines that grow rarer. It draws on a timer
/// of its own, so that a blocked terminal cannot hold the search up.
/// </summary>
internal sealed class ProgressDisplay : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan LongestForecast = TimeSpan.FromDays(365);
    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(5);

    private readonly SearchOptions _options;
    private readonly Queue<SearchProgress> _recent = new();
    private readonly Queue<PlanProgress> _recentOfPlan = new();
    private readonly Lock _gate = new();
    private readonly Timer _timer;
    private volatile object? _latest;
    private long _started = Stopwatch.GetTimestamp();
    private TimeSpan _nextLine = TimeSpan.FromSeconds(1);
    private bool _waiting;
    private bool _hinted;
    private bool _proving;
    private bool _ended;

    public ProgressDisplay(SearchOptions options)
    {
        _options = options;
        _timer = new Timer(_ => Draw(), null, Tick, Tick);
    }

    public void Report(RunProgress progress) => _latest = progress;

    public void Report(PlanProgress progress) => _latest = progress;

    public void Dispose()
    {
        _timer.Dispose();
        lock (_gate)
        {
            _ended = true;
            Terminal.ShowStatus("");
        }
    }

    /// <summary>The time until the nearer limit. Without one a search ends by counted work since its last new best, which nobody can foresee.</summary>
    public static string? Remaining(SearchOptions options, SearchProgress search, double? trialsPerSecond)
    {
        var byClock = (options.TimeLimit - search.Elapsed)?.TotalSeconds;
        var byTrials = trialsPerSecond > 0 ? (options.MaxTrials - search.Trials) / trialsPerSecond : null;
        var (seconds, hedge) = byTrials < (byClock ?? LongestForecast.TotalSeconds) ? (byTrials, "about ") : (byClock, "");
        return seconds > 0 ? $"{hedge}{Wording.Duration(TimeSpan.FromSeconds(seconds.Value))} left" : null;
    }

    /// <summary>Kept apart so that Spectre.Console is loaded only for a terminal.</summary>
    private static void ShowLive(string time, string score, string details)
    {
        var rendered = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Ansi = AnsiSupport.Yes, Out = new AnsiConsoleOutput(rendered) });
        console.Profile.Width = short.MaxValue;

        // A line that wraps could not be erased, so details are dropped from its end.
        var room = StandardStreams.Current.Width - 1;
        while (time.Length + score.Length + details.Length > room && details.LastIndexOf(", ", StringComparison.Ordinal) is >= 0 and var last)
        {
            details = details[..last];
        }

        var line = new Paragraph();
        foreach (var (text, style) in new[] { (time, new Style(decoration: Decoration.Dim)), (score, new Style(Color.Green, decoration: Decoration.Bold)), (details, Style.Plain) })
        {
            line.Append(text[..Math.Clamp(room, 0, text.Length)], style);
            room -= text.Length;
        }

        console.Write(line);
        Terminal.ShowStatus(rendered.ToString());
    }

    private void Draw()
    {
        if (_latest is not { } progress || !_gate.TryEnter())
        {
            return;
        }

        try
        {
            if (!_ended && progress is RunProgress run)
            {
                Advise(run.Waiting, run.WantsWidth);
                Show(run);
            }
            else if (!_ended && progress is PlanProgress plan)
            {
                Advise(plan.Waiting, wantsWidth: false);
                Show(plan);
            }
        }
        finally
        {
            _gate.Exit();
        }
    }

    private void Advise(string? waiting, bool wantsWidth)
    {
        if (waiting is not null && !_waiting)
        {
            Terminal.Say($"Waiting for workers. {waiting} Add some with: modcsa worker --join HOST:PORT");
        }

        if (wantsWidth && !_hinted)
        {
            Terminal.Say($"hint: Workers sit idle, because the search keeps only {_options.Tuning.Width} trials in flight. "
                + "A new run with --width at about twice the number of workers would use them.");
        }

        (_waiting, _hinted) = (waiting is not null, _hinted || wantsWidth);
    }

    private void Show(RunProgress progress)
    {
        var search = progress.Search;
        _recent.Enqueue(search);
        while (_recent.Count > 2 && (search.Elapsed - _recent.Peek().Elapsed > RateWindow || _recent.Count > RateWindow / Tick))
        {
            _recent.Dequeue();
        }

        if (search.UpperBound is not null && !_proving)
        {
            (_proving, _started, _nextLine) = (true, Stopwatch.GetTimestamp(), TimeSpan.FromSeconds(1));
        }

        if (!IsLineDue())
        {
            return;
        }

        if (search is { UpperBound: { } bound, Score: { } best })
        {
            Print($"[{Wording.Duration(search.Elapsed)}] ", $"best {Wording.Score(best)}", $", upper bound {ProofWording.Bound(bound)}, gap {ProofWording.Gap(best, bound - best)}");
            return;
        }

        var seconds = (search.Elapsed - _recent.Peek().Elapsed).TotalSeconds;
        var rate = seconds > 0 ? (search.Trials - _recent.Peek().Trials) / seconds : (double?)null;
        var time = $"[{Wording.Duration(search.Elapsed)}{(Remaining(_options, search, rate) is { } left ? $", {left}" : "")}] ";
        var score = search.Score is null ? "no result yet" : $"best {Wording.Score(search.Score.Value)}";
        var details = (search.Score is null ? "" : $", {Wording.Communities(search.Communities)}")
            + (_options.Method == Method.Sa ? "" : $", D_cut {search.DCut:G3}, cycle {search.Cycle}")
            + (rate is null ? "" : rate < 10 ? $", {rate:F1} trials/s" : $", {rate:N0} trials/s")
            + (progress.WaitingForWorkers ? ", waiting for workers" : $", {Printable.Count(search.Trials, "trial")}")
            + (Wording.Shares([.. progress.Machines.Select(machine => (machine.Address, machine.Trials))]) is { } shares ? $" ({shares})" : "");
        Print(time, score, details);
    }

    private void Show(PlanProgress plan)
    {
        // The rate is that of the last ten searches or five seconds, whichever is longer, since a journal supplies the first ones at once.
        if (_recentOfPlan.Count == 0 || plan.Finished > _recentOfPlan.Last().Finished)
        {
            _recentOfPlan.Enqueue(plan);
        }

        while (_recentOfPlan.Count > 10 && plan.Elapsed - _recentOfPlan.Peek().Elapsed > RateWindow)
        {
            _recentOfPlan.Dequeue();
        }

        if (!IsLineDue())
        {
            return;
        }

        var first = _recentOfPlan.ElementAt(Math.Min(1, _recentOfPlan.Count - 1));
        var rate = plan.Finished > first.Finished ? (plan.Finished - first.Finished) / (plan.Elapsed - first.Elapsed).TotalSeconds : (double?)null;
        var seconds = (plan.Total - plan.Finished) / rate;
        var left = seconds > 0 && seconds < LongestForecast.TotalSeconds ? $", about {Wording.Duration(TimeSpan.FromSeconds(seconds.Value))} left" : "";
        var details = (rate >= 1 ? $", {rate:N0} a second" : "")
            + (plan.Waiting is null ? "" : ", waiting for workers")
            + (plan.Score is { } score ? $", best {Wording.Score(score)}" : "")
            + (plan.Search is { Score: { } best } search ? $", now at {Wording.Score(best)} after {Printable.Count(search.Trials, "trial")}" : "");
        var total = plan.Total is { } count ? $" of {Printable.Number(count)}" : "";
        Print($"[{Wording.Duration(plan.Elapsed)}{left}] ", $"{Printable.Number(plan.Finished)}{total} searches done", details);
    }

    private bool IsLineDue()
    {
        var since = Stopwatch.GetElapsedTime(_started);
        if (!Terminal.IsInteractive && since < _nextLine)
        {
            return false;
        }

        _nextLine = since + (since < LongestSilence ? since : LongestSilence);
        return true;
    }

    private static void Print(string time, string score, string details)
    {
        if (Terminal.IsInteractive)
        {
            ShowLive(time, score, Terminal.Clean(details));
        }
        else
        {
            Terminal.Say(time + score + details);
        }
    }
}
