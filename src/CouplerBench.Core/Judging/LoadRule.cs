using CouplerBench.Core.Findings;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Corrections;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Judging;

/// <summary>Says what the sweeps show of the loads, and what follows for the verdict.</summary>
internal sealed class LoadRule(CouplerMatrix matrix, Specification specification, BenchAccuracy bench)
{
    // A load that widens an interval by less than this has not made a pass.
    private const double Widening = 1.1;

    private PortNames Names => specification.PortNames;

    public static string Say(FoundLoad load, PortNames names) =>
        $"the load {PlainText.Quote(load.Name)} on {names.Say(load.Ports, "and")}";

    public static string SayWorse(FoundLoad load, PortNames names) =>
        $"The sweeps show {Formats.Fixed(Decibel.Loss(load.Worse!.Seen), 1)} dB of return loss for {Say(load, names)} "
        + $"at {Formats.Hertz(Math.Round(load.Worse.AtHz))}, and the bench file says "
        + $"{Formats.Fixed(Decibel.Loss(load.Worse.Stated), 1)} dB.";

    public IEnumerable<Finding> Findings(IReadOnlyList<Check> checks) =>
        specification.CorrectsLoads ? [.. Worse(checks), .. Disputed(), .. LeftIn()] : Worse(checks);

    private IEnumerable<Finding> Worse(IReadOnlyList<Check> checks)
    {
        var worse = matrix.Loads.Where(load => load.Worse is not null).ToList();
        var made = worse.Count == 0 ? null : checks.FirstOrDefault(MayOweItsPass);
        string effect = made is null
            ? "Tighten it, use another load, or correct the bench file."
            : $"That may have made {Names.Say(made.Channel)} meet its limit, so the unit cannot pass. Tighten that "
                + $"load, or use another.";
        return worse.Select(load =>
            FindingCode.LoadWorse.Found(
                $"{SayWorse(load, Names)} {effect}",
                load.Ports is [var port] ? port : null
            ) with
            {
                Effect = made is null ? Effect.Note : Effect.NoPass,
            }
        );
    }

    /// <summary>The reading meets its limit by less than the worse load could have moved it.</summary>
    private bool MayOweItsPass(Check check)
    {
        // A bench that states no uncertainty still states its loads.
        var residuals = Enum.GetValues<Residual>()
            .ToDictionary(each => each, each => bench.Residuals.GetValueOrDefault(each) ?? Perfect(each));
        Trace With(bool stated) =>
            Coupler.Derive(
                matrix,
                check.Limit.JudgedTrace,
                specification.Definition,
                new UncertaintyModel(matrix, bench with { Residuals = residuals }) { TrustsStatedLoads = stated }
            );

        if (!(check.Margin >= 0))
        {
            return false;
        }

        var (asStated, asSeen) = (With(stated: true), With(stated: false));
        if (asSeen.Low is null)
        {
            return true;
        }

        var careful = Judge.Check(check.Limit, asSeen, matrix.FrequencyHz, DecisionRule.Conditional);
        int at = FrequencyAxis.Nearest(matrix.FrequencyHz, careful.AtHz);
        double Reach(Trace trace) => Math.Min(trace.Values[at] - trace.Low![at], trace.High![at] - trace.Values[at]);
        return careful.Verdict != CheckVerdict.Pass && !(Reach(asSeen) <= Widening * Reach(asStated));
    }

    private static BandedFigure Perfect(Residual residual) =>
        BandedFigure.Flat(
            residual
                is Residual.ReflectionTracking
                    or Residual.TransmissionTracking
                    or Residual.Repeatability
                    or Residual.PhaseStability
                ? 0
                : 300
        );

    private IEnumerable<Finding> Disputed() =>
        matrix
            .Loads.Where(load => load.State == LoadState.Disputed)
            .Select(load =>
                FindingCode.HookupsDisagree.Found(
                    $"The estimates of {Say(load, Names)} disagree, so it was not taken out, and the unit cannot pass."
                )
            );

    /// <summary>Only leakage is much changed by a load.</summary>
    private IEnumerable<Finding> LeftIn() =>
        from path in matrix.Paths
        let entry = matrix[path]!
        where path.IsIsolation && !entry.Reading.Witness && specification.Paths?.Contains(path) != false
        from port in entry.Hookup.LoadedPorts
        where !entry.TakenOut.ContainsKey(port) && !entry.CorrectedPorts.Contains(port)
        let why = WhyLeftIn(entry.Hookup, port)
        where why is not null
        orderby path.From, port
        select FindingCode.LoadUncorrected.Found(
            $"The load on {Names.Say(port)} stays in {Names.Say(path)} and in its interval, since {why}.",
            port
        );

    private string? WhyLeftIn(Hookup hookup, Port port)
    {
        string piece = LoadPieces.Of(hookup, bench).End(port);
        string line = Names.Say(
            port < SignalPath.FarEnd(port)
                ? new SignalPath(port, SignalPath.FarEnd(port))
                : new SignalPath(SignalPath.FarEnd(port), port)
        );
        return matrix.Loads.FirstOrDefault(load => load.Piece == piece)?.State switch
        {
            LoadState.Disputed => null,
            LoadState.Good => "it is better than the sweeps can measure",
            LoadState.Confirmed => "no sweep gives the phase of the way to it and back",
            _ when bench.IsSwitched(hookup) && piece != hookup.End(port) =>
                "a route's termination needs a `data` file in the bench file",
            LoadState.SeenOnce => $"it was seen from only one end of {line}",
            _ =>
                $"the sweeps do not show it. That takes a sweep of {line} with both reflections, and a line that "
                    + $"passes the signal",
        };
    }
}
