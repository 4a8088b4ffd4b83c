using System.Text;
using System.Text.Json.Nodes;

namespace ModCsa.Pictures.Web;

/// <summary>
/// Puts JavaScript modules into a page unchanged, for the browser to link: an import map gives each as a data URL. Such a module has
/// no folder, so modules name each other from this one, as <c>#common/dom.js</c>. package.json tells Node.js and TypeScript the same.
/// </summary>
internal static class ImportMap
{
    public static string Of(Assets assets, params string[] folders)
    {
        var imports = new JsonObject();
        foreach (var path in folders.SelectMany(assets.In).Where(path => path.EndsWith(".js", StringComparison.Ordinal)))
        {
            var source = Encoding.UTF8.GetBytes($"{assets.Read(path)}//# sourceURL={path}\n");
            imports[$"#{path}"] = $"data:text/javascript;base64,{Convert.ToBase64String(source)}";
        }

        return new JsonObject { ["imports"] = imports }.ToJsonString();
    }

    /// <summary>
    /// A script that runs one module. The page's policy trusts it by its hash, and the modules because it loads them.
    /// </summary>
    public static string Starter(string path) => $$"""
        const { imports } = JSON.parse(document.querySelector("script[type=importmap]").textContent);
        document.head.append(Object.assign(document.createElement("script"), { type: "module", src: imports["#{{path}}"] }));
        """.ReplaceLineEndings("\n");
}
