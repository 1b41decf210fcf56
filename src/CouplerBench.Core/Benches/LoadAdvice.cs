using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Benches;

/// <summary>
/// Says what `load-correction: auto` gains for a limit on leakage, and which further hook-up would gain most.
/// </summary>
internal sealed class LoadAdvice(Sequence sequence, Limit limit, BenchAccuracy bench)
{
    private const double WorthwhileDb = 0.2;
    private const int FewPoints = 4;

    private PortNames Names => sequence.Specification.PortNames;

    /// <summary>The quantity that a `measure` step names to sweep a path.</summary>
    public static Quantity QuantityOf(SignalPath path) =>
        path.IsMainLine ? Quantity.InsertionLoss
        : path.IsThrough ? Quantity.CrossCoupling
        : path.IsCoupling ? Quantity.Coupling
        : Quantity.Isolation;

    public string Text()
    {
        double? Needed(bool correctsLoads) => new NominalCoupler(With(correctsLoads)).ReadingThatProves(limit, bench);

        var (corrected, plain) = (Needed(true), Needed(false));
        string both = Say(corrected) == Say(plain)
            ? $"{Say(plain)}, with or without `load-correction: auto`. "
            : $"with `load-correction: auto` {Say(corrected)}, and without it {Say(plain)}. ";
        return both + BestHookup(Math.Min(corrected ?? double.MaxValue, plain ?? double.MaxValue));
    }

    private static string Say(double? reading) =>
        reading is { } db ? $"a unit must read {Formats.Fixed(db, 1)} dB" : "no reading proves it";

    private string BestHookup(double now)
    {
        var further = Further().ToList();
        var best = further.MinBy(step => Needed(step, separateArms: false, FewPoints) ?? double.MaxValue);
        if (best is not null && Needed(best, separateArms: false) is { } reading && reading < now - WorthwhileDb)
        {
            return $"The one further hook-up that would help most is {Say(best)}. With it and the correction, "
                + $"{Say(reading)}.";
        }

        var across = further.Find(step => step.Paths[0] == SignalPath.CrossCoupling);
        return across is not null && Needed(across, separateArms: true) is { } apart && apart < now - WorthwhileDb
            ? $"If the part's arms are separate, the one further hook-up that would help most is {Say(across)}. Then "
                + $"{Say(apart)}."
            : further.Count > 2 ? "No one further hook-up would help, and `init --bench` tries several at once."
            : "No one further hook-up would help.";
    }

    private string Say(MeasureStep step) =>
        $"{Names.Say(step.Paths[0])}, with `measure: {QuantityOf(step.Paths[0]).Word()}` ({step.Hookup})";

    private double? Needed(MeasureStep further, bool separateArms, int points = 200) =>
        new NominalCoupler(With(correctsLoads: true) with { Steps = [.. sequence.Steps, further] })
        {
            SeparateArms = separateArms,
            MostPoints = points,
        }.ReadingThatProves(limit, bench);

    private Sequence With(bool correctsLoads) =>
        sequence with { Specification = sequence.Specification with { CorrectsLoads = correctsLoads } };

    /// <summary>Each pair of ports that no step joins, both ways round, swept like the slowest step.</summary>
    private IEnumerable<MeasureStep> Further()
    {
        var hookups = sequence.Deciding.Select(step => step.Hookup).ToList();
        int ports = hookups[0].Ports.Count();
        string LoadOn(Port port) =>
            new[] { port, SignalPath.FarEnd(port) }
                .SelectMany(end =>
                    hookups.Where(hookup => hookup.LoadedPorts.Contains(end)).Select(hookup => hookup.End(end))
                )
                .FirstOrDefault(sequence.LoadNames.First());

        return from pair in SignalPath.Pairs(ports)
               where !hookups.Exists(hookup => hookup.Reaches(pair))
               from way in new[] { pair, pair.Reversed }
               let hookup = Hookup.Across(way, ports, LoadOn)
               where
                   hookup
                       .LoadedPorts.CountBy(hookup.End)
                       .All(load => load.Value == 1 || bench.Loads.GetValueOrDefault(load.Key)?.Data is null)
               select new MeasureStep(0, hookup, [pair], null, null) { Chosen = CalibrationScope.SlowestOf(sequence) };
    }
}
