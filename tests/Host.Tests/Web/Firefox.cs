using System.Diagnostics;
using System.Text.Json;
using System.Threading.Channels;
using WebDriverBiDi;
using WebDriverBiDi.BrowsingContext;
using WebDriverBiDi.Input;
using WebDriverBiDi.Log;
using WebDriverBiDi.Script;
using WebDriverBiDi.Session;

namespace ModCsa.Host.Tests.Web;

/// <summary>
/// A headless Firefox with one tab, driven by WebDriver BiDi. PuppeteerSharp can do that only with the very version of that
/// library which it was built against.
/// </summary>
internal sealed class Firefox : IAsyncDisposable
{
    /// <summary>Firefox's own traffic is switched off. With no name looked up, whatever this list misses cannot connect either.</summary>
    private static readonly Dictionary<string, object> Offline = new()
    {
        ["network.dns.disabled"] = true,
        ["network.trr.mode"] = 5,
        ["network.proxy.type"] = 0,
        ["network.captive-portal-service.enabled"] = false,
        ["network.connectivity-service.enabled"] = false,
        ["network.prefetch-next"] = false,
        ["app.update.disabledForTesting"] = true,
        ["app.normandy.enabled"] = false,
        ["extensions.update.enabled"] = false,
        ["extensions.systemAddon.update.enabled"] = false,
        ["media.gmp-manager.updateEnabled"] = false,
        ["browser.search.update"] = false,
        ["browser.region.update.enabled"] = false,
        ["browser.region.network.url"] = "",
        ["browser.safebrowsing.update.enabled"] = false,
        ["dom.push.connection.enabled"] = false,
        ["services.settings.server"] = "data:,#remote-settings-dummy/v1",
        ["datareporting.healthreport.uploadEnabled"] = false,
        ["datareporting.policy.dataSubmissionEnabled"] = false,
        ["datareporting.usage.uploadEnabled"] = false,
        ["app.shield.optoutstudies.enabled"] = false,
        ["nimbus.rollouts.enabled"] = false,
        ["toolkit.telemetry.unified"] = false,
    };

    private readonly BiDiDriver _driver = new(Tool.Patience);
    private readonly Channel<string> _errors = Channel.CreateUnbounded<string>();
    private readonly TaskCompletionSource<string> _address = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Process _process;
    private string _tab = "";

    /// <param name="profile">An empty folder.</param>
    public Firefox(string profile)
    {
        var preferences = Offline.Select(entry => $"user_pref(\"{entry.Key}\", {JsonSerializer.Serialize(entry.Value)});");
        File.WriteAllLines(Path.Combine(profile, "user.js"), preferences);
        string[] arguments = ["--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0", "about:blank"];
        var start = new ProcessStartInfo(Tools.Firefox ?? "firefox-esr", arguments) { RedirectStandardError = true, RedirectStandardOutput = true };

        // Without the first, a release ignores services.settings.server. Firefox also writes outside its profile.
        start.Environment["MOZ_REMOTE_SETTINGS_DEVTOOLS"] = "1";
        start.Environment["MOZ_CRASHREPORTER_DISABLE"] = "1";
        start.Environment["HOME"] = profile;
        _process = Process.Start(start)!;
        List<string> said = [];
        _process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is null)
            {
                _address.TrySetException(new InvalidOperationException($"Firefox ended:\n{string.Join('\n', said)}"));
            }
            else if (line.Data.Split("WebDriver BiDi listening on ") is [_, var address])
            {
                _address.TrySetResult(address);
            }
            else
            {
                said.Add(line.Data);
            }
        };
        _process.BeginErrorReadLine();
        _process.BeginOutputReadLine();
    }

    public async Task ConnectAsync()
    {
        _driver.Log.OnEntryAdded.AddObserver(entry =>
        {
            if (entry.Level == LogLevel.Error)
            {
                _errors.Writer.TryWrite(entry.Text ?? "");
            }
        });
        await _driver.StartAsync($"{await _address.Task.WaitAsync(Tool.Patience)}/session");
        await _driver.Session.NewSessionAsync(new NewCommandParameters());
        await _driver.Session.SubscribeAsync(new SubscribeCommandParameters("log.entryAdded"));
        _tab = (await _driver.BrowsingContext.GetTreeAsync(new GetTreeCommandParameters())).ContextTree[0].BrowsingContextId;
    }

    public Task OpenAsync(string path) =>
        _driver.BrowsingContext.NavigateAsync(new NavigateCommandParameters(_tab, new Uri(path).AbsoluteUri) { Wait = ReadinessState.Complete });

    /// <summary>Waits for the first script error that has not been read yet.</summary>
    public Task<string> NextErrorAsync() => _errors.Reader.ReadAsync().AsTask().WaitAsync(Tool.Patience);

    public async Task<RemoteValue> EvaluateAsync(string expression)
    {
        var result = await _driver.Script.EvaluateAsync(new EvaluateCommandParameters(expression, new ContextTarget(_tab), true));
        Assert.Null((result as EvaluateResultException)?.ExceptionDetails.Text);
        return ((EvaluateResultSuccess)result).Result;
    }

    /// <summary>Waits until an expression is true. A script error fails the test at once.</summary>
    public async Task UntilAsync(string condition)
    {
        var waited = Stopwatch.StartNew();
        while (await EvaluateAsync(condition) is not BooleanRemoteValue { Value: true })
        {
            Assert.False(_errors.Reader.TryPeek(out var error), error);
            Assert.True(waited.Elapsed < Tool.Patience, $"Never true: {condition}");
            await Task.Delay(50);
        }
    }

    /// <summary>Presses a key for each character.</summary>
    public Task TypeAsync(string text)
    {
        var keyboard = new KeySourceActions();
        foreach (var key in text)
        {
            keyboard.Actions.Add(new KeyDownAction($"{key}"));
            keyboard.Actions.Add(new KeyUpAction($"{key}"));
        }

        return _driver.Input.PerformActionsAsync(new PerformActionsCommandParameters(_tab) { Actions = { keyboard } });
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await _driver.DisposeAsync();
        }
        finally
        {
            _process.Kill(entireProcessTree: true);
            await _process.WaitForExitAsync();
            _process.Dispose();
        }
    }
}
