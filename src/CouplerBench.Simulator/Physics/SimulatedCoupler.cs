using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Simulator.Physics;

/// <summary>The coupler on the bench: a complex matrix in P1…P4 order, from a file or from a model.</summary>
internal static class SimulatedCoupler
{
    // No two ports of a real part match alike, and that is how an unmoved cable is told from a moved one.
    private static readonly double[] ReturnLossDb = [33, 31, 29, 30];
    private static readonly double[] PortDelaySeconds = [0.20e-9, 0.23e-9, 0.31e-9, 0.36e-9];

    /// <summary>The trace of each path, indexed by receiver and source from 0.</summary>
    public static Complex[,][] FromFile(Network network, PortMap? given, double[] axisHz)
    {
        var map = given ?? new PortMap([.. Enumerable.Range(1, Math.Min(4, network.Ports))]);
        return Matrix(path =>
        {
            var parameter =
                map.Ports.Contains(path.From) && map.Ports.Contains(path.To) ? map.Parameter(path) : default;
            return network.Parameters.TryGetValue(parameter, out var values)
                ? FrequencyAxis.Resample(network.FrequencyHz, values, axisHz)
                : new Complex[axisHz.Length];
        });
    }

    /// <summary>A reciprocal coupler whose magnitudes are flat, so that it holds over any sweep.</summary>
    public static Complex[,][] Modelled(double couplingDb, double directivityDb, double[] axisHz)
    {
        double coupling = Decibel.Magnitude(couplingDb);
        double leakage = coupling * Decibel.Magnitude(directivityDb);
        double through =
            Decibel.Magnitude(0.1) * Math.Sqrt(Math.Max(0, 1 - (coupling * coupling) - (leakage * leakage)));
        return Matrix(path =>
        {
            var (from, to) = ((int)path.From - 1, (int)path.To - 1);
            var atZeroHz = path switch
            {
                { IsReflection: true } => Decibel.Polar(Decibel.Magnitude(ReturnLossDb[from]), 70 * from),
                { IsThrough: true } => through,
                { IsCoupling: true } => Decibel.Polar(coupling, 90),
                _ => Decibel.Polar(leakage, 40),
            };
            double delay = PortDelaySeconds[from] + PortDelaySeconds[to];
            return Array.ConvertAll(axisHz, hz => atZeroHz * Decibel.Polar(1, -360 * hz * delay));
        });
    }

    private static Complex[,][] Matrix(Func<SignalPath, Complex[]> trace)
    {
        var matrix = new Complex[4, 4][];
        for (int i = 0; i < 16; i++)
        {
            matrix[i / 4, i % 4] = trace(new SignalPath((Port)((i % 4) + 1), (Port)((i / 4) + 1)));
        }

        return matrix;
    }
}
