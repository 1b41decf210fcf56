using CouplerBench.Core.Accounts;
using CouplerBench.Reports.Blocks;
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
            WebRoute.Get("/password", Right.Note, PasswordPage),
            new(HttpMethods.Post, "/password", Right.Note, ChangePasswordAsync) { FormPage = PasswordPage },
            WebRoute.Get(
                "/users/remove",
                Right.Administer,
                request => Pages.Of<RemovalPage>(request, request.Field("name") ?? "")
            ),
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

    public static bool IsLocal(string address) =>
        address is "/" or ['/', not ('/' or '\\'), ..] && address.All(letter => letter is > ' ' and <= '~');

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
            request.Given("role") is { } role ? Keyword.Parse<Role>(role, "role") : null,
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

    private static IResult PasswordPage(SiteRequest request) => Pages.Of<PasswordPage>(request, "");

    /// <summary>The new password ends the account's other sessions, and this one begins anew.</summary>
    private async Task<IResult> ChangePasswordAsync(SiteRequest request)
    {
        var account = request.User.Account ?? throw new InputException("Only an account has a password.");
        if (request.Field("new-password") != request.Field("repeated-password"))
        {
            throw new InputException("The two new passwords differ. Type them again.");
        }

        try
        {
            authenticator.ByPassword(request, account.Name, request.Field("password") ?? "");
        }
        catch (RefusedException refusal) when (refusal.Status == StatusCodes.Status401Unauthorized)
        {
            throw new InputException("The present password is wrong.");
        }

        var changed = request.Workspace.Accounts.ChangePassword(account, request.Field("new-password"));
        await Authenticator.SignInAsync(request, SiteUser.Of(changed, request.User.Role!.Value));
        return Pages.Report(request, "Your password", [new Paragraph("It has been changed.", Tone.Good)]);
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
        if (KeptForm.Of(request) is { } kept)
        {
            // The session's own name arrives only with the next request.
            request.User = user with { Session = request.Context.TraceIdentifier };
            return Pages.Of<KeptFormPage>(request, kept);
        }

        return Results.Redirect(request.Field("next") is { } next && IsLocal(next) ? next : "/");
    }
}
