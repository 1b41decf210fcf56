using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Reports.Certificates;
using CouplerBench.Reports.Exports;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using CouplerBench.Storage.Certificates;

namespace CouplerBench.Operations.Certificates;

/// <summary>
/// Numbers, writes and stores a certificate in one transaction, so that no number is skipped or used twice.
/// </summary>
internal sealed class CertificateIssuer(Workspace workspace, CertificateRegister register, TimeProvider clock)
{
    /// <summary>Runs in the transaction that gives the number, and may refuse by throwing.</summary>
    public Action<CertificateFiles>? Numbering { get; init; }

    /// <param name="today">Gives the lab's details and the issuing station's name, and nothing else.</param>
    /// <exception cref="InputException">Something is missing. Nothing was issued.</exception>
    public CertificateFiles Issue(RunRecord record, Bench today, CertificateOrder request)
    {
        if (request.Amends is { } number && register.Numbered(number) is { } original)
        {
            request = request.Over(IssuedOrder.Of(original, record));
        }

        if (record is { Run.Kind: RunKind.Reevaluated, Detail.Sources.Count: > 0 } && request.MeasuredOn is null)
        {
            request = request with { MeasuredOn = workspace.Register.CertifiedDay(record.Run) };
        }

        var previous = request.Previous is { } reference ? workspace.Runs.Load(reference) : null;
        if (previous is not null)
        {
            var last = request.Amends is null ? workspace.Register.Current(previous.Run).FirstOrDefault() : null;
            request = (last is null ? request : request.Over(workspace.Register.Offer(last))) with
            {
                Previous = previous.Run.Id,
            };
        }

        var certificate = new CertificateRequirements(record, request, today.Lab).Gather(
            previous,
            previous is null ? null : workspace.Register.CertifiedDay(previous.Run),
            Problems(record.Run, request)
        ) with
        {
            Issued = clock.GetUtcNow().ToMillisecond(),
            Origin = record.Run.Kind == RunKind.Reevaluated ? workspace.Register.OriginOf(record.Run) : null,
        };
        if (certificate.Specimen)
        {
            RequirePassingUnit(certificate);
            var (pdf, xml) = CertificateFiles.Write(certificate);
            return new CertificateFiles(
                null,
                $"SPECIMEN_{OutputFile.Safe(record.Run.Serial)}_{record.Run.ShortId}",
                pdf,
                xml,
                certificate.SpecimenNotice
            );
        }

        return register.Exclusively(() =>
        {
            var files = Numbered(certificate, today);
            Numbering?.Invoke(files);
            return files;
        });
    }

    /// <summary>
    /// Covers what was asked for, and not the lab's details: a lab that has moved still gets the same certificate back.
    /// </summary>
    private static string RequestHash(Certificate certificate)
    {
        var request = certificate.Request;
        object?[] asked =
        [
            request.Customer,
            request.CustomerAddress,
            request.ApprovedBy,
            certificate.TemperatureC,
            certificate.HumidityPercent,
            request.Frequencies,
            request.MeasuredOn,
            request.Amends,
            request.Reason,
            request.Paper ?? Paper.A4,
            request.Signer?.Thumbprint,
        ];

        // An order that an earlier version could have been given keeps the hash that it had there.
        object?[] later =
        [
            request.Remarks,
            request.Manufacturer,
            request.OrderNumber,
            request.Received,
            request.PreparedBy,
        ];
        object?[] latest = [request.Condition, request.Due, request.Previous];
        later = latest.Any(each => each is not null) ? [.. later, .. latest] : later;
        asked = later.Any(each => each is not null) ? [.. asked, .. later] : asked;
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', asked))));
    }

    /// <summary>
    /// An amendment may correct the words on data that was certified before, and then says how the unit stands.
    /// </summary>
    private void RequirePassingUnit(Certificate certificate)
    {
        var run = certificate.Run;
        string? amended = certificate.Request.Amends is { } number ? register.Numbered(number)?.RunId : null;
        if (PaperRule.OverruledBy(run) is { } unit && amended != run.Id)
        {
            throw new InputException([
                CertificateRequirements.Refusal,
                $"  Run {run.ShortId} passed, but the unit's status is {unit.Status.Word()}. {unit.Text}",
            ]);
        }
    }

    private bool IsWithdrawn(IssuedCertificate issued) =>
        RegisterService.WithdrawalOf(workspace.Database, issued) is not null;

