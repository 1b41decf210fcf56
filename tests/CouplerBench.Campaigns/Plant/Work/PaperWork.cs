using System.Text;
using CouplerBench.Campaigns.Plant.Model;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Operations;
using CouplerBench.Operations.History;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Input;

namespace CouplerBench.Campaigns.Plant.Work;

/// <summary>Labels and certificates. Each is held to the model as it is made.</summary>
internal sealed class PaperWork(Site site)
{
    private static readonly Account Preparer = new("qa", "QA", Role.Qa, "");
    private static readonly Account Approver = new("lab", "Approver", Role.Approver, "");

    private static readonly CertificateOrder Order = new()
    {
        Customer = "Customer",
        CustomerAddress = "Road 2",
        ApprovedBy = "Approver",
        Temperature = "23",
    };

    public void Label()
    {
        if (site.AnyRun(run => run is { IsOfUnit: true, HasResult: true }) is not { } run)
        {
            return;
        }

        string label = "";
        site.StationOf(run)
            .Desk.Labels.Make(
                run.Id,
                LabelFormat.Zpl,
                "Operator",
                (_, bytes) => label = Encoding.UTF8.GetString(bytes)
            );
        site.Happened($"{site.NameOf(run.Id)} is labelled");
        bool saysPass = label.Contains("PASS", StringComparison.Ordinal);
        Site.Require(saysPass == MaySayPass(run), 2, $"that label {(saysPass ? "says" : "lacks")} PASS");
        Table(run);
    }

    public void Certify()
    {
        if (site.AnyRun(run => run is { IsOfUnit: true, Verdict: Verdict.Pass }) is { } run)
        {
            Issue(run, "certified", desk => desk.Certificates.Issue(run.Id, Order));
        }
    }

    public void Draft()
    {
        if (site.AnyRun(run => run is { IsOfUnit: true, Verdict: Verdict.Pass }) is { } run)
        {
            Issue(run, "drafted", desk => desk.Drafts.Prepare(run.Id, Order, Preparer));
        }
    }

    /// <summary>The unit may have failed a retest while its draft waited.</summary>
    public void Approve()
    {
        if (site.Dice.Any(site.Stations).Desk.Drafts.Open() is [var draft, ..])
        {
            Issue(site.Model[draft.RunId], "approved", desk => desk.Drafts.Approve(draft.Id, Approver, null));
        }
    }

    public void Amend()
    {
        var desk = site.Dice.Any(site.Stations).Desk;
        if (desk.Register.Search(null).FirstOrDefault(line => line.IsValid) is not { Entry: var issued })
        {
            return;
        }

        var amendment = new CertificateOrder
        {
            Amends = issued.Number,
            Reason = "A typing error",
            ApprovedBy = "Approver",
        };
        Issue(site.Model[issued.RunId], "amended", _ => desk.Certificates.Issue(null, amendment));
    }

    public void Withdraw()
    {
        var desk = site.Dice.Any(site.Stations).Desk;
        if (desk.Register.Search(null).FirstOrDefault(line => line.IsCurrent) is not { Entry.Number: var number })
        {
            return;
        }

        desk.Register.Withdraw(number, "Issued in error", "Approver");
        site.Happened($"{number} is withdrawn");
        Site.Require(desk.Register.StatusOf(number).Line.Standing == "withdrawn", 2, $"{number} still stands");
    }

    /// <summary>A unit comes back, and its certificate states the change since any earlier run of it.</summary>
    public void CertifyChange()
    {
        if (
            site.AnyRun(run => run is { Kind: RunKind.Measured, Verdict: Verdict.Pass }) is { } run
            && site.AnyRun(other =>
                other.Shown.Run.Serial == run.Shown.Run.Serial
                && other.Station == run.Station
                && other.TrueTime < run.TrueTime
            )
                is { } earlier
        )
        {
            Issue(
                run,
                "certified with its change",
                desk => desk.Certificates.Issue(run.Id, Order with { Previous = earlier.Id })
            );
        }
    }

    /// <summary>An owner's table leaves the plant as a label does, so it must say what its run is worth.</summary>
    private void Table(Entry run)
    {
        using var file = new MemoryStream();
        var choice = new ExportChoice("1.01GHz", "coupling", "P4");
        new ExportService(site.StationOf(run).Desk, ExportFormat.Table, traces: false, choice: choice)
            .One(run.Id)
            .Write(file);
        string text = Encoding.UTF8.GetString(file.ToArray()).Replace("Standing: superseded", "Standing: valid");
        Site.Require(
            text.Contains($"Standing: {site.Model.StateOf(run).Word()}"),
            2,
            $"the table of {site.NameOf(run.Id)} hides its standing"
        );
    }

    private bool MaySayPass(Entry run) =>
        run.Verdict == Verdict.Pass
        && site.Model.StateOf(run) == StandingState.Valid
        && site.StatusOf(run.Shown.Run.Serial) == UnitStatus.Pass;

    private void Issue(Entry run, string done, Func<Workspace, object> issue)
    {
        var desk = site.StationOf(run).Desk;
        int before = desk.Register.Search(null).Count();
        try
        {
            issue(desk);
        }
        catch (Exception refusal) when (refusal is InputException or NotReadyException)
        {
            site.Happened($"{site.NameOf(run.Id)} is not {done}");
            site.Tally.Count(
                MaySayPass(run)
                    ? "papers refused for another reason than standing"
                    : "papers refused for their standing"
            );
            return;
        }

        site.Happened($"{site.NameOf(run.Id)} is {done}");
        site.Tally.Count($"papers {done}");

        // A request that is repeated gets the certificate that it got before.
        bool isNew = done == "drafted" || desk.Register.Search(null).Count() > before;
        Site.Require(!isNew || MaySayPass(run), 2, $"{site.NameOf(run.Id)} must not be {done}");
    }
}
