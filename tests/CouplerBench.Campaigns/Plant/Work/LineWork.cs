using CouplerBench.Campaigns.Plant.Invariants;
using CouplerBench.Campaigns.Plant.Model;
using CouplerBench.Campaigns.Plant.Physics;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Stations;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencer;

namespace CouplerBench.Campaigns.Plant.Work;

/// <summary>What operators do with units.</summary>
internal sealed class LineWork(Site site, BenchWork bench)
{
    private const int MostRemedies = 6;

    private static readonly Requester Operator = new("Operator", IsMachine: true);

    private readonly Dictionary<string, (string Part, TrueCoupler Truth)> _units = [];

    private Dice Dice => site.Dice;

    /// <summary>Takes a new unit through its stages, as far as it passes them.</summary>
    public void NewUnit()
    {
        var (serial, part) = ($"U{_units.Count + 1}", Dice.Any(site.Setup.Parts));
        _units[serial] = (part, TrueCoupler.Any(Dice, Setup.NominalDb(part), site.Setup.Segments));
        foreach (string? stage in site.Setup.Stages.DefaultIfEmpty())
        {
            if (Test(serial, stage, Purpose.Production) != Verdict.Pass || Dice.OneIn(10))
            {
                return;
            }
        }
    }

    /// <summary>Any stage of any unit, for any purpose. The unit may have been reworked or harmed meanwhile.</summary>
    public void Retest()
    {
        if (_units.Count == 0)
        {
            return;
        }

        string serial = Dice.Any([.. _units.Keys]);
        var (part, truth) = _units[serial];
        _units[serial] = (
            part,
            Dice.OneIn(2) ? truth : TrueCoupler.Any(Dice, Setup.NominalDb(part), site.Setup.Segments)
        );
        var purpose = Dice.Any(Purpose.Production, Purpose.Production, Purpose.Study, Purpose.Service);
        Test(serial, Dice.Any([.. site.Setup.Stages.DefaultIfEmpty()]), purpose);
    }

    /// <summary>An engineer loosens a limit under its released revision, in the middle of a shift.</summary>
    public void LoosenLimit()
    {
        var station = Dice.Any(site.Stations);
        string name = SetupFiles.SequenceName(site.Setup.Stages.FirstOrDefault());
        string released = File.ReadAllText(site.Files.In(name));
        station.Send(new ChooseJob(name, site.Setup.Family ? site.Setup.Parts[0] : null, "Operator", "L1"));
        File.WriteAllText(site.Files.In(name), released.Replace("min: 25 dB", "min: 5 dB"));
        try
        {
            station.Send(new TestUnit("LOOSE", Operator));
            Site.Require(false, 1, $"a limit that nobody released is used");
        }
        catch (NotReadyException refusal) when (refusal.Hold?.Remedy == Remedy.ReleaseSequence)
        {
            File.WriteAllText(site.Files.In(name), released);
            site.Happened($"{station.Name} refuses a loosened limit");
        }
    }

    /// <summary>A part number whose file has a typo must start nothing.</summary>
    public void ScanBrokenPart()
    {
        var station = Dice.Any(site.Stations);
        if (!station.HasJob)
        {
            return;
        }

        try
        {
            station.Send(station.Scan(SetupFiles.BrokenPart.ToLowerInvariant(), Operator));
        }
        catch (InputException)
        {
            site.Happened($"{station.Name} refuses a part whose file is broken");
            return;
        }

        Site.Require(false, 1, $"a part number is tested as a serial");
    }

    private Verdict? Test(string serial, string? stage, Purpose purpose)
    {
        var station = Dice.Any(site.Stations);
        for (int remedies = 0; remedies < MostRemedies; remedies++)
        {
            try
            {
                string? row = site.Setup.Family ? _units[serial].Part : null;
                station.Send(
                    new ChooseJob(SetupFiles.SequenceName(stage), row, "Operator", "L1") { Purpose = purpose }
                );
                return Measure(station, serial, stage, purpose);
            }
            catch (NotReadyException refusal) when (refusal.Hold is { } hold)
            {
                if (!bench.Lift(station, hold, serial))
                {
                    return null;
                }
            }
            catch (InputException) when (site.Setup.Flaw != Flaw.None)
            {
                site.Tally.Count("tests refused for a flaw of the set-up");
                return null;
            }
        }

        Site.Require(site.Setup.Mishaps || site.Setup.Flaw != Flaw.None, 5, $"no remedy lets {serial} be tested");
        return null;
    }

