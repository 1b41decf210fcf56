using System.Text;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Instruments.Benches;
using CouplerBench.Instruments.Links;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Operations;
using CouplerBench.Operations.Testing;
using CouplerBench.Rf.Input;
using CouplerBench.Simulator;
using Moq;

namespace CouplerBench.Sequencer.Tests;

/// <summary>The sequencer between a mock operator, a mock store and a link that can be tampered with.</summary>
public sealed class SequencerTests
{
    private const string Matrix = "TCPIP::127.0.0.1::1::SOCKET";

    private readonly Mock<IOperator> _operator = new();
    private readonly Mock<IRunStore> _store = new();
    private readonly Mock<ITransport> _matrix = new();
    private readonly List<string> _events = [];

    public SequencerTests()
    {
        _operator
            .Setup(mock => mock.Resolve(It.IsAny<DoubtPrompt>(), It.IsAny<CancellationToken>()))
            .Returns(DoubtAnswer.GiveUp);
        _operator
            .Setup(mock => mock.Report(It.IsAny<Progress>()))
            .Callback<Progress>(progress => _events.Add($"{progress.State}"));
        _store.Setup(mock => mock.Begin(It.IsAny<RunRecord>())).Callback(() => _events.Add("begin"));
        _store
            .Setup(mock => mock.Finish(It.IsAny<RunRecord>()))
            .Callback<RunRecord>(record => _events.Add($"stored {record.Run.Verdict}"));
        _matrix
            .Setup(mock => mock.Write(It.IsAny<ReadOnlyMemory<byte>>(), It.IsAny<Deadline>()))
            .Callback<ReadOnlyMemory<byte>, Deadline>(
                (bytes, _) => _events.Add(Encoding.ASCII.GetString(bytes.Span).Trim())
            );
    }

    [Fact]
    public void A_unit_goes_through_the_states_cleans_up_and_is_stored()
    {
        Run([]);

        Assert.Equal(
            [
                "Connecting",
                "begin",
                "WaitingForOperator",
                "Sweeping",
                "WaitingForOperator",
                "Sweeping",
                "Evaluating",
                "OPEN",
                "OFF",
                "stored Pass",
            ],
            _events
        );
    }

    [Fact]
    public void Every_state_of_a_test_can_fault_and_abort_and_nothing_skips_saving()
    {
        var states = Machine().Info.States.ToDictionary(state => (SequencerState)state.UnderlyingState);
        IEnumerable<SequencerState> Into(SequencerState target) =>
            states
                .Where(state =>
                    state.Value.FixedTransitions.Any(way => Equals(way.DestinationState.UnderlyingState, target))
                )
                .Select(state => state.Key);

        Assert.Equal(8, states[SequencerState.Testing].Substates.Count());
        Assert.Equal(
            [Trigger.Fault, Trigger.Abort],
            states[SequencerState.Testing].FixedTransitions.Select(way => (Trigger)way.Trigger.UnderlyingTrigger)
        );
        Assert.Equal([SequencerState.Saving], Into(SequencerState.Done));
        Assert.Equal([SequencerState.CleaningUp], Into(SequencerState.Saving));
    }

    [Theory]
    [InlineData("socket")]
    [InlineData("vxi11")]
    [InlineData("hislip")]
    [InlineData("hislip-overlapped")]
    public void An_abort_ends_an_endless_sweep_cleans_up_and_hands_the_analyzer_back(string link)
    {
        using var abort = new CancellationTokenSource();
        using var server = new SimulatorServer(SimulatorOptions.Parse([$"link={link}", "fault=timeout"]));

        var record = Run(
            server,
            transport => new Tampered(transport)
            {
                Written = text => abort.CancelAfter(text.Contains("*OPC?") ? 100 : -1),
            },
            abort: abort.Token
        );

        Assert.Equal(Verdict.Aborted, record.Run.Verdict);
        Assert.Equal(["OPEN", "OFF", "stored Aborted"], _events[^3..]);
        Assert.True(SpinWait.SpinUntil(() => server.Vna.Continuous, TimeSpan.FromSeconds(20)));
    }

    [Fact]
    public void A_failed_clean_up_step_is_an_error_and_the_next_step_still_runs()
    {
        _matrix
            .Setup(mock =>
                mock.Write(It.Is<ReadOnlyMemory<byte>>(bytes => bytes.Length == "OPEN\n".Length), It.IsAny<Deadline>())
            )
            .Throws(new IOException("gone"));

        var run = Run([]).Run;

        Assert.Contains("may not be in its safe state", run.Error);
        Assert.Equal(["OFF", "stored Error"], _events[^2..]);
        Assert.Empty(run.Checks);
    }

    [Fact]
    public void A_run_that_cannot_be_stored_is_never_a_pass()
    {
        _store.Setup(mock => mock.Finish(It.IsAny<RunRecord>())).Throws(new StorageException("disk full"));

        var run = Run([]).Run;

        Assert.Equal((Verdict.Error, "disk full"), (run.Verdict, run.Error));
    }

