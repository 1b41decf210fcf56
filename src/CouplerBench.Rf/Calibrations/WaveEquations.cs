using System.Numerics;

namespace CouplerBench.Rf.Calibrations;

/// <summary>One raw ratio and the errors in it.</summary>
/// <param name="Leakage">The directivity of a reflection; null for a transmission.</param>
internal sealed record WaveCell(Complex[] Raw, Complex[]? Leakage, Complex[] Tracking, Complex[] Match);

/// <summary>S = B · A⁻¹, where B holds the waves that leave the part and A those that enter it.</summary>
internal static class WaveEquations
{
    /// <param name="cells">Row by row: by receiver, and within that by source. So is the result.</param>
    public static Complex[][] Solve(WaveCell[] cells, int ports)
    {
        int points = cells[0].Raw.Length;
        var result = Array.ConvertAll(cells, _ => GC.AllocateUninitializedArray<Complex>(points));
        var (leaving, entering) = (new Complex[cells.Length], new Complex[cells.Length]);
        for (int point = 0; point < points; point++)
        {
            for (int i = 0; i < cells.Length; i++)
            {
                var cell = cells[i];
                var wave = (cell.Raw[point] - (cell.Leakage?[point] ?? Complex.Zero)) / cell.Tracking[point];
                var returned = wave * cell.Match[point];
                (leaving[i], entering[i]) = (wave, cell.Leakage is null ? returned : returned + 1);
            }

            DivideOnTheRight(leaving, entering, ports);
            for (int i = 0; i < cells.Length; i++)
            {
                result[i][point] = leaving[i];
            }
        }

        return result;
    }

    // The column operations that turn A into the identity turn B into B · A⁻¹. Passive ports leave no zero pivot.
    private static void DivideOnTheRight(Complex[] b, Complex[] a, int n)
    {
        for (int pivot = 0; pivot < n; pivot++)
        {
            var scale = Complex.Reciprocal(a[(pivot * n) + pivot]);
            for (int row = 0; row < n * n; row += n)
            {
                b[row + pivot] *= scale;
                a[row + pivot] *= scale;
            }

            for (int column = 0; column < n; column++)
            {
                var factor = a[(pivot * n) + column];
                for (int row = 0; row < n * n && column != pivot; row += n)
                {
                    b[row + column] -= factor * b[row + pivot];
                    a[row + column] -= factor * a[row + pivot];
                }
            }
        }
    }
}
