using CouplerBench.Campaigns.Plant.Model;
using CouplerBench.Campaigns.Plant.Physics;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Operations.Stations;
using CouplerBench.Sequencer;

namespace CouplerBench.Campaigns.Plant.Work;

/// <summary>What keeps a bench fit, and what befalls it.</summary>
internal sealed class BenchWork(Site site)
{
    private static readonly Requester Technician = new("Technician", IsMachine: true);

    private readonly TrueCoupler _standard = TrueCoupler.Good(site.Dice, nominalDb: 20);

    private Dice Dice => site.Dice;

    /// <summary>Whether a run that goes through a calibration is read through the bench that it knew.</summary>
    public bool Misreads(TestStation station, RunRecord record)
    {
        var known = record.Detail.Calibration?.RunId is { } id ? site.Model[id].Condition : Condition.New;
        return known != Now(station);
    }

    /// <summary>Does what a hold asks for. False if that is not in anyone's power here.</summary>
    public bool Lift(TestStation station, Hold hold, string serial)
    {
        switch (hold.Remedy)
        {
            case Remedy.Calibrate or Remedy.CalibrateForCheck:
                return Calibrate(station);
            case Remedy.CheckBench:
                return Check(station);
            case Remedy.RepairBench:
                return Repair(station) && Check(station);
            case Remedy.AcceptReference:
                return Repair(station) && Check(station, acceptance: "New reference");
            case Remedy.AllowRetest when Dice.OneIn(2):
                station.Desk.Stops.AllowRetest(serial, null, "Reworked", "QA");
                site.Happened($"{serial} may be tested once more");
                return true;
            case Remedy.Resume when Dice.OneIn(2):
                station.Desk.Stops.Restart("Looked into", "QA");
                site.Happened($"{station.Name} goes on");
                return true;
            case Remedy.Resume or Remedy.AllowRetest:
                station.Desk.Stops.Resume(station.Name, "Looked into", "QA");
                site.Happened($"{station.Name} is resumed");
                return true;
            default:
                return false;
        }
    }

    public bool Calibrate(TestStation station, bool carefully = false)
    {
        // An unknown thru may lose what it likes.
        bool badThru = site.Setup is { Mishaps: true, Method: not "unknown-thru" } && !carefully && Dice.OneIn(6);
        var hands = new Hands(station, _standard, badThru ? Mishap.BadThru : Mishap.None, DoubtAnswer.Insist);
        Sequence[]? all =
            station.HasJob && Dice.OneIn(2)
                ? null
                : [.. new SequenceFolder(site.Files.Folder, station.Options.Bench).All()];
        if (all is [])
        {
            return false;
        }

        var record = station.Do(new Calibrate(Technician, all), hands);
        var known = Now(station) with { GainDb = Now(station).GainDb - (badThru ? Hands.BadThruDb : 0) };
        bool changed = record.Findings.Any(finding => finding.Is(FindingCode.BenchChanged));
        var entry = new Entry(record, station.Name) { Condition = known, FoundChange = changed };
        var previous = site.Model.Entries.FindLast(run =>
            run is { Kind: RunKind.Calibration, HasResult: true, Void: false } && run.Station == station.Name
        );
        if (entry.HasResult && previous is not null && previous.Condition != known && SharesSweep(previous, entry))
        {
            Expose(station, run => run.Detail.Calibration?.RunId == previous.Id);
        }

        bool neverChanged = site.Model.Entries.TrueForAll(run => run.Condition == known) && known == Condition.New;
        CountAlarm(station, neverChanged && (changed || hands.WasDoubted), "a calibration");
        site.Stored(entry, badThru ? "calibration with a bad thru" : "calibration");

        // The refusal tells the technician to switch the analyzer's own calibration off.
        bool liesBeneath = !entry.HasResult && record.Findings.Any(finding => finding.Is(FindingCode.Uncorrected));
        station.Vna.CorrectionOn &= !liesBeneath;
        return entry.HasResult || liesBeneath;
    }

