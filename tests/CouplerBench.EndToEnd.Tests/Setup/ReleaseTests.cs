using CouplerBench.Core.Sequences;
using CouplerBench.Files.Releases;
using CouplerBench.Files.Sequences;

namespace CouplerBench.EndToEnd.Tests.Setup;

public sealed class ReleaseTests : Sandbox
{
    private static readonly string RevisionA = Samples.TwoPort("min: 20 dB", "name: C30 final\nrevision: A");

    private string Strict => Write($"{Samples.Bench}\nsequences: released", "bench/strict.yaml");

    [Fact]
    public void A_released_bench_takes_only_what_was_released_whichever_way_a_run_is_made()
    {
        string file = Write(RevisionA, "line/c30.yaml");
        Assert.Equal(3, Test(file, [], "--bench", Strict).Exit);
        Cb("release", file, "--reason", "First: \"issue\"\n# 1", "--operator", "qa1").Ok();
        var run = Test(file, [], "--bench", Strict).Ok().Json;
        string data = Write(Samples.Coupler(16.5), "U1.s4p");

        Write(RevisionA.Replace("20 dB", "15 dB"), "line/c30.yaml");

        Assert.True((bool)run["released"]!);
        Assert.Equal(2, Cb("release", file, "--reason", "Again").Exit);
        Assert.Equal(3, Test(file, [], "--bench", Strict).Exit);
        Assert.Equal(
            3,
            Cb("analyze", data, "--ports", "1,2,3,4", "--sequence", file, "--bench", Strict, "--store").Exit
        );
        Assert.Equal(3, Cb("reevaluate", "last", "--sequence", file, "--bench", Strict, "--store").Exit);
        string copy = Write(File.ReadAllText(file), "elsewhere/c30.yaml");
        Cb("release", copy, "--reason", "A copy").Ok();
        Assert.Equal(3, Test(copy, [], "--bench", Strict).Exit);
        Assert.Single(Cb("runs", "--json").Lines);
        Cb("reevaluate", "last", "--sequence", file, "--bench", Strict).Ok();
        var again = Cb(["rerun", "last", "--bench", Strict, "--yes", "--json", .. Sim()]).Ok().Json;
        Assert.Equal(run.Text("sequence_hash"), again.Text("sequence_hash"));
        Assert.False((bool)Test(file, [], "--bench", Strict, "--purpose", "study").Ok().Json["released"]!);
        Assert.Equal(
            2L,
            Sql("SELECT SUM(released) FROM check_results WHERE sequence_name = 'C30 final' AND revision = 'A'")
        );
        Assert.Contains("1 release", Cb("check", In("line/releases.yaml")).Ok().Output);
    }

    [Fact]
    public void A_revision_that_stands_for_two_contents_is_noted_on_every_later_run()
    {
        bool IsNoted(string text) => Test(Write(text, "c30.yaml"), []).Ok().Output.Contains("revision-reused");

        Assert.Equal(
            [false, false, true, true, true, false],
            new[]
            {
                RevisionA,
                $"# Tidied\n{RevisionA}",
                RevisionA.Replace("20 dB", "15 dB"),
                RevisionA,
                RevisionA,
                RevisionA.Replace(": A", ": B"),
            }.Select(IsNoted)
        );
        Assert.Single(Cb("runs", "--sequence", "C30 final", "--revision", "B", "--json").Lines);
    }

    [Theory]
    [InlineData("\n", "   # why\r\n", true)]
    [InlineData("min: 20 dB", "min:   20dB", true)]
    [InlineData("P1: vna1, P4: vna2", "P4: vna2, P1: vna1", true)]
    [InlineData("min: 20 dB", "min: 20.1 dB", false)]
    [InlineData("points: 31", "points: 32", false)]
    [InlineData("revision: A", "revision: A\ndecision-rule: guarded", false)]
    public void The_hash_goes_by_what_is_measured_and_judged(string before, string after, bool same)
    {
        string Hash(string text) => SequenceFile.Parse(new SourceText("c30.yaml", text)).Hash;

        Assert.Equal(same, Hash(RevisionA) == Hash(RevisionA.Replace(before, after)));
    }

    /// <summary>Releases in the field hold the hash of this spelling.</summary>
    [Fact]
    public void The_hashed_text_never_changes()
    {
        Write("part;least\nB;21dB\nA;20 dB\n", "parts.csv");
        string family = Write(RevisionA.Replace("part: C30", "parts: parts.csv").Replace("20 dB", "$least"));

        Assert.Equal(
            """
            limits: { min: $least, quantity: directivity }
            steps: { connect: { p1: vna1, p2: load, p3: load, p4: vna2 } }
            steps: { measure: isolation }
            steps: { connect: { p1: load, p2: vna1, p3: load, p4: vna2 } }
            steps: { measure: coupling }
            sweep: { if-bandwidth: 1 kHz, points: 31, power: 0 dBm, start: 100 MHz, stop: 1 GHz }
            row A: least: 20 dB
            row B: least: 21 dB

            """.ReplaceLineEndings("\n"),
            SequenceContent.Of(SequenceFile.ReadText(family)).Text
        );
    }

    [Fact]
    public void A_change_to_the_table_of_parts_ends_the_release()
    {
        Write("part,least\nA,20 dB\nB,21 dB\n", "parts.csv");
        string family = Write(RevisionA.Replace("part: C30", "parts: parts.csv").Replace("20 dB", "$least"));
        Cb("release", family, "--reason", "First").Ok();
        Test(family, [], "--part", "A", "--bench", Strict).Ok();

        Write("part,least\nA,15 dB\nB,21 dB\n", "parts.csv");

        Assert.Equal(3, Test(family, [], "--part", "A", "--bench", Strict).Exit);
    }
}
