using System.Numerics;
using CouplerBench.Core.Findings;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>
/// Fetches the traces of a finished sweep, and makes sure that they are new and lie on the right axis.
/// </summary>
internal sealed class TraceReader(DriverSession session, Driver driver, bool noiseless, bool raw)
{
    private readonly Dictionary<(string Trace, double[] AxisHz), Complex[]> _last = [];
    private double[]? _verifiedAxis;
    private bool _bigEndian = driver.Format == DataFormat.Float64BigEndian;

    /// <summary>Whether there is an earlier reading to hold each of these traces against.</summary>
    public bool CanTellStale(IReadOnlyList<TraceSlot> slots, double[] axisHz) =>
        noiseless || slots.All(slot => _last.ContainsKey((slot.Name, axisHz)));

    public void ForgetAxis() => _verifiedAxis = null;

    /// <summary>Between changes of the axis, reading back its settings is enough.</summary>
    public void ValidateAxis(TraceSlot slot, double[] axisHz, CancellationToken abort)
    {
        if (_verifiedAxis != axisHz && driver.Axis.Length > 0)
        {
            Checked("the frequency axis", () => VerifyAxis(slot, axisHz, abort));
        }
    }

    /// <summary>Switch terms are read at the same stage as the data that they correct.</summary>
    public IEnumerable<string> Commands(TraceSlot slot) =>
        (raw && driver.Raw.Read.Length > 0 ? driver.Raw.Read : driver.Traces.Read).Select(slot.Fill);

    /// <summary>Asks for one trace after another.</summary>
    public List<Complex[]> Read(IReadOnlyList<TraceSlot> slots, double[] axisHz, CancellationToken abort)
    {
        ValidateAxis(slots[0], axisHz, abort);
        return Decode(slots, slots.Select(slot => session.Data(Commands(slot), abort)), axisHz);
    }

    public List<Complex[]> Decode(IReadOnlyList<TraceSlot> slots, IEnumerable<Reply> replies, double[] axisHz)
    {
        var traces = slots
            .Zip(replies, (slot, reply) => Checked($"the trace {slot.Parameter}", () => Trace(reply, axisHz)))
            .ToList();
        var pairs = slots
            .Zip(traces, (slot, now) => (Before: _last.GetValueOrDefault((slot.Name, axisHz), []), Now: now))
            .ToList();
        slots.Zip(traces).ToList().ForEach(read => _last[(read.First.Name, axisHz)] = read.Second);
        if (noiseless)
        {
            return traces;
        }

        if (StaleData.Twins(traces) is var (first, second))
        {
            throw session.Failure(
                $"its traces of {slots[first].Parameter} and {slots[second].Parameter} are the same to the last digit, "
                    + "so one was read for the other, or was changed or removed on the panel. "
                    + $"Test the unit again, and check that the driver {driver.Name} suits it."
            );
        }

        int stale = StaleData.FirstPoint(pairs.FindAll(pair => pair.Before.Length == axisHz.Length), driver.CoarseData);
        if (stale >= 0)
        {
            throw session.Failure(
                $"from {Formats.Hertz(axisHz[stale])} on, the data is the last sweep's to the last digit, "
                    + "so no new sweep was taken there. "
                    + "Check the analyzer's screen and trigger, then test the unit again.",
                FindingCode.Stale
            );
        }

        return traces;
    }

    private static void Compare(double[] reportedHz, double[] axisHz)
    {
        if (reportedHz.Length != axisHz.Length)
        {
            throw new InvalidDataException($"has {reportedHz.Length} points, and {axisHz.Length} were expected");
        }

        if (
            reportedHz.Zip(axisHz).FirstOrDefault(pair => !FrequencyAxis.Same(pair.Second, pair.First)) is
            { Second: > 0 } wrong
        )
        {
            throw new InvalidDataException(
                $"has a point at {Formats.Hertz(wrong.First)} where {Formats.Hertz(wrong.Second)} was expected"
            );
        }
    }

    /// <summary>The axis is known, so it also shows the byte order, which families and firmware disagree on.</summary>
    private double[] VerifyAxis(TraceSlot slot, double[] axisHz, CancellationToken abort)
    {
        var reply = session.Data(driver.Axis.Select(slot.Fill), abort);
        _bigEndian =
            reply.IsBlock
            && TraceData.Numbers(reply, driver.Format, bigEndian: true) is [var first, ..]
            && FrequencyAxis.Same(axisHz[0], first);
        Compare([.. TraceData.Numbers(reply, driver.Format, _bigEndian)], axisHz);
        return _verifiedAxis = axisHz;
    }

    private Complex[] Trace(Reply reply, double[] axisHz)
    {
        var numbers = TraceData.Numbers(reply, driver.Format, _bigEndian);
        var points = TraceData.Points(numbers, driver.Format == DataFormat.Triples ? 3 : 2, axisHz, raw);
        if (driver.Format == DataFormat.Triples)
        {
            Compare([.. numbers.ToArray().Where((_, i) => i % 3 == 0)], axisHz);
        }

        return points;
    }

    private T Checked<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException error)
        {
            throw session.Failure(
                $"{what} {error.Message}. Check the analyzer's screen and trigger, then test the unit again."
            );
        }
    }
}
