using CouplerBench.Core.Accounts;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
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

    public static Drafts DraftsOf(Visit visit) => new(visit.Database, visit.Site.Bench, visit.Site.Clock);

    private static IResult RegisterPage(Visit visit)
    {
        var lines = Register.Search(visit.Database, visit.Field("search")).Take(MostListed + 1).ToList();
        var drafts = DraftsOf(visit).Open().ConvertAll(draft => (draft, visit.Database.History.Load(draft.RunId).Run));
        return Pages.Of<RegisterPage>(
            visit,
            new RegisterView(drafts, [.. lines.Take(MostListed)], lines.Count > MostListed)
        );
    }

    private static IResult OrderPage(Visit visit) => Pages.Of<OrderPage>(visit, new OrderView(visit.LoadRun(), 1));

    private static IResult LotPage(Visit visit) =>
        Pages.Of<OrderPage>(
            visit,
            new OrderView(
                null,
                visit.Filter == new RunFilter() ? 0 : LatestRuns.Of(visit.Database.History.Runs(visit.Filter)).Count
            )
        );

    private static IResult OrderOne(Visit visit)
    {
        var (run, order) = (visit.LoadRun().Run, CertificateOrder.Parse(visit.Field));
        if (visit.Field("draft") is not null || run.Simulated)
        {
            // A specimen is not kept, so it is handed over at once; its XML is inside it.
            return Pdf(
                visit.Visitor.Account is null
                    ? Certifying.Issue(
                        visit.Database,
                        run.Id,
                        visit.Site.Bench,
                        order with
                        {
                            Draft = true,
                        },
                        visit.Site.Clock
                    )
                    : DraftsOf(visit).Specimen(run.Id, order)
            );
        }

        Place(visit, run, order);
        return Results.Redirect(visit.Visitor.Account is null ? $"/runs/{run.Id}#certificates" : "/certificates");
    }

    private static IResult OrderLot(Visit visit)
    {
        var order =
            visit.Filter != new RunFilter()
                ? CertificateOrder.Parse(visit.Field)
                : throw new InputException("Choose the units first, for example by their lot.");
        List<Block> outcome = [];
        var units = Certifying
            .Units(visit.Database, visit.Filter, order, text => outcome.Add(new Paragraph(text, Tone.Caution)))
            .ToList();
        var problems = Each(units, RunReport.Subject, run => Place(visit, run, order));
        if (problems.Count == units.Count)
        {
            throw new InputException(problems[0]);
        }

        string done =
            $"{units.Count - problems.Count} of {PlainText.Count(units.Count, "certificate")} "
            + $"{(visit.Visitor.Account is null ? "issued" : "prepared for approval")}.";
        return Pages.Report(
            visit,
            "Certificates for a lot",
            [
                new Paragraph(done, problems.Count == 0 ? Tone.Good : Tone.Caution, "/certificates"),
                .. outcome,
                .. problems.Select(problem => Paragraph.Of(problem, Tone.Bad)),
            ]
        );
    }

    private static void Place(Visit visit, Run run, CertificateOrder order)
    {
        if (run.Simulated)
        {
            throw new InputException("A simulated run gets a specimen only.");
        }

        if (visit.Visitor.Account is { } preparer)
        {
            DraftsOf(visit).Prepare(run.Id, order, preparer);
        }
        else
        {
            Certifying.Issue(visit.Database, run.Id, visit.Site.Bench, order, visit.Site.Clock);
        }
    }

    private static IResult Preview(Visit visit)
    {
        var draft = DraftsOf(visit).Find(visit.InPath("id"));
        return Pdf(DraftsOf(visit).Specimen(draft.RunId, draft.Order));
    }

    private static IResult Approve(Visit visit)
    {
        var approver = Approver(visit);
        using var signer = approver.SigningKey is { } key ? SigningKey.Open(key, visit.Field("key-password")) : null;
        return Decide(visit, id => DraftsOf(visit).Approve(id, approver, signer));
    }

    private static IResult Reject(Visit visit) =>
        Decide(visit, id => DraftsOf(visit).Reject(id, Approver(visit), visit.Field("reason") ?? ""));

    private static Account Approver(Visit visit) =>
        visit.Visitor.Account ?? throw new InputException("A draft is decided under an account, and there is none.");

    private static IResult Decide(Visit visit, Action<string> decide)
    {
        var chosen = visit.Form["id"].OfType<string>().ToList();
        var problems = chosen.Count == 0 ? ["Tick the drafts first."] : Each(chosen, _ => "A draft", decide);
        return problems.Count == 0
            ? Results.Redirect("/certificates")
            : throw new InputException([.. problems.DistinctBy(problem => problem.ToString())]);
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

    private static IResult Download(Visit visit)
    {
        var files = Issued(visit, visit.Field("number") ?? "");
        return visit.InPath("form") == "xml"
            ? Results.File(files.Xml, "application/xml", $"{files.Stem}.xml")
            : Pdf(files);
    }

    private static IResult Archive(Visit visit) =>
        Pages.Zip(
            "certificates.zip",
            Register
                .Search(visit.Database, visit.Field("search"))
                .Where(line => line.IsValid)
                .Select(line => Issued(visit, line.Entry.Number))
                .Select(files => ($"{files.Stem}.pdf", (Action<Stream>)(output => output.Write(files.Pdf))))
        );

    private static CertificateFiles Issued(Visit visit, string number) =>
        CertificateFiles.Of(
            visit.Database.Certificates.Numbered(number)
                ?? throw new InputException($"There is no certificate {PlainText.Quote(number)}.")
        );

    private static IResult Pdf(CertificateFiles files) =>
        Results.File(files.Pdf, "application/pdf", $"{files.Stem}.pdf");
}
