using System.Globalization;
using CouplerBench.Rf.Units;
using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Families;

/// <summary>LibreVNA-GUI: arguments split by spaces, no error queue, and six digits of data.</summary>
internal static class LibreVna
{
    private const int MostPoints = 65_535;
    private const double LingersUpToHz = 300;
    private const string SingleMode = "SINGLE";
    private const string Lingering = "RUNNING";
    private const string Unlevelled = "UNLEVEL";

    public static Family Create(CommandTable table)
    {
        CommonCommands.Identity(table, "LibreVNA,LibreVNA-GUI,SIM00001,1.6.5");
        CommonCommands.Stimulus(
            table,
            "VNA:FREQuency:START",
            "VNA:FREQuency:STOP",
            "VNA:ACQuisition:POINTS",
            MostPoints
        );
        CommonCommands.Spacing(table, "VNA:SWEEPTYPE");
        table.Query("VNA:FREQuency:START?", call => Whole(call.Vna.StartHz));
        table.Query("VNA:FREQuency:STOP?", call => Whole(call.Vna.StopHz));

        // What is out of range is clamped, with no error.
        table.Command(
            "VNA:ACQuisition:POINTS",
            call => call.Vna.Points = (int)Math.Clamp(call.Number(), 2, MostPoints)
        );
        table.Setting(
            "VNA:STIMulus:LVL",
            call => call.Vna.PowerDbm = Math.Clamp(call.Number(), -40, 0),
            call => Formats.Exact(call.Vna.PowerDbm)
        );
        table.Setting(
            "VNA:ACQuisition:IFBW",
            call => call.Vna.BandwidthHz = Math.Floor(Math.Clamp(call.Number(), 10, 50e3)),
            call => Whole(call.Vna.BandwidthHz)
        );
        table.Setting(
            "VNA:ACQuisition:AVG",
            call => call.Vna.Averaging = (call.Vna.Averages = (int)Math.Clamp(call.Number(), 1, 99)) > 1,
            call => $"{call.Vna.Averages}"
        );
        table.Query("*ESR?", ReadEvents);
        table.Command("DEVice:MODE", call => call.Choice("VNA", "SA", "SG"));
        table.Query("DEVice:CONNect?", call => call.Vna.Operator.Has(Fault.NoDevice) ? "Not connected" : "SIM00001");
        table.Query("VNA:DEEMBedding:NUMber?", call => call.Vna.Operator.Has(Fault.PortExtension) ? "1" : "0");
        table.Command("VNA:SWEEP", call => call.Choice("FREQUENCY"));
        table.Command("VNA:ACQuisition:SINGLE", Single);
        table.Query("VNA:ACQuisition:FINished?", call => call.Vna.Busy ? "FALSE" : "TRUE");
        table.Query("VNA:TRACe:LIST?", call => string.Join(',', Standard(call).Names));
        table.Command("VNA:TRACe:NEW", NewTrace);
        table.Command("VNA:TRACe:DELete", call => Standard(call).Remove(call.Text()));
        table.Query("VNA:TRACe:PAUSED?", call => Flag(call.Vna.Hidden[Fault.PausedTrace]));
        table.Query("VNA:TRACe:DEEMBedding:ACTive?", call => Flag(call.Vna.Hidden[Fault.Fixture]));
        table.Command("VNA:ACQuisition:STOP", call => call.Vna.StopSweep());
        table.Command("VNA:ACQuisition:RUN", Run);
        table.Setting(
            "VNA:TRACe:PARAMeter",
            call => Standard(call)[call.Text()] = call.Parameter(1),
            call => Standard(call)[call.Text()].ToString()
        );
        table.Query("VNA:TRACe:DATA?", Data);
        table.Query(
            "VNA:CALibration:ACTIVE?",
            call =>
                !call.Vna.Corrected
                    ? "None"
                    : StateCommands.CalibrationType(
                        call.Vna,
                        $"SOLT_{string.Concat(call.Vna.CalibratedPorts)}",
                        "ThroughNormalization_12",
                        "SOLTwithoutRxMatch_12"
                    )
        );
        table.Query(
            "VNA:CALibration:LOAD?",
            call => call.Text().StartsWith("missing", StringComparison.Ordinal) ? "FALSE" : "TRUE"
        );
        table.Query("DEVice:STAtus:ADCOVERload?", _ => "FALSE");
        table.Query("DEVice:STAtus:UNLOcked?", _ => "FALSE");
        table.Query(
            "DEVice:STAtus:UNLEVel?",
            call => Flag(call.Vna.Switches.GetValueOrDefault(Unlevelled, call.Vna.Operator.Has(Fault.Unlevelled)))
        );
        return new Family(table) { ArgumentSeparator = ' ', OneClient = true };
    }

    private static string Flag(bool value) => value ? "TRUE" : "FALSE";

    private static TraceList Standard(Call call)
    {
        var traces = call.Vna.Traces;
        for (int i = 0; i < 4 && !traces.Contains("S22"); i++)
        {
            traces.Add($"S{(i / 2) + 1}{(i % 2) + 1}", new((i / 2) + 1, (i % 2) + 1));
        }

        return traces;
    }

    private static string Whole(double value) => value.ToString("F0", CultureInfo.InvariantCulture);

    /// <summary>Whatever went wrong counts as a command error.</summary>
    private static string ReadEvents(Call call)
    {
        string bits = call.Vna.Errors.Count > 0 ? "32" : "0";
        call.Vna.Errors.Clear();
        return bits;
    }

    private static void NewTrace(Call call)
    {
        if (!Standard(call).Contains(call.Text()))
        {
            call.Vna.Traces.Add(call.Text(), new(1, 1));
        }
    }

    /// <summary>
    /// At a narrow bandwidth the last sweep still counts as running. It then only goes on into its average.
    /// </summary>
    private static void Single(Call call)
    {
        call.Vna.Continuous = false;
        bool lingers = call.Vna.Switches.GetValueOrDefault(Lingering);
        call.Vna.Switches[SingleMode] = call.Flag();
        call.Vna.Switches[Lingering] = lingers && call.Flag() && call.Vna.Averages > 1;
        if (call.Flag() && !lingers)
        {
            Run(call);
        }
        else if (call.Flag() && call.Vna.Averages > 1)
        {
            call.Vna.Trigger(1);
        }
    }

    private static void Run(Call call)
    {
        var vna = call.Vna;
        vna.Continuous = !vna.Switches.GetValueOrDefault(SingleMode);
        if (vna.Continuous)
        {
            return;
        }

        Standard(call);
        vna.RestartAverage();
        vna.Trigger(vna.Averages);
        vna.Switches[Lingering] = vna.BandwidthHz <= LingersUpToHz;
        vna.Switches[Unlevelled] = vna.Operator.Has(Fault.Unlevelled) && vna.PowerDbm > -1.7;
    }

    private static string Data(Call call) =>
        !call.Vna.HasData(Standard(call)[call.Text()]) ? "EMPTY" :
        string.Join(
            ',',
            call.Vna.AxisHz.Zip(
                call.Vna.Data(Standard(call)[call.Text()]),
                (hz, value) =>
                    string.Create(CultureInfo.InvariantCulture, $"[{hz:F0},{value.Real:G6},{value.Imaginary:G6}]")
            )
        );
}
