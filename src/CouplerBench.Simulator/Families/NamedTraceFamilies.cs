using CouplerBench.Rf.Units;
using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Families;

/// <summary>The families whose traces have names.</summary>
internal static class NamedTraceFamilies
{
    public static Family Pna(CommandTable table)
    {
        Shared(table, Encode, "RDATa");
        CommonCommands.Identity(table, "Keysight Technologies,N5242A,SIM00001,A.10.65.01");
        CommonCommands.ErrorQueue(table, "+0,\"No error\"");
        CommonCommands.OperationComplete(table, "+1");
        SegmentTables.OneByOne(table, startsOn: false);
        CommonCommands.ByteOrder(table);
        CommonCommands.Bandwidth(table, "[SENSe#]:BWIDth:[RESolution]", 1, 1.5, 2, 3, 5, 7);
        table.Query("CALCulate#:PARameter:CATalog:[EXTended]?", call => $"\"{call.Vna.Traces.Catalog}\"");
        table.Command("CALCulate#:PARameter:[DEFine]:EXTended", call =>
            call.Vna.Traces.Add(call.Text(), call.Parameter(1))
        );
        table.Data("CALCulate#:X?", call => Encode(call, call.Vna.AxisHz));
        table.Data("SENSe#:X?", call => Encode(call, call.Vna.AxisHz));
        table.Command("SENSe#:AVERage:MODE", call => call.Choice("SWEEP", "POINt"));
        table.Command("SENSe#:SWEep:GROups:COUNt", call => call.Vna.SweepCount = (int)call.Within(1, 999));
        table.Setting(
            "TRIGger:[SEQuence]:SOURce",
            call => call.Vna.TriggerSource = call.Choice("IMMediate", "MANual", "EXTernal"),
            call => call.Vna.TriggerSource
        );
        table.Setting("SENSe#:SWEep:MODE", SweepMode, call => call.Vna.Continuous ? "CONT"
            : call.Vna.Busy ? "SING"
            : "HOLD");
        table.Command("INITiate#:[IMMediate]", call => call.Vna.Trigger(1));
        table.Query("CALCulate#:CORRection:INDicator?", PnaCorrection);
        table.Query("CALCulate#:CORRection:TYPE?", call =>
            $"\"{PnaCalibrationType(call.Vna, call.Vna.Traces.Selected)}\""
        );
        table.Switch("SENSe#:CORRection:EXTension:[STATe]", Fault.PortExtension);
        table.Switch("CALCulate#:FSIMulator:STATe", Fault.Fixture);
        table.Amount("CALCulate#:OFFSet:MAGNitude", Fault.Offset);
        table.Choice("CALCulate#:MATH:FUNCtion", Fault.TraceMath, "NORMal", "DIVide");
        table.Switch("SOURce#:POWer:COUPle", Fault.PowerUncoupled, neutral: true);
        table.Switch("SOURce#:POWer:SLOPe:STATe", Fault.PowerSlope);
        table.Switch("SENSe#:FOM:[STATe]", Fault.FrequencyOffset);
        table.Choice("SENSe#:SWEep:TRIGger:MODE", Fault.PointTrigger, "CHANnel", "POINt");
        table.Query("CSET:DATE?", call =>
        {
            Call.Require(call.Text() == call.Vna.CalibrationName, 163, "Requested Cal Set was not found");
            return "+2026,+1,+15";
        });
        table.Setting(
            "SENSe#:CORRection:CSET:ACTivate",
            call => CommonCommands.Recall(call),
            call => $"\"{call.Vna.CalibrationName ?? "No Calset Selected"}\""
        );
        table.Query("SENSe:CORRection:IMPedance:INPut:MAGNitude?", call => Numbers.Real(call.Vna.ImpedanceOhm));
        table.Query("SYSTem:CAPability:HARDware:PORTs:COUNt?", call => $"+{call.Vna.Ports}");
        table.Query("SYSTem:CAPability:FREQuency:MINimum?", call => Numbers.Real(call.Vna.MinHz));
        table.Query("SYSTem:CAPability:FREQuency:MAXimum?", call => Numbers.Real(call.Vna.MaxHz));
        return new Family(table);
    }

