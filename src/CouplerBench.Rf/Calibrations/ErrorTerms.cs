using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Calibrations;

/// <summary>The errors of one analyzer port while it drives.</summary>
public sealed record PortErrors(Complex[] Directivity, Complex[] SourceMatch, Complex[] ReflectionTracking)
{
    internal Complex Correct(Complex raw, int point) =>
        (raw - Directivity[point]) / (ReflectionTracking[point] + (SourceMatch[point] * (raw - Directivity[point])));
}

/// <summary>The errors of one analyzer port while another drives it.</summary>
public sealed record PathErrors(Complex[] LoadMatch, Complex[] TransmissionTracking);

/// <summary>An analyzer's errors: the twelve-term model without isolation, for any number of ports.</summary>
/// <param name="FrequencyHz">The sweep that they hold for.</param>
/// <param name="ReferenceOhm">The impedance that corrected data is referred to.</param>
/// <param name="Ports">By the analyzer's port numbers.</param>
/// <param name="Paths">By the transmission that they bear on.</param>
public sealed record ErrorTerms(
    double[] FrequencyHz,
    double ReferenceOhm,
    IReadOnlyDictionary<int, PortErrors> Ports,
    IReadOnlyDictionary<SParameter, PathErrors> Paths
)
{
    /// <summary>Only one port drives, so a part must be measured both ways round.</summary>
    public bool IsOnePath => Ports.Count == 1 && Paths.Count == 1;

    /// <summary>
    /// Corrects a raw sweep, which must hold every parameter among its ports.
    /// Terms without paths correct only the reflections of their ports.
    /// </summary>
    /// <exception cref="InputException">The sweep does not fit these terms.</exception>
    public Network Correct(Network raw)
    {
        if (For(raw) is var subset && !ReferenceEquals(subset, this))
        {
            return subset.Correct(raw);
        }

        Require(raw);
        if (IsOnePath && raw.Parameters.Keys.Any(each => !each.IsReflection))
        {
            throw new InputException(
                $"A one-path calibration needs the part measured both ways round. Give the second sweep with "
                    + $"{Phrase.Field("reversed")}."
            );
        }

        int[] ports = raw.MeasuredPorts;
        if (Paths.Count == 0 || IsOnePath)
        {
            int[] calibrated = [.. ports.Where(Ports.ContainsKey).DefaultIfEmpty(ports[0])];
            return Network.Of(
                raw.FrequencyHz,
                ReferenceOhm,
                calibrated.Select(port => (new SParameter(port, port), Solve(raw, [port])[0]))
            );
        }

        return Network.Of(raw.FrequencyHz, ReferenceOhm, SParameter.Among(ports).Zip(Solve(raw, ports)));
    }

    /// <summary>
    /// Corrects a two-port that a one-path analyzer measured, and measured again with its ends swapped.
    /// </summary>
    /// <exception cref="InputException">The sweeps do not fit these terms.</exception>
    public Network Correct(Network forward, Network reversed)
    {
        if (!IsOnePath)
        {
            throw new InputException("Only a one-path calibration takes a reversed sweep. Leave it out.");
        }

        if (For(forward) is var subset && !ReferenceEquals(subset, this))
        {
            return subset.Correct(forward, reversed);
        }

        var (path, errors) = Paths.Single();
        Require(forward);
        Require(reversed);
        var reflection = new SParameter(path.Source, path.Source);
        var bothWays = this with
        {
            Ports = new Dictionary<int, PortErrors>
            {
                [path.Source] = Ports[path.Source],
                [path.Receiver] = Ports[path.Source],
            },
            Paths = new Dictionary<SParameter, PathErrors> { [path] = errors, [path.Reversed] = errors },
        };
        return bothWays.Correct(
            Network.Of(
                forward.FrequencyHz,
                ReferenceOhm,
                [
                    (reflection, Reading(forward, reflection)),
                    (path, Reading(forward, path)),
                    (path.Reversed, Reading(reversed, path)),
                    (new(path.Receiver, path.Receiver), Reading(reversed, reflection)),
                ]
            )
        );
    }

    /// <summary>The terms at a sweep's points, if it has only some of theirs. Nothing is interpolated.</summary>
    internal ErrorTerms For(Network sweep) =>
        sweep.FrequencyHz.Length < FrequencyHz.Length
        && Array.TrueForAll(
            sweep.FrequencyHz,
            hz => FrequencyAxis.Same(FrequencyHz[FrequencyAxis.Nearest(FrequencyHz, hz)], hz)
        )
            ? On(sweep.FrequencyHz)
            : this;

    /// <summary>The terms at some of their own frequencies.</summary>
    internal ErrorTerms On(double[] axisHz)
    {
        int[] points = Array.ConvertAll(axisHz, hz => FrequencyAxis.Nearest(FrequencyHz, hz));
        Complex[] Pick(Complex[] values) => Array.ConvertAll(points, point => values[point]);

        return new ErrorTerms(
            axisHz,
            ReferenceOhm,
            Ports.ToDictionary(
                port => port.Key,
                port => new PortErrors(
                    Pick(port.Value.Directivity),
                    Pick(port.Value.SourceMatch),
                    Pick(port.Value.ReflectionTracking)
                )
            ),
            Paths.ToDictionary(
                path => path.Key,
                path => new PathErrors(Pick(path.Value.LoadMatch), Pick(path.Value.TransmissionTracking))
            )
        );
    }

    internal static Complex[] Reading(Network raw, SParameter parameter, string what = "The sweep")
    {
        if (raw.Parameters.GetValueOrDefault(parameter) is not { } values || raw.MagnitudeOnly.Contains(parameter))
        {
            throw new InputException($"{what} lacks {parameter} with its phase, which the correction needs.");
        }

        return values;
    }

    private void Require(Network raw)
    {
        if (raw.FrequencyHz != FrequencyHz && !FrequencyAxis.Same(raw.FrequencyHz, FrequencyHz))
        {
            throw new InputException(
                $"The sweep has {FrequencyAxis.Describe(raw.FrequencyHz)}, "
                    + $"and the calibration {FrequencyAxis.Describe(FrequencyHz)}. "
                    + "A calibration holds only for its own frequencies."
            );
        }

        if (raw.Parameters.Count == 0)
        {
            throw new InputException("The sweep holds no measured parameter.");
        }
    }

    /// <summary>The waves at the part's own ports, for each driving port, give its matrix row by row.</summary>
    private Complex[][] Solve(Network raw, int[] ports)
    {
        var cells = SParameter
            .Among(ports)
            .Select(each => CellOf(raw, each));
        return WaveEquations.Solve([.. cells], ports.Length);
    }

    private WaveCell CellOf(Network raw, SParameter each)
    {
        if (each.IsReflection && Ports.TryGetValue(each.Source, out var port))
        {
            return new WaveCell(Reading(raw, each), port.Directivity, port.ReflectionTracking, port.SourceMatch);
        }

        if (!Paths.TryGetValue(each, out var path))
        {
            throw new InputException($"The calibration does not cover {each}.");
        }

        return new WaveCell(Reading(raw, each), null, path.TransmissionTracking, path.LoadMatch);
    }
}
