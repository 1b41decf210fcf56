using CouplerBench.Cli.Instruments;
using CouplerBench.Cli.Shell;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Operations.Stations;
using CouplerBench.Operations.Testing;

namespace CouplerBench.Cli.Testing;

/// <summary>The station, with the analyzer, the database and the operator that a command's options name.</summary>
internal sealed class TerminalStation : IDisposable
{
    private readonly Connection _connection;
    private readonly Station _station;

    /// <param name="first">The sequence that will be run first.</param>
    public TerminalStation(Invocation call, Sequence first, RunKind kind, ISequenceSource? sequences = null)
    {
        // Bad input is refused before a database is made.
        var answers = TerminalOperator.AnswersFor(call, first, kind);
        _connection = new Connection(call);
        try
        {
            Preflight.Fit(first, call.Bench, _connection.Session.OwnSimulator);
            var options = new StationOptions(_connection.Session with { SimulatedReplies = answers }, sequences)
            {
                OperatorFor = state => TerminalOperator.Begin(call, state),
                StaysOpen = call.Terminal.Interactive,
                Abort = call.Abort,
            };
            _station = new Station(call.OpenWorkspace(create: true), options);
        }
        catch
        {
            _connection.Dispose();
            throw;
        }

        By = new Requester(call.Value("operator"), IsMachine: !call.Terminal.Interactive);
    }

    public Requester By { get; }

    public StationState State => _station.State;

    /// <summary>Waits for the work that a command starts. Null if it starts none.</summary>
    public WorkResult? Send(StationCommand command) =>
        _station.SendAsync(command).GetAwaiter().GetResult().Work?.GetAwaiter().GetResult();

    public void Dispose()
    {
        using (_connection)
        {
            _station.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }
}
