using CouplerBench.Core.Certificates;
using CouplerBench.Rf.Units;

namespace CouplerBench.Storage.Rows;

/// <summary>A certificate as a row, and back.</summary>
internal static class CertificateRows
{
    public static Row<CertificateColumn> Of(IssuedCertificate certificate) =>
        Row<CertificateColumn>.Of(column =>
            column switch
            {
                CertificateColumn.Number => certificate.Number,
                CertificateColumn.Series => certificate.Series,
                CertificateColumn.Ordinal => certificate.Ordinal,
                CertificateColumn.RunId => certificate.RunId,
                CertificateColumn.RequestHash => certificate.RequestHash,
                CertificateColumn.Amends => certificate.Amends,
                CertificateColumn.Issued => Formats.Timestamp(certificate.Issued),
                CertificateColumn.PdfHash => Digest.Of(certificate.Pdf),
                CertificateColumn.XmlHash => Digest.Of(certificate.Xml),
                CertificateColumn.Pdf => certificate.Pdf,
                CertificateColumn.Xml => certificate.Xml,
                _ => throw new ArgumentOutOfRangeException(nameof(column)),
            }
        );

    public static IssuedCertificate ToCertificate(Row<CertificateColumn> row) =>
        new(
            row.Text(CertificateColumn.Number)!,
            row.Text(CertificateColumn.Series)!,
            (long)row[CertificateColumn.Ordinal]!,
            row.Text(CertificateColumn.RunId)!,
            row.Text(CertificateColumn.RequestHash)!,
            row.Text(CertificateColumn.Amends),
            row.Time(CertificateColumn.Issued),
            (byte[])row[CertificateColumn.Pdf]!,
            (byte[])row[CertificateColumn.Xml]!
        );

    public static IssuedCertificate ToAlteredCertificate(Row<CertificateColumn> row) =>
        new(
            $"{row[CertificateColumn.Number]}",
            Series: "",
            Ordinal: 0,
            $"{row[CertificateColumn.RunId]}",
            RequestHash: "",
            row[CertificateColumn.Amends] as string,
            DateTimeOffset.UnixEpoch,
            Pdf: [],
            Xml: []
        )
        {
            Altered = true,
        };
}
