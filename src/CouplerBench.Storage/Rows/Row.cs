using System.Globalization;
using CouplerBench.Rf.Input;

namespace CouplerBench.Storage.Rows;

/// <summary>
/// The cells of a table's row, by column. One array is both written and hashed, so the two cannot differ.
/// A cell that was read from a damaged file may have any type.
/// </summary>
internal sealed record Row<TColumn>(object?[] Cells)
    where TColumn : struct, Enum
{
    private static readonly TColumn[] Columns = Enum.GetValues<TColumn>();

    public object? this[TColumn column] => Cells[Array.IndexOf(Columns, column)];

    public static Row<TColumn> Of(Func<TColumn, object?> cellOf) =>
        new(Array.ConvertAll(Columns, column => Storable(cellOf(column))));

    public Row<TColumn> With(TColumn changed, object? cell) =>
        new(Array.ConvertAll(Columns, column => column.Equals(changed) ? cell : this[column]));

    public string? Text(TColumn column) => (string?)this[column];

    public T Word<T>(TColumn column)
        where T : struct, Enum => Keyword.Parse<T>(Text(column)!, "stored word");

    public DateTimeOffset Time(TColumn column) => DateTimeOffset.Parse(Text(column)!, CultureInfo.InvariantCulture);

    private static object? Storable(object? cell) => cell is string text ? RunRows.Storable(text) : cell;
}
