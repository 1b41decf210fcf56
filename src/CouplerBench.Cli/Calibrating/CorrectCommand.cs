using CouplerBench.Cli.Shell;
using CouplerBench.Files.Calibrations;
using CouplerBench.Files.Imports;
using CouplerBench.Operations.Calibrating;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Cli.Calibrating;

internal static class CorrectCommand
{
    public static Verb Create() =>
        new Verb(
            "correct",
            "Correct a saved sweep, and take fixtures out of it",
            "unit.s4p --fixture 1=adapter.s2p --out corrected.s4p",
            Run
        )
            .Operand("RAW", "The sweep")
            .Value("reversed", "FILE", "For a one-path calibration: the sweep with the part's ends swapped")
            .Value("calibration", "FILE", "A file that `calibrate --out` wrote")
            .Values("fixture", "PORT=FILE", "A two-port to take out, with its port 1 towards the analyzer; repeatable")
            .Value("out", "FILE", "The Touchstone file to write", required: true)
            .Flag("force", "Replace that file if it exists")
            .Json();

    public static void Save(Invocation call, Network network, params string[] comments)
    {
        SavedSweeps.Save(network, call.Value("out")!, call.Flag("force"), comments);
        call.ShowWritten(call.Value("out")!);
    }

    private static int Run(Invocation call)
    {
        var network = call.ReadData(call.Operand("RAW")!);
        var fixtures = Fixtures(call, network.Ports);
        var calibration = call.Value("calibration") is { } path ? CalibrationFile.Read(path) : null;
        var reversed = call.Value("reversed") is { } swapped ? call.ReadData(swapped) : null;
        var corrected = SavedSweeps.Correct(network, reversed, calibration, fixtures, call.Value("out")!);
        SavedSweeps.Warnings(network, calibration).ToList().ForEach(call.Terminal.Warn);
        var used = fixtures
            .Values.Select(fixture => fixture.Name)
            .Prepend(call.Value("calibration"))
            .OfType<string>()
            .Select(Path.GetFileName);
        Save(
            call,
            corrected,
            [.. FileHistory.Continued(network, used, calibrated: calibration is not null)]
        );
        return ExitCode.Pass;
    }

    private static Dictionary<int, Fixture> Fixtures(Invocation call, int ports)
    {
        var fixtures = new Dictionary<int, Fixture>();
        foreach (string given in call.Values("fixture"))
        {
            if (
                given.Split('=', 2) is not [var name, { Length: > 0 } path]
                || (Hookup.AnalyzerPort(Spelling.Fold(name)) ?? Hookup.AnalyzerPort($"vna{name.Trim()}"))
                    is not { } port
                || port < 1
                || port > ports
                || !fixtures.TryAdd(port, new Fixture(path, call.ReadData(path)))
            )
            {
                throw new InputException(
                    $"--fixture {PlainText.Quote(given)}: write it like 1=adapter.s2p, "
                        + $"once for a port from 1 to {ports}."
                );
            }
        }

        return fixtures;
    }
}