    private IEnumerable<Problem> Problems(Run run, CertificateOrder request)
    {

        if (run.Started - clock.GetUtcNow() > TimeSpan.FromMinutes(1))
        {
            yield return $"By this computer's clock, run {run.ShortId} lies in the future, "
                + $"at {Formats.Local(run.Started)}. Check the clock.";
        }

        if (request.Signer is { } signer && signer.GetRSAPrivateKey() is null)
        {
            yield return "The signing file must hold an RSA certificate with its private key.";
        }

        if (request.Signer is { } key && (clock.GetUtcNow() > key.NotAfter || clock.GetUtcNow() < key.NotBefore))
        {
            yield return $"The signing key holds from {Formats.Local(key.NotBefore)} to {Formats.Local(key.NotAfter)}, "
                + $"and "
                + $"{(clock.GetUtcNow() > key.NotAfter ? "has expired" : "is not yet valid")}. Use one that is in "
                + $"date.";
        }

        if (request.Amends is not { } number)
        {
            yield break;
        }

        if (register.Numbered(number) is not { } original)
        {
            yield return $"There is no certificate {PlainText.Quote(number)} to amend in this database.";
        }
        else if (IsWithdrawn(original))
        {
            yield return $"Certificate {original.Number} is withdrawn, and cannot be amended. Issue a new one.";
        }
        else if (IssuedOrder.IsSigned(original) && request is { Signer: null, Draft: false })
        {
            yield return $"Certificate {original.Number} is signed, so its amendment must be signed too. "
                + $"{Remedy.Sign.Advice()}";
        }
        else if (run.Simulated)
        {
            yield return "A simulated run cannot amend a certificate.";
        }
        else if (
            workspace.Runs.Load(original.RunId).Run is { Standing.Voided: false } other
            && (other.Part, other.Serial) != (run.Part, run.Serial)
        )
        {
            yield return $"Certificate {original.Number} is for another unit, {RunReport.Subject(other)}. "
                + "Check the number; if that run named the wrong unit, void it first.";
        }
    }

    private CertificateFiles Numbered(Certificate certificate, Bench today)
    {
        string hash = RequestHash(certificate);
        var earlier = register.CertificatesOf(certificate.Run.Id).Where(issued => !IsWithdrawn(issued)).ToList();
        if (earlier.FirstOrDefault(issued => issued.RequestHash == hash) is { } same)
        {
            string superseded = register.AmendmentOf(same.Number) is { } later
                ? $" It has been superseded by {later.Number}."
                : "";
            return CertificateFiles.Of(
                same,
                $"Certificate {same.Number} was issued before; these are the same files.{superseded}"
            ) with
            { IsRepeat = true };
        }

        RequirePassingUnit(certificate);
        string? amends = certificate.Request.Amends;
        if (amends is not null && register.AmendmentOf(amends) is { } replacement)
        {
            throw new InputException(
                $"Certificate {amends} has already been replaced by {replacement.Number}. Amend that one."
            );
        }

        bool restored = register.Restored;
        if (restored && (register.HasSynced || today.Central is not null))
        {
            throw new InputException(
                $"This database was restored from a backup, "
                    + $"so it could use a number twice or certify a run that is void. "
                    + $"{Remedy.Sync.Advice()}"
            );
        }

        string series = $"{today.Lab!.CertificatePrefix}-{today.Station}";
        long ordinal = register.NextOrdinal(series);
        certificate = certificate with { Number = $"{series}-{ordinal:D5}" };
        var (pdf, xml) = CertificateFiles.Write(certificate);
        var issued = new IssuedCertificate(
            certificate.Number,
            series,
            ordinal,
            certificate.Run.Id,
            hash,
            amends,
            certificate.Issued,
            pdf,
            xml
        );
        var standing = workspace
            .Register.OfMeasurement(certificate.Run)
            .Select(line => line.Entry.Number)
            .Where(other => other != amends)
            .Reverse()
            .ToList();
        register.Add(issued);
        var vague = certificate
            .Equipment.Where(item =>
                item.CalibrationDue is null && item.Name != CertificateRequirements.CheckStandardName
            )
            .Select(item => item.Name)
            .ToList();
        string?[] notices =
        [
            $"Issued and stored certificate {issued.Number}{(amends is null ? "" : $", which replaces {amends}")}.",
            .. certificate.ConditionDeviations,
            restored
                ? "This database comes from a backup. If the number was used after that backup, "
                    + "change certificate-prefix and amend this certificate."
                : null,
            standing.Count == 0
                ? null
                : $"This run also has {PlainText.List(standing)}, which still stands."
                    + (amends is null ? " To correct a certificate, amend it." : ""),
            vague.Count == 0
                ? null
                : $"It states no due date for {PlainText.List(vague)}, since the run's bench file gave none.",
        ];
        return CertificateFiles.Of(issued, string.Join(' ', notices.OfType<string>()));
    }
}
