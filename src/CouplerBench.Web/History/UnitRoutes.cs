using CouplerBench.Core.Accounts;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Reports.Units;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.History;

/// <param name="Tally">How many of all the selected units stand where; null without a filter.</param>
public sealed record UnitList(IReadOnlyList<Unit> Units, string? Tally, bool More);

/// <summary>A unit's page, and the list of a lot's units.</summary>
internal static class UnitRoutes
{
    private const int MostListed = 200;
    private const int MostInTheApi = 1000;

    public static IEnumerable<WebRoute> All => [WebRoute.Get("/units", Right.Read, Page)];

    /// <summary>A serial also finds a unit that only other stations have tested.</summary>
    public static IEnumerable<Unit> Units(SiteRequest request)
    {
        var filter = request.Filter;
        return NamesOneSerial(filter)
            ? request.Workspace.Units.WithSerial(filter.Serial!, filter.Part)
            : request.Workspace.Units.List(filter with { Limit = null }).Take(filter.Limit ?? MostInTheApi);
    }

    /// <summary>The page of the unit whose whole serial was searched for; null if there is none.</summary>
    public static string? AddressOfSearched(SiteRequest request)
    {
        var filter = request.Filter;
        filter = filter.Serial is null ? filter with { Serial = filter.Search, Search = null } : filter;
        return NamesOneSerial(filter) && request.Workspace.Units.WithSerial(filter.Serial!, filter.Part).Count > 0
            ? UnitReport.Address(new UnitKey(filter.Part, filter.Serial!, Simulated: false))
            : null;
    }

    private static bool NamesOneSerial(RunFilter filter) =>
        filter.Serial is not null && filter with { Serial = null, Part = null } == new RunFilter();

    private static IResult Page(SiteRequest request)
    {
        var (filter, service) = (request.Filter, request.Workspace.Units);
        if (NamesOneSerial(filter))
        {
            return Pages.Of<UnitPage>(request, service.Find(filter.Serial!, filter.Part));
        }

        // Without a filter, a tally would have to read the whole history.
        bool whole = filter != new RunFilter();
        var units = service.List(filter).Take(whole ? int.MaxValue : MostListed + 1).ToList();
        string? tally = whole && units.Count > 0 ? UnitReport.Tally(units.Select(unit => unit.Status)) : null;
        var listed = (whole ? [.. units.OrderBy(unit => unit.Status)] : units).Take(MostListed);
        return Pages.Of<UnitsPage>(request, new UnitList([.. listed], tally, units.Count > MostListed));
    }
}
