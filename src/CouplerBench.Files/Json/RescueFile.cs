using System.Text.Json;
using System.Text.Json.Nodes;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using static CouplerBench.Files.Json.JsonReading;

namespace CouplerBench.Files.Json;

/// <summary>Reads back a run that could not be stored. It stays the error that its operator was shown.</summary>
public static class RescueFile
{
    private const int MaxMegabytes = 1024;

    public static RunRecord Read(string path)
    {
        try
        {
            var json = JsonNode.Parse(InputFile.Read(path, MaxMegabytes))!;
            if (
                Text(json, "verdict") != Verdict.Error.Word()
                || json["raw"] is null
                || !Guid.TryParseExact(Text(json, "id"), "D", out _)
            )
            {
                throw new InputException(
                    $"{path} is not a rescue file. Those are named like results.db.rescue-ID.json."
                );
            }

            return ToRecord(json, path);
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or InvalidOperationException
                        or FormatException
                        or NullReferenceException
                        or ArgumentException
            )
        {
            throw new InputException($"{path} is not a whole rescue file: {error.Message}");
        }
    }

    private static string? Text(JsonNode json, string name) => (string?)json[name];

    private static T Word<T>(JsonNode json, string name)
        where T : struct, Enum => Keyword.Parse<T>(Text(json, name)!, name);

    private static Port? PortOf(JsonNode json) => json["port"] is null ? null : Word<Port>(json, "port");

    private static IEnumerable<JsonNode> All(JsonNode json, string name) =>
        json[name]?.AsArray().OfType<JsonNode>() ?? [];

    private static RunRecord ToRecord(JsonNode json, string path)
    {
        var sequence = Text(json, "sequence_text") is { } text
            ? new SourceText(Text(json, "sequence") ?? "sequence", text)
            : null;
        var record = new RunRecord(
            ToRun(json),
            json["detail"].Deserialize(StoredJson.Default.RunDetail)!,
            sequence,
            BenchOf(json)
        )
        {
            FrequencyHz = Numbers(json, "frequency_hz")!,
            Traces = [.. All(json, "traces").Select(ToTrace)],
            Evidence =
            [
                .. All(json, "evidence")
                    .Select(each => new Evidence(
                        Word<EvidenceItem>(each, "item"),
                        Word<EvidenceState>(each, "state"),
                        Text(each, "text")!
                    )),
            ],
        };
        var stored = record.Run.Kind == RunKind.Imported ? null : SequenceFile.Restore(record);
        var steps = stored?.Steps.OfType<MeasureStep>() ?? [];
        var measurement = ToMeasurement(json["raw"]!, [.. stored?.Deciding ?? []], record.Detail);
        record = record with
        {
            Measurement = measurement,
            AsFound = json["raw_as_found"] is { } found
                ? new AsFound(ToMeasurement(found, [.. steps], record.Detail), [])
                : null,
            RawSweeps = [.. All(json, "uncorrected").Select(sweep => ToRawSweep(sweep, measurement.ImpedanceOhm))],
        };
        int points = record.FrequencyHz.Length;
        if (
            record.Traces.Any(trace => trace.Values.Length != points)
            || record.FrequencyHz.Except(record.Measurement.FrequencyHz).Any()
        )
        {
            throw new FormatException("its traces do not fit their frequencies.");
        }

        var recovered = FindingCode.Recovered.Found($"This run was recovered from {Path.GetFileName(path)}.");
        return record.AsError([.. FindingsOf(json, record), recovered]);
    }

