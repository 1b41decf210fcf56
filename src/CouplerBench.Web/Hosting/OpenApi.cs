using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CouplerBench.Core.Runs;

namespace CouplerBench.Web.Hosting;

/// <summary>Describes the API from the same table of routes that serves it.</summary>
internal static partial class OpenApi
{
    public static WebRoute Route(IEnumerable<WebRoute> routes) =>
        ApiRoute.Get("/api/openapi.json", "This description", [], _ => Document(routes));

    private static JsonObject Document(IEnumerable<WebRoute> routes)
    {
        var schemas = new ApiSchemas();
        var paths = routes
            .Where(route => route.Api is not null)
            .GroupBy(route => route.Path)
            .ToDictionary(
                path => path.Key,
                path => path.ToDictionary(route => route.Method.ToLowerInvariant(), route => Operation(route, schemas))
            );
        var document = new
        {
            openapi = "3.1.0",
            info = new { title = "CouplerBench", version = RunDetail.SoftwareVersion },
            paths,
            components = new
            {
                schemas = schemas.Named,
                securitySchemes = new { token = new { type = "http", scheme = "bearer" } },
            },
            security = new object[] { new { token = Array.Empty<string>() }, new { } },
        };
        return JsonSerializer.SerializeToNode(document)!.AsObject();
    }

    private static Dictionary<string, object> Operation(WebRoute route, ApiSchemas schemas)
    {
        var (api, text, reads) = (route.Api!, new { type = "string" }, HttpMethods.IsGet(route.Method));
        var inPath = Placeholder()
            .Matches(route.Path)
            .Select(name => new
            {
                name = name.Groups[1].Value,
                @in = "path",
                required = true,
                schema = text,
            });
        var inQuery = api
            .Fields.Where(_ => reads)
            .Select(name => new
            {
                name,
                @in = "query",
                required = false,
                schema = text,
            });
        var operation = new Dictionary<string, object>
        {
            ["summary"] = api.Summary,
            ["parameters"] = inPath.Concat(inQuery),
            ["responses"] = new Dictionary<string, object>
            {
                ["200"] = Body(api.Summary, schemas.Of(api.Body)),
                ["default"] = Body("Why the request was refused", schemas.Of(typeof(ErrorJson))),
            },
        };
        if (!reads)
        {
            operation["requestBody"] = Body(
                "A form with the same fields is taken too",
                new { type = "object", properties = api.Fields.ToDictionary(name => name, _ => text) }
            );
        }

        return operation;
    }

    private static object Body(string description, object schema) =>
        new { description, content = new Dictionary<string, object> { ["application/json"] = new { schema } } };

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Placeholder();
}
