using CouplerBench.Campaigns.Plant.Physics;

namespace CouplerBench.Campaigns.Plant;

/// <summary>What an engineer may get wrong in setting up. The program must not let units pass through it.</summary>
internal enum Flaw
{
    None,
    LimitAcrossGap,
    CoarseFixture,
    CalibrationBeneath,
}

/// <summary>The features that one plant uses, all chosen by its seed.</summary>
internal sealed record Setup
{
    public Setup(Dice dice, bool hasServer)
    {
        Flaw = dice.OneIn(10) ? dice.Any(Flaw.LimitAcrossGap, Flaw.CoarseFixture, Flaw.CalibrationBeneath) : Flaw.None;
        bool beneath = Flaw == Flaw.CalibrationBeneath;
        Method = beneath ? "solt" : dice.Any(null, null, "solt", "solt", "unknown-thru", "one-path");
        Model =
            beneath ? "librevna"
            : Method == "unknown-thru"
                ? dice.Any("keysight-pna", "keysight-pna-e5080", "rohde-schwarz", "rohde-schwarz-zva")
            : dice.Any("keysight-pna", "keysight-pna-e5080", "rohde-schwarz", "rohde-schwarz-zva", "keysight-ena");
        FourPorts = Method != "one-path" && !beneath && dice.OneIn(5);
        Routes = Method != "one-path" && !FourPorts && dice.OneIn(3);
        PrecisionLoads = !FourPorts && dice.OneIn(3);
        Fixture =
            Flaw == Flaw.CoarseFixture ? new Adapter(0.3, 2.4e-9, 14)
            : dice.OneIn(2) ? Adapter.Any(dice)
            : null;
        MatrixPath = Routes && dice.OneIn(2) ? Adapter.Any(dice) : null;
        CorrectsLoads = !FourPorts && !PrecisionLoads && dice.OneIn(4);
        Mirrored = !Routes && dice.OneIn(2);
        Segments = Flaw == Flaw.LimitAcrossGap || (!beneath && dice.OneIn(4));
        AutomaticBandwidth = dice.OneIn(4);
        Family = dice.OneIn(3);
        Stages = dice.Any<string[]>([], [], [], ["incoming", "final"], ["incoming", "hot", "final"]);
        Trimming = dice.OneIn(5);
        Rule = dice.Any("simple", "guarded", "guarded", "conditional");
        CheckStandard = !dice.OneIn(4);
        CheckHasOwnSweep = dice.OneIn(2);
        StopRules = dice.OneIn(4);
        Stations = dice.OneIn(25) && hasServer ? 2 : 1;
        Mishaps = !dice.OneIn(4);
        OnlyReleased = dice.OneIn(3);
        Accredited = dice.OneIn(4);
        Quirk = dice.Any(null, null, null, "few-traces", "segment-power", "no-serial");
    }

    public Flaw Flaw { get; }

    /// <summary>Null where the analyzer corrects its own traces.</summary>
    public string? Method { get; }

    public string Model { get; }

    /// <summary>Something of the analyzer that the drivers must cope with, and that changes no result.</summary>
    public string? Quirk { get; }

    public bool FourPorts { get; }

    public bool Routes { get; }

    /// <summary>The steps ask for better loads than the usual ones, which a matrix does not have.</summary>
    public bool PrecisionLoads { get; }

    /// <summary>On the analyzer's port 1.</summary>
    public Adapter? Fixture { get; }

    /// <summary>On the analyzer's port 2, in the first route.</summary>
    public Adapter? MatrixPath { get; }

    /// <summary>The loads are ordinary ones, and the sweeps measure them. A matrix's terminations stay in.</summary>
    public bool CorrectsLoads { get; }

    /// <summary>The unit's input is on the analyzer's port 2.</summary>
    public bool Mirrored { get; }

    public bool Segments { get; }

    public bool AutomaticBandwidth { get; }

    public bool Family { get; }

    public int StageCount => Stages.Length;

    public bool Trimming { get; }

    public string Rule { get; }

    public bool CheckStandard { get; }

    public bool CheckHasOwnSweep { get; }

    public bool StopRules { get; }

    public bool OnlyReleased { get; }

    public bool Accredited { get; }

    public int Stations { get; }

    /// <summary>Otherwise the benches stay sound, and nobody slips.</summary>
    public bool Mishaps { get; }

    internal string[] Stages { get; }

    internal string[] Parts => Family ? ["C-20", "C-30"] : ["C-20"];

    internal Dictionary<string, double> Loads =>
        new() { ["load"] = PrecisionLoads || CorrectsLoads ? 26 : 44, ["precision"] = 48 };

    public static double NominalDb(string part) => part == "C-20" ? 20 : 30;

    /// <param name="route">Counted from 1; 0 for a hook-up that is made by hand.</param>
    public Dictionary<int, Adapter> FixturesOf(int route)
    {
        var fixtures = new[] { (1, Fixture), (2, route == 1 ? MatrixPath : null) };
        return fixtures.Where(each => each.Item2 is not null).ToDictionary(each => each.Item1, each => each.Item2!);
    }
}
