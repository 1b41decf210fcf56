using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Corrections;

/// <summary>
/// Finds the matrix and the loads that give all the readings. A hook-up with the ports K on the analyzer and the ports
/// I in loads G reads S_KK + S_KI·G·(I − S_II·G)⁻¹·S_IK. Each round works that out, and moves the matrix and the loads
/// by what is left. A path that was read neither way counts as zero, and any other load as matched.
/// </summary>
internal sealed class LoadSolver
{
    private const int Ports = 4;
    private const int MostRounds = 500;

    // A load that is found carries the analyzer's errors, so it need not be found to the last digit.
    private const double EnoughForKnownLoads = 1e-11;
    private const double EnoughForSoughtLoads = 1e-7;

    private readonly Measurement _measurement;
    private readonly Dictionary<string, Load> _loads;
    private readonly List<Reading> _usable;
    private readonly Hook[] _hooks;
    private readonly Estimate[] _estimates;
    private readonly Complex[] _matrix = new Complex[Ports * Ports];
    private readonly Complex[] _seen = new Complex[Ports * Ports];
    private readonly Load[] _sought;
    private readonly double _enough;
    private bool _settled;

    private LoadSolver(
        Measurement measurement,
        IReadOnlyDictionary<string, Complex[]> known,
        IReadOnlyList<LoadEstimate> estimates,
        IEnumerable<string> sought
    )
    {
        int points = measurement.FrequencyHz.Length;
        _measurement = measurement;
        _loads = known
            .Select(load => KeyValuePair.Create(load.Key, new Load(load.Value, IsSought: false)))
            .Concat(sought.Select(name => KeyValuePair.Create(name, new Load(new Complex[points], IsSought: true))))
            .ToDictionary();
        _sought = [.. _loads.Values.Where(load => load.IsSought)];
        _enough = _sought.Length > 0 ? EnoughForSoughtLoads : EnoughForKnownLoads;
        _usable =
        [
            .. measurement.Sweeps.SelectMany(sweep => sweep.Readings).Where(reading => reading.HasComplexValues),
        ];
        _hooks = [.. measurement.Sweeps.Select(HookOf)];
        _estimates = [.. estimates.Select(estimate => EstimateOf(estimate, estimates))];
    }

    /// <param name="known">Loads whose reflections are given.</param>
    /// <param name="estimates">All of these are worked out.</param>
    /// <param name="sought">The loads that are taken from their estimates.</param>
    public static Solution Solve(
        Measurement measurement,
        IReadOnlyDictionary<string, Complex[]> known,
        IReadOnlyList<LoadEstimate> estimates,
        IEnumerable<string> sought
    ) => new LoadSolver(measurement, known, estimates, sought).Solve();

    /// <summary>An estimate's share in the mean of a load's estimates. The clearer one counts for more.</summary>
    public static double[] ShareOf(LoadEstimate estimate, IEnumerable<LoadEstimate> all)
    {
        LoadEstimate[] alike = [.. all.Where(other => other.Load == estimate.Load)];
        double Share(int i)
        {
            double total = 0;
            foreach (var other in alike)
            {
                total += 1 / other.Sum.Magnification(i);
            }

            return 1 / estimate.Sum.Magnification(i) / total;
        }

        return Points.Each(estimate.Sum.Terms[0].Weight.Length, Share);
    }

    private static int Cell(SignalPath path) => (((int)path.To - 1) * Ports) + (int)path.From - 1;

    /// <summary>
    /// Ends one port in a load. Only the paths between the ports that are left mean anything afterwards.
    /// </summary>
    private static void Terminate(Span<Complex> matrix, Idle idle, Complex load)
    {
        var fromIdle = matrix.Slice(idle.Port * Ports, Ports);
        var loop = 1 - (load * fromIdle[idle.Port]);
        var returned = load * Complex.Conjugate(loop) * (1 / Decibel.Power(loop));
        foreach (int to in idle.Left)
        {
            var row = matrix.Slice(to * Ports, Ports);
            var onward = row[idle.Port] * returned;
            foreach (int from in idle.Left)
            {
                row[from] += onward * fromIdle[from];
            }
        }
    }

    private Hook HookOf(Sweep sweep)
    {
        int Readings(SignalPath path) => _usable.Count(reading => reading.Path == path);

        var loaded = sweep.Hookup.LoadedPorts.Where(port => _loads.ContainsKey(sweep.Hookup.End(port))).ToList();
        var idle = loaded.Select(
            (port, done) =>
                new Idle(
                    (int)port - 1,
                    _loads[sweep.Hookup.End(port)],
                    [.. sweep.Hookup.Ports.Except(loaded.Take(done + 1)).Select(left => (int)left - 1)]
                )
        );
        var read = sweep
            .Readings.Where(_usable.Contains)
            .Select(reading => new Read(
                reading,
                Cell(reading.Path),
                Readings(reading.Path.Reversed) == 0 ? Cell(reading.Path.Reversed) : Cell(reading.Path),
                1.0 / Readings(reading.Path)
            ));
        return new Hook([.. idle], [.. read]);
    }

    private Estimate EstimateOf(LoadEstimate estimate, IReadOnlyList<LoadEstimate> all)
    {
        Read ReadOf(WeightedReflection term) =>
            _hooks[term.Sweep].Readings.First(read => read.Raw.Path == SignalPath.Reflection(term.Port));

        return new Estimate(
            estimate,
            _loads.GetValueOrDefault(estimate.Load),
            [.. estimate.Sum.Terms.Select(term => (ReadOf(term), term.Weight))],
            ShareOf(estimate, all)
        );
    }

