using System.Numerics;

namespace CouplerBench.Simulator.Physics;

/// <summary>Solves a four-port whose every port reflects.</summary>
internal static class Waves
{
    /// <summary>
    /// The wave leaving each port when one is driven: b = S·(a + Γ·b), with every multiple reflection.
    /// </summary>
    public static Complex[][] Leaving(Complex[,][] s, Complex[][] terminations, int driven)
    {
        int points = terminations[0].Length;
        Complex[][] waves = [.. Enumerable.Range(0, 4).Select(_ => new Complex[points])];
        var system = new Complex[4, 5];
        for (int i = 0; i < points; i++)
        {
            for (int row = 0; row < 4; row++)
            {
                for (int column = 0; column < 4; column++)
                {
                    system[row, column] = (row == column ? 1 : 0) - (s[row, column][i] * terminations[column][i]);
                }

                system[row, 4] = s[row, driven][i];
            }

            Eliminate(system);
            for (int port = 0; port < 4; port++)
            {
                waves[port][i] = system[port, 4] / system[port, port];
            }
        }

        return waves;
    }

    // I − S·Γ of a passive network has no zero pivot, so rows need no swapping.
    private static void Eliminate(Complex[,] system)
    {
        for (int pivot = 0; pivot < 4; pivot++)
        {
            for (int row = 0; row < 4; row++)
            {
                if (row == pivot || system[row, pivot] == Complex.Zero)
                {
                    continue;
                }

                var factor = system[row, pivot] / system[pivot, pivot];
                for (int column = pivot; column < 5; column++)
                {
                    system[row, column] -= factor * system[pivot, column];
                }
            }
        }
    }
}
