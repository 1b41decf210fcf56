using CouplerBench.Campaigns.Plant.Physics;
using CouplerBench.Core.Sequences;
using CouplerBench.Sequencer;

namespace CouplerBench.Campaigns.Plant;

/// <summary>What befalls one piece of work at the bench.</summary>
internal enum Mishap
{
    None,
    OpenCable,
    MissingLoad,
    NotReversed,

    /// <summary>The unit is put in backwards at the first hook-up, and rightly from then on.</summary>
    Backwards,

    /// <summary>The operator stops the test while the screw is half turned.</summary>
    StopsTrim,
    BadThru,

    /// <summary>The operator leaves a prompt for a night, in which the cable is trodden on.</summary>
    WalkAway,

    /// <summary>The process dies at a prompt.</summary>
    Kill,
}

/// <summary>An operator, for one unit, check or calibration.</summary>
/// <param name="answer">What the operator does at the first doubt. At a second one they give up.</param>
internal sealed class Hands(TestStation station, TrueCoupler unit, Mishap mishap, DoubtAnswer answer) : IOperator
{
    public const double BadThruDb = 1;

    private int _hookups;
    private int _confirmations;

    /// <summary>The unit as it is now, since it may be trimmed.</summary>
    public TrueCoupler Unit { get; private set; } = unit;

    public bool WasDoubted { get; private set; }

    /// <summary>The station has led back to an earlier hook-up.</summary>
    public bool WentBack => _confirmations == 2;

    public bool ReplacedCable { get; private set; }

    /// <summary>When the last hook-up was made.</summary>
    public DateTimeOffset Swept { get; private set; }

    /// <summary>At a doubt, the operator finds a worn cable and replaces it.</summary>
    public bool MendsCables { get; init; }

    public void Connect(HookupPrompt prompt, CancellationToken abort)
    {
        _hookups++;
        AtPrompt();
        if (prompt.Switched)
        {
            return;
        }

        string?[] ends = [prompt.Hookup.P1, prompt.Hookup.P2, prompt.Hookup.P3, prompt.Hookup.P4];
        bool Slips(Mishap kind, int hookup) => mishap == kind && _hookups == hookup && !WasDoubted;
        if (Slips(Mishap.OpenCable, 1))
        {
            ends[3] = null;
        }

        if (Slips(Mishap.MissingLoad, 2))
        {
            ends[1] = null;
        }

        if (Slips(Mishap.Backwards, 1))
        {
            (ends[0], ends[1]) = (ends[1], ends[0]);
        }

        if (!Slips(Mishap.NotReversed, 2))
        {
            station.Connect(ends, route: 0);
        }
    }

    public void Attach(StandardPrompt prompt, CancellationToken abort)
    {
        _hookups++;
        AtPrompt();
        station.Rig.Attach(prompt.Name, prompt.Ports, mishap == Mishap.BadThru ? BadThruDb : 0);
    }

    public bool Trim(TrimPrompt prompt, CancellationToken abort)
    {
        Unit = Unit with { DirectivityDb = Unit.DirectivityDb + 1.5 };
        return mishap == Mishap.StopsTrim ? throw new OperationCanceledException() : prompt.Number > 1;
    }

    public DoubtAnswer Resolve(DoubtPrompt doubt, CancellationToken abort)
    {
        // Whoever has the unit the right way round by now only confirms, as with a scanner alone.
        if (mishap == Mishap.Backwards && doubt.OffersEarlier && ++_confirmations <= 2)
        {
            WasDoubted = true;
            return DoubtAnswer.Repeat;
        }

        if (WasDoubted || (answer == DoubtAnswer.Insist && doubt.Insisting is null))
        {
            WasDoubted = true;
            return DoubtAnswer.GiveUp;
        }

        WasDoubted = true;
        if (MendsCables && answer == DoubtAnswer.Repeat && station.Rig.Condition != Condition.New)
        {
            (station.Rig.Condition, ReplacedCable) = (Condition.New, true);
        }

        return answer;
    }

    public string Ask(AskStep question, CancellationToken abort) => ReplacedCable ? "yes" : "no";

    public void Say(string text, bool wait, CancellationToken abort) { }

    public void Report(Progress progress) { }

    private void AtPrompt()
    {
        station.Clock.TrueTime += TimeSpan.FromSeconds(20);
        if (_hookups == 1 && mishap == Mishap.WalkAway)
        {
            station.Clock.TrueTime += TimeSpan.FromHours(16);
            station.Rig.Condition = new Condition(WornPort: 2, WearOhm: 11);
        }

        if (_hookups == 1 && mishap == Mishap.Kill)
        {
            station.NoteDiskAtDeath();
        }

        Swept = station.Clock.TrueTime;
    }
}
