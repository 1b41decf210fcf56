using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Families;

/// <summary>
/// One analyzer family's dialect and quirks.
/// These tables are written from the manuals' facts, never from the driver files.
/// </summary>
internal sealed record Family(CommandTable Commands)
{
    public char ArgumentSeparator { get; init; } = ',';

    /// <summary>Sent to each new socket client, unasked.</summary>
    public string Greeting { get; init; } = "";

    /// <summary>A second socket client evicts the first.</summary>
    public bool OneClient { get; init; }

    public static Family Of(Model model)
    {
        var table = new CommandTable();
        CommonCommands.Add(table);
        BenchCommands.Add(table);
        return model switch
        {
            Model.KeysightPna => NamedTraceFamilies.Pna(table),
            Model.KeysightPnaE5080 => E5080.Create(table),
            Model.RohdeSchwarz => NamedTraceFamilies.Znb(table),
            Model.RohdeSchwarzZva => NamedTraceFamilies.Zva(table),
            Model.KeysightEna => NumberedTraceFamilies.Ena(table),
            Model.CopperMountain => NumberedTraceFamilies.CopperMountain(table),
            Model.Anritsu => NumberedTraceFamilies.Anritsu(table),
            Model.SiglentSna => NumberedTraceFamilies.Siglent(table),
            Model.BirdBna => NumberedTraceFamilies.Bird(table),
            Model.Hp8753 => Hp8753.Create(table),
            Model.KeysightFieldfox => FieldFox.Create(table),
            _ => LibreVna.Create(table),
        };
    }
}
