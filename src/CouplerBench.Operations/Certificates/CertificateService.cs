using CouplerBench.Core.Accounts;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Operations.Standings;
using CouplerBench.Reports.Certificates;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Certificates;

namespace CouplerBench.Operations.Certificates;

/// <summary>What the register knows of a certificate's file.</summary>
/// <param name="Run">Null if its record cannot be found.</param>
public sealed record CertificateStatus(RegisterLine Line, Run? Run);

/// <summary>Issues certificates, and looks them up.</summary>
public sealed class CertificateService(Workspace workspace)
{
    private CertificateRegister Register => workspace.Database.Certificates;

    /// <param name="reference">An amendment may leave it out, and is then made from the same run.</param>
    public CertificateFiles Issue(string? reference, CertificateOrder order)
    {
        reference ??= order.Amends is { } number ? Register.Numbered(number)?.RunId : null;
        if (reference is null)
        {
            throw new InputException($"Give a run, or filters such as {Phrase.Field("lot")} for many.");
        }

        var run = workspace.History.Load(reference).Run;
        bool askPlant = !order.Draft && !run.Simulated && !Register.Restored;
        var sources = new[] { run.Id, run.Parent }.OfType<string>();
        var unasked = askPlant
            ? workspace.Database.FetchRemarksFromPlant(workspace.Bench.Central, sources)
            : null;
        var record = ReaderOfPapers().Assess(workspace.History.Load(run.Id));
        var files = new CertificateIssuer(workspace, Register, workspace.Clock).Issue(record, workspace.Bench, order);
        return unasked is null
            ? files
            : files with
            {
                Notice = $"{files.Notice} The plant could not be asked whether this run is void. {unasked}",
            };
    }

    /// <summary>A copy that has no number and is not kept.</summary>
    /// <param name="preparer">Null where there are no accounts.</param>
    public CertificateFiles Specimen(string runId, CertificateOrder order, Account? preparer) =>
        preparer is null ? Issue(runId, order with { Draft = true }) : workspace.Drafts.Specimen(runId, order);

    /// <summary>With accounts, a certificate takes two people. Without them it is issued at once.</summary>
    public void Order(Run run, CertificateOrder order, Account? preparer)
    {
        if (run.Simulated)
        {
            throw new InputException("A simulated run gets a specimen only.");
        }

        if (preparer is null)
        {
            Issue(run.Id, order);
            return;
        }

        workspace.Drafts.Prepare(run.Id, order, preparer);
    }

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

    public CertificateFiles Files(string number) =>
        CertificateFiles.Of(
            Register.Numbered(number) ?? throw new InputException($"There is no certificate {PlainText.Quote(number)}.")
        );

    /// <summary>The certificates of a run and of its re-evaluations that no amendment has replaced.</summary>
    public IEnumerable<IssuedCertificate> NotReplaced(Run run)
    {
        var own = Register.CertificatesOf(run.Id).Where(each => Register.AmendmentOf(each.Number) is null);
        var reevaluations = workspace
            .History.Runs(new RunFilter { Serial = run.Serial, Kind = RunKind.Reevaluated })
            .Where(other => other.Parent == run.Id);
        return own.Concat(reevaluations.SelectMany(NotReplaced));
    }

    /// <summary>Null if no certificate with exactly these bytes was issued.</summary>
    public CertificateStatus? StatusOf(byte[] file)
    {
        if (Register.WithContent(file) is not { } issued)
        {
            return null;
        }

        var run = workspace.History.WithId(issued.RunId) is { } listed
            ? workspace.Standings(Depth.Paper).Assess([listed]).First()
            : null;
        var entry = Register.Entries(run?.Serial).First(each => each.Number == issued.Number);
        return new CertificateStatus(RegisterLine.Of(entry, run), run);
    }

    /// <param name="text">Any part of a number, serial, part or lot, in any letter case.</param>
    public IEnumerable<RegisterLine> Search(string? text) =>
        Lines(
            Register
                .Entries()
                .Where(entry =>
                    Array.Exists([entry.Number, entry.Serial, entry.Part, entry.Lot], each =>
                        each?.Contains(text?.Trim() ?? "", StringComparison.OrdinalIgnoreCase) == true
                    )
                )
        );

    /// <summary>The certificates of every run of a unit.</summary>
    public IEnumerable<RegisterLine> OfUnit(string? part, string serial) =>
        Lines(Register.Entries(serial).Where(entry => entry.Part == part));

    /// <summary>
    /// A certificate cannot be taken back, so a plant is asked even if only an earlier sync has named it.
    /// </summary>
    private StandingReader ReaderOfPapers() =>
        new(workspace, Depth.Paper, workspace.Central ?? workspace.Database.LastSyncedTo);

    private IEnumerable<RegisterLine> Lines(IEnumerable<RegisterEntry> entries)
    {
        const int Batch = 50;
        var reader = workspace.Standings(Depth.Whole);
        return entries.Chunk(Batch).SelectMany(batch =>
        {
            var listed = batch.Select(entry => entry.RunId).Distinct().Select(workspace.History.WithId).OfType<Run>();
            var runs = reader.Assess(listed).ToDictionary(run => run.Id);
            return batch.Select(entry => RegisterLine.Of(entry, runs.GetValueOrDefault(entry.RunId)));
        });
    }
}
