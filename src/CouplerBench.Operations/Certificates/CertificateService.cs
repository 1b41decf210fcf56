using CouplerBench.Core.Accounts;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Operations.Standings;
using CouplerBench.Reports.Certificates;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Certificates;

namespace CouplerBench.Operations.Certificates;

/// <summary>Issues certificates, for one run or for a lot.</summary>
public sealed class CertificateService(Workspace workspace)
{
    private CertificateRegister Register => workspace.Database.Certificates;

    /// <param name="reference">An amendment may leave it out, and is then made from the same run.</param>
    public CertificateFiles Issue(string? reference, CertificateOrder order) =>
        Issue(reference, order, numbering: null);

    /// <summary>A copy that has no number and is not kept.</summary>
    /// <param name="preparer">Null where there are no accounts.</param>
    public CertificateFiles Specimen(string runId, CertificateOrder order, Account? preparer) =>
        preparer is null ? Issue(runId, order with { Draft = true }) : workspace.Drafts.Specimen(runId, order);

    /// <summary>With accounts, a certificate takes two people. Without them it is issued at once.</summary>
    /// <param name="ofLot">A unit that has a certificate or a draft is then passed over, whichever customer that is
    /// for.</param>
    public OrderOutcome Order(Run run, CertificateOrder order, Account? preparer, bool ofLot) =>
        OrderOutcome.Trying(
            run,
            () =>
            {
                if (run.Simulated)
                {
                    throw new InputException("A simulated run gets a specimen only.");
                }

                string? customer = ofLot ? null : order.Customer;
                if (order.Amends is null && Standing(run, customer).FirstOrDefault() is { } line)
                {
                    return new(run, OutcomeKind.PassedOver, HasOne(line));
                }

                bool IsRival(Draft draft) =>
                    workspace.Register.RestsOn(draft.RunId, workspace.Register.OriginOf(run).Id)
                    && draft.Order.Amends == order.Amends
                    && (
                        customer is null
                        || order.Amends is not null
                        || customer.Equals(draft.Order.Customer, StringComparison.OrdinalIgnoreCase)
                    );
                if (workspace.Drafts.Open().Find(IsRival) is { } waiting)
                {
                    return new(
                        run,
                        OutcomeKind.PassedOver,
                        $"A draft by {waiting.Order.PreparedBy} waits for approval already."
                    );
                }

                if (preparer is not null)
                {
                    workspace.Drafts.Prepare(run.Id, order, preparer);
                    return new(run, OutcomeKind.Prepared, "It gets its number when another person approves it.");
                }

                var files = Issue(run.Id, order, numbered => RequireFirst(run, order, numbered));
                return new(run, files.Number is null ? OutcomeKind.Refused : OutcomeKind.Issued, files.Notice!);
            });

    /// <summary>The units of a lot, oldest first, so that their numbers follow the order of testing.</summary>
    public List<Run> Units(RunFilter filter, CertificateOrder order, Action<string> warn)
    {
        if (filter == new RunFilter())
        {
            throw new InputException("Choose the units first, for example by their lot.");
        }

        if (order.Amends is not null)
        {
            throw new InputException("An amendment replaces one certificate. Name its run, without filters.");
        }

        var units = LotEntry.Among(workspace.Runs.List(filter), warn).ConvertAll(unit => unit.Main);
        foreach (var run in units.FindAll(run => run.FromPlant))
        {
            warn(
                $"{PlainText.Quote(run.Serial)} stayed out, since the station {run.Station} holds the run to certify."
            );
            units.Remove(run);
        }
        if (units.Count == 0)
        {
            throw new InputException("No finished measurement matches.");
        }

        return units;
    }

    /// <summary>How many units a filter selects. An empty one selects none.</summary>
    public int CountUnits(RunFilter filter) =>
        filter == new RunFilter() ? 0 : LotEntry.Among(workspace.Runs.List(filter), _ => { }).Count;

    /// <inheritdoc cref="CertificateIssuer.Numbering"/>
    internal CertificateFiles Issue(string? reference, CertificateOrder order, Action<CertificateFiles>? numbering)
    {
        reference ??= order.Amends is { } number ? Register.Numbered(number)?.RunId : null;
        if (reference is null)
        {
            throw new InputException($"Give a run, or filters such as {Phrase.Field("lot")} for many.");
        }

        var run = workspace.History.Load(reference).Run;
        bool askPlant = !order.Draft && !run.Simulated && !Register.Restored;
        var sources = new[] { run.Id, run.Parent }.OfType<string>();
        var unasked = askPlant ? workspace.Database.FetchRemarksFromPlant(workspace.Bench.Central, sources) : null;
        var record = ReaderOfPapers().Assess(workspace.History.Load(run.Id));
        var files = new CertificateIssuer(workspace, Register, workspace.Clock) { Numbering = numbering }.Issue(
            record,
            workspace.Bench,
            order
        );
        return unasked is null
            ? files
            : files with
            {
                Notice = $"{files.Notice} The plant could not be asked whether this run is void. {unasked}",
            };
    }

    /// <summary>
    /// A page gives no second certificate for the same run and customer. It is called as the number is given.
    /// </summary>
    internal void RequireFirst(Run run, CertificateOrder order, CertificateFiles numbered)
    {
        var others = Standing(run, order.Customer).Where(line => line.Entry.Number != numbered.Number);
        if (numbered.IsRepeat || (order.Amends is null && others.Any()))
        {
            var line = numbered.IsRepeat ? workspace.Register.StatusOf(numbered.Number!).Line : others.First();
            throw new InputException(HasOne(line));
        }
    }

    private static string HasOne(RegisterLine line) =>
        $"It has certificate {line.Entry.Number} already{(line.IsValid ? "" : $" ({line.Standing})")}. To correct a "
            + $"certificate, amend or withdraw it.";

    /// <param name="customer">Null for any.</param>
    private IEnumerable<RegisterLine> Standing(Run run, string? customer) =>
        workspace.Register.OfMeasurement(run)
            .Where(line => customer is null || customer.Equals(line.Customer, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// A certificate leaves the house, so a plant is asked even if only an earlier sync has named it.
    /// </summary>
    private StandingReader ReaderOfPapers() =>
        new(workspace, Depth.Paper, workspace.Central ?? workspace.Database.LastSyncedTo);
}
