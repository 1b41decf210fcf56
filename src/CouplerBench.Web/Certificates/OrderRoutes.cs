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

/// <param name="Run">Null where the certificates are for every unit that the filter selects.</param>
/// <param name="Units">How many units it is for.</param>
public sealed record OrderView(RunRecord? Run, int Units)
{
    /// <summary>What the form starts with.</summary>
    public CertificateOrder Offered { get; init; } = new();

    /// <summary>Where that comes from.</summary>
    public IReadOnlyList<Block> Notes { get; init; } = [];

    /// <summary>What the certificate that is amended says now.</summary>
    public CertificateOrder? Present { get; init; }
}

/// <summary>Ordering certificates. With accounts that makes a draft, and without them it issues at once.</summary>
internal sealed class OrderRoutes(RegisterRoutes register)
{
    public IEnumerable<WebRoute> All =>
        [
            WebRoute.Get("/runs/{id}/certificate", Right.Prepare, OrderPage),
            WebRoute.Post("/runs/{id}/certificate", Right.Prepare, OrderOne, OrderPage),
            WebRoute.Get("/certificates/lot", Right.Prepare, LotPage),
            WebRoute.Post("/certificates/lot", Right.Prepare, OrderLot, LotPage),
        ];

    private static IResult OrderPage(SiteRequest request)
    {
        var (workspace, record) = (request.Workspace, request.LoadRun());
        var rejected = request.Given("from") is { } id ? workspace.Drafts.Find(id) : null;
        var view = (request.Given("amends") ?? rejected?.Order.Amends) is { } number
            ? Amendment(request, number, record)
            : Returning(workspace, record);
        if (rejected is not null)
        {
            var note = new Paragraph($"The draft was {rejected.Decision?.Text}", Tone.Caution);
            view = view with
            {
                Offered = view.Present is null ? rejected.Order : rejected.Order.Over(view.Offered),
                Notes = [note, .. view.Notes],
            };
        }

        return Pages.Of<OrderPage>(request, view);
    }

    /// <summary>
    /// It is made from the certificate's own run, unless another is asked for by its id or its unit's serial.
    /// </summary>
    private static OrderView Amendment(SiteRequest request, string number, RunRecord record)
    {
        var workspace = request.Workspace;
        var was = workspace.Runs.Load(workspace.Register.StatusOf(number).Line.Entry.RunId);
        List<Block> notes = [];
        try
        {
            record = request.Given("measurement") is { } other ? Measurement(workspace, other) : record;
        }
        catch (InputException error)
        {
            notes.Add(Paragraph.Of(Problem.Of(error), Tone.Bad));
        }

        var (present, offered) = (workspace.Register.OrderOf(number, was), workspace.Register.OrderOf(number, record));
        notes.Add(RegisterReport.Amendment((was.Run, present), (record.Run, present)));
        return new OrderView(record, 1)
        {
            Offered = offered with { Amends = number },
            Present = present,
            Notes = notes,
        };
    }

    private static RunRecord Measurement(Workspace workspace, string text) =>
        workspace.Runs.Load(
            workspace.Units.WithSerial(text, part: null) is [{ Stages: [.., { Run: { } run }] }] ? run.Id : text
        );

    private static OrderView Returning(Workspace workspace, RunRecord record)
    {
        if (workspace.Register.LastTime(record.Run) is not var (line, order))
        {
            return new OrderView(record, 1);
        }

        var then = workspace.Runs.Load(line.Entry.RunId).Run;
        bool same = (then.SequenceName, then.Revision) == (record.Run.SequenceName, record.Run.Revision);
        string sequence =
            $"{then.SequenceName ?? "no sequence"}{(then.Revision is null ? "" : $", revision {then.Revision}")}";
        string text =
            $"This unit was here before. The form starts from its certificate {line.Entry.Number}, "
            + (same ? "which was made with the same sequence." : $"which was made with another sequence: {sequence}.");
        return new OrderView(record, 1)
        {
            Offered = order,
            Notes = [new Paragraph(text, same ? Tone.Plain : Tone.Caution)],
        };
    }

    private static IResult LotPage(SiteRequest request) =>
        Pages.Of<OrderPage>(request, new OrderView(null, request.Workspace.Certificates.CountUnits(request.Filter)));

    /// <summary>
    /// A form that showed every value sends `whole`, and a field that is empty there has been taken out.
    /// </summary>
    private static CertificateOrder OrderOf(SiteRequest request) =>
        OrderText.Parse(name =>
            request.Field("whole") is not null && request.Field(name) is ""
                ? OrderText.RemovedMark
                : request.Field(name)
        );

    private IResult OrderOne(SiteRequest request)
    {
        var (run, order, certificates) = (request.LoadRun().Run, OrderOf(request), request.Workspace.Certificates);

        // A specimen is not kept, so it is handed over at once; its XML is inside it.
        return request.Field("draft") is not null || run.Simulated
            ? RegisterRoutes.Pdf(certificates.Specimen(run.Id, order, request.User.Account))
            : register.Conclude([certificates.Order(run, order, request.User.Account, ofLot: false)]);
    }

    private IResult OrderLot(SiteRequest request)
    {
        var (order, certificates) = (OrderOf(request), request.Workspace.Certificates);
        List<OrderOutcome> leftOut = [];
        var units = certificates.Units(
            request.Filter,
            order,
            text => leftOut.Add(new(null, OutcomeKind.PassedOver, text))
        );
        return register.Conclude(
            [.. units.Select(run => certificates.Order(run, order, request.User.Account, ofLot: true)), .. leftOut]
        );
    }
}
