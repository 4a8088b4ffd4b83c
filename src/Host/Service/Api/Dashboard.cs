using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ModCsa.Formats;
using ModCsa.Host.Service.Operations;
using ModCsa.Objectives;
using ModCsa.Options;
using ModCsa.Pictures.Summaries;
using ModCsa.Pictures.Web;

namespace ModCsa.Host.Service.Api;

/// <summary>The service's front page. It holds nothing about jobs, so it needs no token; it asks for one when the API does.</summary>
internal static class Dashboard
{
    private static readonly Lazy<byte[]> Html = new(Compose);

    public static void Map(IEndpointRouteBuilder routes) =>
        routes.MapMethods("/", [HttpMethods.Get, HttpMethods.Head], () => Results.Bytes(Html.Value, Page.ContentType))
            .AllowAnonymous()
            .ExcludeFromDescription();

    /// <summary>The form gets its options from the command's catalogues, so that it cannot fall behind them.</summary>
    private static byte[] Compose()
    {
        var search = OptionCatalog.All.Where(option => option.IsFlag).Select(option => new OptionField(
            JobOptions.KeyOf(option.Name), option.Description, GroupOf(option), option.Kind == OptionKind.Switch,
            option.Choices, PlaceholderOf(option)));
        var input = ReadOptions.Definitions.Select(option => new OptionField(
            JobOptions.KeyOf(option.Name), option.Description, "input-options", option.IsFlag,
            option.ValueName?.Split('|') is { Length: > 1 } choices ? choices : [],
            option.Name is "layer-column" or "window" or "node-sizes" ? "none" : "automatic"));
        var own = Operation.All.SelectMany(operation => operation.OwnOptions.Select(option =>
            new OptionField(JobOptions.KeyOf(option.Name), option.Description, "own-options", IsSwitch: false, [], option.Example, operation.Name)));
        var pictures = JobOptions.PictureFields.Select(field =>
            new OptionField(field.Name, field.Description, "picture-options", IsSwitch: false, [], "none"));
        var operations = Operation.All.ToDictionary(
            operation => operation.Name,
            operation => new { operation.Title, operation.TakesManyGraphs, LeftOut = LeftOutOf(operation), operation.Downloads });
        var objectives = ObjectiveDefinition.All.ToDictionary(
            objective => objective.Name, objective => new { objective.Title, objective.Unit, Sense = Wording.Sense(objective) });
        var data = new { Options = search.Concat(input).Concat(own).Concat(pictures), Operations = operations, Objectives = objectives };
        using var html = new MemoryStream();
        var page = new Page(typeof(Dashboard).Assembly, "dashboard", callsService: true);
        page.Write(html, data, JsonSerializerOptions.Web.GetTypeInfo(data.GetType()));
        return html.ToArray();
    }

    private static IEnumerable<string> LeftOutOf(Operation operation) => operation.LeftOut.Select(JobOptions.KeyOf)
        .Concat(operation.DrawsNodes ? [] : JobOptions.PictureFields.Select(field => field.Name));

    private static string GroupOf(Option option) => option switch
    {
        { Topic: OptionTopic.Common } or { Name: "objective" or "resolution" } => "common-options",
        { Topic: OptionTopic.Analysis } => "analysis-options",
        _ => "more-options",
    };

    // A number's default may depend on the objective or the method.
    private static string PlaceholderOf(Option option) => option switch
    {
        { Kind: OptionKind.Duration } => "such as 30s",
        { Name: "significance" or "robustness" } => "such as 99",
        { Kind: OptionKind.Choice } => option.Format(new SearchOptions()) ?? "default",
        _ => "default",
    };

    private sealed record OptionField(
        string Name, string Description, string Group, bool IsSwitch, string[] Choices, string Placeholder, string? Operation = null);
}
