using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Certificates;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Operations.Certificates;

/// <summary>A certificate that one person has prepared, and that has no number until another approves it.</summary>
/// <param name="Login">The preparer's account.</param>
public sealed record Draft(string Id, string RunId, string Login, DateTimeOffset Time, CertificateOrder Order)
{
    /// <summary>Null while it waits.</summary>
    public Decision? Decision { get; init; }
}

/// <summary>The one outcome of a draft.</summary>
/// <param name="Number">Null if it was rejected.</param>
public sealed record Decision(string By, DateTimeOffset Time, string? Number, string? Reason)
{
    public string Text =>
        $"{(Number is null ? "rejected" : $"issued as {Number}")} by {By} at "
            + $"{Formats.Local(Time)}{(Reason is null ? "." : $": {Reason}")}";
}

/// <summary>Drafts and their fates are remarks on their runs, so they are chained and synced like any other.</summary>
public sealed class DraftService(Workspace workspace)
{
    private const string Pending = "(not yet approved)";

    /// <summary>Oldest first.</summary>
    public List<Draft> All()
    {
        var decisions = workspace
            .History.Remarks(RemarkKind.Decision)
            .Select(remark => (Remark: remark, Json: JsonNode.Parse(remark.Text)!))
            .ToLookup(
                each => (string?)each.Json["draft"],
                each => new Decision(
                    each.Remark.Author,
                    each.Remark.Time,
                    (string?)each.Json["issued"],
                    (string?)each.Json["rejected"]
                )
            );

        // Version 1.1 could store both outcomes. The certificate then exists.
        return
        [
            .. workspace
                .History.Remarks(RemarkKind.Draft)
                .Select(remark =>
                    Read(remark) with
                    {
                        Decision = decisions[remark.Id].MinBy(each => each.Number is null),
                    }
                ),
        ];
    }

    public List<Draft> Open() => All().FindAll(draft => draft.Decision is null);

    public Draft Find(string id) =>
        All().Find(draft => draft.Id == id) ?? throw new InputException("There is no such draft.");

    /// <summary>A specimen is tried first, so that an approver never gets one that cannot be issued.</summary>
    public Draft Prepare(string runId, CertificateOrder order, Account preparer)
    {
        order = order with
        {
            ApprovedBy = null,
            PreparedBy = preparer.Name,
            Previous = order.Previous is { } previous ? workspace.History.Load(previous).Run.Id : null,
        };
        var run = workspace.History.Load(runId).Run;
        Specimen(run.Id, order);
        var fields = OrderText.Fields(order).ToList();
        var text = new JsonObject(fields.Select(field => KeyValuePair.Create(field.Key, (JsonNode?)field.Value)))
        {
            ["login"] = preparer.Login,
        };
        return workspace.Database.Certificates.Exclusively(() =>
            Open()
                .Find(draft =>
                    (draft.RunId, draft.Login) == (run.Id, preparer.Login)
                    && OrderText.Fields(draft.Order).SequenceEqual(fields)
                ) ?? Read(workspace.Runs.AddRemark(run, RemarkKind.Draft, text.ToJsonString(), preparer.Name).Remark)
        );
    }

    public CertificateFiles Specimen(string runId, CertificateOrder order) =>
        workspace.Certificates.Issue(runId, order with { ApprovedBy = Pending, Draft = true });

    /// <summary>
    /// The draft is closed in the transaction that gives its number, so it can have no other outcome.
    /// </summary>
    /// <param name="signer">The approver's key, where one is set up.</param>
    public CertificateFiles Approve(string id, Account approver, X509Certificate2? signer)
    {
        var draft = Waiting(id);
        if (draft.Login == approver.Login)
        {
            throw new InputException("Whoever prepared a draft cannot approve it. Ask another approver.");
        }

        var order = draft.Order with { ApprovedBy = approver.Name, Signer = signer };
        var files = workspace.Certificates.Issue(draft.RunId, order, numbered =>
        {
            Close(Waiting(id), approver, "issued", numbered.Number!);
            workspace.Certificates.RequireFirst(workspace.History.WithId(draft.RunId)!, order, numbered);
        });
        return files.Number is null ? throw new InputException($"No number can be given. {files.Notice}") : files;
    }

    public void Reject(string id, Account by, string reason)
    {
        if (string.IsNullOrWhiteSpace(reason))
        {
            throw new InputException("Say why the draft is rejected.");
        }

        workspace.Database.Certificates.Exclusively(() =>
        {
            var draft = Waiting(id);
            Close(draft, by, "rejected", reason.Trim());
            return workspace.Runs.AddNote(draft.RunId, $"A draft certificate was rejected: {reason}", by.Name);
        });
    }

    private static Draft Read(Remark remark)
    {
        var json = JsonNode.Parse(remark.Text)!;
        var order = OrderText.Parse(name => (string?)json[name]) with { PreparedBy = remark.Author };
        return new Draft(remark.Id, remark.RunId, (string)json["login"]!, remark.Time, order);
    }

    private Draft Waiting(string id) =>
        Find(id) is var draft && draft.Decision is { } decision
            ? throw new InputException($"That draft has already been {decision.Text}")
            : draft;

    private void Close(Draft draft, Account by, string outcome, string detail) =>
        workspace.Runs.AddRemark(
            workspace.History.Load(draft.RunId).Run,
            RemarkKind.Decision,
            new JsonObject { ["draft"] = draft.Id, [outcome] = detail }.ToJsonString(),
            by.Name
        );
}
