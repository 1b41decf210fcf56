using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Runs;

/// <summary>Who, when, with what and how a run was made.</summary>
public static class RunCircumstances
{
    public static IEnumerable<Block> Of(RunRecord record)
    {
        var (run, detail) = (record.Run, record.Detail);
        var facts = Facts.Of([
            ("Run", $"{run.Id} ({run.Kind.Word()}{(run.Simulated ? ", simulated" : "")})"),
            (
                run.Kind switch
                {
                    RunKind.Reevaluated => "Data of",
                    RunKind.Check => "Reference",
                    RunKind.Calibration => "Compared with",
                    _ => "Repeats",
                },
                run.Parent
            ),
            ("Export of", run.Basis.ExportOf?.RunId),
            ("Unit", RunReport.Subject(run)),
            ("Lot", run.Lot),
            ("Started", Formats.Local(run.Started)),
            .. Setup(record),
            (
                "Hook-ups",
                record.Measurement is { } data && run.Kind == RunKind.Measured
                    ? string.Join("; ", data.Sweeps.Select(sweep => sweep.Hookup).Distinct().Select(run.PortNames.Say))
                    : null
            ),
            .. detail.Sources.Select(file =>
                ("File", file.Sha256 is null ? file.Name : $"{file.Name}, SHA-256 {file.Sha256}")
            ),
            ("Time", detail.Timing is { } time ? Split(time) : null),
        ]);
        Block[] exchanges =
            detail.Exchanges.Count == 0
                ? []
                : [new Heading("Last exchanges"), new Listing(string.Join('\n', detail.Exchanges))];
        return [new Heading("Circumstances"), facts, .. exchanges];
    }

    /// <summary>What two runs of a unit might differ in.</summary>
    public static IEnumerable<(string Label, string? Value)> Setup(RunRecord record)
    {
        var (run, detail) = (record.Run, record.Detail);
        return
        [
            ("Stage", run.Basis.Stage is { } stage ? $"{stage}, of {PlainText.List(run.Basis.Stages)}" : null),
            ("Purpose", run.Basis.Purpose == Purpose.Production ? null : run.Basis.Purpose.Word()),
            ("Station", run.Station),
            ("Operator", run.Operator),
            ("Sequence", run.Revision is null ? run.SequenceName : $"{run.SequenceName}, revision {run.Revision}"),
            (
                "Content",
                detail.SequenceHash is { } hash
                    ? $"{(run.Basis.Released ? "released" : "not released")}, hash {hash[..12]}"
                    : null
            ),
            (
                "Row of the part",
                detail.PartRow is { } row
                    ? string.Join(
                        ", ",
                        row.Where(cell => cell.Key != "part").Select(cell => $"{cell.Key} {cell.Value}")
                    )
                    : null
            ),
            ("Ports", ReportText.PortLegend(run.PortNames)),
            ("Analyzer", detail.Analyzer?.Identity),
            ("Driver", detail.Analyzer?.Driver),
            ("Correction", Correction(detail.Calibration)),
            ("Fixtures taken out", Fixtures(detail)),
            ("Sweep", record.FrequencyHz.Length > 0 ? ReportText.Axis(record.FrequencyHz) : null),
            (
                "Sweeps",
                detail.Scope is { } scope
                    ? string.Join("; ", scope.Sweeps.Select(each => ReportText.Axis(each.CreateAxis())))
                    : null
            ),
            ("Settings", Settings(detail.Settings)),
            (
                "Answers",
                detail.Answers.Count == 0
                    ? null
                    : string.Join(", ", detail.Answers.Select(answer => $"{answer.Key} {answer.Value}"))
            ),
            ("Software", $"CouplerBench {detail.Software}"),
        ];
    }

    internal static string? Fixtures(RunDetail detail) => detail.Fixtures is { } names ? PlainText.List(names) : null;

    internal static string? Correction(Calibration? calibration) =>
        calibration is null
            ? null
            : string.Join(
                ", ",
                new[]
                {
                    calibration.State.Word(),
                    calibration.Name,
                    calibration.Type,
                    calibration.Date,
                }.OfType<string>()
            );

    internal static string? Settings(IReadOnlyList<SweepSettings> sweeps)
    {
        static string Describe(SweepSettings settings) =>
            string.Join(
                ", ",
                new[]
                {
                    settings.Segments is { } segments ? PlainText.Count(segments.Count, "segment") : null,
                    settings.Parts().Select(part => part.IfBandwidthHz).OfType<double>().ToList()
                        is { Count: > 0 } bandwidths
                        ? $"IF bandwidth {PlainText.List(bandwidths.Select(Formats.Hertz))}"
                        : null,
                    settings.PowerDbm is { } dbm ? $"{Formats.Short(dbm)} dBm" : null,
                    settings.Averages > 1 ? $"{settings.Averages} averages" : "no averaging",
                }.OfType<string>()
            );
        return sweeps.Count == 0 ? null : string.Join("; ", sweeps.Select(Describe).Distinct());
    }

    private static string Split(Timing time) =>
        $"operator {Formats.Fixed(time.OperatorS, 2)} s, "
        + $"instruments {Formats.Fixed(time.AnalyzerS, 3)} s in "
        + $"{PlainText.Count(time.RoundTrips, "round trip")}, software {Formats.Fixed(time.SoftwareS, 3)} s";
}