    public bool Check(TestStation station, string? acceptance = null)
    {
        bool slips = site.Setup.Mishaps && acceptance is null && Dice.OneIn(12);
        var answer = Dice.Any(DoubtAnswer.Repeat, DoubtAnswer.GiveUp);
        var hands = new Hands(station, _standard, slips ? Mishap.OpenCable : Mishap.None, answer)
        {
            MendsCables = site.Setup.Method is null,
        };
        RunRecord record;
        try
        {
            bool scans = acceptance is null && station.HasJob;
            record = station.Do(
                scans ? station.Scan("gold", Technician) : new CheckBench(Technician, acceptance),
                hands
            );
        }
        catch (NotReadyException refusal)
        {
            return refusal.Message.Contains("no reference", StringComparison.Ordinal)
                ? Repair(station) && Check(station, "New reference")
                : Calibrate(station) && Check(station, acceptance);
        }

        bool misread = hands.ReplacedCable || Misreads(station, record);
        var entry = new Entry(record, station.Name)
        {
            IsReference = acceptance is not null && record.Run.Verdict is (Verdict.Pass or Verdict.Measured),
            FoundChange = hands.ReplacedCable,
            Misread = misread,
        };
        if (misread)
        {
            Expose(station, _ => true);
        }

        bool sound = !misread && !slips && Now(station) == Condition.New;
        CountAlarm(station, sound && (hands.WasDoubted || entry.Verdict == Verdict.Fail), "a check");
        site.Stored(
            entry,
            $"check{(slips ? " with an open cable" : "")}{(hands.ReplacedCable ? ", cable replaced" : "")}"
        );
        return entry.HasResult;
    }

    /// <summary>A cable only gets worse, until it is replaced.</summary>
    public void Wear(TestStation station)
    {
        var worn = station.Rig.Condition;
        station.Rig.Condition = worn == Condition.New
            ? new Condition(Dice.Any(1, 2), Dice.Between(7, 16))
            : worn with { WearOhm = 1e5 };
        site.Happened($"{station.Name}: a cable {(worn == Condition.New ? "wears" : "breaks")}");
    }

    /// <summary>Another of the analyzer's own calibrations is recalled, under one of ours.</summary>
    public void ExchangeOwnCalibration(TestStation station)
    {
        station.Rig.OwnCalibrationDb = Dice.Any(-1, 1);
        site.Happened($"{station.Name}: the analyzer's own calibration is exchanged");
    }

    /// <summary>As the manual says, the bench is checked before its cables are changed on purpose.</summary>
    public void ChangeCables(TestStation station)
    {
        if (Check(station))
        {
            Repair(station);
        }
    }

    private static bool SharesSweep(Entry one, Entry other) =>
        one.Detail.Scope!.Sweeps.Any(sweep => other.Detail.Scope!.IndexOf(sweep) >= 0);

    private static Condition Now(TestStation station) => station.Rig.Condition;

    private bool Repair(TestStation station)
    {
        station.Rig.Condition = Condition.New;
        site.Happened($"{station.Name}: new cables");
        return site.Setup.Method is null || Calibrate(station, carefully: true);
    }

    /// <summary>What an earlier check has passed after is beyond the reach of a later one.</summary>
    private void Expose(TestStation station, Func<Entry, bool> which)
    {
        var recent = SinceLastCheck(station).Where(which).Select(run => run.Id).ToHashSet();
        site.Model = site.Model.Changing(run => recent.Contains(run.Id), run => run with { Exposed = true });
    }

    private IEnumerable<Entry> SinceLastCheck(TestStation station) =>
        site.Model.Entries.Reverse()
            .Where(run => run.Station == station.Name)
            .TakeWhile(run => run is not { Kind: RunKind.Check, HasResult: true, Void: false })
            .Where(run => run.Kind == RunKind.Measured);

    /// <summary>A false alarm bars the next unit, and puts those since the last check in doubt.</summary>
    private void CountAlarm(TestStation station, bool isFalseAlarm, string cause)
    {
        if (isFalseAlarm && site.Setup.Flaw == Flaw.None)
        {
            site.Tally.Count(PlantCampaign.Doubted, 1 + SinceLastCheck(station).Count());
            site.Tally.Count($"false alarms of {cause}");
        }
    }
}
