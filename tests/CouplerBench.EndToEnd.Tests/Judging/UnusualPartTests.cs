using System.Numerics;
using CouplerBench.Files.Json;
using static CouplerBench.TestSupport.Samples;

namespace CouplerBench.EndToEnd.Tests.Judging;

/// <summary>Good parts that look like faults. Each must pass live, and again from its file.</summary>
public class UnusualPartTests : Sandbox
{
    private static readonly Dictionary<string, Func<int, int, double, Complex>> Parts = new()
    {
        ["rippled"] = (a, b, hz) =>
            a + b == 5
                ? Size(58)
                    * (Complex.FromPolarCoordinates(1, hz / 7e6) + Complex.FromPolarCoordinates(0.9, -hz / 1.3e7))
                : Plain(a, b, 30),
        ["bridge"] = (a, b, _) =>
            a == b ? 0.03
            : a + b == 5 ? Size(40)
            : 0.5,
        ["hybrid-180"] = (a, b, _) =>
            a == b ? 0.03
            : a + b == 5 ? Size(35)
            : (a, b) == (2, 4) ? -0.69
            : 0.69,
        ["2 dB"] = (a, b, _) =>
            a == b ? 0.03
            : a + b == 5 ? Size(35)
            : b - a == 2 ? Complex.ImaginaryOne * Size(2)
            : 0.58,
        ["loop"] = (a, b, hz) => Plain(a, b, 60 - (20 * Math.Log10(hz / 1e9))),
        ["80 dB"] = (a, b, _) => Plain(a, b, 80),
        ["unmatched"] = (a, b, _) =>
            a == b && a > 2 ? Size(4)
            : (a, b) == (3, 4) ? 0.1
            : Plain(a, b, 40),
        ["unequal arms"] = (a, b, _) => (a, b) == (3, 4) ? 0 : Plain(a, b, b == 3 ? 60 : 30),
        ["separate arms"] = (a, b, _) => (a, b) == (3, 4) ? 0 : Plain(a, b, 30),
    };

    public static TheoryData<string, int> Cases =>
        [.. Parts.Keys.SelectMany(part => new[] { (part, 11), (part, 21), (part, 51) })];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_good_part_passes_by_every_method_and_gets_a_certificate(string part, int points)
    {
        string file = Write(Part(Parts[part], points), "part.s4p");
        string bench = Write(
            Samples.Bench.Replace(
                "  repeatability",
                "  noise-floor-at: { if-bandwidth: 1 kHz, power: 0 dBm }\n  repeatability"
            )
        );
        string Sequence(string name) =>
            Write(
                $"sweep: {{ start: 100 MHz, stop: 1 GHz, points: {points}, if-bandwidth: 1 Hz, power: 0 dBm }}\n"
                    + $"limits: {{ quantity: directivity, min: 15 dB }}\nsteps:"
                    + File.ReadAllText(Needs.InRepo($"sequences/{name}.yaml"))
                        .Split("steps:")[1]
                        .Split("# A limit")[0]
                        .Split("limits:")[0]
            );

        foreach (string method in new[] { "dual-30db", "three-port", "four-port" })
        {
            Assert.Equal(
                "confirmed",
                Test(Sequence(method), [$"dut={file}"], "--bench", bench).Ok().Json.State("hook-up")
            );
        }

        string quiet = Write(Samples.Bench.Replace("110 dB", "140 dB"));
        Cb("analyze", file, "--ports", "1,2,3,4", "--sequence", Sequence("four-port"), "--bench", quiet, "--store")
            .Ok();
        Cb(
                "certificate",
                "last",
                "--bench",
                quiet,
                "--out",
                In("out"),
                "--temperature",
                "23",
                "--customer",
                "a",
                "--customer-address",
                "b",
                "--approved-by",
                "c"
            )
            .Ok();
    }

    [Fact]
    public void Without_the_reverse_path_a_rough_trace_is_swept_again()
    {
        string sequence = Write(TwoPort("min: 15 dB", "calibration: partial").Replace("31", "21"));

        Test(sequence, [$"dut={Write(Part(Parts["rippled"]), "part.s4p")}"]).Ok();
        Assert.Equal(["only-noise"], Test(sequence, ["fault=source-off@1"]).Exits(3).Json.Codes());
    }

    [Theory]
    [InlineData("1 kHz", "", 3)]
    [InlineData("1 Hz", "", 3)]
    [InlineData("1 Hz", "  noise-floor-at: { if-bandwidth: 1 kHz, power: 0 dBm }\n", 0)]
    public void The_floor_is_scaled_only_where_the_bench_says_at_which_settings_it_holds(
        string bandwidth,
        string at,
        int exit
    ) =>
        Test(
                Write(TwoPort().Replace("1 kHz", bandwidth)),
                ["coupling=80", "directivity=35"],
                "--bench",
                Write(Residuals + at)
            )
            .Exits(exit);

    [Fact]
    public void On_two_ports_couplings_interval_is_hardly_wider_than_on_four()
    {
        string bench = Write(Samples.Bench.Replace("46 dB, asset", "31 dB, asset"));
        double Width(string sequence) =>
            Test(sequence, ["ideal=true"], "--bench", bench).Json.Trace("coupling") is var trace
                ? trace.Numbers("high")[0] - trace.Numbers("low")[0]
                : 0;

        Assert.InRange(Width(Dual) / Width(FourPort), 1, 1.5);
    }

    private static Complex Plain(int a, int b, double couplingDb) =>
        a == b ? Size(26 + a)
        : a + b is 3 or 7 ? Size(0.2)
        : Size(a + b == 5 ? couplingDb + 25 : couplingDb);
}
