using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Exports;
using CouplerBench.Files.Json;
using CouplerBench.Files.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Imports;

/// <summary>One hook-up of an exported run, with the transmissions that count from it.</summary>
public sealed record ExportedHookup(string[] Ends, SignalPath[] Paths, SweepSettings? Settings)
{
    internal bool IsWhole =>
        this
            is { Ends.Length: 3 or 4, Paths: not null, Settings: null or { Averages: > 0, IfBandwidthHz: null or > 0 } }
        && !Ends.Contains(null);
}

/// <summary>When an exported run's data was measured, and in which stage.</summary>
internal sealed record ExportedBasis(DateTimeOffset Measured, string? Stage, IReadOnlyList<string>? Stages);

/// <summary>
/// What a Touchstone export says in its comments, so that its import is judged as the run was. Each note is one line:
/// a label, and a JSON document in plain ASCII.
/// </summary>
internal sealed record ExportNotes(bool Simulated)
{
    private const string Origin = "CouplerBench run ";
    private const string SimulatedMark = "SIMULATED";
    private const string UncorrectedMark = "UNCORRECTED";
    private const string VoidMark = "VOID";

    public List<ExportedHookup> Hookups { get; } = [];

    public List<StatedLoad> Loads { get; } = [];

    public List<ExportedPoints> Differences { get; } = [];

    /// <summary>Its transmissions differ from the readings, since loads were taken out of them.</summary>
    public bool IsCorrected => Differences.Exists(each => each.To != each.Port);

    public List<ExportedPoints> Fixtures { get; } = [];

    public List<Finding> Findings { get; } = [];

    public List<Evidence> Evidence { get; } = [];

    /// <summary>Null if the line that names the run was changed.</summary>
    public ExportOrigin? Source { get; private set; }

    public ExportedBasis? Basis { get; private set; }

    public Calibration? Calibration { get; private set; }

    /// <param name="withHookups">They mean something only beside the whole matrix.</param>
    public static IEnumerable<string> Write(RunRecord record, bool withHookups)
    {
        var (run, calibration, json) = (record.Run, record.Detail.Calibration, StoredJson.Default);
        string?[] marks =
        [
            run.Verdict.Word(),
            run.Simulated ? SimulatedMark : null,
            calibration?.State == CorrectionState.Off ? UncorrectedMark : null,
            run.Standing.Voided ? VoidMark : null,
        ];
        // The import finds the rest again by itself, for its own limits.
        var findings = record.Findings.Where(finding =>
            finding.OfData
            || (
                finding.Effect > Effect.Note
                && FindingCode.Of(finding)?.Refutes != EvidenceItem.Correction
                && !finding.Is(FindingCode.EvidenceUnknown)
            )
        );
        // Another database cannot follow the run's links, so the file itself must carry a suspicion.
        var suspicion = FindingCode.ExportInDoubt.FoundIf(
            run.Standing.State == StandingState.Suspect
                ? $"The file is the export of a suspect run. {run.Standing.Text}"
                : null
        );
        var basis = new ExportedBasis(
            record.Detail.MeasuredAt ?? run.Started,
            record.Detail.Stage,
            record.Detail.Stages
        );
        return
        [
            $"{Origin}{run.Id}, {Formats.Timestamp(run.Started)}, {string.Join(", ", marks.OfType<string>())}",
            Line("basis", basis, json.ExportedBasis),
            .. calibration is null ? [] : new[] { Line("calibration", calibration, json.Calibration) },
            .. findings
                .Concat(suspicion)
                .Select(finding =>
                    Line("finding", StoredFinding.Of(finding) with { OfData = true }, json.StoredFinding)
                ),
            .. record.Evidence.Select(evidence => Line("evidence", evidence, json.Evidence)),
            .. withHookups ? HookupLines(record) : [],
        ];
    }

    /// <summary>Null for a file that this program did not write.</summary>
    public static ExportNotes? Read(IReadOnlyList<string> comments, string file)
    {
        if (comments.FirstOrDefault(line => line.StartsWith(Origin, StringComparison.Ordinal)) is not { } origin)
        {
            return null;
        }

        string[] marks = origin.Split([',', ';', ' ', '\t']);
        var notes = new ExportNotes(marks.Contains(SimulatedMark));
        foreach (
            string line in comments.Where(line =>
                line.StartsWith("CouplerBench ", StringComparison.Ordinal) && line != origin
            )
        )
        {
            try
            {
                notes.Add(line.Split(' ', 3));
            }
            catch (Exception error) when (error is JsonException or InputException or InvalidOperationException)
            {
                throw new InputException(
                    $"{file}: the comment {PlainText.Quote(line)} was changed or cut. Export the run again."
                );
            }
        }

        notes.Source = SourceOf(marks, notes.Basis);

        if (marks.Contains(UncorrectedMark) && notes.Calibration?.State != CorrectionState.Off)
        {
            notes.Calibration = new Calibration(CorrectionState.Off, null, null, null);
        }

        if (marks.Contains(VoidMark))
        {
            notes.Findings.Add(
                FindingCode.ExportInDoubt.Found("The file is the export of a run that was voided.") with
                {
                    Effect = Effect.NoCertificate,
                }
            );
        }

        if (marks.Contains(Verdict.Inconclusive.Word()) && notes.Evidence.Count == 0)
        {
            notes.Findings.Add(
                FindingCode.ExportInDoubt.Found(
                    "The file is the export of an inconclusive run, and does not say why. Export that run again."
                )
            );
        }

        return notes;
    }

