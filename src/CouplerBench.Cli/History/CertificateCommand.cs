using CouplerBench.Cli.Shell;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
using CouplerBench.Operations;
using CouplerBench.Operations.Certificates;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Certificates;
using CouplerBench.Reports.Exports;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.History;

internal static class CertificateCommand
{
    private const string PasswordVariable = "COUPLERBENCH_SIGN_PASSWORD";

    public static Verb Create() =>
        new Verb(
            "certificate",
            "Issue a calibration certificate as PDF and XML",
            "--lot L1 --out certificates --bench bench.yaml --customer \"Example Ltd\" "
                + "--customer-address \"2 Example Street\" --approved-by \"Head of lab\" "
                + "--temperature 23 --humidity 45",
            Run
        )
            .Operand(
                "RUN",
                $"{HistoryCommands.RunHelp}; otherwise one certificate for each unit among the filtered runs",
                least: 0
            )
            .Value("out", "DIR", "The folder for the two files", required: true)
            .Value("customer", "NAME", "The customer")
            .Value("customer-address", "TEXT", "The customer's address")
            .Value("approved-by", "NAME", "Who authorises it")
            .Value("temperature", "CELSIUS", "Otherwise the run's answer of that name")
            .Value("humidity", "PERCENT", "Otherwise the run's answer of that name")
            .Values(
                "frequencies",
                "LIST",
                "The rows of the tables, like 100MHz,1GHz; one that was not swept is interpolated",
                spaced: true
            )
            .Value("measured-on", "DATE", "For imported data: the day it was measured")
            .Value("paper", "SIZE", "a4 or letter")
            .Value("manufacturer", "NAME", "Who made the item")
            .Value("order", "TEXT", "The customer's order number")
            .Value("received", "DATE", "The day the item came in")
            .Value("condition", "TEXT", "The item's condition on receipt")
            .Value("due", "DATE", "The next calibration, if the customer has asked for a date")
            .Value(
                "previous",
                "RUN",
                "State the change since this run. Its certificate gives the customer and the frequencies"
            )
            .Value("remarks", "TEXT", "Printed as given")
            .Value(
                "amends",
                "NUMBER",
                "The certificate that this one replaces. What is not given is taken from it, and - takes a field out"
            )
            .Value("reason", "TEXT", "Why it is replaced")
            .Flag("draft", "A copy marked SPECIMEN, which uses no number")
            .Value(
                "sign",
                "FILE",
                $"A .pfx file to sign both forms with; its password comes from {PasswordVariable} or a prompt"
            )
            .Flag("force", "Replace other files of the same names")
            .Filters()
            .Database()
            .Json();

    public static Verb List() =>
        new Verb("certificates", "List the issued certificates, newest first", "--search A1", ListIssued)
            .Value("search", "TEXT", "Only those with this in their number, serial, part, lot, customer or due date")
            .Database()
            .Json();

    public static Verb Withdraw() =>
        new Verb(
            "withdraw",
            "Take a certificate back, with no replacement",
            "ERL-s1-00001 --reason \"Wrong item\"",
            WithdrawOne
        )
            .Operand("NUMBER", "The certificate's number")
            .Value("reason", "TEXT", "Why it is withdrawn", required: true)
            .Author()
            .Json();

    private static int WithdrawOne(Invocation call)
    {
        using var workspace = call.OpenWorkspace();
        var line = workspace.Register.Withdraw(call.Operand("NUMBER")!, call.Value("reason")!, call.Author);
        call.Show(
            () => new CertificateJson(line),
            () => [RegisterReport.Table([line]), new Paragraph("Tell its customer.")]
        );
        return ExitCode.Pass;
    }

    private static int ListIssued(Invocation call)
    {
        using var workspace = call.OpenWorkspace();
        var lines = workspace.Register.Search(call.Value("search")).ToList();
        if (lines.Count == 0)
        {
            call.Terminal.Tell($"No certificate in {call.DatabaseLocation} matches.");
        }
        else if (call.Json)
        {
            lines.ForEach(line => call.Terminal.ShowJson(new CertificateJson(line)));
        }
        else
        {
            call.Terminal.Show([RegisterReport.Table(lines)]);
        }

        return ExitCode.Pass;
    }

    private static int Run(Invocation call)
    {
        if (call.Value("out") is var folder && File.Exists(folder))
        {
            throw new InputException($"--out {folder} is a file. Name a folder.");
        }

        using var signer = call.Value("sign") is { } pfx
            ? SigningKey.Open(
                pfx,
                Environment.GetEnvironmentVariable(PasswordVariable)
                    ?? call.Terminal.AskSecret("The signing file's password:", call.Abort)
            )
            : null;
        var request = OrderText.Parse(call.Value) with { Draft = call.Flag("draft"), Signer = signer };
        using var workspace = call.OpenWorkspace();
        var (reference, filter) = Selection.Of(call);
        if (filter == new RunFilter())
        {
            Issue(call, workspace, reference, request);
            return ExitCode.Pass;
        }

        // One unit that cannot be certified does not stop the rest.
        int exit = ExitCode.Pass;
        foreach (var run in workspace.Certificates.Units(filter, request, call.Terminal.Warn))
        {
            try
            {
                call.Abort.ThrowIfCancellationRequested();
                Issue(call, workspace, run.Id, request);
            }
            catch (InputException error)
            {
                call.Terminal.Problem($"{RunReport.Subject(run)}: {error.Message}");
                exit = ExitCode.BadInput;
            }
        }

        return exit;
    }

    private static void Issue(Invocation call, Workspace workspace, string? reference, CertificateOrder request)
    {
        var files = workspace.Certificates.Issue(reference, request);
        call.Terminal.Tell($"{files.Notice}{(files.Number is null ? " It has no number and is not stored." : "")}");

        // The files are already stored, so if writing them fails, asking again gives the same ones.
        var (pdf, xml) = (Save(call, files, "pdf", files.Pdf), Save(call, files, "xml", files.Xml));
        if (call.Json)
        {
            call.Terminal.ShowJson(json =>
            {
                json.WriteString("number", files.Number);
                json.WriteString("pdf", pdf);
                json.WriteString("xml", xml);
            });
        }
        else
        {
            call.Terminal.Result($"{pdf}\n{xml}");
        }
    }

    private static string Save(Invocation call, CertificateFiles files, string extension, byte[] content)
    {
        string path = Path.Combine(call.Value("out")!, $"{files.Stem}.{extension}");
        if (!File.Exists(path) || !File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
        {
            bool replacesSpecimen = files.Number is null && File.Exists(path);
            OutputFile.Write(path, call.Flag("force") || replacesSpecimen, file => file.Write(content));
            if (replacesSpecimen)
            {
                call.Terminal.Tell($"Replaced the earlier specimen {path}.");
            }
        }

        return path;
    }
}