    /// <summary>Like a ZNL of 2021, it has no FORM:BORD and is always little-endian.</summary>
    public static Family Znb(CommandTable table)
    {
        RohdeSchwarz(table, "NCData");
        CommonCommands.Identity(table, "Rohde-Schwarz,ZNB8-4Port,SIM00001,2.60.1.226");
        table.Data("CALCulate#:DATA:TRACe?", call =>
            LittleEndian(call, Trace(call with { Arguments = [call.Text(1)] }, call.Vna.Traces[call.Text()], "NCData"))
        );
        return new Family(table);
    }

    /// <summary>It has no uncorrected data, and reads only the selected trace.</summary>
    public static Family Zva(CommandTable table)
    {
        RohdeSchwarz(table);
        CommonCommands.Identity(table, "Rohde&Schwarz,ZVA24-4Port,SIM00001,3.60");
        return new Family(table);
    }

    public static byte[] Encode(Call call, double[] values) =>
        Numbers.Encode(values, call.Vna.FloatBits, call.Vna.LittleEndian ?? false, headerDigits: 1);

    public static string PnaCorrection(Call call) => CorrectionLabel(call, "MAST", "INT", "NONE", unknown: "MAST");

    private static byte[] LittleEndian(Call call, double[] values) =>
        Numbers.Encode(values, call.Vna.FloatBits, littleEndian: true, headerDigits: 1);

    /// <summary>The corrected stage scales a ratio of receivers too, so a switch term differs there.</summary>
    private static double[] Trace(Call call, Ratio ratio, params string[] raw) =>
        Numbers.Pairs(
            call.Choice(["SDATa", .. raw]) != "SDAT" ? call.Vna.RawData(ratio)
            : ratio.IsSwitchTerm && call.Vna.CorrectionOn ? Array.ConvertAll(call.Vna.Data(ratio), value => value / 2)
            : call.Vna.Data(ratio)
        );

    private static void RohdeSchwarz(CommandTable table, params string[] raw)
    {
        Shared(table, LittleEndian, raw);
        SegmentTables.OneByOne(table, startsOn: true);
        table.Command("CALCulate#:PARameter:SELect", call => call.Vna.Traces.SelectAtEndOfMessage(call.Text()));
        CommonCommands.ErrorQueue(table, "0,\"No error\"");
        table.Query("CALCulate#:PARameter:CATalog?", call => $"'{call.Vna.Traces.Catalog.ToUpperInvariant()}'");
        table.Command("CALCulate#:PARameter:SDEFine", call => call.Vna.Traces.Add(call.Text(), call.Parameter(1)));
        table.Data("CALCulate#:DATA:STIMulus?", call => LittleEndian(call, call.Vna.AxisHz));
        table.Command("SYSTem:DISPlay:UPDate", call => call.Flag());
        table.Command("[SENSe#]:SWEep:COUNt", call => call.Vna.SweepCount = (int)call.Within(1, 999));
        table.Command("INITiate#:[IMMediate]", call =>
        {
            Call.Require(!call.Vna.Continuous, -213, "Init ignored");
            call.Vna.Trigger(call.Vna.SweepCount);
        });
        table.Query("[SENSe#]:CORRection:SSTate?", call =>
            $"'{CorrectionLabel(call, "Cal", "Cal int", "Cal Off", "Ca?")}'"
        );
        table.Query("[SENSe#]:CORRection:DATA:PARameter#?", call =>
        {
            Call.Require(call.Vna.Corrected, -200, "Execution error; no calibration");
            return call.Choice("TYPE", "PORTs") == "PORT"
                ? string.Join(',', call.Vna.CalibratedPorts)
                : StateCommands.CalibrationType(call.Vna, "TOSM", "FTR", "OPTP");
        });
        table.Amount("[SENSe#]:CORRection:EDELay#:[TIME]", Fault.PortExtension, whenOn: 1e-10);
        table.Amount("[SENSe#]:CORRection:LOSS#", Fault.PortExtension);
        table.Amount("[SENSe#]:CORRection:LOSS#:OFFSet", Fault.Offset);
        table.Switch("CALCulate#:TRANsform:VNETworks:SENDed:DEEMbedding#:[STATe]", Fault.Fixture);
        table.Query("CALCulate#:TRANsform:VNETworks:SENDed:EMBedding#:[STATe]?", _ => "0");
        table.Amount("SOURce#:POWer#:[LEVel]:[IMMediate]:SLOPe", Fault.PowerSlope);
        table.Choice("[SENSe#]:FREQuency:CONVersion", Fault.FrequencyOffset, "FUNDamental", "ARBitrary");
        table.Choice("TRIGger#:[SEQuence]:LINK", Fault.PointTrigger, "SWEep", "POINt");
        table.Command("TRIGger#:[SEQuence]:SOURce", call =>
            call.Vna.TriggerSource = call.Choice("IMMediate", "EXTernal")
        );
        table.Query("[SENSe#]:PORT#:ZREFerence?", call => $"{Formats.Short(call.Vna.ImpedanceOhm)},0");
        table.Query("[SENSe#]:CORRection:DATE?", _ => "'01/15/26,08:00:00'");
        table.Setting(
            "MMEMory:LOAD:CORRection",
            call => CommonCommands.Recall(call, 1),
            call => $"'{call.Vna.CalibrationName}'"
        );
        table.Query("INSTrument:PORT:COUNt?", call => $"{call.Vna.Ports}");
        table.Query("SYSTem:FREQuency?", call =>
            Numbers.Real(call.Choice("MINimum", "MAXimum") == "MIN" ? call.Vna.MinHz : call.Vna.MaxHz)
        );
    }

