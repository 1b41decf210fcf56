using System.Numerics;
using CouplerBench.Rf.Corrections;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Sequencing.Benches;
using CouplerBench.Sequencing.Judging;
using CouplerBench.Sequencing.Runs;
using CouplerBench.Sequencing.Sequences;

namespace CouplerBench.Tests.Rf;

public class CorrectionTests : Sandbox
{
    private static readonly Channel DirectivityAtP4 = new(Quantity.Directivity, Port.P4);

    [Fact]
    public void The_synthetic_six_pairs_are_corrected_from_29_37_to_40_dB()
    {
        var rows = File.ReadLines(Needs.Shared("couplers/six-pairs-synthetic.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(row =>
                (
                    Kind: row[0],
                    Pair: row[1] + row[2],
                    Path: new SignalPath((Port)int.Parse(row[4]), (Port)int.Parse(row[3])),
                    Value: new Complex(double.Parse(row[5]), double.Parse(row[6]))
                )
            )
            .ToLookup(row => row.Kind);
        var loads = rows["load"]
            .ToDictionary(
                row => $"{row.Path.From}",
                row => new LoadFigures(
                    null,
                    new Network(1, [1e9], new Dictionary<SParameter, Complex[]> { [new(1, 1)] = [row.Value] }, [50])
                )
            );
        var sweeps = rows["measured"]
            .GroupBy(row => row.Pair)
            .Select(pair => new Sweep(
                Hookup.Across(new((Port)(pair.Key[0] - '0'), (Port)(pair.Key[1] - '0')), 4, port => $"{port}"),
                [.. pair.Select(row => new Reading(row.Path, [row.Value]))]
            ))
            .ToList();
        CouplerMatrix Matrix(bool corrected) =>
            CouplerMatrix.From(
                new Measurement([1e9], sweeps.ConvertAll(sweep => sweep with { OneOfSixPairs = corrected }), 50),
                BenchFigures.None with
                {
                    Loads = loads,
                }
            );

        Assert.Equal(
            29.37,
            Coupler.Derive(Matrix(false), DirectivityAtP4, DirectivityDefinition.SidePorts, null).Values[0],
            2
        );
        Assert.Equal(
            40,
            Coupler.Derive(Matrix(true), DirectivityAtP4, DirectivityDefinition.SidePorts, null).Values[0],
            6
        );
        Assert.All(rows["true"], row =>
            Assert.Equal(0, (Matrix(true)[row.Path]!.Reading.Values[0] - row.Value).Magnitude, 1e-10)
        );
    }

    [Fact]
    public void Characterised_loads_recover_a_45_dB_coupler_behind_30_dB_loads()
    {
        string loads = string.Concat(
            "abcd".Select(
                (letter, i) =>
                    $"  load-{letter}: {{ data: "
                    + $"{Path.GetFileName(Write($"# GHz S DB R 50\n0.05 -30 {70 * i}\n2 -30 {(70 * i) - 20}\n", $"{letter}.s1p"))}, "
                    + $"residual: 60 dB }}\n"
            )
        );
        string bench = Write($"{Samples.Residuals}loads:\n{loads}");

        var run = Test(
                Needs.InRepo("sequences/characterised-loads.yaml"),
                ["ideal=true", "directivity=45"],
                "--bench",
                bench
            )
            .Ok()
            .Json;
        var plain = Test(Samples.Dual, ["ideal=true", "directivity=45", "load=30"]).Json;

        Assert.All(run.Values("directivity").Concat(run.Values("directivity", "P3")), db => Assert.Equal(45, db, 0.2));
        Assert.InRange(plain.Values("directivity").Min(), 20, 35);
        Assert.Contains("characterised loads", Cb("show", run.Text("id")!).Output);
        Assert.Contains("load's residual on P2", Cb("show", run.Text("id")!, "--budget").Output);

        // The loads' data is stored with the run.
        Array.ForEach(Directory.GetFiles(Folder, "*.s1p"), File.Delete);
        Assert.Equal(
            run.Values("directivity"),
            Cb(
                    "reevaluate",
                    run.Text("id")!,
                    "--sequence",
                    Needs.InRepo("sequences/characterised-loads.yaml"),
                    "--json"
                )
                .Ok()
                .Json.Values("directivity")
        );
    }

    [Fact]
    public void A_sliding_load_removes_its_ports_error()
    {
        Write("# GHz S DB R 50\n1 -30 0\n5 -30 -40\n", "slider.s1p");
        string bench = Write("loads:\n  slider: { data: slider.s1p }");
        string sequence = File.ReadAllText(Needs.InRepo("sequences/sliding-load.yaml"));

        var slid = Test(Write(sequence), ["ideal=true", "directivity=45"], "--bench", bench).Ok().Json;
        var still = Test(
                Write(sequence.Replace("    slide: P2\n    positions: 6\n", "")),
                ["ideal=true", "directivity=45"],
                "--bench",
                bench
            )
            .Ok()
            .Json;

        Assert.All(slid.Values("directivity"), db => Assert.Equal(45, db, 0.2));
        Assert.All(still.Values("directivity"), db => Assert.InRange(db, 28, 33));
    }

    [Theory]
    [InlineData(90, true)]
    [InlineData(150, false)]
    public void A_short_arc_is_refused(double degrees, bool refused)
    {
        var centre = new Complex(0.003, -0.001);
        var sweeps = Enumerable
            .Range(0, 5)
            .Select(step => new Sweep(
                Hookup.Across(SignalPath.Isolation(Port.P4), 4, _ => "load"),
                [
                    new Reading(
                        SignalPath.Isolation(Port.P4),
                        [centre + Complex.FromPolarCoordinates(0.01, double.DegreesToRadians(degrees * step / 4))]
                    ),
                ]
            )
            {
                SlidingPort = Port.P2,
            })
            .ToList();
        Complex Correct() => SlidingLoad.Correct(sweeps, [1e9]).Single().Reading.Values[0];

        if (refused)
        {
            Assert.Contains("arc of only 90°", Assert.Throws<InputException>(() => Correct()).Message);
        }
        else
        {
            Assert.Equal(0, (Correct() - centre).Magnitude, 1e-12);
        }
    }

    [Fact]
    public void Six_pairs_that_disagree_cannot_pass()
    {
        string loads = string.Concat(
            "abcd".Select(letter => $"  load-{letter}: {{ data: {letter}.s1p, residual: 60 dB }}\n")
        );
        Array.ForEach(["a", "b", "c", "d"], letter => Write("# GHz S DB R 50\n0.05 -20 0\n2 -20 0\n", $"{letter}.s1p"));
        string sequence = Needs.InRepo("sequences/characterised-loads.yaml");
        Test(sequence, ["ideal=true", "directivity=45"], "--bench", Write($"loads:\n{loads}")).Ok();
        using var database = CouplerBench.Storage.Database.Open(Db, create: false);
        var measured = database.History.Load("last").Measurement!;
        Write("# GHz S DB R 50\n0.05 -20 180\n2 -20 180\n", "b.s1p");

        var evaluation = new Evaluation(
            measured,
            SequenceFile.Read(sequence).Specification with
            {
                Limits = [],
            },
            BenchFile.Read(Write($"loads:\n{loads}"))
        );

        Assert.Equal(Verdict.Inconclusive, evaluation.Verdict);
    }
}
