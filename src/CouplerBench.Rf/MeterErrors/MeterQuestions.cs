using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.MeterErrors;

/// <summary>The error ranges turned around.</summary>
internal static class MeterQuestions
{
    /// <summary>
    /// The true VSWRs whose error range holds a reading. They also bound what can trip or escape an alarm set there.
    /// </summary>
    public static (double Min, double Max) TrueVswr(double shownVswr, double directivityDb, double forwardDirectivityDb)
    {
        // Solves shown = (rho ± reflectedLeak) / (1 ∓ rho · forwardLeak) for rho.
        double shown = Decibel.Rho(shownVswr);
        double reflectedLeak = Decibel.Magnitude(directivityDb);
        double forwardLeak = Decibel.Magnitude(forwardDirectivityDb);
        double least = Math.Max(0, (shown - reflectedLeak) / (1 + (shown * forwardLeak)));
        double most = shown * forwardLeak >= 1 ? 1 : (shown + reflectedLeak) / (1 - (shown * forwardLeak));
        return (Decibel.Vswr(least), Decibel.Vswr(most));
    }

    /// <summary>
    /// The directivity that keeps reflected power within a percentage. The high side is the worse one.
    /// </summary>
    public static double DirectivityFor(double percent, double loadRho) =>
        Decibel.Loss(loadRho * (Math.Sqrt(1 + (percent / 100)) - 1));
}
