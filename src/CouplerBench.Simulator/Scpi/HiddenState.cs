using CouplerBench.Rf.Units;
using CouplerBench.Simulator.Physics;

namespace CouplerBench.Simulator.Scpi;

/// <summary>Settings that change a trace and show nowhere in it. A command or a fault switches each one on.</summary>
internal sealed class HiddenState(SimulatorOptions options, SimulatedOperator hands)
{
    private const double LossDb = 2;

    private static readonly Fault[] Lossy =
    [
        Fault.PortExtension,
        Fault.Fixture,
        Fault.Offset,
        Fault.TraceMath,
        Fault.PowerUncoupled,
        Fault.PowerSlope,
        Fault.OtherImpedance,
    ];

    private readonly HashSet<Fault> _set = [];

    public bool this[Fault state]
    {
        get => (_set.Contains(state) || hands.Has(state)) && !IsImmune(state);
        set => _ = value ? _set.Add(state) : _set.Remove(state);
    }

    /// <summary>Each setting makes transmissions weaker, which is the direction that flatters isolation.</summary>
    public double Transmission => Decibel.Magnitude((LossDb * Lossy.Count(state => this[state])) - options.GainDb);

    /// <summary>The family lacks the setting, or applies it after the data that a program reads.</summary>
    private bool IsImmune(Fault state) =>
        options.Model switch
        {
            Model.Librevna => state is not (Fault.Fixture or Fault.PausedTrace),
            Model.KeysightEna => state is Fault.Offset or Fault.TraceMath or Fault.PausedTrace,
            Model.Hp8753 => state
                is not (Fault.PortExtension or Fault.PowerSlope or Fault.FrequencyOffset or Fault.OtherImpedance),
            Model.CopperMountain => state is Fault.Offset or Fault.PausedTrace,
            Model.RohdeSchwarz or Model.RohdeSchwarzZva => state
                is Fault.TraceMath
                    or Fault.PowerUncoupled
                    or Fault.PausedTrace,
            _ => state is Fault.PausedTrace,
        };
}
