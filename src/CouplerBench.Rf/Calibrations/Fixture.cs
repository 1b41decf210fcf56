using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Calibrations;

/// <summary>An adapter, a cable or a switch path between an analyzer port and the part.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Data">The fixture's two-port data, with port 1 towards the analyzer.</param>
public sealed record Fixture(string Name, Network Data)
{
    /// <summary>A reflection passes it twice, and is then lost among any analyzer's own errors.</summary>
    internal const double MostLossDb = 25;

    /// <summary>Takes fixtures out of a corrected sweep, which must hold every parameter among its ports.</summary>
    /// <param name="sweep">What was measured through them.</param>
    /// <param name="fixtures">By the analyzer port that each is on.</param>
    /// <exception cref="InputException">
    /// A fixture does not cover the sweep, or loses too much to be inverted.
    /// </exception>
    public static Network Remove(Network sweep, IReadOnlyDictionary<int, Fixture> fixtures) =>
        AsErrors(fixtures, sweep.MeasuredPorts, sweep.FrequencyHz, sweep.ReferenceOhm[0]).Correct(sweep) with
        {
            Ports = sweep.Ports,
            ReferenceOhm = sweep.ReferenceOhm,
        };

    /// <summary>
    /// The errors of an analyzer together with the fixtures on its cables. A one-path calibration needs this, since the
    /// part is turned round between the fixtures, and they cannot be taken out of the result afterwards.
    /// </summary>
    internal static ErrorTerms AddTo(ErrorTerms terms, IReadOnlyDictionary<int, Fixture> fixtures)
    {
        double[] axisHz = terms.FrequencyHz;
        var flush = Standard.Thru(new OffsetLine()).At(axisHz, terms.ReferenceOhm);
        Complex[] Each(Func<int, Complex> value) => [.. axisHz.Select((_, i) => value(i))];

        // What a match becomes at the fixture's far end, and the share of a wave that gets out and back in.
        (Complex[] Near, Complex[] Match, Complex[] Out, Complex[] In) Through(int port, Complex[] match)
        {
            var s = (fixtures.GetValueOrDefault(port)?.On(axisHz, terms.ReferenceOhm) ?? flush).Parameters;
            var (s11, s21, s12, s22) = (s[new(1, 1)], s[new(2, 1)], s[new(1, 2)], s[new(2, 2)]);
            var loop = Each(i => 1 - (s11[i] * match[i]));
            return (
                Each(i => s11[i] / loop[i]),
                Each(i => s22[i] + (s21[i] * s12[i] * match[i] / loop[i])),
                Each(i => s21[i] / loop[i]),
                Each(i => s12[i] / loop[i])
            );
        }

        PortErrors OfPort(int number, PortErrors port)
        {
            var source = Through(number, port.SourceMatch);
            return new PortErrors(
                Each(i => port.Directivity[i] + (port.ReflectionTracking[i] * source.Near[i])),
                source.Match,
                Each(i => port.ReflectionTracking[i] * source.Out[i] * source.In[i])
            );
        }

        PathErrors OfPath(SParameter path, PathErrors errors)
        {
            var source = Through(path.Source, terms.Ports[path.Source].SourceMatch);
            var receiver = Through(path.Receiver, errors.LoadMatch);
            return new PathErrors(
                receiver.Match,
                Each(i => errors.TransmissionTracking[i] * source.Out[i] * receiver.In[i])
            );
        }

        return terms with
        {
            Ports = terms.Ports.ToDictionary(port => port.Key, port => OfPort(port.Key, port.Value)),
            Paths = terms.Paths.ToDictionary(path => path.Key, path => OfPath(path.Key, path.Value)),
        };
    }

    /// <summary>Fixtures err just as an analyzer's ports do.</summary>
    internal static ErrorTerms AsErrors(
        IReadOnlyDictionary<int, Fixture> fixtures,
        int[] ports,
        double[] axisHz,
        double ohm
    )
    {
        var flush = Standard.Thru(new OffsetLine()).At(axisHz, ohm);
        var data = ports.ToDictionary(
            port => port,
            port => (fixtures.GetValueOrDefault(port)?.On(axisHz, ohm) ?? flush).Parameters
        );
        Complex[] Tracking(SParameter path) =>
            [.. data[path.Source][new(2, 1)].Zip(data[path.Receiver][new(1, 2)], Complex.Multiply)];
        return new ErrorTerms(
            axisHz,
            ohm,
            ports.ToDictionary(
                port => port,
                port => new PortErrors(data[port][new(1, 1)], data[port][new(2, 2)], Tracking(new(port, port)))
            ),
            SParameter
                .Among(ports)
                .Where(path => !path.IsReflection)
                .ToDictionary(path => path, path => new PathErrors(data[path.Receiver][new(2, 2)], Tracking(path)))
        );
    }

    internal Network On(double[] axisHz, double ohm)
    {
        if (Data.Ports != 2)
        {
            throw new InputException($"The fixture {Name} must be a two-port, such as an .s2p.");
        }

        var data = KnownNetwork.On(Data, $"The fixture {Name}", axisHz, ohm);
        var passed = data.Parameters[new(2, 1)]
            .Zip(data.Parameters[new(1, 2)], (a, b) => Math.Min(a.Magnitude, b.Magnitude))
            .ToList();
        double least = passed.Min();
        if (!(Decibel.Loss(least) <= MostLossDb))
        {
            throw new InputException(
                $"The fixture {Name} loses {Formats.Fixed(Decibel.Loss(least), 1)} dB at "
                    + $"{Formats.Hertz(axisHz[passed.IndexOf(least)])}, "
                    + $"which is too much to invert: the most is {MostLossDb} dB. Calibrate at its far end instead."
            );
        }

        return data;
    }

    /// <summary>The share of a wave that gets through it one way, at each frequency.</summary>
    internal double[] Transmission(double[] axisHz) =>
        [.. On(axisHz, Data.ReferenceOhm[0]).Parameters[new(2, 1)].Select(Decibel.Abs)];
}
