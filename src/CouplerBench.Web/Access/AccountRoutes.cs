using CouplerBench.Core.Accounts;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;
using Microsoft.AspNetCore.Authentication;

namespace CouplerBench.Web.Access;

/// <summary>Signing in and out, and the administrator's list of accounts.</summary>
internal sealed class AccountRoutes(Authenticator authenticator)
{
    public IEnumerable<WebRoute> All =>
        [
            WebRoute.Get("/sign-in", null, SignInPage),
            new(HttpMethods.Post, "/sign-in", null, SignInAsync),
            new(HttpMethods.Post, "/sign-out", null, SignOutAsync),
            WebRoute.Get("/users", Right.Administer, UsersPage),
            WebRoute.Post("/users", Right.Administer, Add, UsersPage),
            WebRoute.Post("/users/remove", Right.Administer, Remove, UsersPage),
        ];

    /// <summary>The sign-in page stands in for a page that needs a name, and leads back there.</summary>
    public static IResult SignInPage(SiteRequest request)
    {
        var http = request.Context.Request;
        bool standsIn =
            HttpMethods.IsGet(http.Method) && http.Path != "/sign-in" && !http.Query.ContainsKey("token");
        request.Problems = standsIn ? [] : request.Problems;
        return Pages.Of<SignInPage>(
            request,
            standsIn ? $"{http.Path}{http.QueryString}" : request.Field("next") ?? "/"
        );
    }

    private static async Task<IResult> SignOutAsync(SiteRequest request)
    {
        await request.Context.SignOutAsync(Sessions.Scheme);
        return Results.Redirect("/");
    }

    private static IResult UsersPage(SiteRequest request) =>
        Pages.Of<UsersPage>(request, request.Workspace.Accounts.All());

    private static IResult Add(SiteRequest request)
    {
        request.Workspace.Accounts.AddAs(
            request.User.Account,
            request.Given("name") ?? "",
            Keyword.Parse<Role>(request.Field("role") ?? "", "role"),
            request.Field("password"),
            request.Field("badge"),
            replace: request.Field("force") is not null
        );
        return Results.Redirect("/users");
    }

    private static IResult Remove(SiteRequest request)
    {
        request.Workspace.Accounts.RemoveAs(request.User.Account, request.Given("name") ?? "");
        return Results.Redirect("/users");
    }

    private async Task<IResult> SignInAsync(SiteRequest request)
    {
        var (name, password) = (request.Field("name") ?? "", request.Field("password"));
        var user =
            request.Given("token") is { } token ? authenticator.ByToken(request, token)
            : string.IsNullOrEmpty(password) ? authenticator.ByBadge(request, name)
            : authenticator.ByPassword(request, name, password);
        bool borrows = request.User.Role == Role.Operator && user.Rights.Contains(Right.Judge);
        await Authenticator.SignInAsync(request, user with { Lender = borrows ? request.User : null });
        string next = request.Field("next") ?? "";
        bool local = next is "/" or ['/', not ('/' or '\\'), ..] && next.All(letter => letter is > ' ' and <= '~');
        return Results.Redirect(local ? next : "/");
    }
}
