using System.Text.Json;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Sequences;

public enum PartKind
{
    /// <summary>Four ports, of which the reflected arm is tested.</summary>
    Directional,

    /// <summary>Four ports, and both arms are tested.</summary>
    Dual,
    ThreePort,
    Bridge,
    Hybrid,
}

/// <summary>
/// Writes a sequence from the headline figures of a datasheet, with the fewest hook-ups that reach them.
/// </summary>
public sealed record FirstSequence(
    string Part,
    PartKind Kind,
    double FromHz,
    double ToHz,
    double CouplingDb,
    double DirectivityDb,
    int AnalyzerPorts
)
{
    private const string Correction =
        "# The bench's loads would hide this directivity, so the sweeps measure them and take them out.\n"
        + "load-correction: auto\n";

    private bool HasThreePorts => Kind is PartKind.ThreePort or PartKind.Bridge;

    private int Ports => HasThreePorts ? 3 : 4;

    /// <summary>From one to the next, only one cable moves.</summary>
    private SignalPath[] Paths =>
        Kind switch
        {
            PartKind.Directional => [new(Port.P1, Port.P4), new(Port.P2, Port.P4)],
            PartKind.Dual =>
            [
                new(Port.P1, Port.P4),
                new(Port.P2, Port.P4),
                new(Port.P2, Port.P3),
                new(Port.P1, Port.P3),
            ],
            PartKind.Hybrid => [new(Port.P1, Port.P2), new(Port.P1, Port.P3), new(Port.P1, Port.P4)],
            _ => [new(Port.P1, Port.P3), new(Port.P2, Port.P3)],
        };

    private string Sweep =>
        $"start: {Formats.Hertz(FromHz)}, stop: {Formats.Hertz(ToHz)}, points: 201, "
        + $"if-bandwidth: {Formats.Hertz(BandwidthHz())}, power: 0 dBm";

    /// <summary>With a bench, it has the fewest hook-ups that prove its directivity there.</summary>
    public string Text(Bench? bench = null)
    {
        var plan = new HookupPlan(
            [.. Paths.Select(path => Hookup.Across(path, Ports, _ => Hookup.DefaultLoad))],
            CorrectsLoads: false
        );
        bool isFixed = bench is null || AnalyzerPorts >= Ports;
        return Text(
            isFixed ? plan : plan.Proving(each => SequenceFile.Parse(new SourceText(Part, Text(each))), bench!)
        );
    }

    private string Text(HookupPlan plan) =>
        $$"""
            # yaml-language-server: $schema=../schemas/sequence.schema.json
            part: {{JsonSerializer.Serialize(Part, StoredJson.Default.String)}}
            revision: A

            # P1 is the main input, P2 the main output, P3 coupled forward{{FourthPort(" coupled reflected")}}.
            # port-names: { P1: IN, P2: OUT, P3: CPL{{FourthPort(": ISO")}} }

            sweep: { {{Sweep}} }
            {{(Kind == PartKind.Hybrid ? "directivity: side-ports\n" : "")}}{{(plan.CorrectsLoads ? Correction : "")}}
            steps:
            {{string.Join('\n', Steps(plan))}}

            # The tolerances are only usual ones. Copy them from the datasheet.
            limits:
            {{string.Join('\n', Limits().Select(limit => $"  - {{ quantity: {limit} }}"))}}

            """;

    private string FourthPort(string text) => HasThreePorts ? "" : $", P4{text}";

    /// <summary>Keeps the leakage 40 dB above a floor of 110 dB at 1 kHz.</summary>
    private double BandwidthHz() =>
        Math.Clamp(Math.Pow(10, Math.Floor(3 + ((70 - CouplingDb - DirectivityDb) / 10))), 10, 10e3);

    private IEnumerable<string> Steps(HookupPlan plan)
    {
        if (AnalyzerPorts >= Ports)
        {
            string quantities =
                Kind == PartKind.Hybrid ? "[directivity, amplitude-balance, phase-difference]" : "directivity";
            return
            [
                $"  - connect: {{ P1: vna1, P2: vna2, P3: vna3{FourthPort(": vna4")} }}",
                $"  - measure: {quantities}",
            ];
        }

        return plan.Hookups.SelectMany(hookup =>
        {
            string ends = string.Join(", ", hookup.Ports.Select(port => $"{port}: {hookup.End(port)}"));
            string quantity = LoadAdvice.QuantityOf(HookupPlan.PathOf(hookup)).Word();
            return new[] { $"  - connect: {{ {ends} }}", $"  - measure: {quantity}" };
        });
    }

    private IEnumerable<string> Limits()
    {
        string port = Kind == PartKind.Directional ? ", port: P4" : "";
        string[] ofOutputs =
            Kind == PartKind.Hybrid
                ? ["amplitude-balance, max: 1 dB", "phase-difference, nominal: 90 ± 5 deg", "excess-loss, max: 0.5 dB"]
                : [];
        return
        [
            $"coupling{port}, nominal: {Formats.Short(CouplingDb)} ± 1 dB",
            $"directivity{port}, min: {Formats.Short(DirectivityDb)} dB",
            .. ofOutputs,
        ];
    }
}
