using System.Net;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Problems;
using CouplerBench.Web.Hosting;
using Microsoft.AspNetCore.Authentication;

namespace CouplerBench.Web.Access;

/// <summary>Tells who makes a request, and keeps other web sites away from the bench.</summary>
internal sealed class Authenticator(Site site, Sessions sessions) : IDisposable
{
    // Plots colour their lines with style attributes; nothing else may be inline.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; "
        + "img-src 'self' data:; connect-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'";

    private const string LenderClaim = "lender ";

    // Apart, so that a program with an old token does not lock people out.
    private readonly GuessLimit _tokens = new();
    private readonly GuessLimit _passwords = new();
    private List<Account>? _accounts;

    public static Task AddHeadersAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";

        // A verdict must never come back out of a cache.
        headers.CacheControl = "no-store";
        return next(context);
    }

    public async Task IdentifyAsync(SiteRequest request)
    {
        var http = request.Context.Request;
        if (!HttpMethods.IsGet(http.Method) && IsCrossSite(http))
        {
            throw new RefusedException(StatusCodes.Status403Forbidden, "Requests from other sites are refused.");
        }

        var accounts = Accounts(request);
        if (accounts.Count == 0 && site.Token is null)
        {
            if (!IPAddress.IsLoopback(site.EndPoint.Address) || !IsLoopbackName(http.Host.Host))
            {
                throw new RefusedException(StatusCodes.Status403Forbidden, "This station answers only to localhost.");
            }

            request.User = SiteUser.Anyone;
        }
        else if (http.Headers.Authorization.ToString() is { Length: > 0 } bearer && site.Token is not null)
        {
            request.User = ByToken(request, bearer.Replace("Bearer ", "", StringComparison.Ordinal));
        }
        else if (request.IsApi && http.Query["token"].LastOrDefault() is { } token)
        {
            request.User = ByToken(request, token);
        }
        else if ((await request.Context.AuthenticateAsync(Sessions.Scheme)).Principal is { } signedIn)
        {
            request.User = Resume(signedIn, accounts);
        }
    }

    /// <summary>In a link, a token's plus signs arrive as spaces.</summary>
    public SiteUser ByToken(SiteRequest request, string given) =>
        _tokens.Try(
            request,
            () => IsToken(given) || IsToken(given.Replace(' ', '+')) ? TokenHolder : null,
            "The access token is wrong."
        );

    public SiteUser ByPassword(SiteRequest request, string name, string password) =>
        _passwords.Try(
            request,
            () =>
                request.Workspace.Accounts.ByPassword(name, password) is { } account
                    ? SiteUser.Of(account, account.Role)
                    : null,
            "The name or the password is wrong."
        );

    public SiteUser ByBadge(SiteRequest request, string badge) =>
        _passwords.Try(
            request,
            () => BadgeHolder(request, badge),
            "That is no known badge. To sign in by name, give the password too."
        );

    public static SiteUser? BadgeHolder(SiteRequest request, string badge) =>
        request.Workspace.Accounts.ByBadge(badge) is { } account ? SiteUser.Of(account, Role.Operator) : null;

    public static Task SignInAsync(SiteRequest request, SiteUser user) =>
        Sessions.BeginAsync(request.Context, [.. ClaimsOf(user, ""), .. ClaimsOf(user.Lender, LenderClaim)]);

    /// <summary>
    /// QA signs in at an operator's station to decide one thing. The station then is the operator's again.
    /// </summary>
    public static async Task HandBackAsync(SiteRequest request)
    {
        if (request.User.Lender is { } lender)
        {
            await SignInAsync(request, request.User = lender);
        }
    }

    /// <summary>Whether a request that stays open may go on.</summary>
    public bool IsStillSignedIn(SiteUser user) =>
        (user.Session is null || sessions.IsLive(user.Session))
        && (
            user.Account is null
                ? user.Name is null == (_accounts!.Count == 0)
                : _accounts!.Contains(user.Account)
        );

    public void Dispose()
    {
        _tokens.Dispose();
        _passwords.Dispose();
    }

    private SiteUser TokenHolder => _accounts!.Count == 0 ? SiteUser.Anyone : SiteUser.Machine;

    private static Claim[] ClaimsOf(SiteUser? user, string prefix) =>
        user?.Account is { } account
            ? [new(prefix + ClaimTypes.Hash, account.PasswordHash), new(prefix + ClaimTypes.Role, $"{user.Role}")]
            : [];

    // Any other name could be an attacker's, pointed at 127.0.0.1.
    private static bool IsLoopbackName(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // Browsers send at least one of these headers; a factory's own program sends neither.
    private static bool IsCrossSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].ToString() is not ("" or "same-origin" or "none")
        || (
            request.Headers.Origin.ToString() is { Length: > 0 } origin
            && !origin.EndsWith($"://{request.Host}", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>
    /// Accounts are read for each request, so that a removed or replaced account ends its sessions at once.
    /// </summary>
    private List<Account> Accounts(SiteRequest request)
    {
        try
        {
            return _accounts = request.Workspace.Accounts.All();
        }
        catch (StorageException) when (_accounts is not null)
        {
            // The station's page must still be able to say what is wrong with the database.
            return _accounts;
        }
    }

    private SiteUser Resume(ClaimsPrincipal signedIn, List<Account> accounts)
    {
        // A password's hash is salted, so it names both the account and its version.
        SiteUser? Claimed(string prefix) =>
            accounts.Find(each => each.PasswordHash == signedIn.FindFirstValue(prefix + ClaimTypes.Hash)) is { } account
                ? SiteUser.Of(account, Enum.Parse<Role>(signedIn.FindFirstValue(prefix + ClaimTypes.Role)!))
                : null;

        var user = signedIn.FindFirstValue(ClaimTypes.Hash) is null ? TokenHolder : Claimed("");
        return user is null
            ? SiteUser.Stranger
            : user with
            {
                Session = signedIn.FindFirstValue(Sessions.IdClaim),
                Lender = Claimed(LenderClaim),
            };
    }

    private bool IsToken(string given) =>
        site.Token is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(site.Token));
}
