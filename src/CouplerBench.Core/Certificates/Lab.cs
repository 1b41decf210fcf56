namespace CouplerBench.Core.Certificates;

/// <summary>What a lab may leave out of the PDF.</summary>
public enum OptionalPart
{
    Plots,
    MeterErrors,
}

/// <summary>The time zone of a certificate's dates.</summary>
public sealed record LabZone(string Name, TimeZoneInfo Zone)
{
    public static LabZone OfComputer => new(TimeZoneInfo.Local.Id, TimeZoneInfo.Local);

    public DateOnly DayOf(DateTimeOffset time) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, Zone).DateTime);
}

/// <summary>The lab that issues certificates. What they need and lack is reported then.</summary>
public sealed record Lab(
    string? Name,
    string? Address,
    string? City,
    string? Country,
    string? Contact,
    string? CertificatePrefix,
    string? Traceability,
    string? Accreditation,
    string? Logo
)
{
    /// <summary>The range that the lab states, in °C.</summary>
    public (double Min, double Max)? Temperature { get; init; }

    /// <summary>The same for relative humidity, in percent.</summary>
    public (double Min, double Max)? Humidity { get; init; }

    public LabZone TimeZone { get => field ?? LabZone.OfComputer; init; }

    /// <summary>Null where the lab states none.</summary>
    public AccreditedScope? Scope { get; init; }

    public IReadOnlyList<OptionalPart> Omitted { get; init; } = [];

    /// <summary>The path of a further font, for the characters that the usual one lacks.</summary>
    public string? Font { get; init; }
}
