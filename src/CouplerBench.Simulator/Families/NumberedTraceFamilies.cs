using System.Text;
using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Families;

/// <summary>The ENA, and the families that took over its numbered traces.</summary>
internal static class NumberedTraceFamilies
{
    public static Family Ena(CommandTable table)
    {
        static byte[] Encode(Call call, double[] values) =>
            Numbers.Encode(values, call.Vna.FloatBits, call.Vna.LittleEndian ?? false, headerDigits: 6);
        EnaStyle(table, Encode, mostPoints: 20_001, onePath: "ERES");
        static int MostTraces(Call call) => call.Vna.Operator.Has(Fault.FewTraces) ? 9 : 16;
        table.Query("SERVice:CHANnel:TRACe:COUNt?", call => $"+{MostTraces(call)}");
        table.Command(
            "CALCulate#:PARameter:COUNt",
            call => call.Vna.Traces.Resize((int)call.Within(1, MostTraces(call)))
        );

        // No source says that the type goes when the correction is switched off, so here it stays.
        table.Query("SENSe#:CORRection:TYPE#?", call => CorrectionType(call.Vna, "ERES"));
        CommonCommands.Identity(table, "Agilent Technologies,E5071C,SIM00001,B.13.30");
        CommonCommands.ErrorQueue(table, "+0,\"No error\"");
        CommonCommands.OperationComplete(table, "+1");
        CommonCommands.Bandwidth(table, "SENSe#:BANDwidth:[RESolution]", 1, 1.5, 2, 3, 4, 5, 7);
        table.Query("SENSe#:SWEep:TIME?", call => Numbers.Real(call.Vna.SweepSeconds));
        table.Query("SENSe:CORRection:IMPedance:[INPut]:[MAGNitude]?", call => Numbers.Real(call.Vna.ImpedanceOhm));
        return new Family(table);
    }

    public static Family CopperMountain(CommandTable table)
    {
        static byte[] Encode(Call call, double[] values)
        {
            if (call.Vna.FloatBits > 0 && call.OverSocket)
            {
                throw new ScpiError(-221, "Settings conflict; binary data needs HiSLIP");
            }

            return Numbers.Encode(values, call.Vna.FloatBits, call.Vna.LittleEndian ?? false, headerDigits: 8);
        }
        EnaStyle(table, Encode, mostPoints: 200_001, onePath: "1PATH");
        CommonCommands.Identity(table, "CMT, M5065, SIM00001, 25.3.1/2");
        CommonCommands.ErrorQueue(table, "0, No error");
        CommonCommands.Bandwidth(table, "SENSe#:BWIDth:[RESolution]", 1, 1.5, 2, 3, 5, 7);
        table.Data("SENSe#:DATA:CORRdata?", call => Encode(call, Trace(call, call.Parameter())));
        table.Choice("CALCulate#:TRACe#:MATH:FUNCtion", Fault.TraceMath, "OFF", "DIVide");
        table.Query("SENSe:CORRection:PORT#:IMPedance:[INPut]:[MAGNitude]?", call =>
            Numbers.Real(call.Vna.ImpedanceOhm)
        );
        return new Family(table);
    }

    public static Family Bird(CommandTable table)
    {
        static byte[] Encode(Call call, double[] values) =>
            Numbers.Encode(values, bits: 0, littleEndian: false, headerDigits: 1);
        CommonCommands.Channel(table, mostPoints: 20_001);
        Traces(table, Encode, most: 16);
        BusTrigger(table);
        SegmentTables.InOneList(table, flags: 6);
        CommonCommands.Identity(table, "Bird,BNA1000,SIM00001,1.0");
        CommonCommands.ErrorQueue(table, "0,\"No error\"");
        CommonCommands.Bandwidth(table, "SENSe#:BWIDth:[RESolution]", 1, 1.5, 2, 3, 5, 7);
        table.Data("CALCulate#:TRACe#:DATA:SDATa?", call => Encode(call, Trace(call, call.Vna.Traces[call.Suffix])));
        table.Query("SENSe#:CORRection:IMPedance?", call => Numbers.Real(call.Vna.ImpedanceOhm));
        table.Command("MMEMory:LOAD", call => CommonCommands.Recall(call));
        return new Family(table);
    }

