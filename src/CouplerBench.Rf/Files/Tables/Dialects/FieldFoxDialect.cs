namespace CouplerBench.Rf.Files.Tables.Dialects;

/// <summary>A FieldFox's titles and units stand in comments above BEGIN.</summary>
internal sealed class FieldFoxDialect : ITableDialect
{
    public string Name => "Keysight FieldFox CSV";

    public List<string>? Titles(TableHeading heading, List<string> written) =>
        heading.Setting("FREQ UNIT") is { } frequencyUnit
        && heading.Setting("DATA UNIT") is { } dataUnit
        && heading.Setting("DATA Freq") is { } names
            ? [$"Freq {frequencyUnit}", .. names.Split(',', ';', '\t').Select(name => $"{name} {dataUnit}")]
            : null;
}
