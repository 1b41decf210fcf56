using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Calibrations;

/// <summary>A raw sweep of a thru between two ports, and the path errors that it implies.</summary>
/// <param name="thru">What the kit says of it.</param>
internal sealed class ThruReading(Network raw, Network thru, IReadOnlyDictionary<int, PortErrors> ports)
{
    private const string Name = "The thru's sweep";

    // No port that can be calibrated reflects nearly all.
    private const double WorstMatch = 0.9;

    private readonly int _points = raw.FrequencyHz.Length;

    /// <summary>What the tracking from a port to itself would be, if it could drive and terminate at once.</summary>
    public static Complex[] LoopTracking(PortErrors port, Complex[] loadMatch) =>
        [
            .. loadMatch.Select(
                (match, i) => port.ReflectionTracking[i] + (port.Directivity[i] * (match - port.SourceMatch[i]))
            ),
        ];

    public IEnumerable<(SParameter Path, PathErrors Errors)> Solve(CalibrationMethod method, Network? switchTerms)
    {
        if (raw.MeasuredPorts is not [var low, var high] || thru.Ports != 2)
        {
            throw new InputException(
                thru.Ports == 2
                    ? $"{Name} must hold the transmission between two ports."
                    : "The thru's data must have two ports."
            );
        }

        var forward = new SParameter(high, low);
        SParameter[] paths = method == CalibrationMethod.OnePath ? [forward] : [forward, forward.Reversed];
        if (Array.Find(paths, path => !ports.ContainsKey(path.Source)) is { Source: > 0 } bare)
        {
            throw new InputException(
                $"The short was not measured on port {bare.Source}. For an analyzer that drives only one port, "
                    + "use the method one-path."
            );
        }

        var errors =
            method == CalibrationMethod.UnknownThru
                ? Unknown(forward, switchTerms ?? throw new InputException("An unknown thru needs the switch terms."))
                : Array.ConvertAll(paths, Known);
        if (Doubt(paths, errors) is { } doubt)
        {
            throw new InputException($"Between ports {forward.Source} and {forward.Receiver}, {doubt}");
        }

        return paths.Zip(errors);
    }

    private Complex[] Raw(int receiver, int source) => ErrorTerms.Reading(raw, new(receiver, source), Name);

    private PathErrors Known(SParameter path)
    {
        var (near, far) = path.Source < path.Receiver ? (1, 2) : (2, 1);
        var (s11, s21, s12, s22) = (
            thru.Parameters[new(near, near)],
            thru.Parameters[new(far, near)],
            thru.Parameters[new(near, far)],
            thru.Parameters[new(far, far)]
        );
        var (port, reflection, transmission) = (
            ports[path.Source],
            Raw(path.Source, path.Source),
            Raw(path.Receiver, path.Source)
        );
        var errors = new PathErrors(new Complex[_points], new Complex[_points]);
        for (int i = 0; i < _points; i++)
        {
            var (input, delta) = (port.Correct(reflection[i], i), (s11[i] * s22[i]) - (s21[i] * s12[i]));
            var (source, load) = (port.SourceMatch[i], (input - s11[i]) / ((s22[i] * input) - delta));
            errors.LoadMatch[i] = load;
            errors.TransmissionTracking[i] =
                transmission[i] * (1 - (source * s11[i]) - (load * s22[i]) + (source * load * delta)) / s21[i];
        }

        return errors;
    }

    /// <summary>
    /// The two trackings multiply to those of the reflections, and a reciprocal thru gives their ratio.
    /// </summary>
    private PathErrors[] Unknown(SParameter path, Network switchTerms)
    {
        var (one, two) = (ports[path.Source], ports[path.Receiver]);
        var (m11, m21, m12, m22) = (
            Raw(path.Source, path.Source),
            Raw(path.Receiver, path.Source),
            Raw(path.Source, path.Receiver),
            Raw(path.Receiver, path.Receiver)
        );
        var (forward, reverse) = (Switch(path), Switch(path.Reversed));
        var tracking = Each(i =>
            Complex.Sqrt(
                one.ReflectionTracking[i]
                    * two.ReflectionTracking[i]
                    * m21[i]
                    * (1 - (m22[i] * forward[i]))
                    / (m12[i] * (1 - (m11[i] * reverse[i])))
            )
        );
        PathErrors[] With(Complex[] root) =>
            [
                Terminated(two, forward, root),
                Terminated(one, reverse, Each(i => one.ReflectionTracking[i] * two.ReflectionTracking[i] / root[i])),
            ];

        var trial = With(tracking);
        var terms = new ErrorTerms(
            raw.FrequencyHz,
            0,
            ports,
            new Dictionary<SParameter, PathErrors> { [path] = trial[0], [path.Reversed] = trial[1] }
        );
        var found = terms.Correct(raw).Parameters[path];
        if (!(Quantile.Loss(found) < 30))
        {
            throw new InputException(
                $"Between ports {path.Source} and {path.Receiver}, the thru passes almost nothing. "
                    + "Check that it is connected."
            );
        }

        int[] signs = ThruSigns.Of(raw.FrequencyHz, found, thru.Parameters[new(2, 1)]);
        return With(Each(i => signs[i] * tracking[i]));

        Complex[] Switch(SParameter direction) =>
            ErrorTerms.Reading(switchTerms, direction, "The sweep of the switch terms");
    }

    private PathErrors Terminated(PortErrors port, Complex[] switchTerm, Complex[] tracking) =>
        new(
            Each(i =>
                port.SourceMatch[i]
                + (port.ReflectionTracking[i] * switchTerm[i] / (1 - (port.Directivity[i] * switchTerm[i])))
            ),
            Each(i => tracking[i] / (1 - (port.Directivity[i] * switchTerm[i])))
        );

    private string? Doubt(SParameter[] paths, PathErrors[] errors)
    {
        // A thru that is left off reads like an open, and passes only noise.
        bool open =
            errors.Any(each => !(Quantile.Of(_points, i => each.LoadMatch[i].Magnitude) < WorstMatch))
            || Quantile.Loss(errors[0].TransmissionTracking) - Quantile.Loss(ports[paths[0].Source].ReflectionTracking)
                > 60;
        if (open || errors is not [var forward, var reverse])
        {
            return open ? "the readings are not those of a thru. Check that it is connected." : null;
        }

        var closure = ThruClosure.Of(ports[paths[0].Source], ports[paths[0].Receiver], forward, reverse);
        return ThruClosure.Refusal(closure);
    }

    private Complex[] Each(Func<int, Complex> value) => [.. Enumerable.Range(0, _points).Select(value)];
}
