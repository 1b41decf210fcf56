using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Storage.Rows;

/// <summary>A remark as a row, and back.</summary>
internal static class RemarkRows
{
    public static Row<RemarkColumn> Of(Remark remark) =>
        Row<RemarkColumn>.Of(column =>
            column switch
            {
                RemarkColumn.Id => remark.Id,
                RemarkColumn.RunId => remark.RunId,
                RemarkColumn.Kind => remark.Kind.Word(),
                RemarkColumn.Text => remark.Text,
                RemarkColumn.Author => remark.Author,
                RemarkColumn.Time => Formats.Timestamp(remark.Time),
                _ => throw new ArgumentOutOfRangeException(nameof(column)),
            }
        );

    public static Remark ToRemark(Row<RemarkColumn> row) =>
        new(
            row.Text(RemarkColumn.Id)!,
            row.Text(RemarkColumn.RunId)!,
            row.Word<RemarkKind>(RemarkColumn.Kind),
            row.Text(RemarkColumn.Text)!,
            row.Text(RemarkColumn.Author)!,
            row.Time(RemarkColumn.Time)
        );

    public static Remark ToAlteredRemark(Row<RemarkColumn> row) =>
        new(
            $"{row[RemarkColumn.Id]}",
            $"{row[RemarkColumn.RunId]}",
            RemarkKind.Note,
            "This remark was ALTERED or damaged, and is not shown.",
            "?",
            DateTimeOffset.UnixEpoch
        )
        {
            Altered = true,
        };
}
