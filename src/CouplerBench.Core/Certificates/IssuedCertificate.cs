namespace CouplerBench.Core.Certificates;

/// <summary>A certificate as it was handed out.</summary>
/// <param name="Series">The lab's prefix and the station's name; <paramref name="Ordinal"/> counts within it.</param>
/// <param name="RequestHash">Tells that the same certificate is being asked for again.</param>
public sealed record IssuedCertificate(
    string Number,
    string Series,
    long Ordinal,
    string RunId,
    string RequestHash,
    string? Amends,
    DateTimeOffset Issued,
    byte[] Pdf,
    byte[] Xml
)
{
    /// <summary>The record is not as it was stored. The certificate then has no files.</summary>
    public bool Altered { get; init; }
}

/// <summary>A line of the register.</summary>
public sealed record RegisterEntry(
    string Number,
    string RunId,
    string Serial,
    string? Part,
    string? Lot,
    DateTimeOffset Issued,
    string? Amends,
    string? SupersededBy
);