    public static Family Anritsu(CommandTable table)
    {
        // ShockLine puts text inside a block, with line feeds between the points.
        static byte[] Encode(Call call, double[] values) =>
            call.Vna.FloatBits > 0
                ? Numbers.Encode(values, call.Vna.FloatBits, call.Vna.LittleEndian ?? true, headerDigits: 9)
                : Numbers.Block(
                    Encoding.ASCII.GetBytes(
                        string.Concat(
                            values.Chunk(2).Select(pair => string.Join(',', pair.Select(Numbers.Real)) + "\n")
                        )
                    ),
                    headerDigits: 9
                );
        CommonCommands.Channel(table, mostPoints: 20_001);
        Traces(table, Encode, most: 16);
        CommonCommands.Identity(table, "ANRITSU,MS46524B,SIM00001,V2025.4.3", ",V2.3.20");
        CommonCommands.ErrorQueue(table, "No Error");
        CommonCommands.DataFormat(table, bareRealBits: 64);
        CommonCommands.ByteOrder(table);
        CommonCommands.Spacing(table, "SENSe#:SWEep:TYPe");
        CommonCommands.Bandwidth(table, "SENSe#:BWIDth:[RESolution]", 1, 2, 3, 5, 7);
        CommonCommands.Power(table, "SOURce#:POWer:PORT#");
        table.Query("SENSe#:SWEep:TIMe?", call => Numbers.Real(call.Vna.SweepSeconds));
        table.Command("SENSe#:AVERage:TYPe", call => call.Choice("SWEepbysweep", "POINtbypoint"));
        table.Command("SENSe#:HOLD:FUNCtion", call =>
            call.Vna.Continuous = call.Choice("HOLD", "SINGle", "CONTinuous") == "CONT"
        );
        table.Command("TRIGger:[SEQuence]:SINGle", call => call.Vna.Trigger(1));
        table.Query("SENSe#:CORRection:COLLect:TYPe?", call =>
            StateCommands.CalibrationType(call.Vna, $"FULL{call.Vna.CalibratedPorts.Length}", "TFRF", "1P2PF")
        );
        table.Query("SENSe#:CORRection:COLLect:PORT?", call => $"PORT{string.Concat(call.Vna.CalibratedPorts)}");
        table.Amount("CALCulate#:REFerence:EXTension:PORT#:TIMe", Fault.PortExtension, whenOn: 1e-10);
        table.Amount("CALCulate#:REFerence:EXTension:PORT#:LOSS", Fault.Offset);
        table.Switch("CALCulate#:FSIMulator:NETWork:[STATe]", Fault.Fixture);
        table.Switch("CALCulate#:IMPedance:TRANsformation:[STATe]", Fault.OtherImpedance);
        table.Command("TRIGger:[SEQuence]:SOURce", call => call.Vna.TriggerSource = call.Choice("AUTO", "EXTernal"));
        table.Command("MMEMory:LOAD", call => CommonCommands.Recall(call));
        table.Query("SYSTem:PORT:COUNt?", call => $"{call.Vna.Ports}");
        return new Family(table) { Greeting = "100 Connection accepted\n" };
    }

    /// <summary>Text only. A client may find NUL bytes before its first reply.</summary>
    public static Family Siglent(CommandTable table)
    {
        static byte[] Encode(double[] values) => Numbers.Encode(values, bits: 0, littleEndian: false, headerDigits: 0);
        CommonCommands.Channel(table, mostPoints: 20_001);
        BusTrigger(table);
        CommonCommands.Identity(table, "Siglent Technologies,SNA5014A,SIM00001,V1.0.0.2.15");
        CommonCommands.ErrorQueue(table, "0,\"No error\"");
        CommonCommands.Bandwidth(table, "SENSe#:BWIDth:[RESolution]", 1, 1.5, 2, 3, 4, 5, 7);
        table.Command("DISPlay:WINDow#:TRACe#", call =>
            call.Vna.Traces.Resize(Math.Max(call.Vna.Traces.Count, call.Flag() ? Math.Min(call.Suffix, 256) : 0))
        );
        Definition(table);
        table.Data("SENSe#:DATA:CORRdata?", call => Encode(Trace(call, call.Parameter())));
        table.Data("SENSe#:DATA:RAWData?", call => Encode(Numbers.Pairs(call.Vna.RawData(call.Parameter()))));
        table.Command("FORMat:[DATA]", call => call.Choice("ASCii"));
        table.Query("SENSe#:CORRection:IMPedance?", call => Numbers.Real(call.Vna.ImpedanceOhm));
        table.Data("CALCulate#:DATA:XAXIs?", call => Encode(call.Vna.AxisHz));
        table.Query("SENSe#:SWEep:TIME?", call => Numbers.Real(call.Vna.SweepSeconds));
        return new Family(table) { Greeting = "\0\0" };
    }

