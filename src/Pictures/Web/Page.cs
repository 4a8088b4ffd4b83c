using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace ModCsa.Pictures.Web;

/// <summary>
/// One self-contained HTML page: a folder's markup, style and code, the libraries, and some data. Users' text enters only
/// as that data. The page's content security policy runs no script but its own and loads nothing from elsewhere.
/// </summary>
internal sealed class Page
{
    public const string ContentType = "text/html; charset=utf-8";

    private readonly byte[] _beforeData;
    private readonly byte[] _afterData;

    /// <param name="owner">The assembly that embeds the folder.</param>
    public Page(Assembly owner, string folder, bool callsService)
    {
        var assets = new Assets(owner);

        // A page that stands alone ends with what made it.
        var body = assets.Read($"{folder}/body.html") + (callsService ? "" : assets.Read("common/repeat.html"));
        string[] sheets = ["vendor/uplot/uPlot.min.css", "common/page.css", $"{folder}/style.css"];
        var style = string.Join('\n', sheets.Select(assets.Read));
        var libraries = $"{Licences(assets)}{assets.Read("vendor/d3/d3.min.js")};\n{assets.Read("vendor/uplot/uPlot.iife.min.js")};\n";
        var modules = ImportMap.Of(assets, "common", folder);
        var starter = ImportMap.Starter($"{folder}/main.js");
        var policy = $"default-src 'none'; script-src {Hash(libraries)} {Hash(modules)} {Hash(starter)} 'strict-dynamic'; "
            + $"style-src {Hash(style)}; img-src data:; base-uri 'none'; form-action 'none'"
            + (callsService ? "; connect-src 'self'" : "");
        _beforeData = Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>ModCsa</title>
            <link rel="icon" href="data:image/svg+xml,{Uri.EscapeDataString(assets.Read("common/icon.svg"))}">
            <style>{style}</style>
            </head>
            <body>
            {body}
            <script id="data" type="application/json">
            """);
        _afterData = Encoding.UTF8.GetBytes($"""
            </script>
            <script>{libraries}</script>
            <script type="importmap">{modules}</script>
            <script>{starter}</script>
            </body>
            </html>

            """);
    }

    /// <summary>One of this project's pages, which stand alone.</summary>
    public static Page Saved(string folder) => new(typeof(Page).Assembly, folder, callsService: false);

    /// <param name="type">It must keep the default encoder, which escapes '&lt;', so that no name can close the data's element.</param>
    public void Write(Stream output, object data, JsonTypeInfo type)
    {
        output.Write(_beforeData);
        JsonSerializer.Serialize(output, data, type);
        output.Write(_afterData);
    }

    /// <summary>A report is passed on, and so is a copy of the libraries: their licences go with them.</summary>
    private static string Licences(Assets assets) => string.Concat(
        from path in assets.In("vendor")
        where path.EndsWith("/LICENSE", StringComparison.Ordinal)
        select $"/* {path}\n{assets.Read(path)}*/\n");

    private static string Hash(string inline) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(inline)))}'";
}
