using System.IO.Compression;
using ModCsa.Host.Tests.Service;
using static ModCsa.Host.Tests.Web.DashboardActions;

namespace ModCsa.Host.Tests.Web;

[Collection(nameof(Browser))]
public sealed class DashboardTests(Browser browser) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Needs.Browser)]
    public async Task A_dropped_file_goes_through_progress_cancel_and_extend_to_a_report_and_a_download()
    {
        const string FileName = "<img src=x onerror=alert(1)><script>.tsv";
        using var server = await Server.StartAsync(_folder["data"], "--workers", "1");
        await using var tab = await browser.OpenAsync(server.Url);

        await tab.DropAsync(FileName, $"source\ttarget\na\tb\nb\tc\nc\ta\nc\tx\nx\ty\ny\t{Browser.HostileName}\nx\t{Browser.HostileName}\n");
        await tab.SeeAsync("#hubs", Browser.HostileName);
        Assert.Equal(["6", "7", "1", "2", "none"], await tab.TextsAsync("#outline-facts dd:not(.remark)"));
        await tab.FillAsync("[name=timeLimit]", "1h");
        await tab.ClickAsync("#submit");
        await tab.SeeAsync("#job-status", "running");
        await tab.SeeAsync("#job-facts", "0.357143");
        await MoreTrialsAsync(tab);
        await tab.UntilAsync("() => parseFloat(document.querySelector('#nodes td:last-child')?.textContent) > 0");
        Assert.NotEmpty(await tab.PixelsAsync("#score-chart canvas", "2b66b1"));
        Assert.Equal([FileName, FileName], await tab.TextsAsync("#job-name, #jobs a .name"));

        await tab.ClickAsync("#cancel");
        await tab.SeeAsync("#job-status", "cancelled");
        await tab.ClickAsync("#extend");
        await tab.FillAsync("#new-time-limit", "1ms");
        await tab.ClickAsync("#extension button");
        await tab.SeeAsync("#job-notice", "Limits are totals");
        await tab.FillAsync("#new-time-limit", "2h");
        await tab.ClickAsync("#extension button");
        await tab.SeeAsync("#job-status", "running");
        await MoreTrialsAsync(tab);
        await tab.ClickAsync("#cancel");
        await tab.SeeAsync("#job-status", "cancelled");

        Assert.Contains($"{Browser.HostileName}\t0", File.ReadAllLines(await tab.DownloadAsync("#download", _folder)));
        await using var report = await tab.OpenReportAsync();
        await report.SeeAsync("#communities", Browser.HostileName);
        Assert.Equal(FileName, await report.TextAsync("#name"));
        Assert.Empty(await report.TextsAsync("img"));
        Assert.Empty(await tab.TextsAsync("img"));
        Assert.All(tab.Requests, url => Assert.Matches($"^(data:|{server.Url})", url));
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_test_of_significance_is_asked_for_followed_and_reported()
    {
        using var server = await Server.StartAsync(_folder["data"], "--workers", "1");
        await using var tab = await browser.OpenAsync(server.Url);

        await tab.DropAsync("ring.edges", string.Join('\n', Cliques.Ring(4, 5)));
        await tab.ClickAsync("#analysis summary");
        await tab.FillAsync("[name=significance]", "100000");
        await tab.ClickAsync("#submit");
        await tab.SeeAsync("#job-facts", "of 100,001");
        await tab.UntilAsync("() => /Further searches\\s*([2-9]|\\d\\d)/.test(document.querySelector('#job-facts').textContent)");
        await tab.ClickAsync("#cancel");
        await tab.SeeAsync("#job-status", "cancelled");

        await using var report = await tab.OpenReportAsync();
        await report.SeeAsync("#significance", "The test was cut short");
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_job_is_followed_up_and_its_report_shows_the_flows()
    {
        using var server = await Server.StartAsync(_folder["data"], "--workers", "1");
        var first = await server.SubmitAsync(_folder.Write("monday.edges", "a b\nc d\n"), new { maxTrials = 2 });
        await server.WaitForAsync(first, "completed");
        await using var tab = await browser.OpenAsync(server.Url);

        await tab.ClickAsync("#jobs a");
        await tab.ClickAsync("#follow");
        await tab.DropAsync("tuesday.edges", "c d\nx y\n");
        await tab.ClickAsync("#submit");
        await tab.SeeAsync("#job-name", "tuesday.edges");
        await tab.SeeAsync("#job-status", "completed");

        await using var report = await tab.OpenReportAsync();
        await report.SeeAsync("#changes", "0: 2 nodes, gone");
        await report.SeeAsync("#changes", "2: 2 nodes, new");
    }

    [FactNeeding(Needs.Browser)]
    public async Task Several_dropped_files_are_a_batch_and_a_study_and_a_sweep_can_be_chosen()
    {
        const string Hostile = "<img src=x onerror=alert(1)>.edges";
        var karate = File.ReadAllText(Tool.Example("karate.edges"));
        using var server = await Server.StartAsync(_folder["data"], "--workers", "1");
        await using var tab = await browser.OpenAsync(server.Url);

        await tab.DropAsync(("karate.edges", karate), (Hostile, "a b\nc d\n"), ("bad.edges", "a b 1\nb c -1\n"));
        await tab.SeeAsync("#graph-name", "karate.edges and 2 more files");
        await tab.Page.EvaluateExpressionAsync("document.querySelector('#new-job [name=maxTrials]').value = '30'");
        await tab.SubmitAsync("batch · 3 graphs");
        await tab.SeeAsync("#plan-rows .fault", "bad.edges, line 2");
        Assert.Equal(["karate.edges", Hostile, "bad.edges"], await tab.TextsAsync("#plan-rows .name"));
        Assert.Empty(await tab.TextsAsync("img"));
        using (var zip = ZipFile.OpenRead(await tab.DownloadAsync("#download", _folder)))
        {
            Assert.Equal(["karate.tsv", "_img src_x onerror_alert(1)_.tsv", "summary.tsv"], zip.Entries.Select(entry => entry.FullName));
        }

        await tab.DropAsync(("karate.edges", karate));
        Assert.Equal("Find communities", await tab.TextAsync("#submit"));
        await tab.ClickAsync("[name=operation][value=study]");
        await tab.FillAsync("[name=runs]", "3");
        await tab.FillAsync("input[name=method]", "csa, paper");
        await tab.SubmitAsync("study · 1 graph");
        await tab.SeeAsync("#plan-rows", "paper");

        await tab.ClickAsync("[name=operation][value=sweep]");
        Assert.Empty(await tab.TextsAsync("[name=nested]:enabled, [name=leafSize]:enabled, [name=label]:enabled"));
        await tab.FillAsync("[name=resolution]:enabled", "0.5:2:3");
        await tab.SubmitAsync("sweep · 1 graph");
        await tab.SeeAsync("#plan-columns", "resolution");
        Assert.Equal(["0.5", "1", "2"], await tab.TextsAsync("#plan-rows td:first-child"));
        Assert.Equal(4, File.ReadAllLines(await tab.DownloadAsync("#download", _folder)).Length);
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_nested_job_has_levels_in_its_downloads_and_its_report()
    {
        using var server = await Server.StartAsync(_folder["data"], "--workers", "1");
        await using var tab = await browser.OpenAsync(server.Url);

        await tab.DropAsync("karate.edges", File.ReadAllText(Tool.Example("karate.edges")));
        await tab.ClickAsync("#more summary");
        await tab.ClickAsync("#new-job [name=nested]");
        await tab.SubmitAsync("nested");

        Assert.Equal("node\tcommunity\tlevel1\tlevel2", File.ReadAllLines(await tab.DownloadAsync("#download", _folder))[0]);
        Assert.DoesNotContain("Result: Pajek .clu", await tab.TextsAsync("#result-format option"));
        await tab.Page.SelectAsync("#result-format", "result?format=ftree");
        Assert.Contains("*Links undirected", File.ReadAllLines(await tab.DownloadAsync("#download", _folder)));
        await using var report = await tab.OpenReportAsync();
        await report.SeeAsync("#nesting-note", "34 nodes in 4 communities");
    }

    [FactNeeding(Needs.Browser)]
    public async Task With_a_token_it_signs_in_shows_refusals_and_passes_options_on()
    {
        const string Token = "a-token-for-this-test";
        using var server = await Server.StartAsync(_folder["data"], "--workers", "1", "--token-file", _folder.Write("token", Token));
        await using var tab = await browser.OpenAsync(server.Url);

        await tab.FillAsync("#token", "wrong");
        await tab.ClickAsync("#sign-in button");
        await tab.SeeAsync("#sign-in-notice", "not this service’s token");
        await tab.FillAsync("#token", Token);
        await tab.ClickAsync("#sign-in button");
        await tab.SeeAsync("#no-jobs");

        await tab.DropAsync("bad.edges", "a b 1\nb c -1\n");
        await tab.ClickAsync("#submit");
        await tab.SeeAsync("#new-job-notice", "line 2");

        // The refusal names the field by its label, and unfolds it.
        await tab.DropAsync("g.net", "*Vertices 2\n*Edges\n1 2\n");
        await tab.Page.EvaluateExpressionAsync("document.querySelector('[name=weightColumn]').value = 'w'");
        await tab.ClickAsync("#submit");
        await tab.SeeAsync("#new-job-notice", "Weight column does not apply");
        await tab.FillAsync("[name=weightColumn]", " ");

        // A reading is chosen for one file, and must not stay to misread the next.
        await tab.DropAsync("unclear.txt", InspectionTests.Unclear);
        await tab.ClickAsync("#readings button");
        await tab.SeeAsync("#outline-notes", "3 nodes");

        await (await tab.Page.QuerySelectorAsync("#graph")).UploadFileAsync(Tool.Example("lesmis.edges"));
        await tab.ClickAsync("#more summary");
        await tab.ClickAsync("[name=unweighted]");
        await tab.FillAsync("#new-job [name=maxTrials]", "300");
        await tab.ClickAsync("#submit");
        await tab.SeeAsync("#job-status", "completed");
        await tab.SeeAsync("#job-facts", "0.560008");
        await tab.SeeAsync("#jobs", "modularity");
        Assert.Equal("300", await tab.TextAsync(Trials));

        await using (var report = await tab.OpenReportAsync())
        {
            Assert.Equal("modcsa run lesmis.edges --unweighted --seed 1 --max-trials 300", await report.TextAsync("#command"));
        }

        await tab.Page.BringToFrontAsync();
        await tab.ClickAsync("#delete");
        await tab.SeeAsync("#no-jobs");
        Assert.DoesNotContain(tab.Requests, url => url.Contains(Token, StringComparison.Ordinal));
        await tab.SeeAsync("#account", "admin");
        await tab.SignOutAsync();
        await tab.SeeAsync("#token");
    }

    [FactNeeding(Needs.Browser)]
    public async Task The_printed_address_signs_the_browser_in_and_does_not_stay_in_the_address_bar()
    {
        using var server = await Server.StartAsync([], PrivacyTests.WithStateIn(_folder), _folder["data"], "--workers", "1");
        var address = $"{server.Url}#token={PrivacyTests.SavedToken(_folder)}";
        await using var tab = await browser.OpenAsync(new Uri(address));

        await tab.SeeAsync("#account", "admin");
        Assert.Equal($"{server.Url}", await tab.Page.EvaluateExpressionAsync<string>("location.href"));
        await tab.SignOutAsync();
        await tab.SeeAsync("#token");

        // As when the address is pasted into a tab that is asking for the token.
        await tab.Page.EvaluateFunctionAsync("address => { location.href = address; }", address);
        await tab.SeeAsync("#no-jobs");
    }

    [FactNeeding(Needs.Browser)]
    public async Task More_tabs_than_a_browser_has_connections_all_follow_a_job()
    {
        using var server = await Server.StartAsync(_folder["data"], "--workers", "1");
        var id = await server.SubmitAsync(Tool.Example("karate.edges"), Server.Endless);
        var tabs = new List<Tab>();
        while (tabs.Count < 7)
        {
            tabs.Add(await browser.OpenAsync(new Uri(server.Url, $"#{id}")));
            await tabs[^1].SeeAsync("#job-status", "running");
        }

        await tabs[^1].ClickAsync("#cancel");

        foreach (var tab in tabs)
        {
            await tab.Page.BringToFrontAsync();
            await tab.SeeAsync("#job-status", "cancelled");
            await tab.DisposeAsync();
        }
    }

    private static async Task MoreTrialsAsync(Tab tab) =>
        await tab.UntilAsync("(selector, before) => document.querySelector(selector).textContent !== before", Trials, await tab.TextAsync(Trials));
}
