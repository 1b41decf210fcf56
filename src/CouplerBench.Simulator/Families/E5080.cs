using System.Numerics;
using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Families;

/// <summary>A PNA's dialect with numbered measurements, and with receivers that change their gain.</summary>
internal static class E5080
{
    private const string Ranging = "SYSTem:FCORrection:CHANnel#:RFRange:[STATe]";
    private const string Factory = "SYSTem:FCORrection:CHANnel#:COUPler:[STATe]";
    private const double LowRange = 0.05;
    private const double GainStep = 1.1;

    public static Family Create(CommandTable table)
    {
        var family = NamedTraceFamilies.Pna(table);
        CommonCommands.Identity(table, "Keysight Technologies,E5080B,SIM00001,A.14.10.08");
        table.Command("CALCulate#:PARameter:SELect", _ => throw new ScpiError(-113, "Undefined header"));
        table.Query("SYSTem:MEASure:CATalog?", Catalog);
        table.Command("CALCulate#:MEASure#:DEFine", call => call.Vna.Traces.Add($"{call.Suffix}", call.Parameter()));
        table.Command("CALCulate#:MEASure#:DELete", call => call.Vna.Traces.Remove($"{call.Suffix}"));
        table.Query("CALCulate#:MEASure#:PARameter?", call => $"\"{Measured(call)}\"");
        table.Data(
            "CALCulate#:MEASure#:DATA:SDATA?",
            call => NamedTraceFamilies.Encode(call, Numbers.Pairs(Data(call)))
        );
        table.Data("CALCulate#:MEASure#:X:[VALues]?", call => NamedTraceFamilies.Encode(call, call.Vna.AxisHz));
        table.Query("CALCulate#:MEASure#:CORRection:[STATe]:INDicator?", NamedTraceFamilies.PnaCorrection);
        table.Query(
            "CALCulate#:MEASure#:CORRection:TYPE?",
            call => $"\"{NamedTraceFamilies.PnaCalibrationType(call.Vna, Measured(call))}\""
        );
        table.Amount("CALCulate#:MEASure#:OFFSet:MAGNitude", Fault.Offset);
        table.Choice("CALCulate#:MEASure#:MATH:FUNCtion", Fault.TraceMath, "NORMal", "DIVide");
        table.Setting(
            Ranging,
            call => call.Vna.Switches[Ranging] = call.Flag(),
            call => Numbers.Flag(IsOn(call, Ranging))
        );
        table.Setting(
            Factory,
            call => call.Vna.Switches[Factory] = call.Choice("OFF", "AUTO") == "AUTO",
            call => IsOn(call, Factory) ? "AUTO" : "OFF"
        );
        return family;
    }

    private static bool IsOn(Call call, string header) => call.Vna.Switches.GetValueOrDefault(header, true);

    /// <summary>The user's own measurement is the first.</summary>
    private static string Catalog(Call call) =>
        $"\"{string.Join(',', call.Vna.Traces.Names.Select(name => name.All(char.IsAsciiDigit) ? name : "1"))}\"";

    private static Ratio Measured(Call call) => call.Vna.Traces[$"{call.Suffix}"];

    /// <summary>Only the analyzer's own correction knows of the gain steps and of the factory's terms.</summary>
    private static Complex[] Data(Call call)
    {
        var ratio = Measured(call);
        double Factor(Complex value) =>
            call.Vna.CorrectionOn ? 1
            : ratio.IsSwitchTerm && IsOn(call, Factory) ? 0.5
            : value.Magnitude < LowRange && IsOn(call, Ranging) ? GainStep
            : 1;
        return Array.ConvertAll(call.Vna.Data(ratio), value => value * Factor(value));
    }
}
