using System.CommandLine;
using System.Runtime.InteropServices;
using CouplerBench.Cli.Analysis;
using CouplerBench.Cli.Calculator;
using CouplerBench.Cli.Calibrating;
using CouplerBench.Cli.History;
using CouplerBench.Cli.Instruments;
using CouplerBench.Cli.Maintenance;
using CouplerBench.Cli.Setup;
using CouplerBench.Cli.Shell;
using CouplerBench.Cli.Testing;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli;

internal static class Program
{
    /// <summary>In the order that help lists them.</summary>
    public static IEnumerable<Verb> Verbs() =>
        [
            RunCommand.Run(),
            ServeCommand.Create(),
            CalibrateCommand.Create(),
            CalibrateCommand.MeasureLoad(),
            CheckStandardCommand.Create(),
            LineCommands.Resume(),
            LineCommands.Label(),
            AnalyzeCommand.Create(),
            CorrectCommand.Create(),
            InspectCommand.Create(),
            CheckCommand.Create(),
            ReleaseCommand.Create(),
            InitCommand.Create(),
            CalculatorCommands.Errors(),
            CalculatorCommands.Charts(),
            HistoryCommands.Runs(),
            HistoryCommands.Show(),
            UnitCommands.Unit(),
            RunCommand.Rerun(),
            ReevaluateCommand.Create(),
            HistoryCommands.Compare(),
            StatsCommand.Create(),
            ExportCommand.Create(),
            HistoryCommands.Note(),
            HistoryCommands.Void(),
            UnitCommands.Clear(),
            CertificateCommand.Create(),
            CertificateCommand.List(),
            CertificateCommand.Withdraw(),
            UsersCommand.Create(),
            SimCommand.Create(),
            ScpiCommand.Create(),
            DoctorCommand.Create(),
            MaintenanceCommands.Verify(),
            MaintenanceCommands.Backup(),
            MaintenanceCommands.Sync(),
            RecoverCommand.Create(),
        ];

    public static int Run(string[] arguments, Terminal terminal, TimeProvider clock, CancellationToken abort)
    {
        try
        {
            int exit = Dispatch(arguments, terminal, clock, abort);
            terminal.Flush();
            if (terminal.OutputFailure is { } cause && exit != ExitCode.Aborted)
            {
                throw new IOException($"The results could not be written: {cause}");
            }

            return exit;
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Aborted;
        }
        catch (Exception error)
        {
            terminal.Problem(
                LogEvents.IsExpected(error)
                    ? error.Message
                    : $"Internal error ({error.GetType().Name}): {error.Message} Please report it, "
                        + "with the command that you gave and the log that `couplerbench doctor` names."
            );
            return error is InputException ? ExitCode.BadInput : ExitCode.Error;
        }
        finally
        {
            terminal.Flush();
        }
    }

    private static int Main(string[] arguments)
    {
        using var profile = StartupProfile.Begin(arguments);
        using var abort = new CancellationTokenSource();
        int signals = 0;
        void Abort(PosixSignalContext signal)
        {
            // The first signal ends things in order; a third is taken at its word.
            signal.Cancel = ++signals < 3;
            abort.Cancel();
        }

        // Windows ends the process as soon as the handler of a closed window returns.
        var finished = new TaskCompletionSource();
        void HangUp(PosixSignalContext signal)
        {
            Abort(signal);
            finished.Task.Wait();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Abort);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Abort);
        using var closed = PosixSignalRegistration.Create(PosixSignal.SIGHUP, HangUp);
        int exit = Run(arguments, Terminal.OfConsole(), TimeProvider.System, abort.Token);
        finished.SetResult();
        return exit;
    }

    private static int Dispatch(string[] arguments, Terminal terminal, TimeProvider clock, CancellationToken abort)
    {
        var root = new Command("couplerbench", "A test bench for RF directional couplers.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        foreach (var verb in Verbs())
        {
            root.Add(verb);
        }

        // A serial may start with @, so that must not name a file of arguments.
        var parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        var chosen = parsed.CommandResult.Command as Verb;
        if (parsed.Errors.Count > 0)
        {
            throw chosen is null && !arguments[0].StartsWith('-')
                ? new InputException(
                    Spelling.Unknown("command", arguments[0], root.Subcommands.Select(command => command.Name))
                )
                : new InputException([
                    .. parsed.Errors.Select(error => error.Message),
                    $"See `couplerbench {chosen?.Name}{(chosen is null ? "" : " ")}--help`.",
                ]);
        }

        if (chosen is not null && parsed.Action is null)
        {
            return Handle(chosen, new Invocation(parsed, terminal, clock, abort));
        }

        using var help = new StringWriter();
        parsed.Invoke(new InvocationConfiguration { Output = help });
        terminal.Result(
            help.ToString().TrimEnd()
                + (chosen is null ? "" : $"\n\nExample:\n  couplerbench {chosen.Name} {chosen.Example}".TrimEnd())
        );
        return ExitCode.Pass;
    }

    private static int Handle(Verb verb, Invocation call)
    {
        using (call)
        {
            try
            {
                return verb.Handler(call);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                call.LogFault(error);
                throw;
            }
        }
    }
}
