using System.Runtime.InteropServices;
using System.Text;
using CouplerBench.Cli.Shell;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Links.Vendor;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Instruments.Trials;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;
using CouplerBench.VisaNet;

namespace CouplerBench.Cli.Instruments;

/// <summary>Says step by step what works. Its output is what goes with a bug report.</summary>
internal sealed class DoctorCommand(Invocation call)
{
    private string _step = "";
    private int _exit;

    public static Verb Create() =>
        new Verb("doctor", "Find out what works, step by step", "--vna sim", call => new DoctorCommand(call).Run())
            .Operand("RESOURCE", "The same as --vna", least: 0)
            .Value("record", "FILE", "Save the whole exchange, without addresses or serials, for a report")
            .Analyzer()
            .Database();

    private int Run()
    {
        string? address = call.Operand("RESOURCE");
        using var connection = address is not null || Connection.IsNamed(call) ? new Connection(call, address) : null;
        Found(
            "Program",
            $"CouplerBench {RunDetail.SoftwareVersion} on {RuntimeInformation.FrameworkDescription}, "
                + $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}"
        );
        Try(ListVisa);
        if (connection is null)
        {
            Found("Link", "no analyzer is named; give --vna or --bench to try one", good: false);
        }
        else if (!Try(() => Diagnose(connection)))
        {
            call.Terminal.Show([
                new Heading("Last exchanges"),
                new Listing(string.Join('\n', connection.Options.Links.Log.Recent.Append(""))),
            ]);
        }

