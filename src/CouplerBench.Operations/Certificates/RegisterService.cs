using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Operations.Standings;
using CouplerBench.Reports.Certificates;
using CouplerBench.Rf.Input;
using CouplerBench.Storage;
using CouplerBench.Storage.Certificates;

namespace CouplerBench.Operations.Certificates;

/// <summary>What the register knows of a certificate's file.</summary>
/// <param name="Run">Null if its record cannot be found.</param>
public sealed record CertificateStatus(RegisterLine Line, Run? Run);

/// <summary>Looks issued certificates up, says how each stands, and takes one back.</summary>
public sealed class RegisterService(Workspace workspace)
{
    private CertificateRegister Register => workspace.Database.Certificates;

    public CertificateFiles Files(string number) => CertificateFiles.Of(Issued(number));

    /// <summary>Null if no certificate with exactly these bytes was issued.</summary>
    public CertificateStatus? StatusOf(byte[] file) =>
        Register.WithContent(file) is { } issued ? StatusOf(issued.Number) : null;

    public CertificateStatus StatusOf(string number)
    {
        var issued = Issued(number);
        var run = workspace.History.WithId(issued.RunId) is { } listed
            ? workspace.Standings(Depth.Paper).Assess([listed]).First()
            : null;
        var entry = Register.Entries(run?.Serial).First(each => each.Number == issued.Number);
        return new CertificateStatus(LineOf(workspace.Database, entry, run), run);
    }

    /// <summary>Newest first.</summary>
    /// <param name="text">Any part of a number, serial, part, lot, customer or due date, in any letter case.</param>
    public IEnumerable<RegisterLine> Search(string? text)
    {
        bool Holds(params string?[] fields) =>
            Array.Exists(
                fields,
                each => each?.Contains(text?.Trim() ?? "", StringComparison.OrdinalIgnoreCase) == true
            );
        bool InOrder(CertificateOrder order) => Holds(order.Customer, OrderText.TextOf(order, OrderField.Due));

        return Lines(
            Register
                .Entries()
                .Where(entry =>
                    Holds(entry.Number, entry.Serial, entry.Part, entry.Lot)
                    || InOrder(IssuedOrder.Particulars(Register.UnverifiedXml(entry.Number)))
                )
        );
    }

    /// <summary>The certificates of every run of a unit, newest first.</summary>
    public IEnumerable<RegisterLine> OfUnit(string? part, string serial) =>
        Lines(Register.Entries(serial).Where(entry => entry.Part == part));

    /// <summary>The certificates of a run and of its re-evaluations that are neither replaced nor withdrawn.</summary>
    public IEnumerable<RegisterLine> Current(Run run) =>
        OfUnit(run.Part, run.Serial).Where(line => line.IsCurrent && RestsOn(line.Entry.RunId, run.Id));

    /// <summary>The same for a whole measurement: the run that took the data, and all that judged it again.</summary>
    public IEnumerable<RegisterLine> OfMeasurement(Run run) => Current(OriginOf(run));

    /// <summary>The day that a certificate states for a run's imported data; null if none does.</summary>
    internal DateOnly? CertifiedDay(Run run) =>
        OfMeasurement(run)
            .Select(line => OrderOf(line.Entry.Number, workspace.History.Load(line.Entry.RunId)).MeasuredOn)
            .FirstOrDefault(day => day is not null);

    /// <summary>The run that measured or imported the data.</summary>
    internal Run OriginOf(Run run) =>
        run.Kind == RunKind.Reevaluated && workspace.History.WithId(run.Parent!) is { } source ? OriginOf(source) : run;

    /// <summary>What an amendment would inherit, if it were made from this run.</summary>
    public CertificateOrder OrderOf(string number, RunRecord record) => IssuedOrder.Of(Issued(number), record);

    /// <summary>
    /// What the unit's last certificate, of an earlier measurement, offers for this one. Null if it has none.
    /// </summary>
    public (RegisterLine Line, CertificateOrder Order)? LastTime(Run run)
    {
        var last = OfUnit(run.Part, run.Serial)
            .FirstOrDefault(line =>
                line is { IsCurrent: true, IsDamaged: false }
                && !RestsOn(run.Id, line.Entry.RunId)
                && workspace.History.WithId(line.Entry.RunId)?.Position < run.Position
            );
        return last is null ? null : (last, Offer(last));
    }

    public RegisterLine Withdraw(string number, string reason, string author)
    {
        if (string.IsNullOrWhiteSpace(reason))
        {
            throw new InputException($"Say why it is withdrawn: give {Phrase.Field("reason")}.");
        }

        return Register.Exclusively(() =>
        {
            var (line, run) = StatusOf(number);
            if (!line.IsCurrent || run is null)
            {
                throw new InputException(
                    $"Certificate {line.Entry.Number} cannot be withdrawn: "
                        + $"{(run is null ? "its run is lost" : $"it is {line.Standing} already")}."
                );
            }

            var added = workspace.Runs.AddRemark(
                run,
                RemarkKind.Withdrawal,
                new Withdrawal(line.Entry.Number, reason.Trim()).Text,
                author
            );
            return line with { Withdrawal = added.Remark };
        });
    }

    /// <param name="run">Null if it cannot be found.</param>
    internal static RegisterLine LineOf(Database database, RegisterEntry entry, Run? run)
    {
        var issued = database.Certificates.Numbered(entry.Number)!;
        var order = IssuedOrder.Particulars(issued.Xml);
        return new RegisterLine(entry, PaperRule.DoubtOfCertificate(run))
        {
            Customer = order.Customer,
            Due = order.Due,
            IsDamaged = issued.Altered,
            Withdrawal = WithdrawalOf(database, issued),
        };
    }

    internal static Remark? WithdrawalOf(Database database, IssuedCertificate issued) =>
        database
            .History.Remarks([issued.RunId])[issued.RunId]
            .FirstOrDefault(remark =>
                remark.Kind == RemarkKind.Withdrawal && Withdrawal.Of(remark).Number == issued.Number
            );

    internal CertificateOrder Offer(RegisterLine last) =>
        OrderOf(last.Entry.Number, workspace.History.Load(last.Entry.RunId)).ForNextTime() with
        {
            Previous = workspace.Runs.Load(last.Entry.RunId).Run.Standing.InDoubt ? null : last.Entry.RunId,
        };

    internal bool RestsOn(string runId, string sourceId) =>
        runId == sourceId
        || (
            workspace.History.WithId(runId) is { Kind: RunKind.Reevaluated, Parent: { } parent }
            && RestsOn(parent, sourceId)
        );

    private IssuedCertificate Issued(string number) =>
        Register.Numbered(number.Trim())
        ?? throw new InputException($"There is no certificate {PlainText.Quote(number)}.");

    private IEnumerable<RegisterLine> Lines(IEnumerable<RegisterEntry> entries)
    {
        const int Batch = 50;
        var reader = workspace.Standings(Depth.Whole);
        return entries.Chunk(Batch).SelectMany(batch =>
        {
            var listed = batch.Select(entry => entry.RunId).Distinct().Select(workspace.History.WithId).OfType<Run>();
            var runs = reader.Assess(listed).ToDictionary(run => run.Id);
            return batch.Select(entry => LineOf(workspace.Database, entry, runs.GetValueOrDefault(entry.RunId)));
        });
    }
}
