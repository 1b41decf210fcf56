using CouplerBench.Core.Certificates;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Json;

/// <summary>A line of the register, as other programs read it.</summary>
public sealed class CertificateJson(RegisterLine line)
{
    public string Number => line.Entry.Number;

    public string Run => line.Entry.RunId;

    public string Serial => line.Entry.Serial;

    public string? Part => line.Entry.Part;

    public string? Lot => line.Entry.Lot;

    public string Issued => Formats.Timestamp(line.Entry.Issued);

    public string? Amends => line.Entry.Amends;

    public string? SupersededBy => line.Entry.SupersededBy;

    public string? Customer => line.Customer;

    public string? Due => line.Due is { } day ? Formats.Date(day) : null;

    public string Standing => line.Standing;
}
