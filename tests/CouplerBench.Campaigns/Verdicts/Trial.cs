using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Operations;
using CouplerBench.Operations.Testing;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Networks;
using CouplerBench.Sequencer;
using CouplerBench.Simulator;
using CouplerBench.Simulator.Families;
using CouplerBench.Simulator.Scpi;
using CouplerBench.Storage;

namespace CouplerBench.Campaigns.Verdicts;

public enum BenchCondition
{
    Sound,
    OneFault,
    TwoFaults,

    /// <summary>A fault that no two readings of the sequence share, and that no query shows.</summary>
    BlindSpot,
}

public enum Truth
{
    Inside,
    Outside,

    /// <summary>Outside a limit by more than the interval that the run states there.</summary>
    FarOutside,
}

public sealed record TrialResult(
    int Seed,
    BenchCondition Bench,
    Truth Truth,
    Verdict Verdict,
    bool Alarm,
    string Description
);

/// <summary>One random unit on one random bench, through the real driver, sequencer and evaluation.</summary>
internal sealed class Trial(int seed) : IOperator, IRunStore
{
    // Trials run side by side, and a database serves one thread.
    private static readonly ThreadLocal<Database> Empty = new(() => Database.Open("never-written.db", create: false));

    private static readonly int[] PointCounts = [11, 11, 21, 21, 21, 51, 51, 101, 101, 201, 401, 1601];
    private static readonly string[] Models = ["keysight-pna", "keysight-pna", "rohde-schwarz", "keysight-ena"];

    private static readonly string[] Faults =
    [
        "open-cable",
        "missing-load",
        "not-reversed",
        "wrong-order",
        "source-off",
        "correction-off",
        "correction-unknown",
        "correction-one-path",
        "correction-other-ports",
        "port-extension",
        "fixture",
        "offset",
        "trace-math",
        "power-uncoupled",
        "power-slope",
        "frequency-offset",
        "other-impedance",
        "point-trigger",
        "stale-trace",
        "partial-sweep",
    ];

    private readonly Random _random = new(unchecked((int)((uint)seed * 2654435761u >> 1)));

    private enum Method
    {
        TwoHookups,
        ThreeHookups,
        FourPorts,
    }

    public TrialResult Run()
    {
        var kind = Any(Enum.GetValues<CouplerKind>());
        var method =
            kind == CouplerKind.ThreePort
                ? Method.ThreeHookups
                : Any(Method.TwoHookups, Method.TwoHookups, Method.FourPorts);
        double[] axis = FrequencyAxis.Create(1e8, 1e9, Any(PointCounts), logarithmic: false);
        var coupler = new RandomCoupler(_random, kind, axis);
        var sequence = SequenceFile.Parse(new SourceText("trial", SequenceText(coupler, method, axis.Length)));
        var bench = BenchFile.Parse(new SourceText("bench", BenchText(coupler)));
        var condition = Any(
            BenchCondition.Sound,
            BenchCondition.Sound,
            BenchCondition.Sound,
            BenchCondition.Sound,
            BenchCondition.OneFault,
            BenchCondition.OneFault,
            BenchCondition.OneFault,
            BenchCondition.TwoFaults,
            BenchCondition.TwoFaults,
            BenchCondition.BlindSpot
        );
        string[] faults = condition switch
        {
            BenchCondition.Sound => [],
            BenchCondition.OneFault => [Fault(method)],
            BenchCondition.TwoFaults => TwoFaults(method),
            _ => [BlindSpot(method)],
        };

        var options = SimulatorOptions.Parse([$"model={Any(Models)}", $"seed={seed}", "sweep-time=0s", .. faults]) with
        {
            Dut = coupler.Network,
            Ports = method == Method.ThreeHookups ? new PortMap([1, 2, 3]) : null,
        };
        var simulator = new Interpreter(new Vna(options), Family.Of(options.Model));
        var link = new LinkOptions(
            new ScpiLog(TimeProvider.System),
            (_, _) => new DirectLink((message, abort) => simulator.Execute(message, overSocket: true, abort))
        );

        using var session = new TestSession(
            sequence,
            new TestOptions(new(ResourceName.Parse("SIMULATOR"), link), OwnSimulator: true),
            new Workspace(new WorkspaceOptions(Empty.Value!.Name, bench, TimeProvider.System), Empty.Value)
        )
        {
            Store = this,
        };
        var record = session.Test(new RunLabels("A"), this, CancellationToken.None);

        bool alarm = record.Findings.Any(finding => finding.Effect > Effect.Note);
        string description =
            $"{kind}, {method}, {axis.Length} points, {sequence.Specification.Rule}, "
            + $"{string.Join(' ', faults)} {record.Run.Error}";
        return new TrialResult(
            seed,
            condition,
            TruthOf(coupler, sequence, record),
            record.Run.Verdict,
            alarm,
            description
        );
    }

    public void Connect(HookupPrompt prompt, CancellationToken abort) { }

    public void Say(string text, bool wait, CancellationToken abort) { }

    public string Ask(AskStep question, CancellationToken abort) => throw new NotSupportedException();

    public DoubtAnswer Resolve(DoubtPrompt doubt, CancellationToken abort) => DoubtAnswer.GiveUp;

    public void Begin(RunRecord record) { }

    public void Finish(RunRecord record) { }

    public void Report(Progress progress) { }