        Try(Database);
        Log();
        return _exit;
    }

    private void ListVisa()
    {
        _step = "VISA";
        List<string> installed = [.. VisaLibrary.Find(VisaLibrary.Candidates).Select(library => library.Name)];
        var load = Connection.VendorOf(call) ?? (installed.Count > 0 ? NativeVisa.Load : null);
        installed.AddRange(VendorAssemblies.Installed);
        Found(
            _step,
            installed.Count > 0
                ? string.Join(", ", installed)
                : $"no library found (tried {string.Join(", ", VisaLibrary.Candidates)}); LAN addresses need none",
            installed.Count > 0
        );
        try
        {
            using var visa = load?.Invoke();
            if (visa?.Resources() is { } resources)
            {
                Found(
                    "Resources",
                    resources.Count > 0 ? string.Join(", ", resources) : "the vendor's VISA knows none",
                    resources.Count > 0
                );
            }
        }
        catch (Exception error) when (error is IOException or TimeoutException)
        {
            Found("Resources", $"the vendor's VISA cannot list them: {error.Message}", good: false);
        }
    }

    private void Diagnose(Connection connection)
    {
        var (options, abort) = (connection.Options, call.Abort);
        Recording? recording = null;
        Identity? identity = null;
        var links = call.Value("record") is null
            ? options.Links
            : options.Links with
            {
                Open = (name, deadline) => recording = new Recording(options.Links.Open(name, deadline)),
            };
        try
        {
            _step = "Link";
            using var session = ScpiSession.Open(SendStep.Analyzer, options.Analyzer, links, abort);
            Found(_step, $"{options.Analyzer} ({options.Analyzer.Kind.Word()})");

            _step = "Identity";
            identity = Identity.Ask(session, abort);
            Found(_step, $"{identity.Text}{(identity.Simulated ? " (SIMULATED)" : "")}");

            _step = "Driver";
            var driver = DriverCatalog.For(identity, options.Driver);
            string unconfirmed = string.Join(", ", driver.Unconfirmed);
            Found(_step, unconfirmed.Length > 0 ? $"{driver.Name}; unconfirmed: {unconfirmed}" : driver.Name);
            identity = Identification.Complete(session, identity, driver, abort);
            TryKeys(session, identity, driver);
        }
        finally
        {
            // The record of a trial that failed is the one that matters most.
            if (recording is not null)
            {
                string text = recording.ToText(identity);
                OutputFile.Write(call.Value("record")!, replace: true, stream =>
                    stream.Write(Encoding.ASCII.GetBytes(text))
                );
                Found("Record", call.Value("record")!);
            }
        }
    }

    private void TryKeys(ScpiSession session, Identity identity, Driver driver)
    {
        var outcomes = new List<KeyOutcome>();
        try
        {
            new DriverTrial(session, identity, driver, outcomes.Add, call.Abort).Run(Describe);
        }
        finally
        {
            foreach (var (key, state, text) in outcomes)
            {
                string line =
                    text.Length == 0 ? key : $"{key}: {(state == KeyState.NotTried ? "not tried, since " : "")}{text}";
                if (state == KeyState.Failed)
                {
                    Fail("Key", line);
                }
                else
                {
                    Found("Key", line, state == KeyState.Worked);
                }
            }
        }

        if (outcomes.Exists(outcome => outcome.State is KeyState.Failed or KeyState.Missing))
        {
            Found(
                "Driver",
                $"to change a key, run `couplerbench init`, edit drivers/{driver.Name}.yaml and give it to --driver",
                good: false
            );
        }
    }

    private void Describe(Analyzer analyzer, SweepResult result)
    {
        Found("Ports", analyzer.Ports?.ToString() ?? "the analyzer does not tell", analyzer.Ports is not null);
        Found(
            "Frequency",
            analyzer is { MinHz: { } min, MaxHz: { } max }
                ? $"{new Band(min, max)}"
                : "the analyzer does not tell its range",
            analyzer.MaxHz is not null
        );

        var calibration = Calibration.Worst(result.Calibrations)!;
        Found(
            "Correction",
            $"{calibration.State.Word()} {calibration.Name} {calibration.Type} {calibration.Date}".Trim(),
            calibration.State == CorrectionState.On
        );

        static string Names(IEnumerable<Alteration> kinds) => PlainText.List(kinds.Select(kind => kind.Word()));
        var (active, unknown) = result.State;
        Found(
            "State",
            active.Count > 0 ? $"{Names(active.Keys)} is on" : "nothing is known to alter the traces",
            active.Count == 0
        );
        if (unknown.Count > 0)
        {
            Found("State", $"it does not tell of {Names(unknown)}", good: false);
        }

        string Level(int trace) => Formats.Fixed(-Quantile.Loss(result.Traces[trace]), 1);
        var sweep = result.Actual;
        Found(
            "Sweep",
            $"{sweep.Points} points, {new Band(sweep.StartHz, sweep.StopHz)}; typically S11 {Level(0)} dB, "
                + $"S21 {Level(1)} dB"
        );
    }

    private void Database()
    {
        _step = "Database";
        using var workspace = call.WorkspaceOptions.Open(create: false);
        var last = workspace.Runs.List(new RunFilter { Limit = 1 }).FirstOrDefault();
        string content = last is null ? "no runs yet" : $"the last run started {Formats.Local(last.Started)}";
        Found(_step, workspace.Warning ?? $"{workspace.Name}; {content}", workspace.Warning is null);
    }

    private void Log()
    {
        call.Log.DoctorFinished(_exit == ExitCode.Pass ? "nothing failed" : "something failed");
        string? fault = call.Log.WhyUnwritable();
        string path = call.Log.CurrentPath;
        Found("Log", fault is null ? path : $"{path} cannot be written: {fault}", fault is null);
    }

    private bool Try(Action examine)
    {
        try
        {
            examine();
            return true;
        }
        catch (Exception error) when (error is InstrumentException or StorageException)
        {
            call.Log.Fault(_step, error);
            Fail(_step, error.Message);
            return false;
        }
    }

    private void Fail(string step, string text)
    {
        call.Terminal.Show([new Paragraph($"FAIL  {step,-10}  {text}", Tone.Bad)]);
        _exit = ExitCode.Error;
    }

    private void Found(string step, string text, bool good = true)
    {
        call.Terminal.Show([
            new Paragraph($"{(good ? "ok  " : "note")}  {step, -10}  {text}", good ? Tone.Plain : Tone.Caution),
        ]);
        call.Terminal.Flush();
    }
}