    private static void Shared(CommandTable table, Func<Call, double[], byte[]> encode, params string[] raw)
    {
        CommonCommands.Channel(table, mostPoints: 100_003);
        CommonCommands.DataFormat(table, bareRealBits: 32);
        CommonCommands.Spacing(table, "[SENSe#]:SWEep:TYPE");
        CommonCommands.Bandwidth(table, "[SENSe#]:BANDwidth:[RESolution]", 1, 1.5, 2, 3, 5, 7);
        CommonCommands.Power(table, "SOURce#:POWer#:[LEVel]");
        CommonCommands.Continuous(table);
        table.Query("[SENSe#]:SWEep:TIME?", call => Numbers.Real(call.Vna.SweepSeconds));
        table.Command("CALCulate#:PARameter:SELect", call => call.Vna.Traces.Select(call.Text()));
        table.Command("CALCulate#:PARameter:DELete", call => call.Vna.Traces.Remove(call.Text()));
        table.Command("DISPlay:WINDow#:STATe", call => call.Flag());
        table.Command("DISPlay:WINDow#:TRACe#:FEED", call => _ = call.Vna.Traces[call.Text()]);
        table.Data("CALCulate#:DATA?", call => encode(call, Trace(call, call.Vna.Traces.Selected, raw)));
    }

    private static void SweepMode(Call call)
    {
        string mode = call.Choice("SINGle", "GROups", "CONTinuous", "HOLD");
        call.Vna.Continuous = mode == "CONT";
        call.Vna.StopSweep();
        if (mode is "SING" or "GRO" && call.Vna.TriggerSource is not ("MAN" or "EXT"))
        {
            call.Vna.Trigger(mode == "GRO" ? call.Vna.SweepCount : 1);
        }
    }

    private static string CorrectionLabel(Call call, string on, string interpolated, string off, string unknown) =>
        !call.Vna.Corrected ? off
        : call.Vna.Operator.Has(Fault.CorrectionInterpolated) ? interpolated
        : call.Vna.Operator.Has(Fault.CorrectionUnknown) ? unknown
        : on;

    public static string PnaCalibrationType(Vna vna, Ratio trace) =>
        !vna.Corrected
            ? ""
            : StateCommands.CalibrationType(
                vna,
                $"Full {vna.CalibratedPorts.Length} Port({string.Join(',', vna.CalibratedPorts)})",
                $"Response({trace})",
                "EnhancedResp(1,2)"
            );
}
