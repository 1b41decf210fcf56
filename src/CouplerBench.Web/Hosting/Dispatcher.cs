using CouplerBench.Core.Problems;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Access;

namespace CouplerBench.Web.Hosting;

/// <summary>Takes every request through the same steps: who asks, the answer, or why there is none.</summary>
internal sealed class Dispatcher(Site site, Authenticator authenticator)
{
    /// <summary>Goes before authorization, so that it can explain a refusal.</summary>
    public async Task IdentifyAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<WebRoute>() is not { } route)
        {
            await next(context);
            return;
        }

        using var request = new SiteRequest(context, site);
        context.Features.Set(request);
        try
        {
            await authenticator.IdentifyAsync(request);
            context.User = RightPolicies.PrincipalOf(request.User);
            await (IsLinkWithToken(route, request) ? SignInByLinkAsync(request) : next(context));
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            if (error is not RefusedException)
            {
                site.Workspace.Log.Fault($"{route.Method} {route.Path}", error);
            }

            context.Response.StatusCode = StatusOf(error);
            if (context.Response.StatusCode == StatusCodes.Status401Unauthorized)
            {
                await request.ReadSmallFormAsync();
            }
            await Explain(route, request, error).ExecuteAsync(context);
        }
    }

    public static async Task ServeAsync(WebRoute route, HttpContext context)
    {
        var request = context.Features.Get<SiteRequest>()!;
        await request.ReadBodyAsync();
        RefuseUnknownFields(route, request);
        await (await route.Handle(request)).ExecuteAsync(context);
    }

    private static int StatusOf(Exception error) =>
        error switch
        {
            RefusedException refused => refused.Status,
            InputException => StatusCodes.Status400BadRequest,
            NotReadyException => StatusCodes.Status409Conflict,
            StorageException => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status500InternalServerError,
        };

    /// <summary>A mistyped filter would otherwise answer with other units' passes.</summary>
    private static void RefuseUnknownFields(WebRoute route, SiteRequest request)
    {
        var given = request.Context.Request.Query.Keys.Concat(request.Form.Keys);
        if (
            route.Api is { Fields: { Count: > 0 } known }
            && given.Except([.. known, "token"], StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } stray
        )
        {
            throw new InputException(Spelling.Unknown("field", stray, known));
        }
    }

    private static IResult Explain(WebRoute route, SiteRequest request, Exception error)
    {
        var problem = error is IProblemSource ? Problem.Of(error) : "The program met an error. Its log has the cause.";
        if (request.IsApi)
        {
            return Pages.Json(ErrorJson.Of(problem));
        }

        request.Problems = [Paragraph.Of(problem, Tone.Bad)];
        try
        {
            return error switch
            {
                RefusedException
                {
                    Status: StatusCodes.Status401Unauthorized or StatusCodes.Status429TooManyRequests
                } => AccountRoutes.SignInPage(request),
                InputException or NotReadyException when route.FormPage is { } page => page(request),
                _ => Pages.Report(request, "That did not work", []),
            };
        }
        catch (Exception again) when (again is InputException or StorageException or RefusedException)
        {
            return Pages.Report(request, "That did not work", []);
        }
    }

    private bool IsLinkWithToken(WebRoute route, SiteRequest request) =>
        HttpMethods.IsGet(route.Method)
        && !request.IsApi
        && request.Context.Request.Query.ContainsKey("token")
        && site.Token is not null;

    /// <summary>The redirect takes the token out of the address bar.</summary>
    private async Task SignInByLinkAsync(SiteRequest request)
    {
        await Authenticator.SignInAsync(request, authenticator.ByToken(request, request.Field("token")!));
        request.Context.Response.Redirect("/");
    }
}
