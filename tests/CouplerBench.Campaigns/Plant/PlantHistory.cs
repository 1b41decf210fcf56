using CouplerBench.Campaigns.Plant.Invariants;
using CouplerBench.Campaigns.Plant.Work;
using CouplerBench.Rf.Input;

namespace CouplerBench.Campaigns.Plant;

/// <summary>The weeks of work of one seed.</summary>
internal sealed class PlantHistory(Site site)
{
    // Short histories try more set-ups in the same time, and long ones let doubt travel further.
    private readonly int _events = site.Dice.OneIn(10) ? 50 : 18;

    public void Live()
    {
        var (dice, setup) = (site.Dice, site.Setup);
        var (bench, qa, papers) = (new BenchWork(site), new QaWork(site), new PaperWork(site));
        var (line, computer) = (new LineWork(site, bench), new ComputerWork(site, site.Stations[0]));
        TestStation AnyStation() => dice.Any(site.Stations);

        // Between stations the clocks decide, and a plant would keep what a restored station has lost.
        bool alone = setup is { Stations: 1, Mishaps: true };
        (int Weight, Action Happen)[] events =
        [
            (24, line.NewUnit),
            (14, line.Retest),
            (1, line.ScanBrokenPart),
            (setup.OnlyReleased ? 1 : 0, line.LoosenLimit),
            (6, () => PassTime(dice.Any(9, 16, 64, 160))),
            (setup.CheckStandard ? 4 : 0, () => bench.Check(AnyStation())),
            (setup.CheckStandard ? 1 : 0, () => bench.ChangeCables(AnyStation())),
            (setup.Method is null ? 0 : 3, () => bench.Calibrate(AnyStation())),
            (setup.Mishaps ? 6 : 0, () => bench.Wear(AnyStation())),
            (setup.Flaw == Flaw.CalibrationBeneath ? 8 : 0, () => bench.ExchangeOwnCalibration(AnyStation())),
            (5, qa.Void),
            (2, qa.Clear),
            (5, qa.Rejudge),
            (4, qa.Export),
            (2, qa.Import),
            (3, papers.Label),
            (1, papers.Certify),
            (1, papers.Draft),
            (3, papers.Approve),
            (1, papers.Amend),
            (1, papers.Withdraw),
            (1, papers.CertifyChange),
            (alone ? 2 : 0, computer.JumpClock),
            (alone ? 1 : 0, computer.BackUp),
            (alone ? 2 : 0, computer.Restore),
        ];
        for (int tries = 0; site.History.Count < _events && tries < 3 * _events; tries++)
        {
            Try(dice.Weighted(events));
        }

        Audit.AtEnd(site);
        if (alone && dice.OneIn(8))
        {
            computer.DamageAndRecover();
        }
    }

    private void PassTime(int hours)
    {
        site.Clock.TrueTime += TimeSpan.FromHours(hours);
        site.Happened($"{hours} hours pass");
    }

    private void Try(Action happen)
    {
        try
        {
            happen();
        }
        catch (InputException) when (site.Setup.Flaw != Flaw.None)
        {
            site.Tally.Count("tests refused for a flaw of the set-up");
        }
    }
}
