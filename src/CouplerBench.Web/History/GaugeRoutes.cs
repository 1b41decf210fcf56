using CouplerBench.Core.Accounts;
using CouplerBench.Core.Line;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Statistics;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.History;

/// <param name="Plan">Null until a study has been planned.</param>
public sealed record GaugeView(GaugePlan? Plan, GaugeRound? Next, IReadOnlyList<Block> Blocks);

/// <summary>Planning a gauge study, following it, and reading its result.</summary>
internal static class GaugeRoutes
{
    public static IEnumerable<WebRoute> All =>
        [
            WebRoute.Get("/gauge", Right.Read, Show) with { FormPage = Form },
            WebRoute.Post("/gauge", Right.Test, request => Results.Redirect(Address(SavedPlan(request))), Form),
        ];

    public static string Address(GaugePlan plan) => $"/gauge?lot={Uri.EscapeDataString(plan.Lot)}";

    public static IResult Form(SiteRequest request) => Pages.Of<GaugePage>(request, new GaugeView(null, null, []));

    /// <summary>The plan in the form, or else the stored one that it names.</summary>
    public static GaugePlan SavedPlan(SiteRequest request)
    {
        var gauges = request.Workspace.Gauges;
        var plan = InForm(request) ?? gauges.PlanOf(request.Given("lot") ?? "") ?? GaugePlan.Parse(request.Field);
        gauges.Save(plan);
        return plan;
    }

    private static GaugePlan? InForm(SiteRequest request) =>
        (request.Given("serials") ?? request.Given("operators")) is null ? null : GaugePlan.Parse(request.Field);

    private static IResult Show(SiteRequest request)
    {
        if (request.Given("lot") is not { } lot)
        {
            return Form(request);
        }

        var (plan, runs, next, summary) = request.Workspace.Gauges.Progress(lot, InForm(request));
        Block[] progress = plan is null ? [] : [GaugeReport.Progress(plan, runs)];
        return Pages.Of<GaugePage>(request, new GaugeView(plan, next, [.. summary?.Blocks() ?? [], .. progress]));
    }
}
