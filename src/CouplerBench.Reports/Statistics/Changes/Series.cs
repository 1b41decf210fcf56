namespace CouplerBench.Reports.Statistics.Changes;

/// <summary>A stretch of a series that is level, or is one straight ramp.</summary>
/// <param name="End">The index after its last.</param>
/// <param name="Rise">From its start to its end; 0 if it is level.</param>
internal sealed record Piece(int Start, int End, double Mean, double Rise)
{
    public int Count => End - Start;

    public bool IsRamp => Rise != 0;

    public double First => Mean - (Rise / 2);

    public double Last => Mean + (Rise / 2);

    /// <summary>The standard error of its value at either end, for a scatter of 1.</summary>
    public double Error => (IsRamp ? 2 : 1) / Math.Sqrt(Count);

    public double At(int index) => First + (Rise * (index - Start + 0.5) / Count);
}

/// <summary>One check's values in their order, to be fitted with levels and ramps.</summary>
internal sealed class Series
{
    // Chance gives a level piece a slope that explains this much about once in 600.
    private const double PriceOfSlope = 10;

    // A slope through several lots must not be a cheap stand-in for a change in one of them.
    private const double PriceOfSlopeAcrossLots = 22;

    // Less scatter than this is rounding.
    private const double LeastSigma = 1e-3;

    private readonly double _centre;
    private readonly (double Sum, double Moment, double Squares)[] _sums;

    private readonly Partition _partition;

    public Series(IReadOnlyList<double> values, Partition partition)
    {
        _partition = partition;
        Sigma = ScatterOf(values);
        Values = [.. values.Select((_, i) => Tamed(values, i))];
        _centre = Values.Average();
        _sums = new (double, double, double)[Values.Length + 1];
        foreach (var (i, value) in Values.Select(value => value - _centre).Index())
        {
            _sums[i + 1] = (_sums[i].Sum + value, _sums[i].Moment + (i * value), _sums[i].Squares + (value * value));
        }
    }

    /// <summary>From one unit to the next, which neither a step nor a ramp inflates.</summary>
    public double Sigma { get; }

    /// <summary>With wild units pulled in, since one of them is no change of the process.</summary>
    public double[] Values { get; }

    public (List<Piece> Pieces, double Cost) Fit(double sigma)
    {
        double variance = sigma * sigma;
        double Price(int start, int end) => _partition.IsInOneLot(start, end) ? PriceOfSlope : PriceOfSlopeAcrossLots;
        var (pieces, cost) = _partition.Best(
            (start, end) =>
            {
                var (_, _, squares, explained) = Line(start, end);
                return (squares / variance) - Math.Max(0, (explained / variance) - Price(start, end));
            }
        );
        Piece PieceOf((int Start, int End) piece)
        {
            var (mean, slope, _, explained) = Line(piece.Start, piece.End);
            bool isRamp =
                explained / variance > Price(piece.Start, piece.End)
                && piece.End - piece.Start >= 2 * Partition.ShortestPiece;
            return new Piece(piece.Start, piece.End, mean, isRamp ? slope * (piece.End - piece.Start) : 0);
        }

        return (pieces.ConvertAll(PieceOf), cost);
    }

    private static double ScatterOf(IReadOnlyList<double> values)
    {
        double[] steps = [.. values.Zip(values.Skip(1), (a, b) => Math.Abs(b - a)).DefaultIfEmpty().Order()];
        double most = steps[steps.Length * 9 / 10] is > 0 and var usual ? 2 * usual : double.MaxValue;
        return Math.Max(LeastSigma, steps.Average(step => Math.Min(step, most)) / ControlChart.D2);
    }

    private double Tamed(IReadOnlyList<double> values, int index)
    {
        const int Window = (2 * Partition.ShortestPiece) - 1;
        var (first, end) =
            _partition.LotAround(index) is var lot && lot.End - lot.Start >= Partition.ShortestLot
                ? lot
                : (0, values.Count);
        int start = Math.Clamp(index - (Window / 2), first, Math.Max(first, end - Window));
        double[] near = [.. Enumerable.Range(start, Math.Min(Window, end - first)).Select(i => values[i]).Order()];
        return Math.Clamp(values[index], near[near.Length / 2] - (3 * Sigma), near[near.Length / 2] + (3 * Sigma));
    }

    /// <summary>The least-squares line, the squares about the mean, and how much of those its slope explains.</summary>
    private (double Mean, double Slope, double Squares, double Explained) Line(int start, int end)
    {
        var (count, sum) = ((double)(end - start), _sums[end].Sum - _sums[start].Sum);
        double moment = _sums[end].Moment - _sums[start].Moment - (sum * (start + end - 1) / 2);
        double slope = count > 1 ? 12 * moment / (count * ((count * count) - 1)) : 0;
        return (
            _centre + (sum / count),
            slope,
            _sums[end].Squares - _sums[start].Squares - (sum * sum / count),
            slope * moment
        );
    }
}