    private static Run ToRun(JsonNode json) =>
        new(
            Text(json, "id")!,
            Word<RunKind>(json, "kind"),
            new RunLabels(Text(json, "serial")!).Serial,
            Text(json, "station") ?? "",
            (DateTimeOffset)json["started"]!
        )
        {
            Verdict = Verdict.Error,
            Standing = Standing.NotStored,
            Part = Text(json, "part"),
            Lot = Text(json, "lot"),
            Operator = Text(json, "operator"),
            Parent = Text(json, "parent"),
            Simulated = (bool)json["simulated"]!,
            Finished = (DateTimeOffset)(json["finished"] ?? json["started"])!,
            SequenceName = Text(json, "sequence"),
            Revision = Text(json, "revision"),
            Definition = Word<DirectivityDefinition>(json, "directivity_definition"),
            Rule = Word<DecisionRule>(json, "decision_rule"),
            Warnings = [.. All(json, "warnings").Select(text => (string)text!)],
        };

    /// <summary>Version 1.0 wrote only sentences.</summary>
    private static IEnumerable<Finding> FindingsOf(JsonNode json, RunRecord record) =>
        json["findings"] is null
            ?
            [
                .. Version1Warnings.AsFindings(record),
                FindingCode.NotStored.Found(Text(json, "error") ?? "The run was not stored."),
            ]
            : All(json, "findings")
                .Select(each => new Finding(
                    Text(each, "code")!,
                    Word<Effect>(each, "effect"),
                    Text(each, "text")!,
                    PortOf(each)
                ))
                .Select(finding => finding with { OfData = FindingCode.Of(finding)?.OfData == true });

    /// <summary>Version 1.0 left the loads' data out. A bench that needs them is then of no use.</summary>
    private static BenchSource? BenchOf(JsonNode json)
    {
        var files = All(json, "bench_files").Select(file => new SourceText(Text(file, "name")!, Text(file, "text")!));
        var bench = Text(json, "bench_text") is { } text
            ? new BenchSource(new SourceText("bench", text), [.. files])
            : null;
        try
        {
            return BenchFile.Restore(bench).Source;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static Trace ToTrace(JsonNode json) =>
        new(
            new Channel(Word<Quantity>(json, "quantity"), PortOf(json)),
            Numbers(json, "values")!,
            Numbers(json, "low"),
            Numbers(json, "high", double.PositiveInfinity)
        );

    private static RawSweep ToRawSweep(JsonNode json, double ohm)
    {
        double[] axis = Numbers(json, "frequency_hz")!;
        var values = All(json, "parameters")
            .Select(each => (new SParameter((int)each["receiver"]!, (int)each["source"]!), Waves(each, axis.Length)));
        return new RawSweep(Text(json, "label")!, Network.Of(axis, ohm, values));
    }

    private static Measurement ToMeasurement(JsonNode raw, List<MeasureStep> steps, RunDetail detail)
    {
        double[] axis = Numbers(raw, "frequency_hz")!;
        var sweeps = All(raw, "sweeps")
            .Select((sweep, i) => ToSweep(sweep, steps.ElementAtOrDefault(i), detail, axis.Length));
        return new Measurement(axis, [.. sweeps], (double?)raw["impedance_ohm"] ?? double.NaN);
    }

    private static Sweep ToSweep(JsonNode json, MeasureStep? step, RunDetail detail, int points)
    {
        Reading ToReading(JsonNode reading)
        {
            var path = new SignalPath(Word<Port>(reading, "from"), Word<Port>(reading, "to"));
            var values = Waves(reading, points);
            return new Reading(path, values)
            {
                Witness = (bool?)reading["witness"] ?? step?.Paths.Contains(path) == false,
                HasPhase = (bool?)reading["has_phase"] ?? Array.Exists(values, value => value.Imaginary != 0),
            };
        }

        string[] ends = [.. Text(json, "hookup")!.Split(", ").Select(end => end["P1 ".Length..])];
        return new Sweep(
            Hookup.Create(ends.Length, port => ends.ElementAt((int)port - 1)),
            [.. All(json, "readings").Select(ToReading)]
        )
        {
            SlidingPort = step?.SlidingPort,
            OneOfSixPairs = step?.OneOfSixPairs == true,
            Insisted = (bool?)json["insisted"] ?? detail.Overrides.Count > 0,
        };
    }
}
