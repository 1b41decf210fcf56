using System.Numerics;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Campaigns.Plant.Physics;

/// <summary>A unit as it really is.</summary>
/// <param name="Resonates">Its leakage peaks at 1.5 GHz, where a segmented sweep has no point.</param>
internal sealed record TrueCoupler(double CouplingDb, double DirectivityDb, double Vswr, bool Resonates)
{
    public double LeakagePhase { get; init; }

    public double MatchPhase { get; init; }

    public double ArmPhase { get; init; }

    /// <summary>By how much the reflections at the two ends of a line differ in phase.</summary>
    public double EndsPhase { get; init; }

    public double DelaySeconds { get; init; } = 40e-12;

    /// <summary>What the main line passes of the wave that is neither coupled off nor reflected.</summary>
    public double Passes { get; init; } = 0.96;

    /// <summary>Otherwise P3 and P4 are the ends of one line.</summary>
    public bool SeparateArms { get; init; }

    /// <summary>Near half of all units miss one limit, so that a wrong pass has its chance.</summary>
    public static TrueCoupler Any(Dice dice, double nominalDb, bool mayResonate)
    {
        var good = Good(dice, nominalDb);
        return dice.Weighted<TrueCoupler>([
            (8, good),
            (3, good with { CouplingDb = nominalDb + (dice.Any(-1, 1) * dice.Between(0.5, 1.4)) }),
            (2, good with { DirectivityDb = dice.Between(19, 25.5) }),
            (2, good with { Vswr = dice.Between(1.24, 1.5) }),
            (mayResonate ? 4 : 0, good with { Resonates = true }),
        ]);
    }

    public static TrueCoupler Good(Dice dice, double nominalDb) =>
        new(nominalDb + dice.Between(-0.2, 0.2), dice.Between(28, 34), dice.Between(1.03, 1.13), false)
        {
            LeakagePhase = dice.Angle(),
            MatchPhase = dice.Angle(),
            ArmPhase = dice.Angle(),
            EndsPhase = dice.Between(0.2, 6),
        };

    public Complex[,] At(double hz)
    {
        var coupled = TwoPort.Wave(Truth(Quantity.Coupling, hz), Math.PI / 2);
        var leaked = coupled * TwoPort.Wave(Truth(Quantity.Directivity, hz), LeakagePhase);
        var match = Complex.FromPolarCoordinates((Vswr - 1) / (Vswr + 1), MatchPhase);
        var armMatch = TwoPort.Wave(28, ArmPhase);
        double through = Passes * Math.Sqrt(1 - Math.Pow(coupled.Magnitude, 2) - Math.Pow(match.Magnitude, 2));
        var otherEnd = TwoPort.Wave(0, EndsPhase);
        double across = SeparateArms ? coupled.Magnitude * leaked.Magnitude : through;
        var turn = TwoPort.Wave(0, -2 * Math.PI * hz * DelaySeconds);
        return new[,]
        {
            { match * turn, through * turn, coupled * turn, leaked * turn },
            { through * turn, match * otherEnd * turn, leaked * turn, coupled * turn },
            { coupled * turn, leaked * turn, armMatch * turn, across * turn },
            { leaked * turn, coupled * turn, across * turn, armMatch * otherEnd * turn },
        };
    }

    public double Truth(Quantity quantity, double hz) =>
        quantity switch
        {
            Quantity.Coupling => CouplingDb + ((hz - 1.5e9) * 0.1e-9),
            Quantity.Directivity => DirectivityDb - (Resonates ? 15 * Math.Exp(-Math.Pow((hz - 1.5e9) / 1e8, 2)) : 0),
            Quantity.Vswr => Vswr,
            _ => throw new ArgumentOutOfRangeException(nameof(quantity)),
        };
}