    private static IEnumerable<string> HookupLines(RunRecord record)
    {
        var (observed, bench, json) = (Observations.Of(record), BenchFile.Restore(record.Bench), StoredJson.Default);
        var (matrix, taken) = (RunMatrix.Corrected(record), observed.AsTaken(record.Measurement!, null, bench));
        var hookups = HookupsOf(record, matrix, observed.AccuracyOn(bench), out var loads);
        var sweeps = taken.Sweeps.GroupBy(sweep => sweep.Hookup).Select(Joined).ToList();
        var differences = taken.Sweeps.All(sweep => sweep.StandsAlone)
            ? ExportedPoints.OfDifferences(sweeps, matrix)
            : [];
        return
        [
            .. hookups.Select(hookup => Line("hook-up", hookup, json.ExportedHookup)),
            .. loads.Select(load => Line("load", load, json.StatedLoad)),
            .. differences.Select(points => Line("difference", points, json.ExportedPoints)),
            .. ExportedPoints
                .OfFixtures(sweeps, taken.FrequencyHz)
                .Select(points => Line("fixture", points, json.ExportedPoints)),
        ];
    }

    /// <summary>The sweeps of one hook-up as one, with the last reading of each path.</summary>
    private static Sweep Joined(IEnumerable<Sweep> alike) =>
        alike.Last() with
        {
            Readings =
            [
                .. alike
                    .Reverse()
                    .SelectMany(sweep => sweep.Readings)
                    .OrderBy(reading => reading.Witness)
                    .DistinctBy(reading => reading.Path),
            ],
        };

    private static ExportOrigin? SourceOf(string[] marks, ExportedBasis? basis) =>
        marks.Where(mark => mark.Length > 0).ToList() is [_, _, var id, var time, ..]
        && Guid.TryParseExact(id, "D", out var run)
        && DateTimeOffset.TryParse(time, CultureInfo.InvariantCulture, out var started)
            ? new ExportOrigin($"{run}", Formats.Timestamp(basis?.Measured ?? started))
            : null;

    private static string Line<T>(string label, T value, JsonTypeInfo<T> type) =>
        $"CouplerBench {label} {JsonSerializer.Serialize(value, type)}";

    /// <summary>
    /// A load whose reflection a correction took out gets a name of its own, and its residual as its figure.
    /// </summary>
    private static List<ExportedHookup> HookupsOf(
        RunRecord record,
        CouplerMatrix matrix,
        BenchAccuracy bench,
        out List<StatedLoad> loads
    )
    {
        var stated = new HashSet<StatedLoad>();
        string End(Hookup hookup, Port port, Port[] correctedPorts)
        {
            bool corrected = hookup.AnalyzerPort(port) is null && correctedPorts.Contains(port);
            string name = corrected ? $"{hookup.End(port)}.corrected" : hookup.End(port);
            foreach (var (band, db) in bench.Bound(hookup.End(port), corrected)?.Bands ?? [])
            {
                stated.Add(
                    new StatedLoad(name, Math.Min(db, 300), band.FromHz, double.IsFinite(band.ToHz) ? band.ToHz : null)
                );
            }

            return name;
        }

        var sweeps = record.Measurement!.Sweeps.ToList();
        var hookups = new List<ExportedHookup>();
        foreach (var hookup in sweeps.Select(sweep => sweep.Hookup).Distinct())
        {
            var entries = matrix
                .Paths.Where(path => !path.IsReflection)
                .Select(path => matrix[path]!)
                .Where(entry => entry.Hookup == hookup)
                .ToList();
            Port[] corrected =
            [
                .. hookup.Ports.Where(port =>
                    entries.Count > 0 && entries.TrueForAll(entry => entry.CorrectedPorts.Contains(port))
                ),
            ];
            hookups.Add(
                new ExportedHookup(
                    [.. hookup.Ports.Select(port => End(hookup, port, corrected))],
                    [.. entries.Select(entry => entry.Reading.Path)],
                    record.Detail.Settings.ElementAtOrDefault(sweeps.FindLastIndex(sweep => sweep.Hookup == hookup))
                )
            );
        }

        loads = [.. stated];
        return hookups;
    }

    private void Add(string[] words)
    {
        var json = StoredJson.Default;
        T Read<T>(JsonTypeInfo<T> type, Func<T, bool> isWhole)
        {
            if (
                words.Length != 3
                || JsonSerializer.Deserialize(words[2].TrimEnd(';', ',', '\t', ' '), type) is not { } value
                || !isWhole(value)
            )
            {
                throw new JsonException();
            }

            return value;
        }

        switch (words[1])
        {
            case "hook-up":
                Hookups.Add(Read(json.ExportedHookup, hookup => hookup.IsWhole));
                break;
            case "basis":
                Basis = Read(
                    json.ExportedBasis,
                    basis =>
                        basis.Stage is null ? basis.Stages is null : StageReader.AreSound(basis.Stage, basis.Stages)
                );
                break;
            case "difference" or "fixture":
                (words[1] == "fixture" ? Fixtures : Differences).Add(
                    Read(json.ExportedPoints, points => points.Values is not null)
                );
                break;
            case "load":
                Loads.Add(Read(json.StatedLoad, load => load is { Name: not null, ReturnLossDb: >= 0 }));
                break;
            case "calibration":
                Calibration = Read(json.Calibration, _ => true);
                break;
            case "finding":
                var stored = Read(json.StoredFinding, finding => finding is { Code: not null, Text: not null });
                Findings.Add(stored.ToFinding() with { OfData = true });
                break;
            case "evidence":
                Evidence.Add(Read(json.Evidence, evidence => evidence.Text is not null));
                break;
        }
    }
}
