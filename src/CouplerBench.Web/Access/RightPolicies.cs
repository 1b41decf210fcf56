using System.Security.Claims;
using CouplerBench.Core.Accounts;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.Extensions.DependencyInjection;

namespace CouplerBench.Web.Access;

/// <summary>An authorization policy for each right. An endpoint that names none is closed.</summary>
internal sealed class RightPolicies : IAuthorizationMiddlewareResultHandler
{
    private const string RightClaim = "right";

    public static void AddTo(IServiceCollection services)
    {
        services.AddSingleton<IAuthorizationMiddlewareResultHandler, RightPolicies>();
        var policies = services.AddAuthorizationBuilder().AddFallbackPolicy("closed", policy =>
            policy.RequireAssertion(_ => false)
        );
        foreach (var right in Enum.GetValues<Right>())
        {
            policies.AddPolicy(right.Word(), policy => policy.RequireClaim(RightClaim, right.Word()));
        }
    }

    public static ClaimsPrincipal PrincipalOf(SiteUser user) =>
        user == SiteUser.Stranger
            ? new ClaimsPrincipal(new ClaimsIdentity())
            : new(
                new ClaimsIdentity(user.Rights.Select(right => new Claim(RightClaim, right.Word())), Sessions.Scheme)
            );

    /// <summary>Why a user who lacks a right is turned away.</summary>
    public static RefusedException Refusal(SiteUser user, Right right)
    {
        if (user == SiteUser.Stranger)
        {
            return new(StatusCodes.Status401Unauthorized, "Sign in, or send the access token as a bearer token.");
        }

        var roles = Enum.GetValues<Role>().Where(role => Account.Allows(role, right)).Select(role => role.Word());
        return new(
            StatusCodes.Status403Forbidden,
            $"This needs the role {PlainText.List(roles, "or")}. Sign in by password as someone who has it."
        );
    }

    /// <summary>A refusal is thrown, so that it is explained like any other.</summary>
    public Task HandleAsync(
        RequestDelegate next,
        HttpContext context,
        AuthorizationPolicy policy,
        PolicyAuthorizationResult authorizeResult
    )
    {
        if (authorizeResult.Succeeded)
        {
            return next(context);
        }

        var route = context.GetEndpoint()?.Metadata.GetMetadata<WebRoute>();
        throw Refusal(context.Features.Get<SiteRequest>()?.User ?? SiteUser.Stranger, route?.Right ?? Right.Administer);
    }
}
