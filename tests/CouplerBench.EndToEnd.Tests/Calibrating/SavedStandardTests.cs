using System.Numerics;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Networks;

namespace CouplerBench.EndToEnd.Tests.Calibrating;

/// <summary>Raw files are made here by the closed form of a two-port between two mismatched, lossy lines.</summary>
public class SavedStandardTests : Sandbox
{
    private const double Match = 0.12;
    private const double Leak = 0.03;

    private double[] _axis = [.. Enumerable.Range(0, 15).Select(i => 8e8 + (3e8 * i))];
    private string _head = "# Hz S RI R 50";

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    public void A_pad_is_no_thru(double db) =>
        Assert.Contains(
            $"the thru loses {db}.0 dB more",
            Calibrate("solt", "--thru", Raw(_ => 0, _ => Samples.Size(db))).Exits(2).Error
        );

    [Fact]
    public void A_pad_is_no_load() =>
        Assert.Contains(
            "passes a signal",
            Cb(
                    "calibrate",
                    "--method",
                    "sol",
                    "--short",
                    Raw(_ => -1),
                    "--open",
                    Raw(_ => 1),
                    "--load",
                    Raw(_ => 0, _ => 0.5),
                    "--out",
                    In("c.json")
                )
                .Exits(2)
                .Error
        );

    [Fact]
    public void A_sweep_that_is_corrected_twice_is_warned_of()
    {
        Calibrate("sol").Ok();

        Assert.Contains(
            "corrected already",
            Cb("correct", CorrectedFile(Raw(_ => 0.3)), "--calibration", In("c.json"), "--out", In("twice.s2p"))
                .Ok()
                .Error
        );
    }

    [Fact]
    public void One_path_cannot_refuse_a_pad_and_warns_of_it() =>
        Assert.Contains("no pad", Calibrate("one-path", "--thru", Raw(_ => 0, _ => 0.1)).Ok().Error);

    [Fact]
    public void An_unknown_thru_of_any_length_that_its_points_can_follow_keeps_its_sign()
    {
        var random = new Random(36);
        for (int trial = 0; trial < 25; trial++)
        {
            double delay = random.NextDouble() * 1.5e-9;
            _axis = [.. Enumerable.Range(0, 15).Select(i => (8e8 + (trial * 3.7e7)) + (3e8 * i))];
            string none = Write(string.Join('\n', _axis.Select(hz => $"{hz:F0} 0 0").Prepend(_head)), "switch.s1p");
            Calibrate(
                    "unknown-thru",
                    "--thru",
                    Raw(_ => 0, hz => 0.9 * Delayed(delay, hz)),
                    "--switch-terms",
                    none,
                    none
                )
                .Ok();

            AssertNear(
                hz => 0.2 * Delayed(1e-10, hz),
                Corrected(Raw(_ => 0.1, hz => 0.2 * Delayed(1e-10, hz))),
                new(2, 1)
            );
        }
    }

    [Fact]
    public void Raw_files_that_say_one_ohm_are_corrected_to_fifty_at_some_of_their_points()
    {
        _head = "# Hz S RI R 1";
        string load = Raw(_ => (51.0 - 50) / (51 + 50));
        Assert.Contains(
            "1 ohm",
            Cb(
                    "calibrate",
                    "--method",
                    "sol",
                    "--short",
                    Raw(_ => -1),
                    "--open",
                    Raw(_ => 1),
                    "--load",
                    load,
                    "--kit",
                    Write("load: { resistance: 51 ohm }"),
                    "--out",
                    In("c.json")
                )
                .Ok()
                .Error
        );
        _axis = [.. _axis.Where((_, i) => i % 3 == 1)];

        var part = Corrected(Raw(_ => 0.3));

        Assert.Equal(50, part.ReferenceOhm[0]);
        AssertNear(_ => 0.3, part, new(1, 1));
    }

    [Fact]
    public void A_kit_is_read_as_its_maker_prints_it_with_a_file_for_each_port()
    {
        static Complex Load(double hz)
        {
            var impedance =
                1 / ((1 / new Complex(50.3, 2 * Math.PI * hz * 80e-12)) + new Complex(0, 2 * Math.PI * hz * 15e-15));
            return (impedance - 50) / (impedance + 50);
        }

        double[] delays = [0.006 / 299_792_458, 11e-12];
        string kit = Write(
            $"open: [{{ port: 1, length: 6 mm }}, {{ port: 2, delay: 11 ps }}]\nshort: {{ data: "
                + $"{Path.GetFileName(Write(Text(_ => [-1, 0, 0, 0.5]), "short.s2p"))} }}\nload: {{ resistance: 50.3, "
                + $"l: [80], c: [15] }}"
        );
        IEnumerable<string> OnPort(double delay) =>
            ["--short", OnePort(_ => -1), "--open", OnePort(hz => Delayed(2 * delay, hz)), "--load", OnePort(Load)];

        Cb(
                [
                    "calibrate",
                    "--method",
                    "solt",
                    .. delays.SelectMany(OnPort),
                    "--thru",
                    Raw(_ => 0, _ => 1),
                    "--kit",
                    kit,
                    "--out",
                    In("c.json"),
                ]
            )
            .Ok();

        var part = Corrected(Raw(_ => 0.2, _ => 0.5));
        AssertNear(_ => 0.2, part, new(2, 2));
        AssertNear(_ => 0.5, part, new(2, 1));
    }