    public static void Traces(CommandTable table, Func<Call, double[], byte[]> encode, int most)
    {
        Definition(table);
        table.Setting(
            "CALCulate#:PARameter:COUNt",
            call => call.Vna.Traces.Resize((int)call.Within(1, most)),
            call => $"{call.Vna.Traces.Count}"
        );
        table.Command("CALCulate#:PARameter#:SELect", call => call.Vna.Traces.Select(call.Suffix));
        table.Data("CALCulate#:[SELected]:DATA:SDATa?", call => encode(call, Trace(call, call.Vna.Traces.Selected)));
        table.Data("[SENSe#]:FREQuency:DATA?", call => encode(call, call.Vna.AxisHz));
    }

    private static double[] Trace(Call call, Ratio parameter) => Numbers.Pairs(call.Vna.Data(parameter));

    private static string CorrectionType(Vna vna, string onePath) =>
        StateCommands.CalibrationType(
            vna,
            $"SOLT{vna.CalibratedPorts.Length},{string.Join(',', vna.CalibratedPorts.Concat([0, 0, 0]).Take(4))}",
            "RESPT,1,2,0,0",
            $"{onePath},2,1,0,0"
        );

    private static void Definition(CommandTable table) =>
        table.Setting(
            "CALCulate#:PARameter#:DEFine",
            call => call.Vna.Traces[call.Suffix] = call.Parameter(),
            call => call.Vna.Traces[call.Suffix].ToString()
        );

    private static void EnaStyle(
        CommandTable table,
        Func<Call, double[], byte[]> encode,
        int mostPoints,
        string onePath
    )
    {
        CommonCommands.Channel(table, mostPoints);
        Traces(table, encode, most: 16);
        BusTrigger(table);
        SegmentTables.InOneList(table);
        table.Data("SENSe#:DATA:RAWData?", call => encode(call, Numbers.Pairs(call.Vna.RawData(call.Parameter()))));
        CommonCommands.DataFormat(table, bareRealBits: 64);
        CommonCommands.ByteOrder(table);
        table.Data("CALCulate#:TRACe#:DATA:SDATa?", call => encode(call, Trace(call, call.Vna.Traces[call.Suffix])));
        table.Query("SENSe#:CORRection:TYPE#?", call =>
            call.Vna.Corrected ? CorrectionType(call.Vna, onePath) : "NONE,0,0,0,0"
        );
        table.Switch("CALCulate#:FSIMulator:STATe", Fault.Fixture);
        table.Switch("SENSe#:OFFSet:[STATe]", Fault.FrequencyOffset);
        table.Command("MMEMory:LOAD:[STATe]", call => CommonCommands.Recall(call));
        table.Query("SERVice:SWEep:FREQuency:MINimum?", call => Numbers.Real(call.Vna.MinHz));
        table.Query("SERVice:SWEep:FREQuency:MAXimum?", call => Numbers.Real(call.Vna.MaxHz));
    }

    /// <summary>
    /// One trigger is one sweep, unless TRIG:AVER is on; and it is ignored unless the source is the bus.
    /// </summary>
    private static void BusTrigger(CommandTable table)
    {
        CommonCommands.Spacing(table, "SENSe#:SWEep:TYPE");
        CommonCommands.Power(table, "SOURce#:POWer:[LEVel]");
        CommonCommands.Continuous(table);
        table.Switch("SENSe#:CORRection:EXTension:[STATe]", Fault.PortExtension);
        table.Switch("SOURce#:POWer:PORT:COUPle", Fault.PowerUncoupled, neutral: true);
        table.Switch("SOURce#:POWer:[LEVel]:SLOPe:STATe", Fault.PowerSlope);
        table.Switch("TRIGger:[SEQuence]:POINt", Fault.PointTrigger);
        table.Query("SERVice:PORT:COUNt?", call => $"{call.Vna.Ports}");
        table.Command("INITiate#:[IMMediate]", _ => { });
        table.Command("TRIGger:[SEQuence]:AVERage", call => call.Vna.TriggerAverages = call.Flag());
        table.Setting(
            "TRIGger:[SEQuence]:SOURce",
            call => call.Vna.TriggerSource = call.Choice("INTernal", "BUS", "MANual", "EXTernal"),
            call => call.Vna.TriggerSource
        );
        table.Command("TRIGger:[SEQuence]:SINGle", call =>
        {
            Call.Require(call.Vna.TriggerSource == "BUS", -211, "Trigger ignored");
            call.Vna.Trigger(call.Vna is { TriggerAverages: true, Averaging: true } ? call.Vna.Averages : 1);
        });
    }
}
