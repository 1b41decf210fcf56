using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Input;

namespace CouplerBench.EndToEnd.Tests.Calibrating;

public class SavedSweepTests : Sandbox
{
    [Fact]
    public void Every_method_matches_scikit_rf_on_noisy_standards()
    {
        Needs
            .Run(
                Needs.ScikitRf(),
                Needs.InRepo("tests/CouplerBench.EndToEnd.Tests/Calibrating/calibrate_with_skrf.py"),
                Folder
            )
            .Ok();
        string[] standards =
        [
            .. new[] { "short", "open", "load", "thru" }.SelectMany(name => new[] { $"--{name}", In($"{name}.s2p") }),
        ];

        foreach (string method in Keyword.All<CalibrationMethod>())
        {
            string extension = method == "sol" ? "s1p" : "s2p";
            string[] reversed = method == "one-path" ? ["--reversed", In("back.s2p")] : [];
            Cb([
                    "calibrate",
                    "--method",
                    method,
                    .. standards,
                    "--switch-terms",
                    In("forward.s1p"),
                    In("reverse.s1p"),
                    "--out",
                    In($"{method}.json"),
                ])
                .Ok();
            Cb([
                    "correct",
                    In("there.s2p"),
                    .. reversed,
                    "--calibration",
                    In($"{method}.json"),
                    "--out",
                    In($"ours-{method}.{extension}"),
                ])
                .Ok();

            var ours = DataFile.Read(In($"ours-{method}.{extension}")).Parameters;
            Assert.All(DataFile.Read(In($"{method}.{extension}")).Parameters, theirs =>
                Assert.InRange(theirs.Value.Zip(ours[theirs.Key], (a, b) => (a - b).Magnitude).Max(), 0, 1e-9)
            );
        }

        Cb([
                "calibrate",
                "--method",
                "sol",
                "--short",
                In("short.s2p"),
                "--open",
                In("short.s2p"),
                "--load",
                In("load.s2p"),
                "--out",
                In("twice.json"),
            ])
            .Exits(2);
        Assert.False(File.Exists(In("twice.json")));
    }

    [Theory]
    [InlineData(40, "", "too much to invert")]
    [InlineData(1, "3000 ", "The fixture")]
    public void A_fixture_that_is_too_lossy_or_too_narrow_is_refused(double lossDb, string lastPoint, string reason)
    {
        string adapter = lastPoint is "" ? Samples.Adapter(lossDb) : Samples.Adapter(lossDb).Replace(lastPoint, "500 ");

        Cb(
                "correct",
                Write(Samples.Coupler(30), "u.s4p"),
                "--fixture",
                $"1={Write(adapter, "a.s2p")}",
                "--out",
                In("c.s4p")
            )
            .Refuses(reason);
    }
}
