using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;

namespace CouplerBench.EndToEnd.Tests.Judging;

public class LoadCorrectionTests : Sandbox
{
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

        var evaluation = new DerivedTraces(
            measured,
            SequenceFile.Read(sequence).Specification with
            {
                Limits = [],
            },
            BenchFile.Read(Write($"loads:\n{loads}"))
        );

        Assert.Equal(Verdict.Inconclusive, Consequences.VerdictOf(evaluation.Checks, evaluation.Findings));
    }
}