    [Fact]
    public void An_analyzer_other_than_the_bench_files_is_refused()
    {
        using var server = new SimulatorServer(SimulatorOptions.Parse([]));

        var run = Run(server, transport => new Tampered(transport) { Disguise = true }).Run;

        Assert.False(run.Simulated);
        Assert.Contains("has the serial \"SIM00001\", but the bench file describes \"MY1\"", run.Error);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public void Faults_at_random_points_never_pass_a_bad_coupler_or_hang()
    {
        var random = new Random(5);
        // Some families cannot be asked about these, and then they change the reading unseen.
        string[] hidden =
        [
            "port-extension",
            "fixture",
            "offset",
            "trace-math",
            "power-uncoupled",
            "power-slope",
            "other-impedance",
        ];
        string[] faults = [.. Keyword.All<Fault>().Except(["timeout", "late-reply", .. hidden])];
        string[] models = [.. Keyword.All<Model>()];
        string[] links = ["socket", "vxi11", "hislip", "hislip-overlapped"];
        var verdicts = new List<Verdict>();
        for (int round = 0; round < 100; round++)
        {
            string[] planned =
            [
                .. Enumerable
                    .Range(0, random.Next(3))
                    .Select(_ => $"fault={faults[random.Next(faults.Length)]}@{random.Next(1, 9)}"),
            ];
            using var server = new SimulatorServer(
                SimulatorOptions.Parse([
                    "directivity=18",
                    "sweep-time=0s",
                    $"seed={round}",
                    $"model={models[round % models.Length]}",
                    $"link={links[random.Next(links.Length)]}",
                    .. planned,
                ])
            );
            int countdown = random.Next(200);
            Exception? Break() =>
                countdown-- != 0 ? null
                : round % 2 == 0 ? new TimeoutException()
                : new IOException("reset");
            using var session = Session(server, transport => new Tampered(transport) { Failure = Break });
            for (int unit = 0; unit < 4; unit++)
            {
                var run = session.Test(new RunLabels("A"), _operator.Object, Needs.Cancel).Run;
                Assert.DoesNotContain("Internal error", run.Error ?? "");
                Assert.All(run.Checks, check => Assert.InRange(check.Worst, 16.5, 19));
                verdicts.Add(run.Verdict);
            }
        }

        Assert.Equal([Verdict.Fail, Verdict.Error], verdicts.Distinct().Order());
        Assert.InRange(verdicts.Count(verdict => verdict == Verdict.Error), 60, 300);
        _store.Verify(mock => mock.Finish(It.IsAny<RunRecord>()), Times.Exactly(400));
    }

    [Fact]
    public void The_diagram_in_the_docs_is_the_machines_own() =>
        Assert.Contains(
            Machine().Diagram.Replace("\t", "  ").Trim(),
            File.ReadAllText(Needs.InRepo("docs/architecture.md"))
        );

    private SequencerMachine Machine()
    {
        var instruments = Mock.Of<IInstruments>(each => each.Log == new ScpiLog(TimeProvider.System, null));
        var setup = new TestSetup(SequenceFile.Read(Samples.Dual), Bench.None, instruments);
        var context = new RunContext(_operator.Object, _store.Object, TimeProvider.System, default);
        var start = RunRecord.Start(RunKind.Measured, new RunLabels("A"), setup.Sequence, Bench.None, default);
        return new SequencerMachine(new UnitUnderTest(setup, context, start, new Clearance()));
    }

    private RunRecord Run(string[] simulator)
    {
        using var server = new SimulatorServer(SimulatorOptions.Parse(["sweep-time=0s", .. simulator]));
        return Run(server, transport => transport, Needs.Cancel);
    }

    private RunRecord Run(SimulatorServer server, Func<ITransport, ITransport> tamper, CancellationToken? abort = null)
    {
        using var session = Session(server, tamper);
        return session.Test(new RunLabels("A"), _operator.Object, abort ?? Needs.Cancel);
    }

    private TestSession Session(SimulatorServer server, Func<ITransport, ITransport> tamper)
    {
        var sequence = SequenceFile.Parse(
            new SourceText(
                "a",
                Samples.TwoPort(more: "finally: [{ send: OPEN, to: matrix }, { send: \"OFF\", to: matrix }]")
            )
        );
        var bench = BenchFile.Parse(
            new SourceText(
                "b",
                $"instruments: {{ vna: {{ serial: MY1 }}, matrix: {{ resource: \"{Matrix}\" }}, unused: {{ resource: "
                    + $"\"TCPIP::127.0.0.1::2::SOCKET\" }} }}"
            )
        );
        ITransport Open(ResourceName resource, Deadline deadline) =>
            resource.Text == Matrix ? _matrix.Object : tamper(Transports.Open(resource, deadline));
        return new TestSession(
            sequence,
            new TestOptions(
                new(ResourceName.Parse(server.Resource), new LinkOptions(new ScpiLog(TimeProvider.System), Open))
            ),
            new WorkspaceOptions("never-written.db", bench, TimeProvider.System).Open(create: false)
        )
        {
            Store = _store.Object,
        };
    }

    private sealed class Tampered(ITransport inner) : ITransport
    {
        public Action<string>? Written { get; init; }

        public Func<Exception?>? Failure { get; init; }

        /// <summary>Takes the simulator's mark out of its identity.</summary>
        public bool Disguise { get; init; }

        public bool HasEnd => inner.HasEnd;

        public void Write(ReadOnlyMemory<byte> message, Deadline deadline)
        {
            inner.Write(Failure?.Invoke() is { } error ? throw error : message, deadline);
            Written?.Invoke(Encoding.ASCII.GetString(message.Span));
        }

        public (int Count, bool End) Read(Memory<byte> buffer, Deadline deadline)
        {
            var read = inner.Read(Failure?.Invoke() is { } error ? throw error : buffer, deadline);
            if (Disguise && buffer.Span[..read.Count].IndexOf("-simulated"u8) is >= 0 and var mark)
            {
                buffer.Span[mark] = (byte)'.';
            }

            return read;
        }

        public Cleared Clear(Deadline deadline) => inner.Clear(deadline);

        public void Dispose() => inner.Dispose();
    }
}
