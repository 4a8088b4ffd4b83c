namespace ModCsa.Host.Tests.Web;

/// <summary>All in one test, since starting Firefox takes most of the time. It takes turns with Chromium, to spare the processors.</summary>
[Collection(nameof(Browser))]
public sealed class FirefoxTests : IDisposable
{
    /// <summary>WebDriver's character for that key.</summary>
    private const string Enter = "\uE007";

    private const string PageHelpers = """
        globalThis.textOf = (selector) => document.querySelector(selector)?.textContent;
        globalThis.hasColour = (canvas, colour) => {
          if (!canvas?.width || !canvas.height) return false;
          const pixels = new DataView(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
          const wanted = parseInt(`${colour}ff`, 16);
          let found = 0;
          for (let at = 0; at < pixels.byteLength && found < 100; at += 4) found += pixels.getUint32(at) === wanted;
          return found === 100;
        };

        // A saved image is drawn on a canvas, and not written to a file.
        HTMLAnchorElement.prototype.click = () => {};
        URL.createObjectURL = (file) => {
          createImageBitmap(file).then((image) => {
            globalThis.saved = new OffscreenCanvas(600, 600);
            saved.getContext("2d").drawImage(image, 0, 0, 600, 600);
          });
          return "";
        };
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Needs.Firefox)]
    public async Task A_report_opened_from_a_file_draws_finds_a_node_and_saves_its_picture()
    {
        await using var firefox = new Firefox(Directory.CreateDirectory(_folder["profile"]).FullName);
        string[] flags = ["--nodes", Tool.Example("karate-clubs.csv"), "--annotate", "club", "--report", _folder["report.html"]];
        (await Tool.RunAsync(["run", Tool.Example("karate.edges"), "--max-trials", "2", .. flags])).Succeeded();
        await firefox.ConnectAsync();
        await firefox.OpenAsync(_folder["report.html"]);
        await firefox.EvaluateAsync(PageHelpers);

        await firefox.UntilAsync("hasColour(document.querySelector('#network'), 'e69f00')");
        await firefox.UntilAsync("hasColour(document.querySelector('#size-chart canvas'), '0072b2')");
        await firefox.UntilAsync("textOf('#make-up text') === 'Make-up by club'");

        await firefox.EvaluateAsync("document.getElementById('search').focus()");
        await firefox.TypeAsync("33");
        await firefox.UntilAsync("textOf('#matches .name') === '33'");
        await firefox.TypeAsync(Enter);
        await firefox.UntilAsync("textOf('#selection .name') === '33' && document.getElementById('network').ariaBusy === 'false'");

        await firefox.EvaluateAsync("document.getElementById('save-picture').click()");
        await firefox.UntilAsync("hasColour(globalThis.saved, 'e69f00')");

        // Errors arrive in order, so the report had none if this one is the first. It also shows that they are heard at all.
        await firefox.OpenAsync(_folder.Write("broken.html", "<script>throw new Error('on purpose')</script>"));
        Assert.Equal("Error: on purpose", await firefox.NextErrorAsync());
    }
}
