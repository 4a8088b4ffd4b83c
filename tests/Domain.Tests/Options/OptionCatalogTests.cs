using ModCsa.Options;

namespace ModCsa.Domain.Tests.Options;

public sealed class OptionCatalogTests
{
    [Theory]
    [InlineData("csa")]
    [InlineData("paper")]
    [InlineData("sa")]
    public void What_describes_a_search_resolves_to_the_same_search(string method)
    {
        var options = Resolve($"seed=-7 resolution=0.30000000000000004 csa.donors=3 paper.seeds=7 sa.cooling=0.9 method={method}");
        var again = OptionCatalog.Resolve(OptionCatalog.Describe(options));

        Assert.NotEqual(Tuning.For(options.Method), options.Tuning);
        Assert.Equal((options.Method, -7, 0.1 + 0.2, options.Tuning), (again.Method, again.Seed, again.Resolution, again.Tuning));
    }

    [Fact]
    public void Later_settings_win_and_another_methods_section_is_passed_over()
    {
        var options = Resolve("csa.width=5 width=9 paper.width=11 time-limit=1.5m");

        Assert.Equal((9, TimeSpan.FromSeconds(90)), (options.Tuning.Width, options.TimeLimit));
    }

    [Theory]
    [InlineData("bank-sise=4", "no option 'bank-sise'")]
    [InlineData("paper.bank-size=1", "from 2 to")]
    [InlineData("csa.seed=1", "no option 'csa.seed'")]
    [InlineData("resolution=NaN", "'NaN'")]
    [InlineData("time-limit=3parsecs", "duration")]
    [InlineData("method=sa distance=vi", "no use for distance")]
    [InlineData("objective=cpm", "needs a resolution")]
    [InlineData("objective=map resolution=1", "no resolution")]
    [InlineData("patience=0 work-limit=0", "never end")]
    public void A_bad_setting_is_named(string settings, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Resolve(settings)).Message);

    [Fact]
    public void The_library_checks_its_options_by_the_same_rules()
    {
        var graph = new GraphBuilder().AddEdge("a", "b").Build();
        SearchOptions[] bad = [new() { Resolution = -1 }, new() { MaxTrials = 0 }, new() { TimeLimit = TimeSpan.Zero }, new() { Objective = (Objective)9 }];

        Assert.All(bad, options => Assert.Throws<InputException>(() => Communities.Find(graph, options)));
    }

    private static SearchOptions Resolve(string settings) =>
        OptionCatalog.Resolve(settings.Split(' ').Select(setting => setting.Split('=')).Select(pair => new Setting(pair[0], pair[1], pair[0])));
}
