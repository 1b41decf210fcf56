using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Core.Calibrations;

/// <summary>A kit, as its file gives it.</summary>
/// <param name="Sources">The kit's file and its data files. A calibration holds only while they stay the same.</param>
public sealed record Kit(Equipment Equipment, CalibrationKit Standards, IReadOnlyList<SourceText> Sources)
{
    public const string Name = "calibration kit";

    public static Kit Ideal { get; } =
        new(new Equipment(Name, "ideal standards", null, null, null), new CalibrationKit(), []);

    /// <summary>Numbers that must be in the wrong unit. A stored run's kit still opens with them.</summary>
    public IReadOnlyList<string> Slips { get; init; } = [];

    /// <exception cref="InputException">No calibration should be made with it.</exception>
    public Kit RequirePlausible() => Slips.Count == 0 ? this : throw new InputException(string.Join('\n', Slips));
}

/// <summary>How the program calibrates a bench itself.</summary>
public sealed record CalibrationPlan(Kit Kit, CalibrationMethod Method, TimeSpan ValidFor)
{
    /// <summary>Why this method cannot correct a hook-up; null if it can.</summary>
    public string? WhyUnsuitable(Hookup hookup, Sequence sequence) =>
        Method switch
        {
            CalibrationMethod.Sol when hookup.AnalyzerNumbers.Length > 1 =>
                "the bench's method, sol, corrects reflections only, and this step uses two analyzer ports or more. "
                    + "Use solt.",
            CalibrationMethod.OnePath
                when CalibrationScope.PortsOf(sequence) is var ports
                    && (ports.Length != 2 || !hookup.AnalyzerNumbers.Contains(ports[0])) =>
                "the bench's method, one-path, needs a sequence for two analyzer ports, "
                    + "with the first in every hook-up.",
            _ => null,
        };

    /// <summary>Whether the standards of a calibration can serve a further sequence too.</summary>
    public bool CanShare(CalibrationScope scope, Sequence sequence)
    {
        bool samePorts = CalibrationScope.PortsOf(sequence).SequenceEqual(scope.Ports);
        if (
            CalibrationScope.ImpedanceOf(sequence) != scope.ImpedanceOhm
            || (Method == CalibrationMethod.OnePath && !samePorts)
        )
        {
            return false;
        }

        try
        {
            var (kit, ends) = (
                Kit.Standards.On(scope.Ports[0]),
                new[] { sequence.Sweep.StartHz, sequence.Sweep.StopHz }
            );
            Array.ForEach(
                [kit.Shorted, kit.Open, kit.Load, kit.Thru],
                standard => standard.At(ends, scope.ImpedanceOhm)
            );
            return true;
        }
        catch (InputException)
        {
            // The kit's data ends before this sweep does.
            return false;
        }
    }
}
