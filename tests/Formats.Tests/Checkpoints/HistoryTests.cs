using ModCsa.Formats.Checkpoints;

namespace ModCsa.Formats.Tests.Checkpoints;

public sealed class HistoryTests
{
    [Theory]
    [InlineData(20)]
    [InlineData(100_000)]
    public void A_long_run_stays_bounded_and_keeps_its_start_its_last_gain_and_every_stretch_of_time(int gains)
    {
        const int Ticks = 200_000;
        var history = new History();

        for (var tick = 1; tick <= Ticks; tick++)
        {
            history.Add(new SearchProgress(Math.Min(tick, gains), 1, 0, 1, tick, TimeSpan.FromSeconds(tick / 4.0)));
        }

        var trials = history.Points.Select(point => point.Trials).ToList();
        Assert.InRange(trials.Count, 1, History.Capacity);
        Assert.Superset(new HashSet<long> { 1, 2, 3, 10, gains, Ticks }, trials.ToHashSet());
        Assert.All(trials.Zip(trials.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 1, Ticks / 100));
    }
}
