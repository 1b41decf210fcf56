using CouplerBench.Instruments;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Links;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencing.Benches;
using CouplerBench.Sequencing.Runs;
using CouplerBench.Sequencing.Sequences;

namespace CouplerBench.Sequencing.Sequencer;

/// <summary>How to reach a bench's instruments.</summary>
/// <param name="Driver">Null to choose by the analyzer's identity.</param>
/// <param name="OwnSimulator">
/// The analyzer is a simulator that this program started, so nothing real may be switched.
/// </param>
public sealed record RigOptions(
    ResourceName Analyzer,
    LinkOptions Links,
    Driver? Driver = null,
    bool OwnSimulator = false,
    bool AllowOverdue = false
);

/// <summary>
/// The instruments that one sequence uses.
/// They stay connected and set up from unit to unit, until something goes wrong.
/// </summary>
public sealed class Rig : IDisposable
{
    private static readonly TimeSpan ReleaseLimit = TimeSpan.FromMilliseconds(700);

    private readonly Dictionary<string, ScpiSession> _sessions = [];
    private readonly AnalyzerMemory _memory = new();
    private Analyzer? _analyzer;
    private bool _knowsLastSweep;

    /// <exception cref="InputException">The bench cannot run this sequence.</exception>
    public Rig(Sequence sequence, Bench bench, RigOptions options)
    {
        BenchFit.Check(sequence, bench, options.OwnSimulator);
        (Sequence, Bench, Options, Simulated) = (sequence, bench, options, options.OwnSimulator);
    }

    public Sequence Sequence { get; }

    public Bench Bench { get; }

    /// <summary>Known for certain once the analyzer has said who it is.</summary>
    public bool Simulated { get; private set; }

    public bool Connected => _analyzer is not null && !_sessions[SendStep.Analyzer].Dropped;

    internal RigOptions Options { get; }

    /// <summary>
    /// The analyzer, with every other instrument connected too, so that none is found missing halfway through a unit.
    /// </summary>
    internal Analyzer Connect(CancellationToken abort)
    {
        // A link that was lost between two units has spoilt neither.
        if (_sessions.Values.Any(session => session.Dropped))
        {
            Dispose();
        }

        var analyzer = ConnectAnalyzer(abort);
        foreach (string name in Sequence.InstrumentNames.Where(_ => !Options.OwnSimulator))
        {
            Session(name, abort);
        }

        return analyzer;
    }

    /// <summary>
    /// An analyzer that froze before this program started would repeat the last stored sweep.
    /// A simulator repeats itself by its seed.
    /// </summary>
    internal void LearnLastSweep(IRunStore store)
    {
        bool first = !_knowsLastSweep;
        _knowsLastSweep = true;
        if (first && !Simulated && store.LastRealSweep() is { } sweep)
        {
            foreach (var reading in sweep.Readings)
            {
                _memory.Remember(sweep.Hookup.Parameter(reading.Path), reading.Values);
            }
        }
    }

    internal void Send(SendStep step, CancellationToken abort)
    {
        if (step.To == SendStep.Analyzer)
        {
            ConnectAnalyzer(abort).Send(step.Command, abort);
        }
        else if (Options.OwnSimulator)
        {
            Options.Links.Log.Note(step.To, $"simulated, so not sent: {step.Command}");
        }
        else
        {
            Session(step.To, abort).Command(step.Command, Bench.Instruments[step.To].ErrorQuery, abort);
        }
    }

    /// <summary>Tells a simulator what hands would do. A real analyzer is told nothing.</summary>
    internal void TellSimulator(Func<IEnumerable<string>> commands, CancellationToken abort)
    {
        foreach (string command in Simulated ? commands() : [])
        {
            Session(SendStep.Analyzer, abort).Write(command, abort);
        }
    }

    /// <summary>
    /// Hands the analyzer back to its panel and lets go of everything. The next unit connects afresh.
    /// </summary>
    public void Dispose()
    {
        try
        {
            using var limit = new CancellationTokenSource(ReleaseLimit);
            _analyzer?.Release(limit.Token);
        }
        catch (Exception error) when (error is InstrumentException or OperationCanceledException)
        {
            Options.Links.Log.Note(SendStep.Analyzer, "could not be handed back to its panel");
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
        if (
            !Simulated
            && Bench.Analyzer?.Equipment.Serial is { } expected
            && !expected.Equals(identity.Serial, StringComparison.OrdinalIgnoreCase)
        )
        {
            throw new InstrumentException(
                $"{session.Label} has the serial {PlainText.Quote(identity.Serial)}, "
                    + $"but the bench file describes {PlainText.Quote(expected)}. "
                    + "Check the address, or correct the bench file."
            );
        }

        _analyzer = new Analyzer(
            session,
            identity,
            Options.Driver ?? DriverCatalog.For(identity),
            Sequence.Recall,
            _memory,
            abort
        );
        TellSimulator(() => SimulatorCommands.Loads(Sequence, Bench), abort);
        return _analyzer;
    }

    private ScpiSession Session(string name, CancellationToken abort) =>
        _sessions.TryGetValue(name, out var open)
            ? open
            : _sessions[name] = ScpiSession.Open(
                name,
                name == SendStep.Analyzer ? Options.Analyzer : Bench.Instruments[name].Resource!,
                Options.Links,
                abort
            );
}
