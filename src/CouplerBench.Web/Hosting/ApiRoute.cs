using CouplerBench.Core.Accounts;
using CouplerBench.Rf.Input;

namespace CouplerBench.Web.Hosting;

/// <summary>
/// Makes the API's routes. A route's body has the type that its handler returns, so the two cannot differ.
/// </summary>
internal static class ApiRoute
{
    public static WebRoute Get<T>(
        string path,
        string summary,
        IReadOnlyList<string> fields,
        Func<SiteRequest,
        T> read
    ) =>
        WebRoute.Get(path, Right.Read, request => Pages.Json(read(request))) with
        {
            Api = new ApiNote(summary, fields, typeof(T)),
        };

    public static WebRoute List<T>(
        string path,
        string summary,
        IReadOnlyList<string> fields,
        Func<SiteRequest, IEnumerable<T>> read
    ) =>
        WebRoute.Get(path, Right.Read, request => Pages.JsonList(read(request))) with
        {
            Api = new ApiNote(summary, fields, typeof(T[])),
        };

    public static WebRoute Post<T>(
        string path,
        Right right,
        string summary,
        IReadOnlyList<string> fields,
        Func<SiteRequest, Task<T>> act
    ) =>
        new(HttpMethods.Post, path, right, async request => Pages.Json(await act(request)))
        {
            Api = new ApiNote(summary, fields, typeof(T)),
        };
}

/// <summary>Why a request was refused.</summary>
/// <param name="Field">The field that the problem points at, if it points at one.</param>
/// <param name="Remedy">A word for what to do, if there is one.</param>
internal sealed record ErrorJson(string Error, string? Field, string? Remedy)
{
    public static ErrorJson Of(Problem problem) => new(problem.ToString(), problem.Field, problem.Remedy);
}
