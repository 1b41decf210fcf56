using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Families;

/// <summary>IEEE 488.2, and the SCPI that most families share.</summary>
internal static class CommonCommands
{
    public static void Add(CommandTable table)
    {
        table.Command("*CLS", call => call.Vna.Errors.Clear());
        table.Command("*WAI", call => call.Vna.WaitForSweep(call.Cleared));
        table.Command("*RST", call => call.Vna.CalibrationName = null);
        table.Query("*STB?", call => call.Vna.Errors.Count > 0 ? "4" : "0");
        table.Query("*ESR?", call =>
        {
            int bits = call.Vna.Errors.Aggregate(0, (sum, error) => sum
                | (error.Code / -100) switch
                {
                    1 => 32,
                    2 => 16,
                    4 => 4,
                    _ => 8,
                });
            call.Vna.Errors.Clear();
            return $"{bits}";
        });
        OperationComplete(table, "1");
    }

    public static void OperationComplete(CommandTable table, string reply) => table.Query("*OPC?", call =>
        {
            call.Vna.WaitForSweep(call.Cleared);
            return reply;
        });

    /// <summary>The marker in the firmware field tells any client that this is no real analyzer.</summary>
    public static void Identity(CommandTable table, string throughFirmware, string rest = "") =>
        table.Query(
            "*IDN?",
            call =>
            {
                string[] fields = throughFirmware.Split(',');
                fields[2] =
                    call.Vna.Operator.Has(Fault.NoDevice) ? "Not connected"
                    : call.Vna.Operator.Has(Fault.NoSerial) ? "0"
                    : fields[2];
                string manner =
                    call.Vna.Options.Ideal ? "-ideal"
                    : call.Vna.Options.SweepSeconds is null ? ""
                    : "-untimed";
                return $"{string.Join(',', fields)}-simulated{manner}{rest}";
            }
        );

    public static void ErrorQueue(CommandTable table, string empty) =>
        table.Query("SYSTem:ERRor:[NEXT]?", call =>
            call.Vna.Errors.TryDequeue(out var error) ? $"{error.Code},\"{error.Text}\"" : empty
        );

    /// <summary>Start and stop push each other along, and stay inside the analyzer's range without complaint.</summary>
    public static void Stimulus(CommandTable table, string start, string stop, string points, int mostPoints)
    {
        static double Frequency(Call call) => Math.Clamp(call.Number(), call.Vna.MinHz, call.Vna.MaxHz);
        table.Setting(
            start,
            call => call.Vna.StopHz = Math.Max(call.Vna.StopHz, call.Vna.StartHz = Frequency(call)),
            call => Numbers.Real(call.Vna.StartHz)
        );
        table.Setting(
            stop,
            call => call.Vna.StartHz = Math.Min(call.Vna.StartHz, call.Vna.StopHz = Frequency(call)),
            call => Numbers.Real(call.Vna.StopHz)
        );
        table.Setting(points, call => call.Vna.Points = (int)call.Within(1, mostPoints), call => $"{call.Vna.Points}");
    }

    /// <summary>Bandwidth is rounded up to one of these steps in each decade.</summary>
    public static void Bandwidth(CommandTable table, string header, params double[] steps) =>
        table.Setting(
            header,
            call =>
                call.Vna.BandwidthHz = Enumerable
                    .Range(0, 8)
                    .SelectMany(decade => steps.Select(step => step * Math.Pow(10, decade)))
                    .First(hz => hz >= call.Within(1, 1e7)),
            call => Numbers.Real(call.Vna.BandwidthHz)
        );

    public static void Power(CommandTable table, string header, double least = -60, double most = 15) =>
        table.Setting(
            header,
            call => call.Vna.PowerDbm = call.Within(least, most),
            call => Numbers.Real(call.Vna.PowerDbm)
        );

    public static void Spacing(CommandTable table, string header) =>
        table.Setting(
            header,
            call =>
            {
                string type = call.Choice("LINear", "LOGarithmic", "SEGMent");
                bool canSweep = type != "SEGM" || call.Vna.Segments.Exists(row => row.On);
                Call.Require(canSweep, -221, "Settings conflict; no segment is on");
                call.Vna.SweepType = type;
            },
            call => call.Vna.SweepType
        );

    public static void Channel(CommandTable table, int mostPoints)
    {
        Stimulus(table, "[SENSe#]:FREQuency:STARt", "[SENSe#]:FREQuency:STOP", "[SENSe#]:SWEep:POINts", mostPoints);
        table.Setting(
            "[SENSe#]:AVERage:[STATe]",
            call => call.Vna.Averaging = call.Flag(),
            call => Numbers.Flag(call.Vna.Averaging)
        );
        table.Setting(
            "[SENSe#]:AVERage:COUNt",
            call => call.Vna.Averages = (int)call.Within(1, 999),
            call => $"{call.Vna.Averages}"
        );
        table.Command("[SENSe#]:AVERage:CLEar", call => call.Vna.RestartAverage());
        table.Setting(
            "[SENSe#]:CORRection:[STATe]",
            call => call.Vna.CorrectionOn = call.Flag(),
            call => CorrectionFlag(call.Vna)
        );
        table.Setting(
            "OUTPut:[STATe]",
            call => call.Vna.SourceOn = call.Flag(),
            call => Numbers.Flag(call.Vna.SourceOn)
        );
        table.Command("ABORt", call => call.Vna.StopSweep());
    }

    public static string CorrectionFlag(Vna vna) =>
        vna.Operator.Has(Fault.CorrectionUnknown) ? "?" : Numbers.Flag(vna.Corrected);

    /// <summary>A bare REAL is 32 bits on some families and 64 on others.</summary>
    public static void DataFormat(CommandTable table, int bareRealBits) =>
        table.Setting(
            "FORMat:[DATA]",
            call =>
                call.Vna.FloatBits = call.Choice("ASCii", "REAL", "REAL32") switch
                {
                    "ASC" => 0,
                    "REAL32" => 32,
                    _ when call.Arguments.Count <= 1 => bareRealBits,
                    _ when bareRealBits != 32 => throw new ScpiError(-108, "Parameter not allowed"),
                    _ when call.Number(1) is 32 or 64 => (int)call.Number(1),
                    _ => throw ScpiError.IllegalValue(),
                },
            call => call.Vna.FloatBits == 0 ? "ASC,0" : $"REAL,{call.Vna.FloatBits}"
        );

    public static void ByteOrder(CommandTable table, string littleEndian = "SWAP") =>
        table.Command("FORMat:BORDer", call =>
            call.Vna.LittleEndian = call.Choice("NORMal", "SWAPped") == littleEndian
        );

    public static void Continuous(CommandTable table) =>
        table.Setting(
            "INITiate#:CONTinuous",
            call => call.Vna.Continuous = call.Flag(),
            call => Numbers.Flag(call.Vna.Continuous)
        );

    /// <summary>Any name can be recalled, except "missing".</summary>
    public static void Recall(Call call, int argument = 0)
    {
        Call.Require(!call.Text(argument).StartsWith("missing", StringComparison.Ordinal), -256, "File name not found");
        call.Vna.CalibrationName = call.Text(argument);
    }
}
