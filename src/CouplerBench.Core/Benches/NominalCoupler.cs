using System.Numerics;
using CouplerBench.Core.Hookups;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Benches;

/// <summary>
/// Puts an imagined unit through a sequence's hook-ups, to learn what a bench could say about a real one.
/// </summary>
internal sealed class NominalCoupler(Sequence sequence)
{
    private const double UsualCouplingDb = 20;
    private const double HybridDb = 3.1;
    private const double UsualDirectivityDb = 20;
    private const double UsualReturnLossDb = 20;
    private const double SeparateArmsDb = 60;


    private readonly Specification _specification = sequence.Specification;

    /// <summary>How many of the sweep's points are tried.</summary>
    public int MostPoints { get; init; } = 200;

    /// <summary>
    /// Otherwise P3 and P4 are the ends of one line, unless a limit on `cross-coupling` says that they are not.
    /// </summary>
    public bool SeparateArms { get; init; }

    /// <summary>The middle of the coupling limits, if there are any.</summary>
    public double CouplingDb =>
        _specification
            .Limits.Where(limit => limit.Channel.Quantity is Quantity.Coupling or Quantity.OutputCoupling)
            .Select(limit =>
                limit.Channel.Quantity == Quantity.Coupling ? limit.Value : Math.Max(limit.Value, HybridDb)
            )
            .DefaultIfEmpty(new ExpectedPart(_specification).IsHybrid ? HybridDb : UsualCouplingDb)
            .Average();

    /// <summary>
    /// The bench file's keys that these limits need and do not find; the sequence's own unless given.
    /// </summary>
    public IReadOnlyCollection<string> Missing(BenchAccuracy accuracy, IEnumerable<Limit>? limits = null)
    {
        var model = new UncertaintyModel(Matrix(accuracy, Axis(Band.Everything), UsualMagnitude), accuracy);
        foreach (var limit in limits ?? _specification.Limits)
        {
            model.Terms(limit.Channel.Paths(_specification.Definition), limit.Channel.Quantity);
        }

        return model.Missing;
    }

    /// <summary>What a path that no limit judges is measured for: its own quantity, on a usual unit.</summary>
    public Limit UsualLimit(SignalPath path) =>
        new(
            path.IsReflection ? new(Quantity.ReturnLoss, path.From)
                : path.IsThrough ? new(path.IsMainLine ? Quantity.InsertionLoss : Quantity.CrossCoupling, null)
                : new(path.IsCoupling ? Quantity.Coupling : Quantity.Isolation, path.Arm),
            Side.Min,
            Decibel.Loss(UsualMagnitude(path)),
            _specification.FromHz,
            _specification.ToHz
        );

    /// <summary>The reading nearest the limit whose whole interval is inside it; null if there is none.</summary>
    public double? ReadingThatProves(Limit limit, BenchAccuracy accuracy)
    {
        var paths = limit.Channel.Paths(_specification.Definition);
        double[] axis = Axis(limit.Band);
        bool vswr = limit.Channel.Quantity == Quantity.Vswr;
        double onTheLimit = OnTheLimit(limit);
        Check At(double clearanceDb)
        {
            double magnitude =
                onTheLimit * Decibel.Magnitude(limit.Side == Side.Min || vswr ? clearanceDb : -clearanceDb);
            var matrix = Matrix(accuracy, axis, path => path == paths[0] ? magnitude : UsualMagnitude(path));
            var trace = Coupler.Derive(
                matrix,
                limit.Channel,
                _specification.Definition,
                new UncertaintyModel(matrix, accuracy)
            );
            return Judge.Check(limit, trace, axis, DecisionRule.Guarded);
        }

        var (fails, passes) = (0.0, limit.Side == Side.Min || vswr ? 40 : Math.Max(limit.Value, 1));
        if (At(passes).Verdict != CheckVerdict.Pass)
        {
            return null;
        }

        while (passes - fails > 0.0005)
        {
            double middle = (fails + passes) / 2;
            (fails, passes) = At(middle).Verdict == CheckVerdict.Pass ? (fails, middle) : (middle, passes);
        }

        return At(passes).Worst;
    }

    /// <summary>How far the interval of a usual unit reaches above its reading.</summary>
    public double Reach(Limit limit, BenchAccuracy accuracy)
    {
        double[] axis = Axis(limit.Band);
        var matrix = Matrix(accuracy, axis, UsualMagnitude);
        var trace = Coupler.Derive(
            matrix,
            limit.Channel,
            _specification.Definition,
            new UncertaintyModel(matrix, accuracy)
        );
        var check = Judge.Check(limit with { Side = Side.Max }, trace, axis, DecisionRule.Guarded);
        return check.High!.Value - check.Worst;
    }

