using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments.Benches;

/// <summary>How to reach a bench's instruments.</summary>
/// <param name="Driver">Null to choose by the analyzer's identity.</param>
public sealed record InstrumentOptions(ResourceName Analyzer, LinkOptions Links, Driver? Driver = null);

/// <summary>A bench's instruments. They stay connected and set up from unit to unit, until something fails.</summary>
/// <param name="others">The names of the instruments, beside the analyzer, that are connected with it.</param>
public sealed class BenchInstruments(
    Sequence sequence,
    Bench bench,
    InstrumentOptions options,
    IEnumerable<string> others
) : IInstruments
{
    private static readonly TimeSpan ReleaseLimit = TimeSpan.FromMilliseconds(1500);

    private readonly Dictionary<string, ScpiSession> _sessions = [];
    private Analyzer? _analyzer;

    public Analyzer? Analyzer => _analyzer is null || _sessions[SendStep.Analyzer].Dropped ? null : _analyzer;

    public ScpiLog Log => options.Links.Log;

    public AnalyzerUsed? AnalyzerUsed =>
        _analyzer is null ? null : new(_analyzer.Identity.Text, options.Analyzer.Text, _analyzer.Driver.Name);

    public bool Simulated { get; private set; }

    public Analyzer Connect(CancellationToken abort)
    {
        // A link that was lost between two units has spoilt neither.
        if (_sessions.Values.Any(session => session.Dropped))
        {
            Dispose();
        }

        var analyzer = ConnectAnalyzer(abort);
        foreach (string name in others)
        {
            Session(name, abort);
        }

        return analyzer;
    }

    public void Send(SendStep step, CancellationToken abort)
    {
        if (step.To == SendStep.Analyzer)
        {
            ConnectAnalyzer(abort).Send(step.Command, abort);
        }
        else
        {
            Session(step.To, abort).Command(step.Command, bench.Instruments[step.To].ErrorQuery, abort);
        }
    }

    public string Ask(AskStep step, CancellationToken abort) =>
        step.Query!.From == SendStep.Analyzer
            ? ConnectAnalyzer(abort).Query(step.Query.Command, abort)
            : Session(step.Query.From, abort).Query(step.Query.Command, abort);

    public void Switch(Route route, CancellationToken abort)
    {
        foreach (string command in route.Commands)
        {
            Send(new SendStep(0, command, route.To), abort);
        }
    }

    public string Confirm(Route route, CancellationToken abort) =>
        Session(route.To, abort).Query(route.Confirm!.Query, abort);

    /// <summary>Hands the analyzer back to its panel, and closes every link.</summary>
    public void Dispose()
    {
        try
        {
            using var limit = new CancellationTokenSource(ReleaseLimit);
            _analyzer?.Release(limit.Token);
        }
        catch (Exception error) when (error is InstrumentException or OperationCanceledException)
        {
            Log.Note(SendStep.Analyzer, "could not be handed back to its panel");
        }

        _analyzer = null;
        _sessions.Values.ToList().ForEach(session => session.Dispose());
        _sessions.Clear();
    }

    private Analyzer ConnectAnalyzer(CancellationToken abort)
    {
        if (_analyzer is not null)
        {
            return _analyzer;
        }

        var session = Session(SendStep.Analyzer, abort);
        var identity = Identity.Ask(session, abort);
        Simulated = identity.Simulated;
        var driver = DriverCatalog.For(identity, options.Driver);
        identity = Identification.Complete(session, identity, driver, abort);
        if (
            !Simulated
            && identity.HasSerial
            && bench.Analyzer?.Equipment.Serial is { } expected
            && !expected.Equals(identity.Serial, StringComparison.OrdinalIgnoreCase)
        )
        {
            throw new InstrumentException(
                $"{session.Label} has the serial {PlainText.Quote(identity.Serial)}, "
                    + $"but the bench file describes {PlainText.Quote(expected)}. "
                    + "Check the address, or correct the bench file."
            );
        }

        return _analyzer = new Analyzer(
            session,
            identity,
            driver,
            sequence.Recall,
            abort,
            raw: bench.Calibration is not null
        );
    }

    private ScpiSession Session(string name, CancellationToken abort) =>
        _sessions.TryGetValue(name, out var open)
            ? open
            : _sessions[name] = ScpiSession.Open(
                name,
                name == SendStep.Analyzer ? options.Analyzer : bench.Instruments[name].Resource!,
                options.Links,
                abort
            );
}
