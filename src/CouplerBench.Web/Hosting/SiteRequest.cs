using System.Text.Json;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Runs;
using CouplerBench.Operations;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Access;
using Microsoft.Extensions.Primitives;

namespace CouplerBench.Web.Hosting;

/// <summary>One request: who makes it, its fields, and its own connection to the database.</summary>
public sealed class SiteRequest(HttpContext context, Site site) : IDisposable
{
    private Workspace? _workspace;

    public HttpContext Context => context;

    public Site Site => site;

    public SiteUser User { get; internal set; } = SiteUser.Stranger;

    public Workspace Workspace => _workspace ??= site.Workspace.Open();

    public IFormCollection Form { get; private set; } = FormCollection.Empty;

    /// <summary>Why the form on this page was refused.</summary>
    public IReadOnlyList<Block> Problems { get; internal set; } = [];

    public RunFilter Filter => IsApi ? RunFilter.ParseStrictly(Field) : RunFilter.Parse(Field);

    /// <summary>The filter's fields, to carry them on to another page.</summary>
    public IEnumerable<KeyValuePair<string, string?>> FilterFields =>
        RunFilter.Names.Where(name => Given(name) is not null).Select(name => KeyValuePair.Create(name, Field(name)));

    /// <summary>Whom an act is stored under. Only where there are no accounts can a form say so.</summary>
    public string? Author => User.Name ?? RunLabels.CleanName(Field("by"));

    internal string RequiredAuthor => Author ?? throw new InputException("Give your name, which is stored with this.");

    internal bool IsApi => context.Request.Path.StartsWithSegments("/api");

    /// <summary>A field of the form or of the query. Fields have the names of the command line's options.</summary>
    public string? Field(string name) => Form[name].LastOrDefault() ?? context.Request.Query[name].LastOrDefault();

    public string? Given(string name) => Field(name)?.Trim() is { Length: > 0 } text ? text : null;

    public bool May(Right right) => User.Rights.Contains(right);

    /// <summary>The plant's copy is only read; it changes through the stations.</summary>
    public bool MayStore(Right right) => May(right) && !site.Workspace.IsPlant;

    public void Dispose()
    {
        _workspace?.Dispose();
        _workspace = null;
    }

    internal string InPath(string name) => $"{context.Request.RouteValues[name]}";

    /// <summary>The run that the path names.</summary>
    internal RunRecord LoadRun()
    {
        try
        {
            return Workspace.Runs.Load(InPath("id"));
        }
        catch (InputException error)
        {
            throw new RefusedException(StatusCodes.Status404NotFound, Problem.Of(error));
        }
    }

    /// <summary>A body is a form, or a JSON object with the same fields.</summary>
    internal async Task ReadBodyAsync()
    {
        var http = context.Request;
        try
        {
            if (http.HasFormContentType)
            {
                Form = await http.ReadFormAsync();
            }
            else if (http.HasJsonContentType())
            {
                using var body = new MemoryStream();
                await http.Body.CopyToAsync(body);

                // Many clients send this content type with every request, even a GET.
                Form = body.Length == 0 ? FormCollection.Empty : FieldsOf(body.ToArray());
            }
        }
        catch (Exception error)
            when (error
                    is IOException
                        or InvalidDataException
                        or JsonException
                        or InvalidOperationException
                        or ArgumentException
                        or NotSupportedException
            )
        {
            throw new InputException($"The request was cut off or is malformed, so nothing was done. {error.Message}");
        }
    }

    /// <summary>For a stranger, whose form is kept while they sign in. Files are not read for them.</summary>
    internal async Task ReadSmallFormAsync()
    {
        const int MostBytes = 1 << 18;
        try
        {
            if (context.Request is { ContentType: "application/x-www-form-urlencoded", ContentLength: <= MostBytes })
            {
                await ReadBodyAsync();
            }
        }
        catch (InputException)
        {
            // They are still asked to sign in.
        }
    }

    private static FormCollection FieldsOf(byte[] body)
    {
        using var json = JsonDocument.Parse(new MemoryStream(body));
        return new FormCollection(
            json.RootElement.EnumerateObject().ToDictionary(
                each => each.Name,
                each => new StringValues($"{each.Value}")
            )
        );
    }
}
