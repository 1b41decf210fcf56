using CouplerBench.Core.Accounts;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;
using CouplerBench.Operations;
using CouplerBench.Operations.Certificates;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Certificates;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Certificates;

/// <param name="Change">For an amendment, the old beside the new.</param>
public sealed record DraftView(Draft Draft, Run Run, Table? Change = null);

/// <param name="Outcomes">What the last click has done.</param>
/// <param name="Rejected">Those that nobody has prepared again since.</param>
public sealed record RegisterView(
    IReadOnlyList<OrderOutcome> Outcomes,
    IReadOnlyList<DraftView> Drafts,
    IReadOnlyList<DraftView> Rejected,
    IReadOnlyList<RegisterLine> Lines,
    bool More
);

/// <summary>
/// The register with its drafts, and deciding on them. Every act ends here, with its outcome for each unit.
/// </summary>
internal sealed class RegisterRoutes
{
    private const int MostListed = 200;
    private const int MostRejected = 20;

    private readonly Recent<List<OrderOutcome>> _outcomes = new(most: 64);

    public IEnumerable<WebRoute> All =>
        [
            WebRoute.Get("/certificates", Right.Read, Page),
            WebRoute.Get("/certificates.zip", Right.Read, Archive),
            WebRoute.Get("/certificate.{form}", Right.Read, Download),
            WebRoute.Get("/certificates/withdraw", Right.Approve, WithdrawalForm),
            WebRoute.Post("/certificates/withdraw", Right.Approve, Withdraw, WithdrawalForm),
            WebRoute.Get("/drafts/{id}", Right.Read, Preview),
            WebRoute.Post("/drafts/approve", Right.Approve, Approve, Page),
            WebRoute.Post("/drafts/reject", Right.Approve, Reject, Page),
        ];

    public static IResult Pdf(CertificateFiles files) =>
        Results.File(files.Pdf, "application/pdf", $"{files.Stem}.pdf");

    /// <summary>Where nothing was done, the form comes back with what was typed.</summary>
    public IResult Conclude(List<OrderOutcome> outcomes) =>
        outcomes.TrueForAll(each => each.Kind == OutcomeKind.Refused)
            ? throw new InputException([.. outcomes.Select(each => each.Line.Problem!)])
            : Results.Redirect($"/certificates?done={_outcomes.Hold(outcomes)}");

    private static DraftView ViewOf(Workspace workspace, Draft draft)
    {
        var record = workspace.Runs.Load(draft.RunId);
        if (
            draft is not { Decision: null, Order.Amends: { } number }
            || workspace.Register.StatusOf(number).Run is not { } was
        )
        {
            return new DraftView(draft, record.Run);
        }

        var (before, after) = (
            workspace.Register.OrderOf(number, workspace.Runs.Load(was.Id)),
            draft.Order.Over(workspace.Register.OrderOf(number, record))
        );
        return new DraftView(draft, record.Run, RegisterReport.Amendment((was, before), (record.Run, after)));
    }

    private static IResult Preview(SiteRequest request)
    {
        var draft = request.Workspace.Drafts.Find(request.InPath("id"));
        return Pdf(
            draft.Decision?.Number is { } number
                ? request.Workspace.Register.Files(number)
                : request.Workspace.Drafts.Specimen(draft.RunId, draft.Order)
        );
    }

    private static Account Approver(SiteRequest request) =>
        request.User.Account ?? throw new InputException("A draft is decided under an account, and there is none.");

    private static IResult WithdrawalForm(SiteRequest request) =>
        Pages.Of<WithdrawalPage>(request, request.Workspace.Register.StatusOf(request.Field("number") ?? "").Line);

    private static IResult Download(SiteRequest request)
    {
        var files = request.Workspace.Register.Files(request.Field("number") ?? "");
        return request.InPath("form") == "xml"
            ? Results.File(files.Xml, "application/xml", $"{files.Stem}.xml")
            : Pdf(files);
    }

    private static IResult Archive(SiteRequest request)
    {
        var register = request.Workspace.Register;
        var valid = register
            .Search(request.Field("search"))
            .Where(line => line.IsValid)
            .Select(line => register.Files(line.Entry.Number));
        return Pages.Zip(
            "certificates.zip",
            valid.Select(files => ($"{files.Stem}.pdf", (Action<Stream>)(output => output.Write(files.Pdf))))
        );
    }

    private IResult Page(SiteRequest request)
    {
        var workspace = request.Workspace;
        var lines = workspace.Register.Search(request.Field("search")).Take(MostListed + 1).ToList();
        var drafts = workspace.Drafts.All();
        var rejected = drafts
            .GroupBy(draft => (draft.RunId, draft.Order.Amends))
            .Select(same => same.Last())
            .Where(draft => draft.Decision is { Number: null });
        var view = new RegisterView(
            _outcomes.Find(request.Given("done")) ?? [],
            [.. drafts.Where(draft => draft.Decision is null).Select(draft => ViewOf(workspace, draft))],
            [.. rejected.TakeLast(MostRejected).Select(draft => ViewOf(workspace, draft))],
            [.. lines.Take(MostListed)],
            lines.Count > MostListed
        );
        return Pages.Of<RegisterPage>(request, view);
    }

    private IResult Approve(SiteRequest request)
    {
        if (request.Given("reason") is not null)
        {
            throw new InputException(
                "A reason for rejection is filled in, so nothing was issued. Press Reject, or clear the reason."
            );
        }

        var approver = Approver(request);
        using var signer = approver.SigningKey is { } key ? SigningKey.Open(key, request.Field("key-password")) : null;
        return Decide(
            request,
            OutcomeKind.Issued,
            id => request.Workspace.Drafts.Approve(id, approver, signer).Notice!
        );
    }

    private IResult Reject(SiteRequest request) =>
        Decide(request, OutcomeKind.Rejected, id =>
        {
            request.Workspace.Drafts.Reject(id, Approver(request), request.Field("reason") ?? "");
            return "Its preparer can correct it from this page.";
        });

    private IResult Decide(SiteRequest request, OutcomeKind kind, Func<string, string> decide)
    {
        OrderOutcome Of(string id)
        {
            var run = request.Workspace.Runs.Load(request.Workspace.Drafts.Find(id).RunId).Run;
            return OrderOutcome.Trying(run, () => new(run, kind, decide(id)));
        }

        var chosen = request.Form["id"].OfType<string>().Distinct().ToList();
        return chosen.Count == 0 ? throw new InputException("Tick the drafts first.") : Conclude(chosen.ConvertAll(Of));
    }

    private IResult Withdraw(SiteRequest request)
    {
        var line = request.Workspace.Register.Withdraw(
            request.Field("number") ?? "",
            request.Field("reason") ?? "",
            request.RequiredAuthor
        );
        var run = request.Workspace.Runs.Load(line.Entry.RunId).Run;
        return Conclude(
            [new(run, OutcomeKind.Withdrawn, $"Certificate {line.Entry.Number} no longer stands. Tell its customer.")]
        );
    }
}
