using CouplerBench.Core.Certificates;
using CouplerBench.Core.Problems;
using CouplerBench.Reports.Exports;

namespace CouplerBench.Reports.Certificates;

/// <summary>A certificate's two files.</summary>
/// <param name="Number">Null for a specimen.</param>
/// <param name="Stem">The files' name without its extension.</param>
public sealed record CertificateFiles(string? Number, string Stem, byte[] Pdf, byte[] Xml, string? Notice = null)
{
    /// <summary>The same request was met before, and no new certificate was issued.</summary>
    public bool IsRepeat { get; init; }

    public static (byte[] Pdf, byte[] Xml) Write(Certificate certificate)
    {
        byte[] xml = new CertificateXml(certificate).Write();
        return (CertificatePdf.Write(certificate, xml), xml);
    }

    public static CertificateFiles Of(IssuedCertificate issued, string? notice = null)
    {
        if (issued.Altered)
        {
            throw new StorageException(
                $"The stored certificate {issued.Number} was altered or damaged. Restore a backup, or amend it."
            );
        }

        string stem = OutputFile.Safe(issued.Series) + issued.Number[issued.Series.Length..];
        return new CertificateFiles(issued.Number, stem, issued.Pdf, issued.Xml, notice);
    }
}
