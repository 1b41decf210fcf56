namespace CouplerBench.Rf.Files.Tables.Dialects;

/// <summary>A PNA's titles are plain, between BEGIN and END. Receivers may stand beside the S-parameters.</summary>
internal sealed class PnaDialect : ITableDialect
{
    public string Name => "Keysight PNA CSV";

    public bool NamesEveryTrace => true;

    public List<string>? Titles(TableHeading heading, List<string> written) =>
        heading.Setting("BEGIN CH") is null ? null : written;
}
