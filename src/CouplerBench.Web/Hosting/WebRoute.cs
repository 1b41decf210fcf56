using CouplerBench.Core.Accounts;
using CouplerBench.Rf.Input;

namespace CouplerBench.Web.Hosting;

/// <summary>One thing that the server does. No route exists without saying which right it needs.</summary>
/// <param name="Right">Null for the few that are open to all, such as signing in.</param>
internal sealed record WebRoute(string Method, string Path, Right? Right, Func<SiteRequest, Task<IResult>> Handle)
{
    /// <summary>The page that is shown again, with what was typed, if the input is refused.</summary>
    public Func<SiteRequest, IResult>? FormPage { get; init; }

    public ApiNote? Api { get; init; }

    public static WebRoute Get(string path, Right? right, Func<SiteRequest, IResult> handle) =>
        new(HttpMethods.Get, path, right, request => Task.FromResult(handle(request)));

    public static WebRoute Post(
        string path,
        Right? right,
        Func<SiteRequest, IResult> handle,
        Func<SiteRequest, IResult>? formPage = null
    ) => new(HttpMethods.Post, path, right, request => Task.FromResult(handle(request))) { FormPage = formPage };
}

/// <summary>What the OpenAPI document says of a route. Any field that is not listed here is refused.</summary>
/// <param name="Body">The type that is written as its response.</param>
internal sealed record ApiNote(string Summary, IReadOnlyList<string> Fields, Type Body);

/// <summary>A request that is well formed, and cannot be met.</summary>
internal sealed class RefusedException(int status, Problem problem) : Exception(problem.ToString()), IProblemSource
{
    public int Status => status;

    public Problem Problem => problem;
}
