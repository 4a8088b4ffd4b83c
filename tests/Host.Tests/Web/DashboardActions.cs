using ModCsa.Host.Tests.Service;
using PuppeteerSharp;

namespace ModCsa.Host.Tests.Web;

/// <summary>What the dashboard's tests do in a tab.</summary>
internal static class DashboardActions
{
    public const string Triangles = "a b\nb c\nc a\nc x\nx y\ny z\nz x\n";
    public const string Trials = "#job-facts div:nth-child(3) dd:not(.remark)";

    public static string TokenOf(Server account) => account.Http.DefaultRequestHeaders.Authorization!.Parameter!;

    /// <summary>Opens the dashboard, and waits for its list of jobs.</summary>
    public static async Task<Tab> SignInAsync(this Browser browser, Server account)
    {
        var tab = await browser.OpenAsync(new Uri(account.Url, $"#token={TokenOf(account)}"));
        await tab.SeeAsync("#no-jobs, #job-table");
        return tab;
    }

    /// <summary>Runs a job to its end, opens the dashboard on it, and returns the job's id too.</summary>
    public static async Task<(Tab Tab, string Id)> OpenJobAsync(this Browser browser, Server account, string path, object options)
    {
        var id = await account.SubmitAsync(path, options);
        await account.WaitForAsync(id, "completed");
        var tab = await browser.SignInAsync(account);
        await tab.SelectJobAsync(id);
        await tab.SeeAsync("#job-status", "completed");
        return (tab, id);
    }

    /// <summary>Waits for the page to load again, since the old one may ask for a token first.</summary>
    public static Task SignOutAsync(this Tab tab) => Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.ClickAsync("#sign-out"));

    public static Task SelectJobAsync(this Tab tab, string id) => tab.Page.EvaluateFunctionAsync("id => { location.hash = id; }", id);

    public static Task DropAsync(this Tab tab, string name, string content) => tab.DropAsync((name, content));

    /// <summary>Drops networks and waits for the preview, whose refusal unfolds a field and so moves the buttons.</summary>
    public static async Task DropAsync(this Tab tab, params (string Name, string Content)[] files)
    {
        await tab.DropOnAsync("body", files);
        await tab.SeeAsync("#inspection-name", files[0].Name);
        await tab.UntilAsync("() => document.querySelector('#inspecting').hidden");
    }

    public static Task DropOnAsync(this Tab tab, string selector, params (string Name, string Content)[] files) => tab.Page.EvaluateFunctionAsync(
        """
        (selector, names, contents) => {
          const dataTransfer = new DataTransfer();
          names.forEach((name, index) => dataTransfer.items.add(new File([contents[index]], name)));
          document.querySelector(selector).dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }
        """,
        selector,
        files.Select(file => file.Name).ToArray(),
        files.Select(file => file.Content).ToArray());

    /// <summary>Starts a job, and waits until the one whose outline has this text is completed.</summary>
    public static async Task SubmitAsync(this Tab tab, string described)
    {
        await tab.ClickAsync("#submit");
        await tab.SeeAsync("#job-options", described);
        await tab.SeeAsync("#job-status", "completed");
    }

    public static Task UntilHiddenAsync(this Tab tab, string selector) =>
        tab.UntilAsync("selector => document.querySelector(selector)?.checkVisibility({ visibilityProperty: true }) === false", selector);

    /// <summary>Makes the page ask the service now, as it does when its tab comes back into view.</summary>
    public static Task RefreshAsync(this Tab tab) => tab.Page.EvaluateExpressionAsync("dispatchEvent(new Event('visibilitychange'))");

    /// <summary>From now on, requests whose method and address match wait for <see cref="ReleaseAsync"/>.</summary>
    public static Task HoldAsync(this Tab tab, string pattern) => tab.Page.EvaluateFunctionAsync(
        """
        pattern => {
          const send = window.fetch;
          window.held = [];
          window.release = (status) => {
            window.fetch = send;
            window.held.forEach((answer) => answer(status));
          };
          window.fetch = (url, request) => !new RegExp(pattern).test(`${request.method ?? "GET"} ${url}`)
            ? send(url, request)
            : new Promise((resolve, reject) => {
              request.signal.addEventListener("abort", () => reject(request.signal.reason));
              window.held.push((status) => request.signal.aborted || resolve(status ? new Response("", { status }) : send(url, request)));
            });
        }
        """,
        pattern);

    public static Task UntilHeldAsync(this Tab tab) => tab.UntilAsync("() => held.length > 0");

    /// <param name="status">An answer to give in the service's place, or 0 to send the requests on.</param>
    public static Task ReleaseAsync(this Tab tab, int status = 0) => tab.Page.EvaluateFunctionAsync("status => release(status)", status);

    /// <summary>From now on, the page's timers of more than a second run only on <see cref="RunTimersAsync"/>.</summary>
    public static Task StopClockAsync(this Tab tab) => tab.Page.EvaluateFunctionAsync(
        """
        () => {
          const { setTimeout: set, clearTimeout: clear } = window;
          window.timers = new Set();
          window.setTimeout = (run, delay) => {
            if (!(delay > 1000)) return set(run, delay);
            const timer = { run, delay };
            timers.add(timer);
            return timer;
          };
          window.clearTimeout = (timer) => timers.delete(timer) || clear(timer);
        }
        """);

    public static Task RunTimersAsync(this Tab tab, int upToSeconds) => tab.Page.EvaluateFunctionAsync(
        "seconds => [...timers].filter(timer => timer.delay <= 1000 * seconds && timers.delete(timer)).forEach(timer => timer.run())", upToSeconds);

    public static Task UsePhoneAsync(this Tab tab) => tab.Page.SetViewportAsync(new ViewPortOptions { Width = 390, Height = 800 });

    public static async Task<Tab> OpenReportAsync(this Tab dashboard)
    {
        var link = await dashboard.Page.EvaluateExpressionAsync<string>("document.querySelector('#report').href");
        await dashboard.ClickAsync("#report");
        var opened = await dashboard.Page.Browser.WaitForTargetAsync(target => target.Url == link, new(Tab.Patience));
        var report = new Tab(await opened.PageAsync());
        await report.SettleAsync();
        return report;
    }
}
