using static ModCsa.Host.Tests.Web.DashboardActions;

namespace ModCsa.Host.Tests.Web;

/// <summary>Requests that hang or fail.</summary>
[Collection(nameof(Browser))]
public sealed class DashboardFailureTests(Browser browser, DashboardService service) : IClassFixture<DashboardService>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Needs.Browser)]
    public async Task A_service_that_does_not_answer_is_reported_until_it_does()
    {
        await using var tab = await browser.SignInAsync(await service.AddAccountAsync());
        await tab.StopClockAsync();
        await tab.HoldAsync("/session$");
        await tab.UntilHeldAsync();

        await tab.RunTimersAsync(upToSeconds: 5);
        await tab.SeeAsync("#connection", "The service is not answering");
        await tab.RunTimersAsync(upToSeconds: 30);
        await tab.SeeAsync("#connection", "did not answer within 30 seconds");

        await tab.ReleaseAsync();
        await tab.UntilHiddenAsync("#connection");
    }

    [FactNeeding(Needs.Browser)]
    public async Task An_upload_that_hangs_can_be_stopped_and_sent_again()
    {
        await using var tab = await browser.SignInAsync(await service.AddAccountAsync());
        await tab.DropAsync("g.edges", Triangles);
        await tab.HoldAsync("POST .*/jobs$");
        await tab.ClickAsync("#submit");
        await tab.UntilHeldAsync();

        await tab.ClickAsync("#uploading button");
        await tab.SeeAsync("#submit:not([aria-disabled])");
        await tab.ReleaseAsync(status: 500);

        await tab.SubmitAsync("6 nodes");
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_download_that_fails_says_so_and_works_when_tried_again()
    {
        var (opened, _) = await browser.OpenJobAsync(await service.AddAccountAsync(), _folder.Write("größe.edges", Triangles), new { maxTrials = 2 });
        await using var tab = opened;
        await tab.HoldAsync("/result");
        await tab.ClickAsync("#download");
        await tab.UntilHeldAsync();

        await tab.ReleaseAsync(status: 502);

        await tab.SeeAsync("#download-notice", "The download for größe.edges failed. The service answered 502.");
        Assert.EndsWith("e-communities.tsv", await tab.DownloadAsync("#download", _folder));
        await tab.UntilHiddenAsync("#download-notice");
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_history_that_fails_to_load_is_asked_for_again()
    {
        var account = await service.AddAccountAsync();
        var id = await account.SubmitAsync(_folder.Write("g.edges", Triangles), new { maxTrials = 2 });
        await account.WaitForAsync(id, "completed");
        await using var tab = await browser.SignInAsync(account);
        await tab.HoldAsync("/history$");
        await tab.SelectJobAsync(id);
        await tab.UntilHeldAsync();

        await tab.Page.EvaluateExpressionAsync("held[0](503)");
        await tab.SeeAsync("#history-notice", "503");
        await tab.ReleaseAsync();

        await tab.UntilHiddenAsync("#history-notice");
    }
}
