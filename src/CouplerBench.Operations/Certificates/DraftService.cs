using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Certificates;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Certificates;

/// <summary>A certificate that one person has prepared, and that has no number until another approves it.</summary>
/// <param name="Login">The preparer's account.</param>
public sealed record Draft(string Id, string RunId, string Login, DateTimeOffset Time, CertificateOrder Order);

/// <summary>Drafts and their fates are remarks on their runs, so they are chained and synced like any other.</summary>
public sealed class DraftService(Workspace workspace)
{
    private const string Pending = "(not yet approved)";

    private static readonly Lock OneAtATime = new();

    /// <summary>Oldest first.</summary>
    public List<Draft> Open()
    {
        var closed = workspace
            .History.Remarks(RemarkKind.Decision)
            .Select(remark => (string?)JsonNode.Parse(remark.Text)!["draft"])
            .ToHashSet();
        return
        [
            .. workspace.History.Remarks(RemarkKind.Draft).Where(remark => !closed.Contains(remark.Id)).Select(Read),
        ];
    }

    public Draft Find(string id) =>
        Open().Find(draft => draft.Id == id)
        ?? throw new InputException("That draft has already been approved or rejected.");

    /// <summary>A specimen is tried first, so that an approver never gets one that cannot be issued.</summary>
    public Draft Prepare(string runId, CertificateOrder order, Account preparer)
    {
        order = order with { ApprovedBy = null, PreparedBy = preparer.Name };
        var run = workspace.History.Load(runId).Run;
        Specimen(run.Id, order);
        var fields = OrderText.Fields(order).ToList();
        var text = new JsonObject(fields.Select(field => KeyValuePair.Create(field.Key, (JsonNode?)field.Value)))
        {
            ["login"] = preparer.Login,
        };
        var same = Open()
            .Find(draft =>
                (draft.RunId, draft.Login) == (run.Id, preparer.Login)
                && OrderText.Fields(draft.Order).SequenceEqual(fields)
            );
        return same ?? Read(workspace.Runs.AddRemark(run, RemarkKind.Draft, text.ToJsonString(), preparer.Name).Remark);
    }

    public CertificateFiles Specimen(string runId, CertificateOrder order) =>
        workspace.Certificates.Issue(runId, order with { ApprovedBy = Pending, Draft = true });

    /// <param name="signer">The approver's key, where one is set up.</param>
    public CertificateFiles Approve(string id, Account approver, X509Certificate2? signer)
    {
        // Two approvers at once must not both get a number. The database stays free meanwhile, since the plant may be
        // slow.
        lock (OneAtATime)
        {
            var draft = Find(id);
            if (draft.Login == approver.Login)
            {
                throw new InputException("Whoever prepared a draft cannot approve it. Ask another approver.");
            }

            var order = draft.Order with { ApprovedBy = approver.Name, Signer = signer };
            var files = workspace.Certificates.Issue(draft.RunId, order);
            Close(
                draft,
                approver,
                "issued",
                files.Number ?? throw new InputException($"No number can be given. {files.Notice}")
            );
            return files;
        }
    }

    public void Reject(string id, Account by, string reason)
    {
        var draft = Find(id);
        if (string.IsNullOrWhiteSpace(reason))
        {
            throw new InputException("Say why the draft is rejected.");
        }

        workspace.Runs.AddNote(draft.RunId, $"A draft certificate was rejected: {reason}", by.Name);
        Close(draft, by, "rejected", reason);
    }

    private static Draft Read(Remark remark)
    {
        var json = JsonNode.Parse(remark.Text)!;
        return new Draft(
            remark.Id,
            remark.RunId,
            (string)json["login"]!,
            remark.Time,
            OrderText.Parse(name => (string?)json[name]) with
            {
                PreparedBy = remark.Author,
            }
        );
    }

    private void Close(Draft draft, Account by, string outcome, string detail) =>
        workspace.Runs.AddRemark(
            workspace.History.Load(draft.RunId).Run,
            RemarkKind.Decision,
            new JsonObject { ["draft"] = draft.Id, [outcome] = detail }.ToJsonString(),
            by.Name
        );
}
