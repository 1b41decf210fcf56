using CouplerBench.Cli.Shell;
using CouplerBench.Cli.Testing;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Calibrations;
using CouplerBench.Files.Sequences;
using CouplerBench.Operations.Calibrating;
using CouplerBench.Operations.Stations;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Cli.Calibrating;

internal static class CalibrateCommand
{
    private static readonly string[] FileOptions =
    [
        "method",
        "short",
        "open",
        "load",
        "thru",
        "switch-terms",
        "kit",
        "out",
    ];

    public static Verb Create() =>
        new Verb(
            "calibrate",
            "Calibrate the bench for sequences, or work a calibration out from saved raw sweeps",
            "sequences/dual-30db.yaml --bench calibrated-bench.yaml --vna sim --yes",
            Run
        )
            .Operands(
                "SEQUENCE",
                "The sequences to calibrate for, or folders of them. Each standard goes on once",
                least: 0
            )
            .Value("part", "TEXT", "Only this part of a family; otherwise every row")
            .Value("method", "METHOD", $"For saved sweeps: {string.Join(", ", Keyword.All<CalibrationMethod>())}")
            .Values(
                "short",
                "FILE",
                "The short's raw sweep: one file for all ports, or repeated for each port in order"
            )
            .Values("open", "FILE", "The open's raw sweep, likewise")
            .Values("load", "FILE", "The load's raw sweep, likewise")
            .Value("thru", "FILE", "The thru's raw sweep")
            .Values(
                "switch-terms",
                "FILE",
                "The forward and the reverse switch term, for an unknown thru",
                spaced: true
            )
            .Value("kit", "FILE", "The kit; otherwise the standards are taken as ideal")
            .Value("out", "FILE", "The calibration file to write, for `correct`")
            .Flag("force", "Replace that file if it exists")
            .Testing();

    public static Verb MeasureLoad() =>
        new Verb(
            "measure-load",
            "Save a load's reflection, for a bench file's `data`",
            "sequences/dual-30db.yaml --vna sim --yes --out load-a.s1p",
            SaveLoad
        )
            .Operand("SEQUENCE", "The sequence whose sweep the load is needed for")
            .Part()
            .Value("out", "FILE", "The .s1p file to write", required: true)
            .Flag("force", "Replace that file if it exists")
            .Flag("yes", "Confirm the prompt")
            .Analyzer()
            .Database();

    private static int Run(Invocation call)
    {
        if (call.Operands("SEQUENCE") is not { Count: > 0 } paths)
        {
            return FromFiles(call);
        }

        if (Array.Find(FileOptions, name => call.Value(name) is not null) is { } stray)
        {
            throw new InputException(
                $"--{stray} is for saved sweeps. With a sequence, "
                    + "the bench file's `calibration` gives the kit and the method."
            );
        }

        List<Sequence> sequences = [.. paths.SelectMany(Wildcards.Expand).SelectMany(path => SequencesAt(call, path))];
        using var station = new TerminalStation(call, sequences[0], RunKind.Calibration);
        var record = station.Send(new Calibrate(station.By, sequences))!.Record!;
        Block[] validity = record.Run.Completed
            ?
            [
                new Paragraph(
                    "The calibration holds until "
                        + $"{Formats.Local(record.Run.Started + call.Bench.Calibration!.ValidFor)}."
                ),
            ]
            : [];
        int exit = RunCommand.Conclude(call, record, validity);
        CheckStandardCommand.TellOfUnitsAtRisk(call, record.Run);
        return exit;
    }

    private static List<Sequence> SequencesAt(Invocation call, string path)
    {
        if (!Directory.Exists(path))
        {
            return [.. SequenceFile.ReadAll(path, call.Value("part"))];
        }

        var folder = new SequenceFolder(path, call.Bench);
        foreach (var choice in folder.Choices.Where(choice => !choice.Usable))
        {
            call.Terminal.Warn($"{choice.File} cannot run on this bench, and is left out.");
        }

        return folder.All().ToList() is { Count: > 0 } all
            ? all
            : throw new InputException($"{path}: this folder holds no sequence for this bench.");
    }

    private static int FromFiles(Invocation call)
    {
        string Needed(string name) =>
            call.Value(name)
            ?? throw new InputException(
                $"Give a sequence to calibrate the bench for. For saved sweeps, --{name} is missing."
            );
        Needed("method");
        var method = call.Word<CalibrationMethod>("method")!.Value;
        List<Network> Read(string name)
        {
            Needed(name);
            return call.Values(name).ConvertAll(call.ReadData);
        }

        var standards = new SavedStandards(Read("short"), Read("open"), Read("load"))
        {
            Thrus = method == CalibrationMethod.Sol ? [] : [call.ReadData(Needed("thru"))],
            Switches =
                method == CalibrationMethod.UnknownThru ? call.Values("switch-terms").ConvertAll(call.ReadData) : [],
        };
        var calibration = standards.Solve(
            method,
            call.Value("kit") is { } kit ? KitFile.Read(kit) : null,
            call.Terminal.Warn
        );
        OutputFile.Write(Needed("out"), call.Flag("force"), file => CalibrationFile.Write(file, calibration, method));
        call.ShowWritten(Needed("out"));
        return ExitCode.Pass;
    }

    private static int SaveLoad(Invocation call)
    {
        string path = call.Value("out")!;
        var sequence = SequenceFile.Read(call.Operand("SEQUENCE")!, call.Value("part"));
        using var station = new TerminalStation(call, sequence, RunKind.Calibration);
        string name = Path.GetFileNameWithoutExtension(path);
        var load = station.Send(new MeasureLoad(sequence, name))!.Load!;
        string simulated = station.State.Simulated ? "SIMULATED. " : "";
        CorrectCommand.Save(
            call,
            load,
            $"{simulated}The reflection of {name}, "
                + $"measured by CouplerBench on {call.Bench.Station} at {Formats.Time(call.Clock.GetUtcNow())}"
        );
        call.Terminal.Tell(
            "Its return loss is at least "
                + $"{Formats.Fixed(Decibel.Loss(load.Parameters[new(1, 1)].Max(Decibel.Abs)), 1)} dB. "
                + "In the bench file, write under `loads`:\n"
                + $"  {name}: {{ data: {Path.GetFileName(path)}, residual: R }}\n"
                + "R is the bench's residual directivity, which limits how well the load is known."
        );
        return ExitCode.Pass;
    }
}
