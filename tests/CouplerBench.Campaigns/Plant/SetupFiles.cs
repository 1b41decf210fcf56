using CouplerBench.Core.Benches;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Operations.Releases;

namespace CouplerBench.Campaigns.Plant;

/// <summary>The files that a test engineer would write for a plant.</summary>
internal sealed class SetupFiles(Setup setup, string folder)
{
    public const string CheckStandard = "GOLD";
    public const string BrokenPart = "C-40";

    /// <summary>These name the instruments only. Their links never leave the process.</summary>
    public const string Analyzer = "TCPIP::127.0.0.1::5025::SOCKET";
    public const string Others = "TCPIP::127.0.0.1::5026::SOCKET";

    public static readonly TimeSpan CalibrationHolds = TimeSpan.FromHours(12);
    public static readonly TimeSpan CheckHolds = TimeSpan.FromHours(8);

    public string Folder => folder;

    public static string SequenceName(string? stage, bool tight = false) =>
        $"{(tight ? "tight/" : "")}{stage ?? "test"}.yaml";

    public string In(string name) => Path.Combine(folder, name);

    public void Write()
    {
        Directory.CreateDirectory(In("tight"));
        Directory.CreateDirectory(In("bench"));
        foreach (string? stage in setup.Stages.DefaultIfEmpty())
        {
            File.WriteAllText(In(SequenceName(stage)), Sequence(stage, directivityDb: 25));
            File.WriteAllText(In(SequenceName(stage, tight: true)), Sequence(stage, directivityDb: 30));
        }

        File.WriteAllText(In("parts.csv"), "part,coupling,stop\nC-20,20 dB,2 GHz\nC-30,30 dB,1.96 GHz\n");
        File.WriteAllText(In("broken.yaml"), $"part: {BrokenPart}\nstpes: []\n");
        File.WriteAllText(In("bench/check.yaml"), CheckSequence());
        File.WriteAllText(
            In("bench/fixture.s2p"),
            setup.Fixture?.Touchstone(setup.Flaw == Flaw.CoarseFixture ? 1e8 : 1e7)
        );
        File.WriteAllText(In("bench/matrix.s2p"), setup.MatrixPath?.Touchstone(1e7));
        foreach (string? stage in setup.OnlyReleased ? setup.Stages.DefaultIfEmpty() : [])
        {
            Release(SequenceName(stage));
            Release(SequenceName(stage, tight: true));
        }
    }

    /// <param name="central">Null for a station that stands alone.</param>
    public Bench Bench(string station, string? central)
    {
        string path = setup.MatrixPath is null ? "" : ", fixtures: { vna2: matrix.s2p }";
        string routes = $$"""
            routes:
              - { connect: { P1: vna1, P4: vna2 }, to: others, send: ROUTE 1, settle: 0 ms{{path}} }
              - { connect: { P2: vna1, P4: vna2 }, to: others, send: ROUTE 2, settle: 0 ms }
            """;
        string text = $$"""
            station: {{station}}
            {{If(central is not null, $"central: {central}")}}
            instruments: { vna: { resource: "{{Analyzer}}" }, others: { resource: "{{Others}}" } }
            loads: { {{string.Join(
                ", ",
                setup.Loads.Select(load => $"{load.Key}: {{ return-loss: {load.Value} dB }}")
            )}} }
            residuals:
              directivity: 46 dB
              source-match: 42 dB
              load-match: 44 dB
              reflection-tracking: 0.03 dB
              transmission-tracking: 0.03 dB
              noise-floor: 110 dB
              noise-floor-at: { if-bandwidth: 1 kHz, power: 0 dBm }
              repeatability: 0.01 dB
            {{If(
                setup.Method is not null,
                $"calibration: {{ method: {setup.Method}, valid-for: {CalibrationHolds.Hours} h }}"
            )}}
            {{If(setup.Fixture is not null, "fixtures: { vna1: fixture.s2p }")}}
            {{If(
                setup.CheckStandard,
                $"check-standard: {{ serial: {CheckStandard}, sequence: check.yaml, every: {CheckHolds.Hours} h }}"
            )}}
            {{If(setup.Routes, routes)}}
            {{If(setup.OnlyReleased, "sequences: released")}}
            {{If(setup.StopRules, "stop-after: { fails: 2, retests: 1 }")}}
            lab:
              name: Lab
              address: Road 1
              city: Town
              country: GB
              certificate-prefix: LAB
              traceability: None
              {{If(setup.Accredited, "cmc: [{ quantity: coupling, to: 1.5 GHz, uncertainty: 0.15 dB }]")}}
            """;
        File.WriteAllText(In($"bench/{station}.yaml"), text);
        return BenchFile.Read(In($"bench/{station}.yaml"));
    }

