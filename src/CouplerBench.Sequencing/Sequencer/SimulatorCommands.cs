using CouplerBench.Rf.Units;
using CouplerBench.Sequencing.Benches;
using CouplerBench.Sequencing.Sequences;

namespace CouplerBench.Sequencing.Sequencer;

/// <summary>How a simulator learns what an operator would see and do.</summary>
internal static class SimulatorCommands
{
    /// <summary>
    /// The serial only seeds the simulated unit, so it goes as hex and can never be taken for a command.
    /// </summary>
    public static string Unit(string serial, Sequence sequence)
    {
        string hex = Convert.ToHexString(System.Text.Encoding.UTF8.GetBytes(serial));
        return $"SIM:UNIT {hex},{Figures.Exact(sequence.Specification.ImpedanceOhm ?? 50)}";
    }

    public static string Connect(ConnectStep step)
    {
        var hookup = step.Hookup;
        string slide = step.Slide is { } position
            ? $",{(int)position.Port},{Figures.Exact(360.0 * (position.Number - 1) / position.Count)}"
            : "";
        return $"SIM:CONN {hookup.P1},{hookup.P2},{hookup.P3},{hookup.P4 ?? "-"}{slide}";
    }

    public static IEnumerable<string> Loads(Sequence sequence, Bench bench)
    {
        foreach (string name in sequence.LoadNames)
        {
            var load = bench.Figures.Loads.GetValueOrDefault(name);
            if (load?.Data is { } data)
            {
                var numbers = data
                    .FrequencyHz.Zip(data.Parameters[new(1, 1)])
                    .SelectMany(point => new[] { point.First, point.Second.Real, point.Second.Imaginary });
                yield return $"SIM:LOAD:DATA {name},{string.Join(',', numbers.Select(Figures.Exact))}";
            }
            else if (load?.ReturnLoss is { } returnLoss)
            {
                yield return $"SIM:LOAD {name},{Figures.Exact(returnLoss.Bands.Max(band => band.Db))}";
            }
        }
    }
}
