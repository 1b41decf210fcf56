using System.Globalization;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;
using CouplerBench.Storage.Plant;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Certificates;

/// <summary>The issued certificates, with their files.</summary>
public sealed class CertificateRegister
{
    private readonly Sql _sql;

    internal CertificateRegister(Sql sql) => _sql = sql;

    /// <summary>The database comes from a backup, and does not know which numbers were issued after that.</summary>
    public bool Restored => RestoredStation.IsKnown(_sql);

    public bool HasSynced => RestoredStation.HasSynced(_sql);

    /// <summary>No other process can write meanwhile, and either all of the work is stored or none.</summary>
    public T Exclusively<T>(Func<T> work)
    {
        if (_sql.IsPlant)
        {
            throw Database.StationOnly("Certificates are issued");
        }

        return _sql.Transaction(work);
    }

    public long NextOrdinal(string series) =>
        1
        + Math.Max(
            (long?)_sql.Scalar("SELECT MAX(ordinal) FROM certificates WHERE series = @0", series) ?? 0,
            Meta.Number(_sql, Meta.LastCertificate(series)) ?? 0
        );

    public void Add(IssuedCertificate certificate) =>
        _sql.Transaction(() =>
        {
            var item = new StoredItem(ItemKind.Certificate, CertificateRows.Of(certificate).Cells);
            if (!item.Insert(_sql))
            {
                throw new StorageException(
                    $"{Phrase.File(_sql.Name)} holds the number {item.Key} already, out of its order. "
                        + $"{Remedy.Verify.Advice()}"
                );
            }

            LedgerEntry.Append(_sql, item);
            Meta.Remove(_sql, Meta.Restored);
        });

    public IReadOnlyList<IssuedCertificate> CertificatesOf(string runId) => Where("run_id = @0", runId);

    /// <summary>Newest first.</summary>
    /// <param name="serial">Null for those of every unit.</param>
    public IReadOnlyList<RegisterEntry> Entries(string? serial = null)
    {
        var rows = _sql.Rows(
            $"""
            SELECT number, run_id, serial, part, lot, issued, amends,
              EXISTS (SELECT 1 FROM certificates later WHERE later.amends = certificates.number)
            FROM certificates LEFT JOIN runs ON runs.id = run_id {(serial is null ? "" : "WHERE serial = @0")}
            ORDER BY issued DESC, ordinal DESC
            """,
            serial is null ? [] : [RunRows.Storable(serial)]
        );
        return rows.ConvertAll(row => new RegisterEntry(
            $"{row[0]}",
            $"{row[1]}",
            $"{row[2] ?? "?"}",
            row[3] as string,
            row[4] as string,
            DateTimeOffset.TryParse(row[5] as string, CultureInfo.InvariantCulture, out var issued)
                ? issued
                : DateTimeOffset.UnixEpoch,
            row[6] as string,
            row[7] is 1L or true ? AmendmentOf($"{row[0]}")?.Number : null
        ));
    }

    public IssuedCertificate? Numbered(string number) => Where("number = @0", number).FirstOrDefault();

    /// <summary>For a search, which cannot afford to verify every file. Empty if it cannot be read.</summary>
    public byte[] UnverifiedXml(string number) =>
        _sql.Scalar("SELECT xml FROM certificates WHERE number = @0", RunRows.Storable(number)) as byte[] ?? [];

    // Where two stations used one number, the plant may hold an amendment of the certificate that it refused.
    public IssuedCertificate? AmendmentOf(string number) =>
        Where(
                """
                amends = @0 AND EXISTS (
                    SELECT 1 FROM certificates original, run_results was, run_results now
                    WHERE original.number = @0 AND was.id = original.run_id AND now.id = certificates.run_id
                      AND (was.voided = 1 OR was.serial = now.serial))
                """,
                number
            )
            .FirstOrDefault();

    /// <summary>The certificate whose PDF or XML has exactly these bytes.</summary>
    public IssuedCertificate? WithContent(byte[] file) =>
        Where("pdf_hash = @0 OR xml_hash = @0", Digest.Of(file)).Find(issued => !issued.Altered);

    private List<IssuedCertificate> Where(string condition, string value) =>
        _sql.Rows(
                $"SELECT {Table.Certificates.Columns} FROM certificates WHERE {condition} ORDER BY series, ordinal",
                RunRows.Storable(value)
            )
            .ConvertAll(row =>
                LedgerEntry.VouchesFor(_sql, new StoredItem(ItemKind.Certificate, row))
                    ? CertificateRows.ToCertificate(new(row))
                    : CertificateRows.ToAlteredCertificate(new(row))
            );
}
