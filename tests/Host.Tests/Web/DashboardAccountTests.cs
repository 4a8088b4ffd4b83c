using ModCsa.Host.Tests.Service;
using static ModCsa.Host.Tests.Web.DashboardActions;

namespace ModCsa.Host.Tests.Web;

/// <summary>What a page shows when its token changes, or when it has none.</summary>
[Collection(nameof(Browser))]
public sealed class DashboardAccountTests(Browser browser, DashboardService service) : IClassFixture<DashboardService>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Needs.Browser)]
    public async Task Nothing_of_one_account_is_shown_or_sent_when_another_signs_in()
    {
        var (first, second) = (await service.AddAccountAsync(), await service.AddAccountAsync());
        var (opened, _) = await browser.OpenJobAsync(first, _folder.Write("secret-job.edges", Triangles), new { maxTrials = 2 });
        await using var tab = opened;
        await tab.DropAsync("g.edges", "secret-node b\nb c\nc secret-node\n");

        // The session ends while an upload is on its way.
        await tab.HoldAsync("POST .*/jobs$");
        await tab.ClickAsync("#submit");
        await tab.UntilHeldAsync();
        await tab.Page.EvaluateExpressionAsync("fetch('api/v1/session', { method: 'DELETE' }).then(() => release(0))");
        await tab.UntilHiddenAsync("#job-name");
        await tab.FillAsync("#token", TokenOf(second));
        await Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.Page.Keyboard.PressAsync("Enter"));

        await tab.SeeAsync("#no-jobs");
        Assert.DoesNotContain("secret", await tab.TextAsync("main"));
        Assert.Equal(0, (await second.GetAsync("jobs")).GetProperty("jobs").GetArrayLength());
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_page_starts_afresh_when_another_tab_changes_the_account()
    {
        var (first, second) = (await service.AddAccountAsync(), await service.AddAccountAsync());
        await using var tab = await browser.SignInAsync(first);
        await tab.DropAsync("secret.edges", Triangles);

        var reloaded = tab.Page.WaitForNavigationAsync();
        await using var other = await browser.SignInAsync(second);
        await tab.Page.BringToFrontAsync();
        await reloaded;

        await tab.SeeAsync("#account", (await second.GetAsync("session")).Text("name"));
        Assert.DoesNotContain("secret", await tab.TextAsync("main"));
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_bookmarked_report_asks_for_the_token_and_then_opens_or_says_why_not()
    {
        var account = await service.AddAccountAsync();
        var id = await account.SubmitAsync(_folder.Write("g.edges", Triangles), new { maxTrials = 2 });
        await account.WaitForAsync(id, "completed");
        var bookmark = new Uri(account.Url, $"api/v1/jobs/{id}/report?format=html");
        await using var tab = await browser.SignInAsync(account);
        await tab.SignOutAsync();

        await tab.Page.GoToAsync(bookmark.AbsoluteUri);
        await tab.FillAsync("#token", TokenOf(account));
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.SeeAsync("#name", "g.edges");
        Assert.Equal(bookmark.AbsoluteUri, await tab.Page.EvaluateExpressionAsync<string>("location.href"));

        (await account.Http.DeleteAsync($"/api/v1/jobs/{id}")).EnsureSuccessStatusCode();
        await tab.Page.ReloadAsync();
        await tab.SeeAsync("#reason", id);
        Assert.Equal(account.Url.AbsoluteUri, await tab.Page.EvaluateExpressionAsync<string>("document.links[0].href"));
    }
}
