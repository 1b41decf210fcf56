using System.Text.Json;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;

namespace CouplerBench.Files.Json;

/// <summary>A run's detail and findings as the one document that is stored and hashed.</summary>
public static class StoredDetail
{
    public static string Write(RunRecord record) =>
        JsonSerializer.Serialize(
            new DetailDocument(record.Detail)
            {
                Findings = [.. record.Findings.Select(StoredFinding.Of)],
                Evidence = record.Evidence,
            },
            StoredJson.Default.DetailDocument
        );

    public static RunRecord ReadInto(RunRecord record, string json)
    {
        var stored = JsonSerializer.Deserialize(json, StoredJson.Default.DetailDocument)!;
        record = record with
        {
            Detail = stored,
            Run = record.Run with { PortNames = stored.PortNames is { } names ? new PortNames(names) : PortNames.None },
        };
        var findings = stored.Findings?.ConvertAll(each => each.ToFinding()) ?? Version1Warnings.AsFindings(record);
        var evidence = stored.Evidence ?? Evidence.Weigh([], findings);
        return record with
        {
            Findings = findings,
            Evidence = evidence,
            Run = record.Run with { Basis = RunBasis.Of(stored, stored.Evidence ?? [], findings) },
        };
    }

    /// <summary>Reads only what a list needs of the document, which is mostly budgets.</summary>
    public static RunBasis ReadBasis(string json)
    {
        var listed = JsonSerializer.Deserialize(json, StoredJson.Default.ListedDetail)!;
        var detail = new RunDetail
        {
            Purpose = listed.Purpose,
            SequenceHash = listed.SequenceHash,
            Released = listed.Released,
            Stage = listed.Stage,
            Stages = listed.Stages,
            ComparedWith = listed.ComparedWith,
            ExportOf = listed.ExportOf,
            Calibration = listed.Calibration,
            Check = listed.Check,
            SweptAfter = listed.SweptAfter,
            Gaps = listed.Gaps,
        };
        return RunBasis.Of(detail, listed.Evidence ?? [], listed.Findings?.Select(each => each.ToFinding()) ?? []);
    }

    public static string Write(RunErrorRanges ranges) =>
        JsonSerializer.Serialize(ranges, StoredJson.Default.RunErrorRanges);

    public static string Write(GaugePlan plan) => JsonSerializer.Serialize(plan, StoredJson.Default.GaugePlan);

    public static GaugePlan? ReadPlan(string json) => JsonSerializer.Deserialize(json, StoredJson.Default.GaugePlan);

    public static RunErrorRanges? ReadRanges(string json) =>
        JsonSerializer.Deserialize(json, StoredJson.Default.RunErrorRanges);
}

/// <summary>Version 1.0 reads the same document, and passes over the members that it does not know.</summary>
internal sealed record DetailDocument : RunDetail
{
    public DetailDocument() { }

    public DetailDocument(RunDetail detail)
        : base(detail) { }

    /// <summary>Null in a run that version 1.0 stored.</summary>
    public List<StoredFinding>? Findings { get; init; }

    public IReadOnlyList<Evidence>? Evidence { get; init; }
}

/// <summary>The members of that document that make a run's <see cref="RunBasis"/>.</summary>
internal sealed record ListedDetail(
    Purpose? Purpose,
    string? SequenceHash,
    bool? Released,
    string? Stage,
    IReadOnlyList<string>? Stages,
    IReadOnlyList<string>? ComparedWith,
    ExportOrigin? ExportOf,
    Calibration? Calibration,
    CoveringCheck? Check,
    string? SweptAfter,
    GappedChecks? Gaps,
    List<StoredFinding>? Findings,
    IReadOnlyList<Evidence>? Evidence
);
