using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Runs;

/// <summary>A run as a query finds it: its hashed columns, and those beside them.</summary>
/// <param name="Owner">The process that is testing it.</param>
internal sealed record ListedRun(Row<RunColumn> Row, string? Owner, object? Seal, long Seq)
{
    public string Id => $"{Row[RunColumn.Id]}";

    public bool IsUnfinished => Seal is null && RunRows.IsUnfinished(Row);

    public static ListedRun Of(object?[] cells) =>
        new(new Row<RunColumn>(cells[..^3]), cells[^3] as string, cells[^2], (long)cells[^1]!);
}
