using ModCsa.Host.Tests.Service;
using static ModCsa.Host.Tests.Web.DashboardActions;

namespace ModCsa.Host.Tests.Web;

/// <summary>The selected job, and the list of jobs.</summary>
[Collection(nameof(Browser))]
public sealed class DashboardJobTests(Browser browser, DashboardService service) : IClassFixture<DashboardService>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Needs.Browser)]
    public async Task An_extension_runs_to_the_trials_that_were_typed_and_is_sent_once()
    {
        var account = await service.AddAccountAsync();
        var (opened, id) = await browser.OpenJobAsync(account, _folder.Write("g.edges", Triangles), new { maxTrials = 2 });
        await using var tab = opened;

        // A double click must not close the form again.
        await tab.Page.EvaluateExpressionAsync(
            "[1, 2].forEach(detail => document.querySelector('#extend').dispatchEvent(new MouseEvent('click', { detail, bubbles: true })))");
        await tab.FillAsync("#extension [name=maxTrials]", "9");
        await tab.HoldAsync("/extend$");
        await tab.ClickAsync("#continue");
        await tab.ClickAsync("#continue");
        Assert.Equal(1, await tab.Page.EvaluateExpressionAsync<int>("held.length"));
        await tab.ReleaseAsync();

        await tab.SeeAsync("#job-findings", "after 9 trials");
        Assert.Equal("""{"maxTrials":"9"}""", (await account.GetAsync($"jobs/{id}")).Text("options"));
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_proven_result_is_called_optimal_and_the_tests_have_their_sentences()
    {
        var options = new { maxTrials = 5, prove = "1h", significance = 2 };
        var (opened, _) = await browser.OpenJobAsync(await service.AddAccountAsync(), _folder.Write("g.edges", Triangles), options);
        await using var tab = opened;

        Assert.Contains("optimal", await tab.TextAsync("#job-facts"));
        Assert.DoesNotContain("Upper bound", await tab.TextAsync("#job-facts"));
        await tab.SeeAsync("#job-findings", "Significance: 0.357143 against");
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_job_that_is_deleted_elsewhere_leaves_the_page()
    {
        var account = await service.AddAccountAsync();
        var (opened, id) = await browser.OpenJobAsync(account, _folder.Write("gone.edges", Triangles), new { maxTrials = 2 });
        await using var tab = opened;

        (await account.Http.DeleteAsync($"/api/v1/jobs/{id}")).EnsureSuccessStatusCode();
        await tab.RefreshAsync();

        await tab.SeeAsync("#no-job", "deleted");
        await tab.SeeAsync("#no-jobs");
        Assert.DoesNotContain("gone.edges", await tab.TextAsync("main"));
    }

    [FactNeeding(Needs.Browser)]
    public async Task Deleting_the_last_job_of_the_last_page_shows_the_page_before()
    {
        var account = await service.AddAccountAsync();
        var (opened, _) = await browser.OpenJobAsync(account, _folder.Write("oldest.edges", Triangles), new { maxTrials = 1 });
        await using var tab = opened;
        for (var job = 0; job < 12; job++)
        {
            await account.SubmitAsync(_folder.Write("newer.edges", "a b\n"), new { maxTrials = 1 });
        }

        await tab.RefreshAsync();
        await tab.ClickAsync("#older:enabled");
        await tab.SeeAsync("#jobs tr:only-child", "oldest.edges");
        await tab.ClickAsync("#delete");

        await tab.SeeAsync("#jobs tr:nth-child(12)", "newer.edges");
        await tab.UntilHiddenAsync("#paging");
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_late_refusal_is_not_shown_on_the_next_job()
    {
        var account = await service.AddAccountAsync();
        var next = await account.SubmitAsync(_folder.Write("next.edges", Triangles), new { maxTrials = 2 });
        var (opened, _) = await browser.OpenJobAsync(account, _folder.Write("g.edges", Triangles), new { maxTrials = 2 });
        await using var tab = opened;

        await tab.HoldAsync("^DELETE");
        await tab.ClickAsync("#delete");
        await tab.UntilHeldAsync();
        await tab.SelectJobAsync(next);
        await tab.SeeAsync("#job-name", "next.edges");
        await tab.ReleaseAsync(status: 500);

        await tab.UntilAsync("() => !document.querySelector('#delete').hasAttribute('aria-disabled')");
        Assert.Equal("", await tab.TextAsync("#job-notice"));
    }
}
