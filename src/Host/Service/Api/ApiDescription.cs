using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using ModCsa.Formats;
using ModCsa.Host.Service.Operations;
using ModCsa.Options;

namespace ModCsa.Host.Service.Api;

/// <summary>What the OpenAPI generator cannot see for itself: the bodies that we read by hand, and the token.</summary>
internal static class ApiDescription
{
    private const string Token = "token";
    private const string Problem = nameof(ProblemDetails);
    private const JsonSchemaType OptionValue = JsonSchemaType.String | JsonSchemaType.Number | JsonSchemaType.Boolean;

    private static readonly string MethodPrefix = $@"^({string.Join('|', Enum.GetValues<Method>().Select(OptionText.Of))})\.";

    public static void Configure(OpenApiOptions options) => options
        .AddOperationTransformer(async (operation, context, stop) =>
        {
            if (!context.Description.ActionDescriptor.EndpointMetadata.OfType<IAllowAnonymous>().Any())
            {
                // The empty alternative is a service that has no token.
                operation.Security = [new() { [new OpenApiSecuritySchemeReference(Token, context.Document)] = [] }, []];
            }

            if (context.Description.RelativePath!.StartsWith("api/", StringComparison.Ordinal))
            {
                var problem = await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), cancellationToken: stop);
                problem.Description = RouteDescriptions.Problem;
                context.Document!.AddComponent<IOpenApiSchema>(Problem, problem);
                operation.Responses!["default"] = new OpenApiResponse
                {
                    Description = "A refusal or a failure. 'detail' names the cause. The API's description lists the statuses.",
                    Content = Content("application/problem+json", new OpenApiSchemaReference(Problem, context.Document)),
                };
            }

            if (RouteDescriptions.Routes.TryGetValue(operation.OperationId ?? "", out var description))
            {
                operation.Description = $"{description}\n\n{operation.Description}".TrimEnd();
            }

            operation.RequestBody = operation.OperationId switch
            {
                JobRoutes.Submit or JobRoutes.Inspect => Body("multipart/form-data", Submission(), required: true),
                JobRoutes.Extend => Body("application/json", Options(JobOptions.Extendable.Select(option => (option.Name, option.Description))), required: false),
                JobRoutes.Resubmit => Body("application/json", AllOptions(), required: false),
                _ => operation.RequestBody,
            };
        })
        .AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo { Title = "ModCsa", Version = "1", Description = RouteDescriptions.Api };
            document.AddComponent<IOpenApiSecurityScheme>(Token, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            return Task.CompletedTask;
        });

    private static OpenApiRequestBody Body(string type, OpenApiSchema schema, bool required) => new() { Required = required, Content = Content(type, schema) };

    private static Dictionary<string, OpenApiMediaType> Content(string type, IOpenApiSchema schema) => new() { [type] = new() { Schema = schema } };

    private static OpenApiSchema Submission() => new()
    {
        Type = JsonSchemaType.Object,
        Required = new HashSet<string> { "graph" },
        Properties = new Dictionary<string, IOpenApiSchema>
        {
            ["operation"] = new OpenApiSchema
            {
                Type = JsonSchemaType.String,
                Enum = [.. Operation.All.Select(operation => (JsonNode)operation.Name)],
                Default = Operation.Search.Name,
                Description = "The command whose work the job does.",
            },
            ["graph"] = new OpenApiSchema
            {
                AnyOf = [File("One network."), new OpenApiSchema { Type = JsonSchemaType.Array, Items = File("One of several networks.") }],
                Description = "The network, in any format that modcsa reads. A study or a batch may repeat this part. "
                    + "It may also be a graph that the C interface has packed, which takes no options for reading and no further files.",
            },
            ["unreadable"] = File("In place of a batch's graph that the client could not read: the reason, under that file's name. It may be repeated."),
            ["options"] = AllOptions(),
            ["nodes"] = File("A table with a row for each node: isolated nodes, and attributes for the results."),
            ["initial"] = new OpenApiSchema { Type = JsonSchemaType.Array, Items = File("A partition to put into the bank.") },
            ["fixed"] = File("A partition of the nodes that keep their grouping."),
            ["previous"] = File("An earlier result, whose numbers and labels the communities keep. For a single search."),
            ["previousJob"] = new OpenApiSchema
            {
                Type = JsonSchemaType.String,
                Description = "In place of 'previous': the id of a job that has ended. Its result is copied, so it may be deleted afterwards.",
            },
        },
    };

    private static OpenApiSchema AllOptions() => Options([
        .. OptionCatalog.All.Select(option => (option.Name, option.Description)),
        .. ReadOptions.Definitions.Select(option => (option.Name, option.Description)),
        .. JobOptions.PictureFields,
        .. Operation.All.SelectMany(operation => operation.OwnOptions.Select(option => (option.Name, $"For a {operation.Name}: {option.Description}")))],
        withMethods: true);

    private static OpenApiSchema OfOneMethod() => new() { Type = OptionValue, Description = "A parameter of one method alone, such as paper.bankSize." };

    private static OpenApiSchema File(string description) => new() { Type = JsonSchemaType.String, Format = "binary", Description = description };

    private static OpenApiSchema Options(IEnumerable<(string Name, string Description)> options, bool withMethods = false) => new()
    {
        Type = JsonSchemaType.Object,
        Description = "The command's options, in camel case. A time is a number of seconds, or a text such as \"30s\".",
        AdditionalPropertiesAllowed = false,
        Properties = options.GroupBy(option => option.Name, option => option.Description).ToDictionary(
            meanings => JobOptions.KeyOf(meanings.Key),
            IOpenApiSchema (meanings) => new OpenApiSchema { Type = OptionValue, Description = string.Join(' ', meanings) }),
        PatternProperties = withMethods ? new Dictionary<string, IOpenApiSchema> { [MethodPrefix] = OfOneMethod() } : null,
    };
}
