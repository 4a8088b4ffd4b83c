using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ModCsa.Formats;
using ModCsa.Host.Service.Jobs;
using ModCsa.Options;

namespace ModCsa.Host.Web;

/// <summary>The service's front page. It holds nothing about jobs, so it needs no token; it asks for one when the API does.</summary>
internal static class Dashboard
{
    private static readonly Lazy<byte[]> Html = new(Compose);

    public static void Map(IEndpointRouteBuilder routes) =>
        routes.MapGet("/", () => Results.Bytes(Html.Value, Page.ContentType)).AllowAnonymous().ExcludeFromDescription();

    /// <summary>The form gets its options from the command's catalogues, so that it cannot fall behind them.</summary>
    private static byte[] Compose()
    {
        var search = OptionCatalog.All.Where(option => option.IsFlag).Select(option => Field(option.Name, option.Description, isSwitch: false, null));
        var input = ReadOptions.Definitions.Select(option => Field(option.Name, option.Description, option.IsFlag, option.ValueName));
        using var html = new MemoryStream();
        new Page("dashboard", callsService: true).Write(html, search.Concat(input));
        return html.ToArray();
    }

    private static OptionField Field(string name, string description, bool isSwitch, string? valueName) => new(
        JobOptions.KeyOf(name),
        description,
        isSwitch,
        valueName?.Split('|') is { Length: > 1 } choices ? choices : []);

    private sealed record OptionField(string Name, string Description, bool IsSwitch, string[] Choices);
}
