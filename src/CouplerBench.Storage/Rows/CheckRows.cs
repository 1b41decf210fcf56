using CouplerBench.Core.Judging;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Storage.Rows;

/// <summary>A check as a row, and back.</summary>
internal static class CheckRows
{
    public static Row<CheckColumn> Of(Check check, int position) =>
        Row<CheckColumn>.Of(column =>
            column switch
            {
                CheckColumn.Position => (long)position,
                CheckColumn.Quantity => StoredQuantity.Write(check.Limit),
                CheckColumn.Port => check.Channel.Port?.Word(),
                CheckColumn.Side => check.Limit.Side.Word(),
                CheckColumn.LimitValue => check.Limit.Value,
                CheckColumn.FromHz => check.Limit.FromHz,
                CheckColumn.ToHz => check.Limit.ToHz,
                CheckColumn.Worst => check.Worst,
                CheckColumn.AtHz => check.AtHz,
                CheckColumn.Low => Known(check.Low),
                CheckColumn.High => Known(check.High),
                CheckColumn.Margin => check.Margin,
                CheckColumn.Verdict => check.Verdict.Word(),
                _ => throw new ArgumentOutOfRangeException(nameof(column)),
            }
        );

    public static Check ToCheck(Row<CheckColumn> row)
    {
        double Number(CheckColumn column) => (double)row[column]!;
        var bounds = new Limit(
            new Channel(default, row[CheckColumn.Port] is null ? null : row.Word<Port>(CheckColumn.Port)),
            row.Word<Side>(CheckColumn.Side),
            Number(CheckColumn.LimitValue),
            Number(CheckColumn.FromHz),
            Number(CheckColumn.ToHz)
        );
        return new Check(
            StoredQuantity.ReadInto(bounds, row.Text(CheckColumn.Quantity)!),
            Number(CheckColumn.Worst),
            Number(CheckColumn.AtHz),
            (double?)row[CheckColumn.Low],
            (double?)row[CheckColumn.High],
            row.Word<CheckVerdict>(CheckColumn.Verdict)
        );
    }

    private static double? Known(double? value) => value is double.NaN ? null : value;
}
