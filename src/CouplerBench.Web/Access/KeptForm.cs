using System.Text.Json;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Access;

/// <summary>
/// A form that was sent after its session had ended. It travels with the sign-in, so that nothing typed is lost.
/// </summary>
public sealed record KeptForm(string Action, List<KeyValuePair<string, string>> Fields)
{
    public const string FieldName = "kept";

    public string ToJson() => JsonSerializer.Serialize(this);

    /// <summary>Null if there is nothing to keep. Passwords are asked for again.</summary>
    internal static KeptForm? Of(SiteRequest request)
    {
        var http = request.Context.Request;
        if (http.Path == "/sign-in")
        {
            return Parse(request.Field(FieldName));
        }

        List<KeyValuePair<string, string>> fields =
        [
            .. from field in request.Form
            where !field.Key.Contains("password", StringComparison.Ordinal)
            from value in field.Value
            select KeyValuePair.Create(field.Key, value ?? ""),
        ];
        return fields.Count == 0 || http.Path.StartsWithSegments("/station")
            ? null
            : new($"{http.Path}{http.QueryString}", fields);
    }

    private static KeptForm? Parse(string? text)
    {
        try
        {
            return
                JsonSerializer.Deserialize<KeptForm>(text ?? "null") is { Action: not null, Fields: not null } form
                && AccountRoutes.IsLocal(form.Action)
                ? form
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