    private static string If(bool condition, string text) => condition ? text : "";

    private void Release(string name) =>
        new SequenceReleaser(SequenceFile.ReadText(In(name))).Release("First issue", "QA", TimeProvider.System);

    private string Sequence(string? stage, double directivityDb)
    {
        string band = If(setup.Flaw == Flaw.LimitAcrossGap, ", from: 1 GHz, to: 1.95 GHz");
        return $$"""
            name: {{stage ?? "test"}}
            revision: {{(directivityDb > 25 ? "B" : "A")}}
            {{(setup.Family ? $"parts: {In("parts.csv")}" : "part: C-20")}}
            {{If(stage is not null, $"stage: {stage}")}}
            {{If(stage is not null, $"stages: [{string.Join(", ", setup.Stages)}]")}}
            decision-rule: {{setup.Rule}}
            {{If(setup.CorrectsLoads, "load-correction: auto")}}
            {{Sweep(setup.Family ? "$stop" : "2 GHz")}}
            steps:
            {{If(stage == "hot", "  - { ask: temperature, from: others, query: TEMP?, unit: °C, min: 83, max: 87 }")}}
            {{Steps(setup.Trimming && stage is (null or "incoming"), setup.CorrectsLoads)}}
            limits:
              - { quantity: coupling, port: P4, nominal: {{(setup.Family ? "$coupling" : "20 dB")}}, tolerance: 0.5 dB }
              - { quantity: directivity, port: P4, min: {{directivityDb}} dB{{band}} }
              - { quantity: vswr, port: P1, max: 1.25 }
            {{If(stage == "final", "  - { quantity: coupling, port: P4, change-from: incoming, max: ±0.3 dB }")}}
            """;
    }

    private string CheckSequence() =>
        $"name: check\n{Sweep(setup.CheckHasOwnSweep ? "1.98 GHz" : "2 GHz")}\n"
        + $"steps:\n{Steps(trimmed: false, measuresLoads: false)}";

    private string Sweep(string stop)
    {
        string points = setup.Segments
            ? $"segments: [{{ start: 1 GHz, stop: 1.1 GHz, points: 5 }}, {{ start: 1.9 GHz, stop: {stop}, points: 5 }}]"
            : $"start: 1 GHz, stop: {stop}, points: 9";
        return $"sweep: {{ {points}, if-bandwidth: {(setup.AutomaticBandwidth ? "auto" : "100 Hz")}, power: 0 dBm }}\n"
            + If(setup.Method == "one-path", "calibration: partial");
    }

    private string Steps(bool trimmed, bool measuresLoads)
    {
        string load = setup.PrecisionLoads ? "precision" : "load";
        string[] steps = setup.FourPorts
            ? ["connect: { P1: vna1, P2: vna2, P3: vna3, P4: vna4 }", "measure: [directivity, vswr]"]
            :
            [
                $"connect: {{ P2: vna1, P4: vna2, P1: {load}, P3: {load} }}",
                "measure: coupling",
                $"connect: {{ P1: vna1, P4: vna2, P2: {load}, P3: {load} }}",
                "measure: [isolation, vswr]",
            ];
        string[] ofLoads =
        [
            "connect: { P3: vna1, P4: vna2 }",
            "measure: cross-coupling",
            "connect: { P1: vna1, P2: vna2 }",
            "measure: insertion-loss",
            "connect: { P1: vna1, P3: vna2 }",
            "measure: coupling",
        ];
        steps = measuresLoads ? [.. ofLoads, .. steps] : steps;
        string[] all = trimmed ? [.. steps, "adjust: directivity", .. steps] : steps;
        string text = string.Join('\n', all.Select(step => $"  - {step}"));
        return setup.Mirrored ? text.Replace("vna1", "vna0").Replace("vna2", "vna1").Replace("vna0", "vna2") : text;
    }
}
