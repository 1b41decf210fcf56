using System.Numerics;

namespace CouplerBench.Campaigns.Plant.Physics;

/// <summary>What stands on one port of a device: a path to a receiver, or a load.</summary>
/// <param name="End">What reflects at the path's near end.</param>
internal readonly record struct Arm(TwoPort Path, Complex End)
{
    public Complex Reflection => Path.Far + (Path.Through * Passed * End);

    /// <summary>The share of a wave from the device that reaches the near end.</summary>
    public Complex Passed => Path.Through / (1 - (Path.Near * End));
}

internal static class Scattering
{
    /// <summary>The wave at the near end of one arm when another is driven, with every multiple reflection.</summary>
    public static Complex Between(Complex[,] device, Arm[] arms, int source, int receiver)
    {
        int count = arms.Length;
        var rows = new Complex[count][];
        for (int row = 0; row < count; row++)
        {
            rows[row] = new Complex[count + 1];
            for (int column = 0; column < count; column++)
            {
                rows[row][column] = (row == column ? 1 : 0) - (device[row, column] * arms[column].Reflection);
            }

            rows[row][count] = device[row, source] * arms[source].Path.Through;
        }

        Diagonalise(rows);
        var leaving = rows[receiver][count] / rows[receiver][receiver];
        return (leaving * arms[receiver].Passed) + (source == receiver ? arms[source].Path.Near : 0);
    }

    private static void Diagonalise(Complex[][] rows)
    {
        for (int pivot = 0; pivot < rows.Length; pivot++)
        {
            foreach (var row in rows.Where(row => row != rows[pivot]))
            {
                var factor = row[pivot] / rows[pivot][pivot];
                for (int column = pivot; column < row.Length; column++)
                {
                    row[column] -= factor * rows[pivot][column];
                }
            }
        }
    }
}
