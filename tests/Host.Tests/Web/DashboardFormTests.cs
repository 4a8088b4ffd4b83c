using ModCsa.Host.Tests.Service;
using static ModCsa.Host.Tests.Web.DashboardActions;

namespace ModCsa.Host.Tests.Web;

/// <summary>The files and options of the form that starts a job.</summary>
[Collection(nameof(Browser))]
public sealed class DashboardFormTests(Browser browser, DashboardService service) : IClassFixture<DashboardService>, IDisposable
{
    private const string People = "node,name,team\na,Ann,red\nb,Bo,red\nc,Cy,red\nx,Xu,blue\ny,Yo,blue\nz,Zoe,blue\n";
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Needs.Browser)]
    public async Task A_new_network_clears_what_was_given_for_the_last_and_a_closed_fold_shows_what_it_holds()
    {
        await using var tab = await browser.SignInAsync(await service.AddAccountAsync());

        // What is given before the first network is meant for it.
        await tab.DropOnAsync("[name=fixed]", ("teams.tsv", "a\t0\nx\t0\n"));
        await tab.ClickAsync("#reading summary");
        await tab.ClickAsync("[name=directed]");
        await tab.ClickAsync("#reading summary");
        await tab.FillAsync("[name=seed]", "7");
        await tab.DropAsync("first.edges", Triangles);
        await tab.SeeAsync("#more .held", "fixed partition: teams.tsv");
        await tab.SeeAsync("#reading .held", "directed");
        await tab.SubmitAsync("directed");
        await tab.SeeAsync("#job-notes", "2 fixed nodes");

        await tab.DropAsync("second.edges", Triangles);
        Assert.Equal("Cleared with the last network: directed · fixed partition: teams.tsv", await tab.TextAsync("#new-job-remark"));
        await tab.SubmitAsync("7 edges · seed 7");
        await tab.SeeAsync("#job-facts", "0.357143");
    }

    [FactNeeding(Needs.Browser)]
    public async Task The_options_for_layers_leave_with_their_network()
    {
        await using var tab = await browser.SignInAsync(await service.AddAccountAsync());
        await tab.DropAsync("first.edges", Triangles);
        await tab.ClickAsync("#more summary");
        await tab.ClickAsync("[name=ordered]");
        await tab.FillAsync("[name=coupling]", "2");

        await tab.DropAsync("second.edges", Triangles);

        Assert.Equal("Cleared with the last network: coupling: 2 · ordered", await tab.TextAsync("#new-job-remark"));
        await tab.SubmitAsync("7 edges");
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_touch_screen_shows_the_help_of_the_field_that_has_the_focus()
    {
        const string HelpOf = "name => getComputedStyle(document.querySelector(`[name=${name}]`).closest('label'), '::after').content";
        await using var tab = await browser.SignInAsync(await service.AddAccountAsync());
        await tab.Page.SetViewportAsync(new() { Width = 390, Height = 800, HasTouch = true, IsMobile = true });
        await tab.SeeAsync("#no-jobs");

        await tab.Page.FocusAsync("[name=seed]");

        await tab.UntilAsync($"() => ({HelpOf})('seed').includes('The random seed')");
        Assert.Equal("none", await tab.Page.EvaluateFunctionAsync<string>(HelpOf, "timeLimit"));
    }

    [FactNeeding(Needs.Browser)]
    public async Task Numbers_are_read_as_classes_or_as_a_quantity_before_and_after_the_search()
    {
        await using var tab = await browser.SignInAsync(await service.AddAccountAsync());
        await tab.DropOnAsync("[name=nodes]", ("people.csv", "node,floor\na,1\nb,1\nc,2\nx,2\ny,3\nz,3\n"));
        await tab.DropAsync("g.edges", Triangles);
        await tab.ClickAsync("#node-table summary");
        await tab.FillAsync("[name=annotate]", "floor:quantity");
        await tab.SubmitAsync("annotate floor:quantity");

        Assert.Equal(["floor", "a quantity"], await tab.TextsAsync("#picture-annotate :checked, #annotate-kind :checked"));
        Assert.Contains(">median<", File.ReadAllText(await tab.DownloadAsync("#figure", _folder)));
        await tab.Page.SelectAsync("#annotate-kind", ":classes");
        Assert.Contains("Cells count", File.ReadAllText(await tab.DownloadAsync("#figure", _folder)));
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_file_is_dropped_on_its_own_field_and_removed_again()
    {
        await using var tab = await browser.SignInAsync(await service.AddAccountAsync());
        await tab.DropAsync("g.edges", Triangles);
        await tab.ClickAsync("#node-table summary");

        await tab.DropOnAsync("[name=nodes]", ("people.csv", People), ("others.csv", People));
        await tab.SeeAsync("#new-job-notice", "The node table is one file");
        await tab.DropOnAsync("[name=nodes]", ("people.csv", People + "q,Quinn,red\n"));
        await tab.SeeAsync("#outline-facts", "1 isolated");
        Assert.Equal("g.edges", await tab.TextAsync("#graph-name"));

        await tab.ClickAsync("#node-table .remove");
        await tab.SeeAsync("#outline-facts", "0 isolated");
        await tab.ClickAsync("#drop-zone .remove");
        await tab.SeeAsync("#graph-name", "Drop a network");
        await tab.UntilHiddenAsync("#inspection");
    }

    [FactNeeding(Needs.Browser)]
    public async Task One_of_two_dropped_files_becomes_the_node_table_whose_names_reach_the_figure()
    {
        await using var tab = await browser.SignInAsync(await service.AddAccountAsync());
        await tab.DropAsync(("g.edges", Triangles), ("people.csv", People));
        Assert.Equal(["g.edges", "people.csv"], await tab.TextsAsync("#graph-files .name"));
        await tab.SeeAsync("#inspection h2", "the first of 2 networks");

        await tab.ClickAsync("#graph-files li:last-child .as-nodes");
        await tab.SeeAsync("#outline-attributes", "name, team");
        await tab.ClickAsync("#node-table summary");
        await tab.FillAsync("[name=label]", "nme");
        await tab.ClickAsync("#submit");
        await tab.SeeAsync("#new-job-notice", "Label: the nodes have no attribute 'nme'");
        await tab.FillAsync("[name=label]", "name");
        await tab.FillAsync("[name=annotate]", "team");
        await tab.SubmitAsync("label name");

        var figure = File.ReadAllText(await tab.DownloadAsync("#figure", _folder));
        Assert.Contains(">Zoe<", figure);
        Assert.Contains("blue", figure);
        await tab.Page.SelectAsync("#picture-label", "");
        Assert.DoesNotContain(">Zoe<", File.ReadAllText(await tab.DownloadAsync("#figure", _folder)));
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_file_that_was_edited_is_named_and_is_chosen_again_with_the_same_settings()
    {
        var path = _folder.Write("g.edges", Triangles);
        await using var tab = await browser.SignInAsync(await service.AddAccountAsync());
        await tab.DropOnAsync("[name=fixed]", ("teams.tsv", "a\t0\nb\t0\n"));
        await (await tab.Page.QuerySelectorAsync("#graph")).UploadFileAsync(path);
        await tab.SeeAsync("#outline-notes", "7 edges");

        File.AppendAllText(path, "z q\n");
        File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddHours(1));
        await tab.ClickAsync("#submit");
        await tab.SeeAsync("#new-job-notice", "g.edges has been changed");

        await (await tab.Page.QuerySelectorAsync("#graph")).UploadFileAsync(path);
        await tab.SeeAsync("#outline-notes", "8 edges");
        await tab.SubmitAsync("8 edges");
        await tab.SeeAsync("#job-notes", "2 fixed nodes");
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_double_click_starts_one_job_whether_the_answer_is_slow_or_quick()
    {
        var account = await service.AddAccountAsync();
        await using var tab = await browser.SignInAsync(account);
        await tab.DropAsync("g.edges", Triangles);
        await tab.StopClockAsync();

        await tab.HoldAsync("POST .*/jobs$");
        await tab.ClickAsync("#submit");
        await tab.UntilHeldAsync();
        await tab.ClickAsync("#submit");
        await tab.ReleaseAsync();
        await tab.SeeAsync("#job-status", "completed");
        await tab.ClickAsync("#submit");
        await tab.SeeAsync("#submit:not([aria-disabled])");
        Assert.Equal(1, (await account.GetAsync("jobs")).GetProperty("jobs").GetArrayLength());

        // A later press is meant.
        await tab.RunTimersAsync(upToSeconds: 2);
        await tab.ClickAsync("#submit");
        await tab.SeeAsync("#jobs tr:nth-child(2)");
    }
}