    [Fact]
    public void A_loss_in_decibels_is_that_of_the_way_there_and_back()
    {
        // The open of the 85033E, as Keysight prints it and as scikit-rf's manual converts it.
        Complex Open(string offset) =>
            Files.Calibrations.KitFile.Read(Write($"open: {{ {offset} }}")).Standards.Open.At([9e9], 50).Parameters[
                new(1, 1)
            ][0];

        Assert.InRange(
            (Open("delay: 29.243 ps, loss: 2.2 Gohm/s") - Open("length: 8.76683 mm, loss: 0.011176 dB/√GHz")).Magnitude,
            0,
            1e-5
        );
    }

    [Theory]
    [InlineData("short: { delay: 17 ns }", "in ps")]
    [InlineData("open: [{ port: 2, delay: 17 ps }]", "only for port 2")]
    [InlineData("open: [{ delay: 17 ps }, { delay: 18 ps }]", "its own `port`")]
    [InlineData("<?xml version=\"1.0\"?>\n<CalKit></CalKit>", "another program's calibration kit")]
    public void A_kit_that_would_give_wrong_numbers_is_refused(string kit, string message) =>
        Assert.Contains(message, Calibrate("sol", "--kit", Write(kit)).Exits(2).Error);

    [Fact]
    public void A_sweep_must_have_the_analyzers_correction_as_its_standards_had()
    {
        _head = "! Correction: S11(Off) S22(Off)\n# Hz S RI R 50";
        Calibrate("sol").Ok();
        Assert.DoesNotContain("Off", string.Concat(File.ReadLines(CorrectedFile(Raw(_ => 0.3)))));
        _head = "! Correction: S11(Full 2 Port(1,2))\n# Hz S RI R 50";

        Assert.Contains(
            "Save them alike",
            Cb("correct", Raw(_ => 0.3), "--calibration", In("c.json"), "--out", In("other.s2p")).Exits(2).Error
        );
    }

    private static Complex Delayed(double seconds, double hz) =>
        Complex.FromPolarCoordinates(1, -2 * Math.PI * hz * seconds);

    private static Complex Tracking(double hz) => 0.8 * Delayed(2.1e-9, hz);

    private static void AssertNear(Func<double, Complex> truth, Network found, SParameter parameter) =>
        Assert.InRange(
            found.FrequencyHz.Select((hz, i) => (found.Parameters[parameter][i] - truth(hz)).Magnitude).Max(),
            0,
            1e-9
        );

    private Outcome Calibrate(string method, params string[] more) =>
        Cb(
            [
                "calibrate",
                "--method",
                method,
                "--short",
                Raw(_ => -1),
                "--open",
                Raw(_ => 1),
                "--load",
                Raw(_ => 0),
                .. more,
                "--out",
                In("c.json"),
                "--force",
            ]
        );

    private Network Corrected(string raw) => DataFile.Read(CorrectedFile(raw));

    private string CorrectedFile(string raw)
    {
        Cb("correct", raw, "--calibration", In("c.json"), "--out", In("out.s2p"), "--force").Ok();
        return In("out.s2p");
    }

    private string OnePort(Func<double, Complex> gamma) =>
        Write(Text(hz => [Leak + (Tracking(hz) * gamma(hz) / (1 - (Match * gamma(hz))))]), $"{Guid.NewGuid():N}.s1p");

    private string Raw(Func<double, Complex> reflection, Func<double, Complex>? transmission = null) =>
        Write(
            Text(hz =>
            {
                var (r, t) = (reflection(hz), transmission?.Invoke(hz) ?? 0);
                var delta = (r * r) - (t * t);
                var loop = 1 - (2 * Match * r) + (Match * Match * delta);
                var (seen, passed) = (Leak + (Tracking(hz) * (r - (Match * delta)) / loop), Tracking(hz) * t / loop);
                return [seen, passed, passed, seen];
            }),
            $"{Guid.NewGuid():N}.s2p"
        );

    private string Text(Func<double, Complex[]> row)
    {
        static string Pair(Complex value) => FormattableString.Invariant($"{value.Real} {value.Imaginary}");
        return string.Concat(_axis.Select(hz => $"\n{hz:F0} {string.Join(' ', row(hz).Select(Pair))}").Prepend(_head));
    }
}
