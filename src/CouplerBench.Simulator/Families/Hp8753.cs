using System.Buffers.Binary;
using System.Numerics;
using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Families;

/// <summary>The HP 8753's mnemonics, which are older than SCPI.</summary>
internal static class Hp8753
{
    private const int CalibratedPoints = 201;

    private static readonly int[] PointCounts = [3, 11, 21, 26, 51, 101, 201, 401, 801, 1601];

    public static Family Create(CommandTable table)
    {
        CommonCommands.Identity(table, "HEWLETT PACKARD,8753ES,0,7.74");
        table.Query("OUTPSERN", call => call.Vna.Operator.Has(Fault.NoSerial) ? "\"\"" : "\"SIM00001\"");
        CommonCommands.Stimulus(table, "STAR", "STOP", "POIN", mostPoints: 1601);
        CommonCommands.Bandwidth(table, "IFBW", 1, 3);
        CommonCommands.Power(table, "POWE");
        table.Command("POIN", SetPoints);
        table.Query("OUTPERRO", call =>
            call.Vna.Errors.TryDequeue(out var error) ? $"{Math.Abs(error.Code)},\"{error.Text}\"" : "0,\"NO ERRORS\""
        );
        table.Command("CHAN1", _ => { });
        table.Setting("LINFREQ", call => call.Vna.SweepType = "LIN", call => Numbers.Flag(call.Vna.SweepType == "LIN"));
        table.Query("SWET?", call => Numbers.Real(call.Vna.SweepSeconds));
        table.Query("SETZ?", call => Numbers.Real(call.Vna.ImpedanceOhm));
        foreach (var ratio in new Ratio[] { new(1, 1), new(2, 1), new(1, 2), new(2, 2) })
        {
            table.Setting(
                $"{ratio}",
                call => call.Vna.Traces[1] = ratio,
                call => Numbers.Flag(call.Vna.Traces[1] == ratio)
            );
        }

        AddSweep(table);
        AddState(table);
        return new Family(table);
    }

    /// <summary>With interpolation off, a correction holds only at the points that it was made for.</summary>
    private static void SetPoints(Call call)
    {
        call.Vna.Points = PointCounts.First(count => count >= call.Within(1, 1601));
        if (call.Vna.CorrectionOn && !CanCorrect(call.Vna))
        {
            call.Vna.CorrectionOn = false;
            call.Vna.Report(66, "CORRECTION TURNED OFF");
        }
    }

    private static bool CanCorrect(Vna vna) =>
        !vna.Operator.Has(Fault.NoInterpolation) || vna.Points == CalibratedPoints;

    /// <summary>A point's two parts have 16 bits each, and share an exponent.</summary>
    private static Complex Stored(Complex value)
    {
        double larger = Math.Max(Math.Abs(value.Real), Math.Abs(value.Imaginary));
        double step = Math.Pow(2, Math.Ceiling(Math.Log2(larger)) - 15);
        return double.IsNormal(step)
            ? new(step * Math.Round(value.Real / step), step * Math.Round(value.Imaginary / step))
            : value;
    }

    private static void AddSweep(CommandTable table)
    {
        // The reply leaves when the whole message has run, and a sweep holds that up until it ends.
        table.Query("OPC?", _ => "1");
        table.Command("SING", call => Sweep(call, 1));
        table.Command("NUMG", call => Sweep(call, (int)call.Within(1, 999)));
        table.Command("CONT", call => call.Vna.Continuous = true);
        table.Setting("AVERFACT", call => call.Vna.Averages = (int)call.Within(1, 999), call => $"{call.Vna.Averages}");
        table.Command("AVEROON", call => call.Vna.Averaging = true);
        table.Command("AVEROOFF", call => call.Vna.Averaging = false);
        table.Query("AVERO?", call => Numbers.Flag(call.Vna.Averaging));
        table.Command("AVERREST", call => call.Vna.RestartAverage());
        table.Command("FORM3", call => call.Vna.FloatBits = 64);
        table.Data("OUTPDATA", Data);
    }

    private static void AddState(CommandTable table)
    {
        table.Command("CORRON", call => call.Vna.CorrectionOn = CanCorrect(call.Vna));
        table.Command("CORROFF", call => call.Vna.CorrectionOn = false);
        table.Query("CORR?", call => CommonCommands.CorrectionFlag(call.Vna));
        table.Query("CALIFUL2?", call => StateCommands.CalibrationType(call.Vna, "1", "0", "0"));
        table.Query("PORE?", call => Numbers.Flag(call.Vna.Hidden[Fault.PortExtension]));
        table.Query("SLOPO?", call => Numbers.Flag(call.Vna.Hidden[Fault.PowerSlope]));
        table.Query("FREQOFFS?", call => Numbers.Flag(call.Vna.Hidden[Fault.FrequencyOffset]));
    }

    private static void Sweep(Call call, int sweeps)
    {
        call.Vna.Continuous = false;
        call.Vna.Trigger(sweeps);
        call.Vna.WaitForSweep(call.Cleared);
    }

    private static byte[] Data(Call call)
    {
        var trace = call.Vna.Data(call.Vna.Traces[1]);
        double[] values = Numbers.Pairs(call.Vna.Options.Ideal ? trace : Array.ConvertAll(trace, Stored));
        if (call.Vna.FloatBits == 0)
        {
            return Numbers.Encode(values, bits: 0, littleEndian: false, headerDigits: 1);
        }

        byte[] block = [(byte)'#', (byte)'A', .. new byte[2 + (8 * values.Length)]];
        BinaryPrimitives.WriteUInt16BigEndian(block.AsSpan(2), (ushort)(8 * values.Length));
        for (int i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteDoubleBigEndian(block.AsSpan(4 + (8 * i)), values[i]);
        }

        return block;
    }
}