    private Verdict? Measure(TestStation station, string serial, string? stage, Purpose purpose)
    {
        var mishap =
            site.Setup.Mishaps && Dice.OneIn(4)
                ? Dice.Any(
                    Mishap.OpenCable,
                    Mishap.OpenCable,
                    Mishap.MissingLoad,
                    Mishap.NotReversed,
                    Mishap.Backwards,
                    Mishap.StopsTrim,
                    Mishap.WalkAway,
                    Mishap.Kill
                )
                : Mishap.None;
        var (part, truth) = _units[serial];
        double heatDb = stage == "hot" ? 0.1 : 0;
        var hands = new Hands(
            station,
            truth with
            {
                CouplingDb = truth.CouplingDb + heatDb,
            },
            mishap,
            Dice.Any(Enum.GetValues<DoubtAnswer>())
        );
        var record = station.Do(station.Scan(CodeOf(serial, station), Operator), hands);
        Site.Require(
            (record.Run.Serial, record.Run.Part) == (serial, part),
            2,
            $"a scan of {serial} is stored as {record.Run.Serial}"
        );
        _units[serial] = (part, truth with { DirectivityDb = hands.Unit.DirectivityDb });
        if (mishap == Mishap.Kill && hands.Swept != default)
        {
            station.RestartAfterDeath();
            site.Happened($"{station.Name} dies while it tests {serial}");
            Audit.Disk(site, station);
            return null;
        }

        bool carried = record.Findings.Any(finding => finding.Is(FindingCode.AsFoundEarlier));
        site.Tally.Count("retests that carry on the readings as found", carried ? 1 : 0);
        site.Tally.Count("units led back to a hook-up that was backwards", hands.WentBack ? 1 : 0);
        Site.Require(carried || !HasBrokenTrim(serial, station, record), 4, $"{serial} has lost its readings as found");
        bool misread =
            bench.Misreads(station, record) || station is { Rig.OwnCalibrationDb: not 0, Vna.CorrectionOn: true };
        var entry = new Entry(record, station.Name)
        {
            Purpose = purpose,
            Truth = hands.Unit,
            Misread = misread,
            Exposed =
                site.Setup.Flaw == Flaw.CalibrationBeneath && station.Vna.CorrectionOn
                || IsWronglyVouchedFor(record, hands.Swept),
        };
        if (mishap == Mishap.None && !misread && site.Setup.Flaw == Flaw.None && station.Rig.Condition == Condition.New)
        {
            CountSound(record, hands);
        }

        site.Stored(entry, $"{serial} {stage} {purpose.Word()}{(mishap == Mishap.None ? "" : $", {mishap}")}");
        return entry.Verdict;
    }

    /// <summary>A unit that this station knows may be scanned in small letters, or by its label.</summary>
    private string CodeOf(string serial, TestStation station)
    {
        var known = site.Model.Entries.FindLast(run => run.Shown.Run.Serial == serial && run.Station == station.Name);
        string label = $"{_units[serial].Part}|PASS|2030-01-01|{known?.Shown.Run.ShortId}|{serial}";
        return known is null ? serial : Dice.Any(serial, serial.ToLowerInvariant(), label);
    }

    /// <summary>The unit's last test was stopped in the trim that this one repeats, on a bench beyond doubt.</summary>
    private bool HasBrokenTrim(string serial, TestStation station, RunRecord record) =>
        site.Model.Entries.FindLast(run => run.Shown.Run.Serial == serial)
            is { Verdict: Verdict.Aborted, Shown.AsFound: not null } last
        && (last.Station, last.Detail.Stage, last.Purpose)
            == (station.Name, record.Detail.Stage, record.Run.Basis.Purpose)
        && !station.Desk.Runs.Load(last.Id).Run.Standing.InDoubt;

    /// <summary>The run claims a calibration or a check that cannot speak for its sweeps.</summary>
    private bool IsWronglyVouchedFor(RunRecord record, DateTimeOffset swept)
    {
        var calibration = record.Detail.Calibration?.RunId is { } id ? site.Model[id] : null;
        var check = record.Detail.Check is { } covering ? site.Model[covering.RunId] : null;
        bool expired =
            swept - calibration?.TrueTime > SetupFiles.CalibrationHolds
            || swept - check?.TrueTime > SetupFiles.CheckHolds;
        bool neverChecked = check is not null && calibration is { Condition.GainDb: not 0 };
        return (expired && site.Clock.Error == TimeSpan.Zero) || neverChecked;
    }

    private void CountSound(RunRecord record, Hands hands)
    {
        // A change cannot be judged of a unit that skipped its earlier stage, on any bench.
        if (record.Detail is { Stage: "final", ComparedWith: null })
        {
            return;
        }

        site.Tally.Count(PlantCampaign.Sound);
        var finding = record.Findings.FirstOrDefault(finding => finding.Effect > Effect.Note);
        if (hands.WasDoubted || finding is not null)
        {
            site.Tally.Count(PlantCampaign.Doubted);
            site.Tally.Count($"false alarms of a test ({finding?.Code ?? "doubt"})");
        }
    }
}
