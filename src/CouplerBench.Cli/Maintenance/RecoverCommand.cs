using CouplerBench.Cli.Shell;
using CouplerBench.Files.Json;
using CouplerBench.Operations.Maintenance;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Maintenance;

internal static class RecoverCommand
{
    public static Verb Create() =>
        new Verb(
            "recover",
            "Store a rescue file, or what can be read of a damaged database",
            "damaged.db --db new.db",
            Run
        )
            .Operand("FILE", "A rescue file, or a damaged database; it is left as it is")
            .Database()
            .Json();

    private static int Run(Invocation call) =>
        call.Operand("FILE")! is var path && MaintenanceService.IsRescueFile(path)
            ? StoreRescued(call, path)
            : Salvage(call, path);

    private static int StoreRescued(Invocation call, string path)
    {
        var rescued = RescueFile.Read(path);
        using var workspace = call.OpenWorkspace(create: true);
        var (record, already) = workspace.Maintenance.StoreRescued(rescued);
        string subject = $"Run {record.Run.ShortId} of {RunReport.Subject(record.Run)}";
        call.Terminal.Tell(
            already ? $"{subject} is stored already." : $"{subject} is now stored, as the error that its operator saw."
        );
        if (record is { CanBeJudged: true, Run.Completed: false })
        {
            call.Terminal.Tell(
                $"Its data is whole: `couplerbench reevaluate {record.Run.ShortId} --sequence FILE --store` judges it."
            );
        }

        if (call.Json)
        {
            call.Terminal.ShowJson(new RunRecordJson(record));
        }

        return ExitCode.Pass;
    }

    private static int Salvage(Invocation call, string path)
    {
        if (Path.GetFullPath(path) == Path.GetFullPath(call.DatabaseLocation))
        {
            throw new InputException($"{path} is the damaged file. Name a new one with --db.");
        }

        using var workspace = call.OpenWorkspace(create: true);
        var result = workspace.Maintenance.Salvage(path, call.Abort);
        result.Damaged.ToList().ForEach(loss => call.Terminal.Warn($"{ReportText.Capital(loss)}."));
        if (call.Json)
        {
            call.Terminal.ShowJson(json =>
            {
                json.WriteNumber("runs", result.Runs);
                json.WriteNumber("remarks", result.Remarks);
                json.WriteNumber("certificates", result.Certificates);
                json.Texts("damaged", result.Damaged);
            });
        }
        else
        {
            call.Terminal.Result(
                $"Saved {PlainText.Count(result.Runs, "run")}, {PlainText.Count(result.Remarks, "remark")} and "
                    + $"{PlainText.Count(result.Certificates, "certificate")} in {workspace.Name}."
            );
        }

        return ExitCode.Pass;
    }
}
