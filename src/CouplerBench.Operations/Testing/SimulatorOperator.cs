using System.Text;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;
using CouplerBench.Sequencer;

namespace CouplerBench.Operations.Testing;

/// <summary>
/// Does on a simulator what a person's hands do on a real bench. The person still sees and answers every prompt,
/// and a real analyzer is told nothing.
/// </summary>
/// <param name="modelsThePart">The program's own simulator plays the part that the sequence describes.</param>
internal sealed class SimulatorOperator(TestSetup setup, bool modelsThePart) : IOperator
{
    private IOperator _person = null!;
    private Analyzer? _simulator;

    public IOperator Following(IOperator person)
    {
        _person = person;
        return this;
    }

    public void TakeUnit(string serial, CancellationToken abort)
    {
        DescribeBench(abort);

        // The serial only seeds the simulated unit, so it goes as hex and can never be taken for a command.
        string hex = Convert.ToHexString(Encoding.UTF8.GetBytes(serial));
        _simulator?.Write($"SIM:UNIT {hex},{Formats.Exact(setup.Sequence.Specification.ImpedanceOhm ?? 50)}", abort);
        _person.TakeUnit(serial, abort);
    }

    public void Connect(HookupPrompt prompt, CancellationToken abort)
    {
        _person.Connect(prompt, abort);
        // The simulator takes "load@A" for one piece, which reflects the same on any port.
        var hookup = Hookup.Create(prompt.Hookup.Ports.Count(), port => prompt.Hookup.End(port).Replace(' ', '@'));
        string slide = prompt.Slide is { } position
            ? $",{(int)position.Port},{Formats.Exact(360.0 * (position.Number - 1) / position.Count)}"
            : "";
        foreach (var (port, fixture) in modelsThePart && HasFixtures ? FixturesOn(hookup) : [])
        {
            _simulator?.Write($"SIM:FIXT {port}{Values(fixture)}", abort);
        }

        _simulator?.Write($"SIM:CONN {hookup.P1},{hookup.P2},{hookup.P3},{hookup.P4 ?? "-"}{slide}", abort);
    }

    public void Attach(StandardPrompt prompt, CancellationToken abort)
    {
        DescribeBench(abort);
        _person.Attach(prompt, abort);
        string name = prompt.Known.Count == 0 ? "other" : prompt.Name;
        _simulator?.Write($"SIM:UNIT 00,{Formats.Exact(setup.Sequence.Specification.ImpedanceOhm ?? 50)}", abort);
        _simulator?.Write($"SIM:STAN {name},{prompt.Ports[0]},{prompt.Ports[^1]}{Values([.. prompt.Known])}", abort);
    }

    public bool Trim(TrimPrompt prompt, CancellationToken abort)
    {
        bool done = _person.Trim(prompt, abort);
        _simulator?.Write(done ? "SIM:TRIM 1" : $"SIM:TRIM {Formats.Exact(1 - Math.Pow(0.95, prompt.Number))}", abort);
        return done;
    }

    public void Say(string text, bool wait, CancellationToken abort) => _person.Say(text, wait, abort);

    public string Ask(AskStep question, CancellationToken abort) => _person.Ask(question, abort);

    public DoubtAnswer Resolve(DoubtPrompt doubt, CancellationToken abort) => _person.Resolve(doubt, abort);

    public void Report(Progress progress) => _person.Report(progress);

    private bool HasFixtures =>
        setup.Bench.Fixtures.Count > 0 || setup.Bench.Routes.Any(route => route.Fixtures.Count > 0);

    /// <summary>Each frequency, followed by the real and imaginary parts of the matrix there.</summary>
    private static string Values(params Network?[] sweeps)
    {
        var points =
            from data in sweeps.OfType<Network>()
            from point in data.FrequencyHz.Index()
            orderby point.Item
            select SParameter
                .Among(data.MeasuredPorts)
                .Select(each => data.Parameters[each][point.Index])
                .SelectMany(value => new[] { value.Real, value.Imaginary })
                .Prepend(point.Item);
        var numbers = points.DistinctBy(point => point.First()).SelectMany(point => point);
        return string.Concat(numbers.Select(number => $",{Formats.Exact(number)}"));
    }

    private IEnumerable<(int Port, Network? Fixture)> FixturesOn(Hookup hookup) =>
        hookup.AnalyzerNumbers.Select(port =>
            (
                port,
                setup
                    .Bench.FixturesOf(hookup)
                    .GetValueOrDefault(port)
                    ?.On(setup.Sequence.Sweep.CreateAxis(), setup.Sequence.Specification.ImpedanceOhm ?? 50)
            )
        );

    /// <summary>A simulator is told of the bench once for each connection.</summary>
    private void DescribeBench(CancellationToken abort)
    {
        var earlier = _simulator;
        _simulator = setup.Instruments.Analyzer is { Identity.Simulated: true } analyzer ? analyzer : null;
        foreach (
            string command in _simulator is null || _simulator == earlier
                ? []
                : LoadCommands().Concat(modelsThePart ? OwnCommands(_simulator) : [])
        )
        {
            _simulator!.Write(command, abort);
        }
    }

    /// <summary>Where the driver cannot get round the analyzer's own calibration, a person switches that off.</summary>
    private IEnumerable<string> OwnCommands(Analyzer simulator) =>
        setup.Bench.Calibration is not null && !simulator.GivesRawData
            ? [PartCommand(), "SIM:CORR:OFF"]
            : [PartCommand()];

    private string PartCommand()
    {
        var unit = new TypicalUnit(setup.Sequence);
        var numbers = unit.Steps()
            .SelectMany(step =>
                new[]
                {
                    step.FromHz,
                    step.Losses.Coupling,
                    step.Losses.Directivity,
                    step.Losses.Dissipation,
                    step.Losses.ReturnLoss ?? 0,
                }
            );
        string phase = unit.PhaseDegrees is { } degrees ? Formats.Exact(degrees) : "-";
        return $"SIM:PART {phase},{string.Join(',', numbers.Select(Formats.Exact))}";
    }

    private IEnumerable<string> LoadCommands()
    {
        foreach (string name in setup.Sequence.LoadNames)
        {
            if (setup.Bench.DataOfLoad(name) is { } data)
            {
                yield return $"SIM:LOAD:DATA {name}{Values(data)}";
            }
            else if (setup.Bench.BestReturnLossOfLoad(name) is { } returnLoss)
            {
                yield return $"SIM:LOAD {name},{Formats.Exact(returnLoss)}";
            }
        }
    }
}