    private Solution Solve()
    {
        var reads = _hooks.SelectMany(hook => hook.Readings).ToArray();
        int points = _measurement.FrequencyHz.Length;
        var cells = reads.Select(read => read.Raw.Path).Distinct().ToDictionary(path => path, _ => new Complex[points]);
        var (paths, traces) = (cells.Keys.Select(Cell).ToArray(), cells.Values.ToArray());
        for (int point = 0; point < points; point++)
        {
            // What does not settle is no reading.
            _settled = Settle(point, reads);
            var lost = _settled ? Complex.Zero : Complex.NaN;
            foreach (var read in reads)
            {
                read.Corrected[point] = _matrix[read.Cell] + read.Left + lost;
            }

            for (int path = 0; path < paths.Length; path++)
            {
                traces[path][point] = _matrix[paths[path]] + lost;
            }
        }

        Sweep Corrected(Sweep sweep, Hook hook) =>
            sweep with
            {
                Readings =
                [
                    .. sweep.Readings.Select(reading =>
                        reading with
                        {
                            Values =
                                Array.Find(hook.Readings, read => read.Raw == reading)?.Corrected ?? reading.Values,
                        }
                    ),
                ],
            };

        return new Solution(
            cells,
            [.. _measurement.Sweeps.Zip(_hooks, Corrected)],
            _loads.ToDictionary(load => load.Key, load => load.Value.Values),
            _estimates.ToDictionary(estimate => estimate.Of, estimate => estimate.Values)
        );
    }

    private bool Settle(int point, Read[] reads)
    {
        // The answer at the last point is nearly the answer at this one.
        bool follows = point > 0 && _settled;
        foreach (var read in reads)
        {
            var removed = follows ? read.Raw.Values[point - 1] - read.Corrected[point - 1] : 0;
            _matrix[read.Cell] = _matrix[read.Mirror] = read.Raw.Values[point] - removed;
        }

        foreach (var load in _sought)
        {
            load.Values[point] = follows ? load.Values[point - 1] : 0;
        }

        for (int round = 0; round < MostRounds; round++)
        {
            Compare(point);
            double moved = MoveLoads(point);
            var moves = _seen.AsSpan();
            moves.Clear();
            foreach (var read in reads)
            {
                moves[read.Mirror] = moves[read.Cell] += read.Left * read.Share;
            }

            for (int cell = 0; cell < moves.Length; cell++)
            {
                _matrix[cell] += moves[cell];
                moved += Decibel.Power(moves[cell]);
            }

            if (!(moved > _enough * _enough))
            {
                return double.IsFinite(moved);
            }
        }

        return false;
    }

    /// <summary>Notes what the present matrix and loads leave of each reading.</summary>
    private void Compare(int point)
    {
        foreach (var hook in _hooks)
        {
            _matrix.AsSpan().CopyTo(_seen);
            foreach (var idle in hook.Idle)
            {
                Terminate(_seen, idle, idle.Load.Values[point]);
            }

            foreach (var read in hook.Readings)
            {
                read.Left = read.Raw.Values[point] - _seen[read.Cell];
            }
        }
    }

    /// <summary>Gives the power of the move.</summary>
    private double MoveLoads(int point)
    {
        foreach (var estimate in _estimates)
        {
            estimate.Values[point] = estimate.Load?.Values[point] ?? 0;
            foreach (var (read, weight) in estimate.Terms)
            {
                estimate.Values[point] += weight[point] * read.Left;
            }
        }

        double moved = 0;
        foreach (var load in _sought)
        {
            var mean = Complex.Zero;
            foreach (var estimate in _estimates)
            {
                mean += ReferenceEquals(estimate.Load, load)
                    ? estimate.Values[point] * estimate.Share[point]
                    : Complex.Zero;
            }

            moved += Decibel.Power(mean - load.Values[point]);
            load.Values[point] = mean;
        }

        return moved;
    }

    /// <param name="Matrix">The paths that were read with their phase.</param>
    /// <param name="Sweeps">Each reading as it would have been with matched loads.</param>
    internal sealed record Solution(
        IReadOnlyDictionary<SignalPath, Complex[]> Matrix,
        IReadOnlyList<Sweep> Sweeps,
        IReadOnlyDictionary<string, Complex[]> Loads,
        IReadOnlyDictionary<LoadEstimate, Complex[]> Estimates
    )
    {
        /// <summary>How far a corrected reflection lies from the mean of its port's, at most.</summary>
        public double Spread =>
            Sweeps
                .SelectMany(sweep => sweep.Readings)
                .Where(reading => reading.Path.IsReflection && Matrix.ContainsKey(reading.Path))
                .SelectMany(reading => reading.Values.Zip(Matrix[reading.Path], (one, mean) => Decibel.Abs(one - mean)))
                .Aggregate(0.0, Math.Max);
    }

    private sealed record Load(Complex[] Values, bool IsSought);

    private sealed record Hook(Idle[] Idle, Read[] Readings);

    /// <param name="Left">The ports that are still open once this one and those before it are ended.</param>
    private sealed record Idle(int Port, Load Load, int[] Left);

    private sealed record Estimate(LoadEstimate Of, Load? Load, (Read Read, Complex[] Weight)[] Terms, double[] Share)
    {
        public Complex[] Values { get; } = new Complex[Share.Length];
    }

    /// <param name="Mirror">The reverse path's cell if nothing reads that, and otherwise its own.</param>
    /// <param name="Share">Its share among the readings of its path.</param>
    private sealed record Read(Reading Raw, int Cell, int Mirror, double Share)
    {
        public Complex[] Corrected { get; } = new Complex[Raw.Values.Length];

        public Complex Left { get; set; }
    }
}
