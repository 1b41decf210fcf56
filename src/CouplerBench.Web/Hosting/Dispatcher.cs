using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Access;

namespace CouplerBench.Web.Hosting;

/// <summary>Takes every request through the same steps: who asks, may they, the answer, or why there is none.</summary>
internal sealed class Dispatcher(Site site, Doorkeeper doorkeeper)
{
    public async Task ServeAsync(WebRoute route, HttpContext context)
    {
        using var visit = new Visit(context, site);
        try
        {
            await doorkeeper.AdmitAsync(visit);
            if (
                HttpMethods.IsGet(route.Method)
                && !visit.IsApi
                && context.Request.Query.ContainsKey("token")
                && site.Token is not null
            )
            {
                // The redirect takes the token out of the address bar.
                await Doorkeeper.SignInAsync(visit, doorkeeper.ByToken(visit, visit.Field("token")!));
                context.Response.Redirect("/");
                return;
            }

            if (route.Right is { } right)
            {
                visit.Require(right);
            }

            await visit.ReadBodyAsync();
            RefuseUnknownFields(route, visit);
            await (await route.Handle(visit)).ExecuteAsync(context);
        }
        catch (Exception error)
            when (!context.Response.HasStarted
                && error is InputException or StorageException or RefusedException or BarredException
            )
        {
            context.Response.StatusCode = error switch
            {
                RefusedException refused => refused.Status,
                StorageException => StatusCodes.Status503ServiceUnavailable,
                BarredException => StatusCodes.Status409Conflict,
                _ => StatusCodes.Status400BadRequest,
            };
            await Explain(route, visit, error).ExecuteAsync(context);
        }
    }

    /// <summary>A mistyped filter would otherwise answer with other units' passes.</summary>
    private static void RefuseUnknownFields(WebRoute route, Visit visit)
    {
        var given = visit.Context.Request.Query.Keys.Concat(visit.Form.Keys);
        if (
            route.Api is { Fields: { Count: > 0 } known }
            && given.Except([.. known, "token"], StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } stray
        )
        {
            throw new InputException(Spelling.Unknown("field", stray, known));
        }
    }

    private static IResult Explain(WebRoute route, Visit visit, Exception error)
    {
        if (visit.IsApi)
        {
            return Pages.Json(json => json.WriteString("error", error.Message));
        }

        visit.Problems = [Paragraph.Of(Problem.Of(error), Tone.Bad)];
        try
        {
            return error switch
            {
                RefusedException
                {
                    Status: StatusCodes.Status401Unauthorized or StatusCodes.Status429TooManyRequests
                } => AccountRoutes.SignInPage(visit),
                InputException or BarredException when route.FormPage is { } page => page(visit),
                _ => Pages.Report(visit, "That did not work", []),
            };
        }
        catch (Exception again) when (again is InputException or StorageException or RefusedException)
        {
            return Pages.Report(visit, "That did not work", []);
        }
    }
}
