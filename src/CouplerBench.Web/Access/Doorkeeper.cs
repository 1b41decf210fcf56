using System.Net;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Problems;
using CouplerBench.Operations.Accounts;
using CouplerBench.Web.Hosting;
using Microsoft.AspNetCore.Authentication;

namespace CouplerBench.Web.Access;

/// <summary>Tells who makes a request, and keeps other web sites away from the bench.</summary>
internal sealed class Doorkeeper(Site site, Sessions sessions) : IDisposable
{
    // Plots colour their lines with style attributes; nothing else may be inline.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; "
        + "img-src 'self' data:; connect-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'";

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

    public async Task AdmitAsync(Visit visit)
    {
        var request = visit.Context.Request;
        if (!HttpMethods.IsGet(request.Method) && IsCrossSite(request))
        {
            throw new RefusedException(StatusCodes.Status403Forbidden, "Requests from other sites are refused.");
        }

        var accounts = Accounts(visit);
        if (accounts.Count == 0 && site.Token is null)
        {
            visit.Visitor =
                IPAddress.IsLoopback(site.EndPoint.Address) && IsLoopbackName(request.Host.Host)
                    ? Visitor.Anyone
                    : throw new RefusedException(
                        StatusCodes.Status403Forbidden,
                        "This station answers only to localhost."
                    );
        }
        else if (request.Headers.Authorization.ToString() is { Length: > 0 } bearer && site.Token is not null)
        {
            visit.Visitor = ByToken(visit, bearer.Replace("Bearer ", "", StringComparison.Ordinal));
        }
        else if (visit.IsApi && request.Query["token"].LastOrDefault() is { } token)
        {
            visit.Visitor = ByToken(visit, token);
        }
        else if ((await visit.Context.AuthenticateAsync(Sessions.Scheme)).Principal is { } signedIn)
        {
            visit.Visitor = Resume(signedIn, accounts);
        }
    }

    /// <summary>In a link, a token's plus signs arrive as spaces.</summary>
    public Visitor ByToken(Visit visit, string given) =>
        _tokens.Try(
            visit,
            () => IsToken(given) || IsToken(given.Replace(' ', '+')) ? TokenHolder : null,
            "The access token is wrong."
        );

    public Visitor ByPassword(Visit visit, string name, string password) =>
        _passwords.Try(
            visit,
            () =>
                new AccountBook(visit.Database).ByPassword(name, password) is { } account
                    ? Visitor.Of(account, account.Role)
                    : null,
            "The name or the password is wrong."
        );

    public Visitor ByBadge(Visit visit, string badge) =>
        _passwords.Try(
            visit,
            () => BadgeHolder(visit, badge),
            "That is no known badge. To sign in by name, give the password too."
        );

    public static Visitor? BadgeHolder(Visit visit, string badge) =>
        new AccountBook(visit.Database).ByBadge(badge) is { } account && Account.Allows(account.Role, Right.Test)
            ? Visitor.Of(account, Role.Operator)
            : null;

    public static Task SignInAsync(Visit visit, Visitor visitor) =>
        Sessions.BeginAsync(
            visit.Context,
            visitor.Account is { } account
                ? [new(ClaimTypes.Hash, account.PasswordHash), new(ClaimTypes.Role, $"{visitor.Role}")]
                : []
        );

    /// <summary>Whether a request that stays open may go on.</summary>
    public bool StillAdmits(Visitor visitor) =>
        (visitor.Session is null || sessions.Lasts(visitor.Session))
        && (
            visitor.Account is null
                ? visitor.Name is null == (_accounts!.Count == 0)
                : _accounts!.Contains(visitor.Account)
        );

    public void Dispose()
    {
        _tokens.Dispose();
        _passwords.Dispose();
    }

    private Visitor TokenHolder => _accounts!.Count == 0 ? Visitor.Anyone : Visitor.Machine;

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
    /// They are read for each request, so that a removed or replaced account ends its sessions at once.
    /// </summary>
    private List<Account> Accounts(Visit visit)
    {
        try
        {
            return _accounts = visit.Database.Accounts.All();
        }
        catch (StorageException) when (_accounts is not null)
        {
            // The station's page must still be able to say what is wrong with the database.
            return _accounts;
        }
    }

    private Visitor Resume(ClaimsPrincipal signedIn, List<Account> accounts)
    {
        // A password's hash is salted, so it names both the account and its version.
        var visitor =
            signedIn.FindFirstValue(ClaimTypes.Hash) is not { } hash ? TokenHolder
            : accounts.Find(each => each.PasswordHash == hash) is { } account
                ? Visitor.Of(account, Enum.Parse<Role>(signedIn.FindFirstValue(ClaimTypes.Role)!))
            : null;
        return visitor is null
            ? Visitor.Stranger
            : visitor with
            {
                Session = signedIn.FindFirstValue(Sessions.IdClaim),
            };
    }

    private bool IsToken(string given) =>
        site.Token is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(site.Token));
}
