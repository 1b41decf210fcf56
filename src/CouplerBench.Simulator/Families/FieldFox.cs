using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Families;

/// <summary>Four traces, averaging by count alone, and a byte order that is the other way round.</summary>
internal static class FieldFox
{
    public static Family Create(CommandTable table)
    {
        CommonCommands.Identity(table, "Agilent Technologies,N9918A,SIM00001,A.07.50", ",2014-05-14.13:27");
        CommonCommands.ErrorQueue(table, "0,\"No error\"");
        CommonCommands.Stimulus(
            table,
            "[SENSe]:FREQuency:STARt",
            "[SENSe]:FREQuency:STOP",
            "[SENSe]:SWEep:POINts",
            mostPoints: 10_001
        );
        CommonCommands.Bandwidth(table, "[SENSe]:BWIDth", 1, 3);
        CommonCommands.Power(table, "SOURce:POWer", least: -45, most: 3);
        CommonCommands.DataFormat(table, bareRealBits: 32);
        CommonCommands.ByteOrder(table, littleEndian: "NORM");
        CommonCommands.Continuous(table);
        NumberedTraceFamilies.Traces(
            table,
            (call, values) =>
                Numbers.Encode(values, call.Vna.FloatBits, call.Vna.LittleEndian ?? true, headerDigits: 1),
            most: 4
        );
        table.Setting(
            "INSTrument:[SELect]",
            call => Call.Require(call.Text() == "NA", -224, "Illegal parameter value"),
            _ => "\"NA\""
        );
        table.Command("SOURce:POWer:ALC", call => call.Choice("HIGH", "LOW", "MAN"));
        table.Setting(
            "[SENSe]:AVERage:COUNt",
            call => call.Vna.Averaging = (call.Vna.Averages = (int)call.Within(1, 100)) > 1,
            call => $"{call.Vna.Averages}"
        );
        table.Command("[SENSe]:AVERage:CLEar", call => call.Vna.RestartAverage());
        table.Command("INITiate:[IMMediate]", call => call.Vna.Trigger(1));
        table.Query("[SENSe]:CORRection:[STATe]?", call => CommonCommands.CorrectionFlag(call.Vna));
        table.Setting(
            "[SENSe]:CORRection:USER",
            call => call.Vna.CorrectionOn = call.Flag(),
            call => Numbers.Flag(call.Vna.Corrected && !call.Vna.Operator.Has(Fault.FactoryCalibration))
        );
        table.Query("[SENSe]:CORRection:IMPedance?", call => Numbers.Real(call.Vna.ImpedanceOhm));
        table.Command("MMEMory:LOAD:STATe", call => CommonCommands.Recall(call));
        return new Family(table);
    }
}
