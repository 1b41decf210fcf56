using CouplerBench.Cli.Shell;
using CouplerBench.Core.Benches;
using CouplerBench.Instruments.Benches;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Links;
using CouplerBench.Instruments.Links.Vendor;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Operations.Testing;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using CouplerBench.Simulator;
using CouplerBench.VisaNet;

namespace CouplerBench.Cli.Instruments;

/// <summary>The analyzer that the options name, with the simulator and the trace file if they were asked for.</summary>
internal sealed class Connection : IDisposable
{
    private readonly SimulatorServer? _simulator;
    private readonly StreamWriter? _trace;

    public Connection(Invocation call, string? address = null)
    {
        address ??= call.Value("vna");
        bool simulated = Spelling.Fold(address ?? "") == "sim";
        if (!simulated && call.Values("sim").Count > 0)
        {
            throw new InputException("--sim sets up the simulator, which is never chosen silently. Add --vna sim.");
        }

        var resource =
            simulated ? null
            : address is not null
                ? ResourceName.Parse(address) with
                {
                    SerialPort = call.Bench.Analyzer?.Resource?.SerialPort,
                }
            : call.Bench.Analyzer?.Resource
                ?? throw new InputException(
                    "No analyzer is named. Give --vna with its VISA address, or --vna sim, "
                        + "or a bench file that has one."
                );
        var driver = (call.Value("driver") ?? (simulated ? null : call.Bench.Analyzer?.Driver)) is { } name
            ? DriverCatalog.Named(name)
            : null;
        double? seconds = call.Number("timeout", Dimension.Seconds);
        if (seconds is not (null or (> 0 and <= 86400)))
        {
            throw new InputException("--timeout must be above zero and at most a day.");
        }

        TimeSpan? timeout = seconds is null ? null : TimeSpan.FromSeconds(seconds.Value);
        OpenTransport open = VendorOf(call) is { } load
            ? (name, deadline) => new VendorTransport(name, load, deadline)
            : Transports.Open;
        var options = simulated ? SimulatorOptions.Parse(call.Values("sim")) : null;

        _trace = call.Value("trace") is { } path ? OpenTrace(path) : null;
        _simulator = options is null ? null : new SimulatorServer(options);
        var links = new LinkOptions(new ScpiLog(call.Clock, _trace), open, timeout) { Warn = call.Terminal.Warn };
        Options = new InstrumentOptions(resource ?? ResourceName.Parse(_simulator!.Resource), links, driver);
        Session = new TestOptions(Options, simulated, call.Flag("allow-overdue"));
    }

    private enum Visa
    {
        Native,
        Ni,
        Ivi,
    }

    public InstrumentOptions Options { get; }

    public TestOptions Session { get; }

    public static bool IsNamed(Invocation call) =>
        call.Value("vna") is not null || call.Bench.Analyzer?.Resource is not null;

    public static bool IsOwnSimulator(Invocation call) => Spelling.Fold(call.Value("vna") ?? "") == "sim";

    public ScpiSession OpenSession(CancellationToken abort) =>
        ScpiSession.Open("vna", Options.Analyzer, Options.Links, abort);

    public void Dispose()
    {
        _simulator?.Dispose();
        _trace?.BaseStream.Dispose();
    }

    /// <summary>The vendor's VISA that --visa chooses; null without that option.</summary>
    public static Func<IVendorVisa>? VendorOf(Invocation call) =>
        call.Word<Visa>("visa") switch
        {
            null => null,
            Visa.Native => NativeVisa.Load,
            Visa.Ni => InstalledVisaNet.LoadNi,
            _ => InstalledVisaNet.LoadIvi,
        };

    private static StreamWriter OpenTrace(string path)
    {
        try
        {
            return new StreamWriter(
                new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0)
            )
            {
                AutoFlush = true,
            };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"--trace {path} cannot be written: {error.Message}");
        }
    }
}
