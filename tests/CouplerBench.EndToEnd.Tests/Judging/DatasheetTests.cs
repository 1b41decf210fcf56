using CouplerBench.Files.Json;

namespace CouplerBench.EndToEnd.Tests.Judging;

/// <summary>
/// Makers' datasheets, line by line. Each is rehearsed on the simulator with nothing said of the part.
/// </summary>
public class DatasheetTests : Sandbox
{
    private const string ThreePorts =
        "steps: [{ connect: { P1: vna1, P2: vna2, P3: vna3 } }, { measure: [directivity, insertion-loss, vswr] }]";
    private const string FourPorts =
        "steps: [{ connect: { P1: vna1, P2: vna2, P3: vna3, P4: vna4 } }, { measure: "
        + "[directivity, output-coupling, vswr] }]";

    private const string Mac = """
        part;low;high;coupling;tolerance;flatness;directivity;vswr;loss;excess loss
        C3203-20;1;2;20;1,25;0,75;25;1,10;0,20;0,15
        C3204-10;2;4;10;1,25;0,75;22;1,15;0,80;0,20
        C3205-6;4;8;6;1,0;0,60;20;1,25;1,90;0,25
        """;

    [Theory]
    [InlineData("C3203-20")]
    [InlineData("C3204-10")]
    [InlineData("c3205-6")]
    public void MAC_octave_couplers_are_one_family(string part)
    {
        Write(Mac, "mac.csv");
        string sequence = Write(
            $$"""
            parts: mac.csv
            sweep: { start: $low GHz, stop: $high GHz, points: 21 }
            {{ThreePorts}}
            limits:
              - { quantity: coupling, nominal: $coupling ± $tolerance dB }
              - { quantity: coupling-flatness, max: ±$flatness dB }
              - { quantity: directivity, min: $directivity dB }
              - { quantity: vswr, max: "$vswr:1" }
              - { quantity: insertion-loss, max: $loss dB }
              - { quantity: excess-loss, max: $excess-loss dB }
            """
        );

        var run = Test(sequence, [], "--part", part).Ok().Json;

        Assert.Equal((part.ToUpperInvariant(), 9), (run.Text("part"), run.All("checks").Count));
    }

    [Theory]
    [InlineData(
        "Agilent 87300B",
        "1 GHz",
        "20 GHz",
        ThreePorts,
        8,
        """
            - { quantity: output-coupling, of: mean, nominal: 10 ± 0.5 dB }
            - { quantity: coupling-flatness, max: ±0.35 dB }
            - { quantity: directivity, min: 16 dB }
            - { quantity: vswr, max: 1.35 }
            - { quantity: insertion-loss, max: 1.5 dB }
            """
    )]
    [InlineData(
        "Agilent 87300C",
        "1 GHz",
        "26.5 GHz",
        ThreePorts,
        15,
        """
            - { quantity: output-coupling, of: mean, nominal: 10 +/- 1.0 dB, to: 12.4 GHz }
            - { quantity: output-coupling, of: mean, nominal: 10 dB ± 1.0 dB, from: 12.4 GHz }
            - { quantity: coupling-flatness, tolerance: ±0.5 dB }
            - { quantity: directivity, min: 14 dB, to: 12.4 GHz }
            - { quantity: directivity, min: 12 dB, from: 12.4 GHz }
            - { quantity: vswr, max: "1.35:1", to: 12.4 GHz }
            - { quantity: vswr, max: "1.50:1", from: 12.4 GHz }
            - { quantity: insertion-loss, max: 1.2 dB, to: 12.4 GHz }
            - { quantity: insertion-loss, max: 1.7 dB, from: 12.4 GHz }
            """
    )]
    [InlineData(
        "Agilent 778D",
        "0.1 GHz",
        "2 GHz",
        FourPorts,
        11,
        """
            - { quantity: coupling, nominal: 20 ±1.0 dB }
            - { quantity: directivity, min: 36 dB, to: 1 GHz }
            - { quantity: vswr, max: 1.1 }
            - { quantity: insertion-loss, max: 0.6 dB }
            """
    )]
    [InlineData(
        "Mini-Circuits EDC21-24+",
        "4 GHz",
        "20 GHz",
        ThreePorts,
        5,
        """
            - { quantity: coupling, min: 17.8 dB, max: 24.6 dB, from: 8 GHz, to: 10 GHz }
            - { quantity: coupling-flatness, max: ±2.0 dB }
            - { quantity: directivity, min: 12.5 dB, from: 8 GHz, to: 10 GHz }
            - { quantity: insertion-loss, max: 1.4 dB, from: 8 GHz, to: 10 GHz }
            """
    )]
    public void A_datasheet_is_written_out(
        string part,
        string start,
        string stop,
        string steps,
        int checks,
        string limits
    ) =>
        Assert.Equal(
            checks,
            Test(
                    Write(
                        $"part: {part}\nsweep: {{ start: {start}, stop: {stop}, points: "
                            + $"101 }}\n{steps}\nlimits:\n{limits}"
                    ),
                    []
                )
                .Ok()
                .Json.All("checks")
                .Count
        );

