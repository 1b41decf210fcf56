using CouplerBench.Core.Accounts;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Certificates;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Certificates;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Certificates;

/// <param name="Run">Null where the certificates are for every unit that the filter selects.</param>
/// <param name="Units">How many certificates it will make.</param>
public sealed record OrderView(RunRecord? Run, int Units);

public sealed record RegisterView(
    IReadOnlyList<(Draft Draft, Run Run)> Drafts,
    IReadOnlyList<RegisterLine> Lines,
    bool More
);

/// <summary>
/// Orders, drafts and the register. With accounts, a certificate takes two people. Without them it is issued at once.
/// </summary>
internal static class CertificateRoutes
{
    private const int MostListed = 200;

    public static IEnumerable<WebRoute> All =>
        [
            WebRoute.Get("/certificates", Right.Read, RegisterPage),
            WebRoute.Get("/certificates.zip", Right.Read, Archive),
            WebRoute.Get("/certificate.{form}", Right.Read, Download),
            WebRoute.Get("/runs/{id}/certificate", Right.Prepare, OrderPage),
            WebRoute.Post("/runs/{id}/certificate", Right.Prepare, OrderOne, OrderPage),
            WebRoute.Get("/certificates/lot", Right.Prepare, LotPage),
            WebRoute.Post("/certificates/lot", Right.Prepare, OrderLot, LotPage),
            WebRoute.Get("/drafts/{id}", Right.Read, Preview),
            WebRoute.Post("/drafts/approve", Right.Approve, Approve, RegisterPage),
            WebRoute.Post("/drafts/reject", Right.Approve, Reject, RegisterPage),
        ];

    private static IResult RegisterPage(SiteRequest request)
    {
        var lines = request.Workspace.Certificates.Search(request.Field("search")).Take(MostListed + 1).ToList();
        var workspace = request.Workspace;
        var drafts = workspace.Drafts.Open().ConvertAll(draft => (draft, workspace.Runs.Load(draft.RunId).Run));
        return Pages.Of<RegisterPage>(
            request,
            new RegisterView(drafts, [.. lines.Take(MostListed)], lines.Count > MostListed)
        );
    }

    private static IResult OrderPage(SiteRequest request) =>
        Pages.Of<OrderPage>(request, new OrderView(request.LoadRun(), 1));

    private static IResult LotPage(SiteRequest request) =>
        Pages.Of<OrderPage>(request, new OrderView(null, request.Workspace.Certificates.CountUnits(request.Filter)));

    private static IResult OrderOne(SiteRequest request)
    {
        var (run, order) = (request.LoadRun().Run, OrderText.Parse(request.Field));
        if (request.Field("draft") is not null || run.Simulated)
        {
            // A specimen is not kept, so it is handed over at once; its XML is inside it.
            return Pdf(request.Workspace.Certificates.Specimen(run.Id, order, request.User.Account));
        }

        request.Workspace.Certificates.Order(run, order, request.User.Account);
        return Results.Redirect(request.User.Account is null ? $"/runs/{run.Id}#certificates" : "/certificates");
    }

    private static IResult OrderLot(SiteRequest request)
    {
        var order = OrderText.Parse(request.Field);
        List<Block> outcome = [];
        var certificates = request.Workspace.Certificates;
        var units = certificates.Units(request.Filter, order, text => outcome.Add(new Paragraph(text, Tone.Caution)));
        var problems = Each(units, RunReport.Subject, run => certificates.Order(run, order, request.User.Account));
        if (problems.Count == units.Count)
        {
            throw new InputException(problems[0]);
        }

        string done =
            $"{units.Count - problems.Count} of {PlainText.Count(units.Count, "certificate")} "
            + $"{(request.User.Account is null ? "issued" : "prepared for approval")}.";
        return Pages.Report(
            request,
            "Certificates for a lot",
            [
                new Paragraph(done, problems.Count == 0 ? Tone.Good : Tone.Caution, "/certificates"),
                .. outcome,
                .. problems.Select(problem => Paragraph.Of(problem, Tone.Bad)),
            ]
        );
    }

    private static IResult Preview(SiteRequest request)
    {
        var draft = request.Workspace.Drafts.Find(request.InPath("id"));
        return Pdf(request.Workspace.Drafts.Specimen(draft.RunId, draft.Order));
    }

    private static IResult Approve(SiteRequest request)
    {
        var approver = Approver(request);
        using var signer = approver.SigningKey is { } key ? SigningKey.Open(key, request.Field("key-password")) : null;
        return Decide(request, id => request.Workspace.Drafts.Approve(id, approver, signer));
    }

    private static IResult Reject(SiteRequest request) =>
        Decide(request, id => request.Workspace.Drafts.Reject(id, Approver(request), request.Field("reason") ?? ""));

    private static Account Approver(SiteRequest request) =>
        request.User.Account ?? throw new InputException("A draft is decided under an account, and there is none.");

    private static IResult Decide(SiteRequest request, Action<string> decide)
    {
        var chosen = request.Form["id"].OfType<string>().ToList();
        var problems = chosen.Count == 0 ? ["Tick the drafts first."] : Each(chosen, _ => "A draft", decide);
        if (problems.Count > 0)
        {
            throw new InputException([.. problems.DistinctBy(problem => problem.ToString())]);
        }

        return Results.Redirect("/certificates");
    }

    /// <summary>One that is refused does not hold up the others.</summary>
    private static List<Problem> Each<T>(List<T> items, Func<T, string> name, Action<T> act)
    {
        List<Problem> problems = [];
        foreach (var item in items)
        {
            try
            {
                act(item);
            }
            catch (InputException error)
            {
                var problem = Problem.Of(error);
                problems.Add(items.Count == 1 ? problem : Problem.Join(": ", [name(item), problem]));
            }
        }

        return problems;
    }

    private static IResult Download(SiteRequest request)
    {
        var files = request.Workspace.Certificates.Files(request.Field("number") ?? "");
        return request.InPath("form") == "xml"
            ? Results.File(files.Xml, "application/xml", $"{files.Stem}.xml")
            : Pdf(files);
    }

    private static IResult Archive(SiteRequest request) =>
        Pages.Zip(
            "certificates.zip",
            request
                .Workspace.Certificates.Search(request.Field("search"))
                .Where(line => line.IsValid)
                .Select(line => request.Workspace.Certificates.Files(line.Entry.Number))
                .Select(files => ($"{files.Stem}.pdf", (Action<Stream>)(output => output.Write(files.Pdf))))
        );

    private static IResult Pdf(CertificateFiles files) =>
        Results.File(files.Pdf, "application/pdf", $"{files.Stem}.pdf");
}
