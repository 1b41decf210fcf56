using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using CouplerBench.Storage.Connections;

namespace CouplerBench.Storage.Rows;

/// <summary>
/// A file that a run used: its role (sequence, photo, bench, or load for any file that the bench names), its name, and
/// the hash under which its text is kept.
/// </summary>
internal sealed record StoredFile(string Role, string Name, string Hash)
{
    /// <summary>Null if it is missing or altered.</summary>
    public SourceText? Read(Sql sql) =>
        Table.Documents.Find(sql, Hash) is [[_, string text]] && Digest.Of(text) == Hash
            ? new SourceText(Name, text)
            : null;
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(IReadOnlyList<string>))]
[JsonSerializable(typeof(List<StoredFile>))]
internal sealed partial class ColumnJson : JsonSerializerContext;

/// <summary>A run as a row, and back.</summary>
internal static class RunRows
{
    public static Problem AlteredProblem =>
        $"This record was ALTERED or damaged after it was stored, so its verdict and numbers are not shown. "
        + $"Test the unit again, or restore a backup. {Remedy.Verify.Advice()}";

    public static IEnumerable<(string Role, SourceText Text)> Files(RunRecord record)
    {
        (string Role, SourceText? Text)[] files =
        [
            ("sequence", record.Sequence),
            ("photo", record.Photo),
            ("bench", record.Bench?.File),
            .. (record.Bench?.LoadData ?? []).Select(data => ("load", data)),
        ];
        return files.Where(file => file.Text is not null).Select(file => (file.Role, file.Text!));
    }

    public static List<StoredFile> Files(Row<RunColumn> run) => Files(run.Text(RunColumn.Files)!);

    public static List<StoredFile> Files(string column) =>
        JsonSerializer.Deserialize(column, ColumnJson.Default.ListStoredFile)!;

    public static Row<RunColumn> Of(RunRecord record, List<StoredFile> files)
    {
        var run = record.Run;
        return Row<RunColumn>.Of(column =>
            column switch
            {
                RunColumn.Id => run.Id,
                RunColumn.Kind => run.Kind.Word(),
                RunColumn.Serial => run.Serial,
                RunColumn.Part => run.Part,
                RunColumn.Lot => run.Lot,
                RunColumn.Operator => run.Operator,
                RunColumn.Station => run.Station,
                RunColumn.Verdict => run.Verdict.Word(),
                RunColumn.Simulated => run.Simulated ? 1L : 0L,
                RunColumn.Parent => run.Parent,
                RunColumn.Started => Formats.Timestamp(run.Started),
                RunColumn.Finished => run.Finished is { } finished ? Formats.Timestamp(finished) : null,
                RunColumn.SequenceName => run.SequenceName,
                RunColumn.Revision => run.Revision,
                RunColumn.DirectivityDefinition => run.Definition.Word(),
                RunColumn.DecisionRule => run.Rule.Word(),
                RunColumn.Error => run.Error,
                RunColumn.Warnings => JsonSerializer.Serialize(run.Warnings, ColumnJson.Default.IReadOnlyListString),
                RunColumn.ErrorRanges => run.ErrorRanges is { } ranges ? StoredDetail.Write(ranges) : null,
                RunColumn.Analyzer => record.Detail.Analyzer?.Identity,
                RunColumn.Files => JsonSerializer.Serialize(files, ColumnJson.Default.ListStoredFile),
                _ => throw new ArgumentOutOfRangeException(nameof(column)),
            }
        );
    }

    public static Run ToRun(Row<RunColumn> row) =>
        new(
            row.Text(RunColumn.Id)!,
            row.Word<RunKind>(RunColumn.Kind),
            row.Text(RunColumn.Serial)!,
            row.Text(RunColumn.Station)!,
            row.Time(RunColumn.Started)
        )
        {
            Part = row.Text(RunColumn.Part),
            Lot = row.Text(RunColumn.Lot),
            Operator = row.Text(RunColumn.Operator),
            Verdict = row.Word<Verdict>(RunColumn.Verdict),
            Simulated = row[RunColumn.Simulated] is not 0L,
            Parent = row.Text(RunColumn.Parent),
            Finished = row[RunColumn.Finished] is null ? null : row.Time(RunColumn.Finished),
            SequenceName = row.Text(RunColumn.SequenceName),
            Revision = row.Text(RunColumn.Revision),
            Definition = row.Word<DirectivityDefinition>(RunColumn.DirectivityDefinition),
            Rule = row.Word<DecisionRule>(RunColumn.DecisionRule),
            Error = row.Text(RunColumn.Error),
            Warnings = JsonSerializer.Deserialize(
                row.Text(RunColumn.Warnings)!,
                ColumnJson.Default.IReadOnlyListString
            )!,
            ErrorRanges = row.Text(RunColumn.ErrorRanges) is { } ranges ? StoredDetail.ReadRanges(ranges) : null,
        };

    /// <summary>Whether the row is still the one that was written when its run began.</summary>
    public static bool IsUnfinished(Row<RunColumn> row) =>
        row[RunColumn.Finished] is null && row[RunColumn.Verdict] is "running" or "interrupted";

    /// <summary>
    /// What can still be said of a run that is not as it was stored: its labels, but no verdict or number.
    /// </summary>
    public static Run ToAlteredRun(Row<RunColumn> row)
    {
        string? Text(RunColumn column) => row[column] is string text ? Storable(text) : null;
        var started = DateTimeOffset.TryParse(Text(RunColumn.Started), CultureInfo.InvariantCulture, out var time)
            ? time
            : DateTimeOffset.UnixEpoch;
        return new Run(
            (Text(RunColumn.Id) ?? "").PadRight(8, '?'),
            Enum.GetValues<RunKind>().FirstOrDefault(kind => kind.Word() == Text(RunColumn.Kind)),
            Text(RunColumn.Serial) ?? "?",
            Text(RunColumn.Station) ?? "?",
            started
        )
        {
            Part = Text(RunColumn.Part),
            Lot = Text(RunColumn.Lot),
            Simulated = row[RunColumn.Simulated] is 1L,
            Verdict = Verdict.Error,
            Altered = true,
            Error = AlteredProblem.ToString(),
        };
    }

    /// <summary>PostgreSQL cannot hold a NUL, and one such run would block every later sync.</summary>
    public static string Storable(string text) => text.Replace('\0', '\uFFFD');
}
