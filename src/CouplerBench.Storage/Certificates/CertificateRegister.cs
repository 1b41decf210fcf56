using System.Globalization;
using CouplerBench.Rf.Units;
using CouplerBench.Sequencing.Runs;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Certificates;

/// <summary>The issued certificates, with their files.</summary>
internal sealed class CertificateRegister(Sql sql) : ICertificateRegister
{
    /// <summary>A restored station has lost its latest certificates, but must not use their numbers again.</summary>
    public static void LearnLastOrdinal(Sql station, string series, long ordinal) =>
        station.Execute(
            "INSERT INTO meta (key, value) VALUES (@0, "
                + "@1) ON CONFLICT (key) DO UPDATE SET value = excluded.value WHERE CAST(value AS INTEGER) < @2",
            FloorKey(series),
            $"{ordinal}",
            ordinal
        );

    public T Exclusively<T>(Func<T> work) =>
        sql.IsPlant ? throw Database.StationOnly("Certificates are issued") : sql.Transaction(work);

    public long NextOrdinal(string series) =>
        1
        + Math.Max(
            (long?)sql.Scalar("SELECT MAX(ordinal) FROM certificates WHERE series = @0", series) ?? 0,
            long.Parse(
                (string?)sql.Scalar("SELECT value FROM meta WHERE key = @0", FloorKey(series)) ?? "0",
                CultureInfo.InvariantCulture
            )
        );

    public void Add(IssuedCertificate certificate) =>
        sql.Transaction(() =>
        {
            var (number, series, ordinal, runId, requestHash, amends, issued, pdf, xml) = certificate;
            var item = new StoredItem(
                ItemKind.Certificate,
                [
                    number,
                    series,
                    ordinal,
                    runId,
                    requestHash,
                    amends,
                    Figures.Timestamp(issued),
                    Digest.Of(pdf),
                    Digest.Of(xml),
                    pdf,
                    xml,
                ]
            );
            item.Insert(sql);
            LedgerEntry.Append(sql, item);
        });

    public IReadOnlyList<IssuedCertificate> CertificatesOf(string runId) => Where("run_id = @0", runId);

    public IssuedCertificate? Numbered(string number) => Where("number = @0", number).FirstOrDefault();

    public IssuedCertificate? AmendmentOf(string number) => Where("amends = @0", number).FirstOrDefault();

    public IssuedCertificate? WithContent(byte[] file) =>
        Where("pdf_hash = @0 OR xml_hash = @0", Digest.Of(file)).FirstOrDefault();

    private static string FloorKey(string series) => $"last certificate {series}";

    private List<IssuedCertificate> Where(string condition, string value) =>
        sql.Rows(
                $"SELECT {Table.Certificates.Columns} FROM certificates WHERE {condition} ORDER BY issued, ordinal",
                RunRows.Storable(value)
            )
            .ConvertAll(row => new IssuedCertificate(
                $"{row[0]}",
                $"{row[1]}",
                (long)row[2]!,
                $"{row[3]}",
                $"{row[4]}",
                (string?)row[5],
                RunRows.Time(row[6]),
                (byte[])row[9]!,
                (byte[])row[10]!
            ));
}