    /// <summary>
    /// By what share the noise of one step widens the interval of a unit that just meets a limit, at most, in a band.
    /// </summary>
    public double Widening(Limit limit, Band band, BenchAccuracy accuracy, MeasureStep step, NoiseScale noise)
    {
        var (paths, axis) = (limit.Channel.Paths(_specification.Definition), Axis(band, mostPoints: 8));
        double onTheLimit =
            limit.Channel.IsSpread || limit.Channel is { OnRequest: true, Quantity: not Quantity.CrossCoupling }
                ? UsualMagnitude(paths[0])
                : OnTheLimit(limit);
        var silent = new NoiseScale([(Band.Everything, 0)]);
        double[] HalfWidth(NoiseScale scale)
        {
            var matrix = Matrix(
                accuracy,
                axis,
                path => path == paths[0] ? onTheLimit : UsualMagnitude(path),
                each => each.Hookup == step.Hookup && each.Paths.Intersect(step.Paths).Any() ? scale : silent
            );
            return new UncertaintyModel(matrix, accuracy).HalfWidth(paths, limit.Channel.Quantity)!;
        }

        return HalfWidth(noise).Zip(HalfWidth(silent), (with, without) => (with / without) - 1).Max();
    }

    /// <summary>The size of a limit's first path at which a usual unit just meets it.</summary>
    private double OnTheLimit(Limit limit) =>
        limit
            .Channel.Paths(_specification.Definition)
            .Skip(1)
            .Aggregate(
                limit.Channel.Quantity == Quantity.Vswr ? Decibel.Rho(limit.Value) : Decibel.Magnitude(limit.Value),
                (product, path) => product * UsualMagnitude(path)
            );

    private double[] Axis(Band band, int? mostPoints = null)
    {
        double[] axis = sequence.Sweep.CreateAxis();
        var (start, end) = band.PointsAround(axis);
        double[] inside = axis[start..end];
        int stride = (inside.Length / (mostPoints ?? MostPoints)) + 1;
        return [.. inside.Where((_, i) => i % stride == 0 || i == 1 || i >= inside.Length - 2)];
    }

    private double? CrossCouplingDb =>
        _specification
            .Limits.FirstOrDefault(limit => limit is { Channel.Quantity: Quantity.CrossCoupling, Side: Side.Min })
            ?.Value
        ?? (SeparateArms ? SeparateArmsDb : null);

    private double UsualMagnitude(SignalPath path) =>
        Decibel.Magnitude(
            path.IsReflection ? UsualReturnLossDb
            : path == SignalPath.CrossCoupling && CrossCouplingDb is { } db ? db
            : path.IsThrough ? (CouplingDb < 4.8 ? CouplingDb : 0)
            : path.IsCoupling ? CouplingDb
            : CouplingDb + UsualDirectivityDb
        );

    private CouplerMatrix Matrix(
        BenchAccuracy accuracy,
        double[] axisHz,
        Func<SignalPath, double> magnitude,
        Func<MeasureStep, NoiseScale>? noise = null
    )
    {
        // No two sweeps read a reflection exactly alike, and a copy would say nothing of a load.
        Reading Read(SignalPath path, int sweep) =>
            new(
                path,
                [
                    .. Enumerable.Repeat(
                        Decibel.Polar(
                            magnitude(path),
                            path.IsCoupling ? 90
                                : path.IsReflection ? 90 + (1e-6 * sweep)
                                : 0
                        ),
                        axisHz.Length
                    ),
                ]
            );

        var sweeps = sequence
            .Deciding.Select((step, index) =>
                new Sweep(step.Hookup, [.. step.PathsWithWitnesses.Select(path => Read(path, index))])
                {
                    SlidingPort = step.SlidingPort,
                    OneOfSixPairs = step.OneOfSixPairs,
                    NoiseScale = noise?.Invoke(step) ?? step.Settings(sequence.Sweep).NoiseOn(accuracy),
                }
            )
            .ToList();
        var entries =
            from sweep in sweeps
            where !(_specification.CorrectsLoads && sweep.StandsAlone)
            from reading in sweep.Readings
            let corrected = sweep.OneOfSixPairs ? Enum.GetValues<Port>()
            : sweep.SlidingPort is { } port && reading.Path.IsIsolation ? [port]
            : []
            select new MatrixEntry(reading, sweep.Hookup, corrected) { NoiseScale = sweep.NoiseScale };
        if (!_specification.CorrectsLoads)
        {
            return CouplerMatrix.Of(axisHz, entries);
        }

        // The imagined sweeps show no load, so a load's file must show none either.
        var matched = Network.Of(axisHz, 50, [(new SParameter(1, 1), new Complex[axisHz.Length])]);
        var loads = accuracy.Loads.ToDictionary(
            load => load.Key,
            load => load.Value.Data is null ? load.Value : load.Value with { Data = matched }
        );
        var plain = CouplerMatrix.From(
            new Measurement(axisHz, sweeps, 50).Plain,
            accuracy with
            {
                Loads = loads,
            },
            correctsLoads: true
        );
        return CouplerMatrix.Of(axisHz, plain.Paths.Select(path => plain[path]!).Concat(entries));
    }
}
