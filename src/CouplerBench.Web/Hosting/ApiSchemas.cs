using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using CouplerBench.Files.Json;

namespace CouplerBench.Web.Hosting;

/// <summary>JSON schemas of the API's bodies, read from the very contracts that write them.</summary>
internal sealed class ApiSchemas
{
    /// <summary>Each kind of object, once.</summary>
    public SortedDictionary<string, JsonObject> Named { get; } = [];

    public JsonObject Of(Type type, bool nullable = false)
    {
        if (Nullable.GetUnderlyingType(type) is { } value)
        {
            return Of(value, nullable: true);
        }

        var contract = JsonOutput.Options.GetTypeInfo(type);
        var schema = contract.Kind switch
        {
            JsonTypeInfoKind.Object => Reference(contract),
            JsonTypeInfoKind.Enumerable => new() { ["type"] = "array", ["items"] = Of(contract.ElementType!) },
            JsonTypeInfoKind.Dictionary => new()
            {
                ["type"] = "object",
                ["additionalProperties"] = Of(contract.ElementType!),
            },
            _ => new() { ["type"] = PlainType(type) },
        };

        // A number that is unbounded or missing is written as null.
        return nullable || type == typeof(double)
            ? new JsonObject { ["anyOf"] = new JsonArray(schema, new JsonObject { ["type"] = "null" }) }
            : schema;
    }

    /// <summary>Words are not listed, since a later version may add to them.</summary>
    private static string PlainType(Type type) =>
        type == typeof(string) || type.IsEnum ? "string"
        : type == typeof(bool) ? "boolean"
        : type == typeof(double) ? "number"
        : type == typeof(int) || type == typeof(long) ? "integer"
        : "object";

    private JsonObject Reference(JsonTypeInfo contract)
    {
        string name = contract.Type.Name.Replace("Json", "", StringComparison.Ordinal);
        if (Named.TryAdd(name, []))
        {
            var members = contract.Properties.OrderBy(member => member.Order).ToList();
            var always = members.Where(member => member.ShouldSerialize is null).Select(member => member.Name);
            Named[name] = new JsonObject
            {
                ["type"] = "object",
                ["properties"] = new JsonObject(
                    members.Select(member =>
                        KeyValuePair.Create(member.Name, (JsonNode?)Of(member.PropertyType, member.IsGetNullable))
                    )
                ),
                ["required"] = new JsonArray([.. always.Select(each => (JsonNode)each)]),
            };
        }

        return new JsonObject { ["$ref"] = $"#/components/schemas/{name}" };
    }
}
