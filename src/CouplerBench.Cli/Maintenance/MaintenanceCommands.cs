using CouplerBench.Cli.Shell;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Json;
using CouplerBench.Operations;
using CouplerBench.Operations.Certificates;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Cli.Maintenance;

internal static class MaintenanceCommands
{
    private const int MaxCertificateMegabytes = 1024;

    public static Verb Verify() =>
        new Verb("verify", "Check that the database, or a certificate, is unaltered", "", call =>
            call.Operand("FILE") is { } file ? VerifyCertificate(call, file) : VerifyDatabase(call)
        )
            .Operand("FILE", "A certificate's PDF or XML; otherwise the database is checked", least: 0)
            .Database()
            .Json();

    public static Verb Backup() =>
        new Verb("backup", "Make a verified copy of the database, while the line runs", "backups/monday.db", BackUp)
            .Operand("FILE", "The copy; it must not exist yet")
            .Database();

    public static Verb Sync() =>
        new Verb(
            "sync",
            "Send what the plant's database lacks",
            "--to postgresql://station@db.example/couplerbench",
            Send
        )
            .Value("to", "URL", "postgresql://user@host/database; otherwise the bench file's `central`")
            .Database()
            .Json();

    private static Workspace Existing(Invocation call)
    {
        var workspace = call.WorkspaceOptions.Open(create: false);
        if (!workspace.Exists)
        {
            workspace.Dispose();
            throw new InputException($"{call.DatabaseLocation}: no such database. Name it with --db or --bench.");
        }

        return workspace;
    }

    private static int Conclude(Invocation call, int exit, string text, Action<System.Text.Json.Utf8JsonWriter> members)
    {
        if (call.Json)
        {
            call.Terminal.ShowJson(members);
        }
        else
        {
            call.Terminal.Result(text);
        }

        return exit;
    }

    private static int VerifyDatabase(Invocation call)
    {
        using var workspace = Existing(call);
        void Progress(long done, long all) => call.Terminal.Progress("Verifying", done, all);
        var result = workspace.Maintenance.Verify(Progress, call.Abort);
        result.Conflicts.ToList().ForEach(conflict => call.Terminal.Warn($"A conflict was recorded for {conflict}."));
        string head = result.Head is null ? "" : $"\nThe newest has the hash {result.Head}";
        string text =
            result.Problems.Count == 0
                ? $"{workspace.Name} is intact: {PlainText.Count(result.Entries, "record")} in the chain.{head}"
                : $"{workspace.Name} is NOT intact: {string.Join(";\n  ", result.Problems)}.";
        return Conclude(call, result.Problems.Count == 0 ? ExitCode.Pass : ExitCode.Fail, text, json =>
        {
            json.WriteBoolean("intact", result.Problems.Count == 0);
            json.WriteNumber("records", result.Entries);
            json.WriteString("head", result.Head);
            json.WriteString("problem", result.Problems is [var first, ..] ? first : null);
            json.Texts("problems", result.Problems);
            json.Texts("conflicts", result.Conflicts);
        });
    }

    private static int VerifyCertificate(Invocation call, string path)
    {
        byte[] content = InputFile.Read(path, MaxCertificateMegabytes);
        using var workspace = Existing(call);
        var status = workspace.Register.StatusOf(content);
        string text = status is null
            ? $"{path} is NOT a certificate issued from {workspace.Name}: it was altered, is a specimen, "
                + "or comes from elsewhere."
            : $"{path} is {Describe(status)}";
        return Conclude(call, status is null ? ExitCode.Fail : ExitCode.Pass, text, json =>
        {
            json.WriteBoolean("issued", status is not null);
            json.WriteString("number", status?.Line.Entry.Number);
            json.WriteString("superseded_by", status?.Line.Entry.SupersededBy);
            json.WriteBoolean("run_voided", status?.Run?.Standing.Voided == true);
            json.WriteString("standing", status?.Line.Standing);
        });
    }

    private static string Describe(CertificateStatus status)
    {
        var (entry, doubt) = status.Line;
        string?[] sentences =
        [
            $"certificate {entry.Number}, issued {Formats.Local(entry.Issued)} and unaltered.",
            entry.SupersededBy is { } later ? $"It was superseded by {later}." : "It has no amendment.",
            status.Line.Withdrawal is { } remark
                ? $"It was withdrawn by {remark.Author} at {Formats.Local(remark.Time)}: {Withdrawal.Of(remark).Reason}"
                : null,
            doubt is null ? null : $"It no longer stands, since {doubt}.",
            .. status.Run is { } run ? PaperRule.Notes(run) : [],
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static int BackUp(Invocation call)
    {
        string path = call.Operand("FILE")!;
        using var workspace = Existing(call);
        var result = workspace.Maintenance.BackUp(
            path,
            (done, all) => call.Terminal.Progress("Verifying the copy", done, all),
            call.Abort
        );
        result
            .Problems.ToList()
            .ForEach(problem => call.Terminal.Warn($"In the database and so in its copy, {problem}."));
        string records = PlainText.Count(result.Entries, "record");
        call.Terminal.Result(
            result.Problems.Count == 0
                ? $"{path} is a verified copy of {records}."
                : $"{path} is a copy of {records}. Not all is intact, so keep your earlier backups."
        );
        return ExitCode.Pass;
    }

    private static int Send(Invocation call)
    {
        string url = call.Value("to")
            ?? call.Bench.Central
            ?? throw new InputException("Name the server with --to, or as `central` in the bench file.");
        using var workspace = Existing(call);
        call.Upgrade(workspace);
        void Progress(long done, long all) => call.Terminal.Progress("Sending", done, all);
        var result = workspace.Maintenance.Sync(url, Progress, call.Abort);
        result.Conflicts.ToList().ForEach(conflict => call.Terminal.Problem($"Conflict on {conflict}."));
        string text =
            $"Sent {PlainText.Count(result.Runs, "run")}, "
            + $"{PlainText.Count(result.Remarks, "remark")} and "
            + $"{PlainText.Count(result.Certificates, "certificate")}.";
        return Conclude(call, result.Conflicts.Count == 0 ? ExitCode.Pass : ExitCode.Error, text, json =>
        {
            json.WriteNumber("runs", result.Runs);
            json.WriteNumber("remarks", result.Remarks);
            json.WriteNumber("certificates", result.Certificates);
            json.Texts("conflicts", result.Conflicts.Select(conflict => $"{conflict}"));
        });
    }
}
