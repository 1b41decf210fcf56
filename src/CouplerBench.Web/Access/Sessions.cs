using System.Collections.Concurrent;
using System.Security.Claims;
using System.Security.Cryptography;
using CouplerBench.Web.Hosting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.DependencyInjection;

namespace CouplerBench.Web.Access;

/// <summary>
/// Keeps sessions on the server, so that one that was ended cannot be brought back by a copy of its cookie. They are
/// in memory, so a restart ends them all and no key is written to disk.
/// </summary>
internal sealed class Sessions(TimeProvider clock) : ITicketStore
{
    public const string Scheme = CookieAuthenticationDefaults.AuthenticationScheme;
    public const string IdClaim = "session";

    private static readonly TimeSpan LongShift = TimeSpan.FromHours(12);

    private readonly ConcurrentDictionary<string, AuthenticationTicket> _tickets = [];

    public static void AddTo(IServiceCollection services, Site site)
    {
        var sessions = new Sessions(site.Clock);
        services
            .AddSingleton(sessions)
            .AddSingleton(site.Clock)
            .AddSingleton<IDataProtectionProvider>(new EphemeralDataProtectionProvider());
        new AuthenticationBuilder(services.AddAuthenticationCore().AddWebEncoders()).AddCookie(options =>
        {
            // Browsers share cookies between the ports of a host.
            options.Cookie.Name = $"couplerbench-{site.EndPoint.Port}";
            options.ExpireTimeSpan = LongShift;
            options.SlidingExpiration = false;
            options.SessionStore = sessions;
        });
    }

    public bool IsLive(string id) => _tickets.GetValueOrDefault(id)?.Properties.ExpiresUtc > clock.GetUtcNow();

    public Task<string> StoreAsync(AuthenticationTicket ticket)
    {
        foreach (string expired in _tickets.Keys.Where(id => !IsLive(id)))
        {
            _tickets.TryRemove(expired, out _);
        }

        string id = ticket.Principal.FindFirst(IdClaim)!.Value;
        _tickets[id] = ticket;
        return Task.FromResult(id);
    }

    /// <summary>A session is never prolonged, and never passes to another person.</summary>
    public Task RenewAsync(string key, AuthenticationTicket ticket) => RemoveAsync(key);

    /// <summary>Each sign-in gets a handler that knows of no earlier cookie, and so a new session.</summary>
    public static async Task BeginAsync(HttpContext context, IEnumerable<Claim> claims)
    {
        await context.SignOutAsync(Scheme);
        context.Request.Headers.Cookie = default;
        var scheme = new AuthenticationScheme(Scheme, null, typeof(CookieAuthenticationHandler));
        var handler = context.RequestServices.GetRequiredService<CookieAuthenticationHandler>();
        await handler.InitializeAsync(scheme, context);
        var identity = new ClaimsIdentity(
            [.. claims, new Claim(IdClaim, RandomNumberGenerator.GetHexString(32))],
            Scheme
        );
        await handler.SignInAsync(new ClaimsPrincipal(identity), null);
    }

    public Task<AuthenticationTicket?> RetrieveAsync(string key) => Task.FromResult(_tickets.GetValueOrDefault(key));

    public Task RemoveAsync(string key) => Task.FromResult(_tickets.TryRemove(key, out _));
}