    [Theory]
    [InlineData("keysight-pna")]
    [InlineData("rohde-schwarz")]
    [InlineData("keysight-ena")]
    [InlineData("copper-mountain")]
    [InlineData("anritsu")]
    public void MACOMs_five_bands_are_five_segments(string model)
    {
        double[][] bands =
        [
            [5, 30, 23.0, 24.2, 0.4, 35, 10, 10, 10],
            [30, 88, 23.5, 24.2, 0.2, 45, 20, 20, 20],
            [88, 512, 22.0, 25.0, 0.3, 33, 22, 20, 21],
            [512, 1000, 20.5, 27.5, 1.0, 23, 18, 11, 12],
            [1000, 1225, 20.5, 27.5, 1.2, 20, 16, 10, 10],
        ];
        var segments = bands.Select(band =>
            $"{{ start: {band[0]} MHz, stop: {band[1]} MHz, points: 5, if-bandwidth: "
            + $"{(band[5] > 40 ? 100 : 3000)} Hz }}"
        );
        var limits =
            from band in bands
            from limit in new[]
            {
                $"coupling, min: {band[2]} dB, max: {band[3]} dB",
                $"insertion-loss, max: {band[4]} dB",
                $"isolation, min: {band[5]} dB",
                $"return-loss, port: P1, min: {band[6]} dB",
                $"return-loss, port: P2, min: {band[7]} dB",
                $"return-loss, port: [P3, P4], min: {band[8]} dB",
            }
            select $"{{ quantity: {limit}, from: {band[0]} MHz, to: {band[1]} MHz }}";
        string sequence = Write(
            $"sweep: {{ segments: [{string.Join(", ", segments)}] }}\n{FourPorts}\nlimits: "
                + $"[{string.Join(", ", limits)}]"
        );

        var run = Test(sequence, [$"model={model}"], "--trace", In("trace.log")).Ok().Json;

        Assert.Equal(55, run.All("checks").Count);
        Assert.Equal([5e6, 11.25e6, 17.5e6, 23.75e6, 30e6, 44.5e6], run.Numbers("frequency_hz")[..6]);
        Assert.Equal(
            [3000, 100, 3000, 3000, 3000],
            run["detail"].All("settings")[0].All("segments").Select(segment => segment.Number("if_bandwidth_hz"))
        );
        Assert.Equal(model != "anritsu", File.ReadAllText(In("trace.log")).Contains("SEGM"));
        Test(sequence, [$"model={model}", "fault=axis-changed"]).Exits(3);
    }

    [Theory]
    [InlineData("minicircuits-zx10q-2-19/MiniCircuits_ZX10Q-2-19-S+___Plus25degC.s4p", 1100, 1925)]
    [InlineData("narda-hybrid-1-2ghz/Narda_hybrid_171_1-2GHz.s4p", 1000, 2000)]
    public void A_hybrids_quantities_are_those_that_scikit_rf_gives(string file, int fromMHz, int toMHz)
    {
        const string Script = """
            import contextlib, io, json, sys, numpy as np
            with contextlib.redirect_stdout(sys.stderr):
                import skrf
            text = io.StringIO(open(sys.argv[1], encoding="latin-1").read())
            text.name = "hybrid.s4p"
            n = skrf.Network(text)
            s = n.s[(n.f >= float(sys.argv[2]) * 1e6 - 1) & (n.f <= float(sys.argv[3]) * 1e6 + 1)]
            main, coupled = s[:, 2, 0], s[:, 1, 0]
            print(json.dumps({
                "amplitude-balance": list(abs(skrf.mathFunctions.complex_2_db(coupled) - skrf.mathFunctions.complex_2_db(main))),
                "phase-difference": list(abs(skrf.mathFunctions.complex_2_degree(coupled / main))),
                "excess-loss": list(-10 * np.log10(abs(main) ** 2 + abs(coupled) ** 2)),
                "output-coupling": list(skrf.mathFunctions.complex_2_db(s[:, 0, 2]) - skrf.mathFunctions.complex_2_db(s[:, 3, 2]))}))
            """;
        string path = Needs.Shared($"couplers/{file}");
        var theirs = Needs.Run(Needs.ScikitRf(), "-c", Script, path, $"{fromMHz}", $"{toMHz}").Ok().Json.AsObject();
        string sequence = Write(
            $"sweep: {{ start: {fromMHz} MHz, stop: {toMHz} MHz, points: "
                + $"11 }}\n{FourPorts.Replace("vswr", "amplitude-balance, phase-difference, excess-loss")}"
        );

        var run = Cb("analyze", path, "--ports", "1,3,2,4", "--sequence", sequence, "--json").Ok().Json;

        Assert.All(
            theirs,
            each =>
                Assert.Equal(
                    theirs.Numbers(each.Key),
                    run.Values(each.Key, each.Key == "output-coupling" ? "P4" : null),
                    (a, b) => Math.Abs(a - b) < 1e-6
                )
        );
    }

    [Theory]
    [InlineData("directional", 2, 2)]
    [InlineData("dual", 2, 4)]
    [InlineData("dual", 4, 1)]
    [InlineData("three-port", 2, 2)]
    [InlineData("bridge", 3, 1)]
    [InlineData("hybrid", 2, 3)]
    [InlineData("hybrid", 4, 1)]
    public void Init_writes_a_sequence_that_passes_its_rehearsal(string kind, int ports, int hookups)
    {
        Cb(
                "init",
                Folder,
                "--part",
                "X: \"1\"",
                "--kind",
                kind,
                "--from",
                "1GHz",
                "--to",
                "2GHz",
                "--coupling",
                kind == "hybrid" ? "3" : "16",
                "--directivity",
                "32",
                "--vna-ports",
                $"{ports}"
            )
            .Ok();

        var run = Test(In("sequences/X___1_.yaml"), [], "--bench", In("bench.yaml")).Ok().Json;

        Assert.Equal(("X: \"1\"", hookups), (run.Text("part"), run["detail"].All("settings").Count));
        Cb("check", Folder).Ok();
    }
}
