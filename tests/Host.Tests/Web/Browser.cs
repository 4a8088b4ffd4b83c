using System.Collections.Concurrent;
using System.Diagnostics;
using PuppeteerSharp;

namespace ModCsa.Host.Tests.Web;

/// <summary>One headless Chromium for all the tests of pages, started by the first that needs it.</summary>
public sealed class Browser : IAsyncLifetime
{
    /// <summary>A name that would run code, end a script or open a comment if a page ever took it for markup.</summary>
    internal const string HostileName = "</script><img src=x onerror=alert(1)><!--'&amp;";

    private readonly Lazy<Task<IBrowser>> _chromium = new(() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Tools.OnPath("chromium"),
        Timeout = Tab.Patience,
        DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
        Args =
        [
            "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    }));

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_chromium is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await _chromium.Value).DisposeAsync();
        }
    }

    internal async Task<Tab> OpenAsync(Uri url)
    {
        var tab = new Tab(await (await _chromium.Value).NewPageAsync());
        await tab.Page.EmulateMediaFeaturesAsync([new MediaFeatureValue { MediaFeature = MediaFeature.PrefersReducedMotion, Value = "reduce" }]);
        await tab.Page.GoToAsync(url.AbsoluteUri, Tab.Patience);
        return tab;
    }
}

[CollectionDefinition(nameof(Browser))]
public sealed class BrowserTests : ICollectionFixture<Browser>;

/// <summary>A page as its reader uses it. Closing it fails the test if a script threw, or opened an alert.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public static readonly int Patience = (int)Tool.Patience.TotalMilliseconds / 2;

    private readonly ConcurrentQueue<string> _faults = [];

    public Tab(IPage page)
    {
        Page = page;
        page.DefaultTimeout = Patience;
        page.PageError += (_, error) => _faults.Enqueue(error.Message);
        page.Request += (_, sent) => Requests.Enqueue(sent.Request.Url);
        page.Console += (_, logged) =>
        {
            if (logged.Message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
            {
                _faults.Enqueue(logged.Message.Text);
            }
        };
        page.Dialog += (_, opened) =>
        {
            if (opened.Dialog.DialogType != DialogType.Confirm)
            {
                _faults.Enqueue($"A script opened a dialog: {opened.Dialog.Message}");
            }

            _ = opened.Dialog.Accept();
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>The text of each element that matches.</summary>
    public Task<string[]> TextsAsync(string selector) =>
        Page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(found => found.textContent)", selector);

    public async Task<string> TextAsync(string selector) => Assert.Single(await TextsAsync(selector));

    /// <summary>Waits until a visible element that matches contains the text.</summary>
    public Task SeeAsync(string selector, string text = "") => UntilAsync(
        "(selector, text) => [...document.querySelectorAll(selector)].some(found => found.checkVisibility() && found.textContent.includes(text))", selector, text);

    public async Task UntilAsync(string condition, params object[] arguments)
    {
        try
        {
            await Page.WaitForFunctionAsync(condition, new WaitForFunctionOptions { PollingInterval = 50 }, arguments);
        }
        catch (WaitTaskTimeoutException)
        {
            var shown = await Page.EvaluateExpressionAsync<string>("document.body.innerText");
            Assert.Fail($"Never true of {string.Join(", ", arguments)}: {condition}\n{string.Join('\n', _faults)}\n{shown}");
        }
    }

    /// <summary>
    /// Clicks the first visible element that matches, once it is enabled and nothing covers it. The page is asked where the element is
    /// and clicked there in one step, because a mouse that takes several can miss when the page moves or is redrawn in between.
    /// </summary>
    public async Task ClickAsync(string selector)
    {
        const string TryClick = """
            selector => {
              const target = [...document.querySelectorAll(selector)].find(found => found.checkVisibility());
              if (!target || target.matches(":disabled")) return false;
              target.scrollIntoView({ block: "center", behavior: "instant" });
              const [box] = target.getClientRects();
              const place = { clientX: box.left + box.width / 2, clientY: box.top + box.height / 2 };
              const hit = document.elementFromPoint(place.clientX, place.clientY);
              if (!target.contains(hit)) return false;
              target.focus();
              hit.dispatchEvent(new MouseEvent("click", { ...place, bubbles: true, cancelable: true, detail: 1 }));
              return true;
            }
            """;
        var clock = Stopwatch.StartNew();
        while (!await Page.EvaluateFunctionAsync<bool>(TryClick, selector))
        {
            Assert.True(clock.ElapsedMilliseconds < Patience, $"{selector} could never be clicked.\n{string.Join('\n', _faults)}");
            await Task.Delay(50);
        }
    }

    /// <summary>Replaces what a field holds.</summary>
    public async Task FillAsync(string selector, string text)
    {
        await SeeAsync(selector);
        await Page.EvaluateFunctionAsync("selector => { const field = document.querySelector(selector); field.focus(); field.select(); }", selector);
        await Page.Keyboard.SendCharacterAsync(text);
    }

    /// <summary>Waits for a report's layout to come to rest.</summary>
    public Task SettleAsync() => SeeAsync("#network[aria-busy=false]");

    /// <summary>The places in the window where a canvas has exactly this colour, given as <c>rrggbb</c>.</summary>
    public Task<decimal[][]> PixelsAsync(string selector, string colour) => Page.EvaluateFunctionAsync<decimal[][]>(
        """
        (selector, colour) => {
          const canvas = document.querySelector(selector);
          const { left, top } = canvas.getBoundingClientRect();
          const pixels = new DataView(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
          const wanted = parseInt(`${colour}ff`, 16);
          const found = [];
          for (let at = 0; at < canvas.width * canvas.height; at++) {
            if (pixels.getUint32(4 * at) === wanted) found.push([left + (at % canvas.width), top + Math.floor(at / canvas.width)]);
          }
          return found;
        }
        """,
        selector,
        colour);

    /// <summary>Clicks something that saves a file, and returns that file's path.</summary>
    public async Task<string> DownloadAsync(string selector, TempFolder folder)
    {
        var downloads = Directory.CreateDirectory(folder[Path.GetRandomFileName()]).FullName;
        await Page.Client.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = downloads });
        await ClickAsync(selector);
        using var patience = new CancellationTokenSource(Patience);
        while (true)
        {
            if (Directory.GetFiles(downloads) is [var file] && !Path.GetFileName(file).Contains("chromium", StringComparison.OrdinalIgnoreCase)
                && Path.GetExtension(file) != ".crdownload")
            {
                return file;
            }

            await Task.Delay(50, patience.Token);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Empty(_faults);
    }
}