    private static Truth TruthOf(RandomCoupler coupler, Sequence sequence, RunRecord record)
    {
        Truth Of(Limit limit)
        {
            double[] truth = coupler.Truth(limit.Channel);
            var read = record.Traces.FirstOrDefault(trace => trace.Channel == limit.Channel);
            double Miss(int i) => limit.Side == Side.Min ? limit.Value - truth[i] : truth[i] - limit.Value;
            double Interval(int i) =>
                read is null ? double.NaN
                : limit.Side == Side.Min ? read.Values[i] - read.Low![i]
                : read.High![i] - read.Values[i];

            var points = Enumerable.Range(0, truth.Length);
            return points.Any(i => Miss(i) > Interval(i)) ? Truth.FarOutside
                : points.Any(i => Miss(i) > 0) ? Truth.Outside
                : Truth.Inside;
        }

        return sequence.Specification.Limits.Max(Of);
    }

    private string SequenceText(RandomCoupler coupler, Method method, int points)
    {
        Port[] arms = method switch
        {
            Method.TwoHookups => [Port.P4],
            Method.ThreeHookups => [Port.P3],
            _ => [Port.P3, Port.P4],
        };
        var limits = new List<string>();
        foreach (var arm in arms)
        {
            // About one unit in four misses each kind of limit, by anything from nothing to several decibels.
            double[] coupling = coupler.Truth(new Channel(Quantity.Coupling, arm));
            double directivity = coupler.Truth(new Channel(Quantity.Directivity, arm)).Min();
            limits.Add($"{{ quantity: directivity, port: {arm}, min: {directivity + Between(-7, 2.5):F3} dB }}");
            if (_random.Next(3) > 0)
            {
                var (least, most) = (coupling.Min() - Between(-0.3, 2), coupling.Max() + Between(-0.3, 2));
                limits.Add(
                    $"{{ quantity: coupling, port: {arm}, min: {Math.Min(least, most):F3} dB, max: "
                        + $"{Math.Max(least, most):F3} dB }}"
                );
            }
        }

        // The bandwidth is the widest that leaves the weaker arm's leakage 30 dB above the noise.
        double weakestDb =
            arms.Max(arm => coupler.Truth(new Channel(Quantity.Coupling, arm)).Max()) + coupler.DirectivityDb;
        double bandwidth = Math.Clamp(Math.Pow(10, Math.Floor(3 + ((110 - weakestDb - 30) / 10))), 1, 1e4);
        string steps = method switch
        {
            Method.TwoHookups =>
                "{ connect: { P1: vna1, P4: vna2 } }, { measure: isolation }, { connect: { P2: vna1, P4: "
                    + "vna2 } }, { measure: coupling }",
            Method.ThreeHookups =>
                "{ connect: { P1: vna1, P2: vna2 } }, { measure: insertion-loss }, { connect: { P1: vna1, P3: "
                    + "vna2 } }, "
                    + "{ measure: coupling }, { connect: { P2: vna1, P3: vna2 } }, { measure: isolation }",
            _ => "{ connect: { P1: vna1, P2: vna2, P3: vna3, P4: vna4 } }, { measure: [directivity, insertion-loss] }",
        };
        return $$"""
            sweep: { start: 100 MHz, stop: 1 GHz, points: {{points}}, if-bandwidth: {{bandwidth}} Hz, power: 0 dBm }
            decision-rule: {{Any("simple", "guarded", "conditional")}}
            steps: [{{steps}}]
            limits: [{{string.Join(", ", limits)}}]
            """;
    }

    private string BenchText(RandomCoupler coupler) =>
        $$"""
            loads: { load: { return-loss: {{Math.Max(30, coupler.DirectivityDb + Between(8, 30)):F1}} dB } }
            residuals: { directivity: 46 dB, source-match: 40 dB, load-match: 46 dB, reflection-tracking: 0.03 dB,
              transmission-tracking: 0.03 dB, noise-floor: 110 dB, noise-floor-at: { if-bandwidth: 1 kHz, power: 0 dBm },
              repeatability: 0.01 dB }
            """;

    /// <summary>
    /// Two contacts that are equally poor in both hook-ups would be a blind spot, so they differ in kind.
    /// </summary>
    private string[] TwoFaults(Method method) => [Fault(method), NamedFault(method)];

    private string Fault(Method method) =>
        method == Method.FourPorts || _random.Next(2) == 0 ? NamedFault(method)
        : method == Method.TwoHookups ? $"contact=P4:{Ohms()}@{_random.Next(1, 3)}"
        : Any(
            $"contact=P1:{Ohms()}@{_random.Next(1, 3)}",
            $"contact=P3:{Ohms()}@{_random.Next(2, 4)}",
            $"contact=P2:{Ohms()}@{Any(1, 3)}"
        );

    private string NamedFault(Method method)
    {
        int hookups = method switch
        {
            Method.TwoHookups => 2,
            Method.ThreeHookups => 3,
            _ => 1,
        };
        return $"fault={Any(Faults)}{(_random.Next(3) == 0 ? "" : $"@{_random.Next(1, hookups + 1)}")}";
    }

    private string BlindSpot(Method method) =>
        Any(
            $"gain={Between(-3, 3):F2}",
            $"contact={(method == Method.ThreeHookups ? "P3" : "P4")}:{Ohms()}",
            $"contact={Any("P1", "P2")}:{Ohms()}"
        );

    private string Ohms() => $"{Math.Pow(10, Between(-1, 3)):F2}";

    private double Between(double least, double most) => least + ((most - least) * _random.NextDouble());

    private T Any<T>(params T[] choices) => choices[_random.Next(choices.Length)];
}
