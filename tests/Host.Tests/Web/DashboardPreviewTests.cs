namespace ModCsa.Host.Tests.Web;

/// <summary>How a file would be read, and the question about an unclear one.</summary>
[Collection(nameof(Browser))]
public sealed class DashboardPreviewTests(Browser browser, DashboardService service) : IClassFixture<DashboardService>
{
    [FactNeeding(Needs.Browser)]
    public async Task Nodes_and_states_are_told_apart_in_the_preview_and_in_the_job()
    {
        await using var tab = await browser.SignInAsync(await service.AddAccountAsync());
        await tab.DropAsync("days.csv", "source,target,day\na,b,mon\nb,c,mon\na,b,tue\n");
        await tab.ClickAsync("#reading summary");
        await tab.FillAsync("[name=layerColumn]", "day");

        await tab.SeeAsync("#outline-facts", "Nodes3in 2 layersStates5");
        await tab.SeeAsync("#outline-facts", "the largest has 3 states");
        await tab.SeeAsync("#hubs", "b in layer mon");
        await tab.SubmitAsync("3 nodes (5 states)");
    }

    [FactNeeding(Needs.Browser)]
    public async Task On_a_phone_the_question_comes_before_the_start_button_and_can_be_asked_again()
    {
        var rows = Enumerable.Range(0, 300).Select(row => $"{1 + (row / 10)},{1 + (row * 37 % 2003)},{1 + (row * 7 % 5)},{964982703 + (row * 911)}\n");
        await using var tab = await browser.SignInAsync(await service.AddAccountAsync());
        await tab.UsePhoneAsync();
        await tab.UntilAsync("() => document.querySelector('#new-job #inspection') !== null");

        await tab.DropAsync("ratings.csv", "userId,movieId,rating,timestamp\n" + string.Concat(rows));
        Assert.True(await tab.Page.EvaluateExpressionAsync<bool>(
            "readings.getBoundingClientRect().bottom < submit.getBoundingClientRect().top && document.documentElement.scrollWidth <= innerWidth"));
        await tab.ClickAsync("#readings button");
        await tab.SeeAsync("#outline-facts", "30 left, 300 right");

        await tab.ClickAsync("#new-job > .picked button");
        await tab.SeeAsync("#question-text", "not clear which columns");
        await tab.ClickAsync("#readings button:nth-child(2)");
        await tab.SeeAsync("#outline-notes", "undirected");
        Assert.DoesNotContain("bipartite", await tab.TextAsync("#reading .held"));
    }
}
