using System.Text;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Links;
using CouplerBench.Instruments.Scpi;

namespace CouplerBench.EndToEnd.Tests.Analyzers;

public class DriverTests : Sandbox
{
    public static TheoryData<string> Drivers => [.. DriverCatalog.Names];

    public static TheoryData<string, string> FamiliesAndLinks()
    {
        var pairs = new TheoryData<string, string>();
        foreach (string driver in DriverCatalog.Names)
        {
            string[] links = driver switch
            {
                "librevna" => ["socket"],
                "copper-mountain" => ["socket", "hislip", "hislip-overlapped"],
                _ => ["socket", "vxi11", "hislip", "hislip-overlapped"],
            };
            Array.ForEach(links, link => pairs.Add(driver, link));
        }

        return pairs;
    }

    [Theory]
    [MemberData(nameof(FamiliesAndLinks))]
    public void Every_driver_measures_a_known_coupler_on_every_link(string driver, string link)
    {
        string[] simulator =
        [
            $"dut={Write(Samples.Coupler(26.5, points: 31), "unit.s4p")}",
            "ideal=true",
            $"model={driver}",
            $"link={link}",
        ];

        var run = Test(
                Write(
                    Samples.TwoPort(
                        sweep: "start: 400 MHz, stop: 1 GHz, points: 21, if-bandwidth: 1 kHz, power: -5 dBm"
                    )
                ),
                simulator
            )
            .Ok()
            .Json;

        Assert.Equal(driver, run["detail"]!["analyzer"].Text("driver"));
        Assert.Matches(
            driver.StartsWith("keysight-pna") || driver.StartsWith("rohde-schwarz")
                ? "^$"
                : "^The analyzer stood at another sweep.*does not tell.$",
            run.Warnings()
        );
        Assert.Equal(26.5, run.Values("directivity").Min(), 1e-4);
        Assert.Equal(30, run.Values("coupling").Max(), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Drivers))]
    public void Averaging_completes_and_starts_afresh_for_each_sweep(string driver)
    {
        double Scatter(int averages)
        {
            string sequence = Write(
                Samples.TwoPort(
                    sweep: $"start: 100 MHz, stop: 1 GHz, points: 201, if-bandwidth: 1 kHz, averages: {averages}"
                )
            );
            var run = Test(sequence, [$"model={driver}", "coupling=50", "load=200", "sweep-time=1ms"]).Ok().Json;
            Assert.All(run.Values("coupling"), db => Assert.Equal(50, db, 0.1));
            double mean = run.Values("isolation").Average();
            return Math.Sqrt(run.Values("isolation").Average(db => Math.Pow(db - mean, 2)));
        }

        Assert.InRange(Scatter(1) / Scatter(16), 3, 5.3);
    }

    [Theory]
    [MemberData(nameof(Drivers))]
    public void Every_driver_notices_that_correction_is_off_and_recalls_or_refuses(string driver)
    {
        string Recalling(string? name) =>
            Write(
                Samples.TwoPort(
                    more: name is null ? "" : $"calibration: {{ recall: {name} }}",
                    sweep: "start: 100 MHz, stop: 1 GHz, points: 101"
                )
            );

        Assert.Contains(
            "correction is off",
            Test(Recalling(null), [$"model={driver}", "fault=correction-off"]).Exits(3).Error
        );
        Test(Recalling("line2.cal"), [$"model={driver}"]).Exits(driver is "siglent-sna" or "hp8753" ? 3 : 0);
        Test(Recalling("missing.cal"), [$"model={driver}"], "--timeout", "0.5s").Exits(3);
    }

    [Theory]
    [MemberData(nameof(Drivers))]
    public void Every_driver_sends_exactly_its_transcript(string driver)
    {
        using var transcript = new Transcript(
            File.ReadAllLines(Needs.InRepo($"tests/CouplerBench.EndToEnd.Tests/Analyzers/Transcripts/{driver}.txt"))
        );

        var results = Converse(transcript);

        Assert.Empty(transcript.Unused);
        Assert.All(results, result =>
            Assert.Equal((CorrectionState.On, 0), (result.Calibrations[0].State, result.Findings.Count))
        );
        Assert.All(results, result => Assert.Equal(-30, 20 * Math.Log10(result.Traces[0][1].Magnitude), 0.1));
    }

    [Theory]
    [InlineData("keysight-pna")]
    [InlineData("keysight-pna-e5080")]
    public void A_further_unit_with_two_hook_ups_takes_four_round_trips(string driver)
    {
        string sequence = Write(Samples.TwoPort());
        int Replies(params string[] serials)
        {
            string trace = In($"{serials.Length}.log");
            Test(
                    sequence,
                    [$"model={driver}"],
                    ["--trace", trace, .. serials.SelectMany(serial => new[] { "--serial", serial })]
                )
                .Ok();
            return File.ReadLines(trace).Count(line => line.Contains(" vna < "));
        }

        Assert.Equal(4, Replies("A", "B") - Replies("A"));
    }

    [Fact]
    public void A_users_driver_replaces_a_built_in_one_and_an_unanswered_query_fails_safe()
    {
        string mine = Write(
            DriverCatalog
                .Named("siglent-sna")
                .Source.Text.Replace("name: siglent-sna", "name: mine")
                .Replace("CORR:STAT?", "CORR:NOPE?")
        );

        var run = Test(Samples.Dual, ["model=siglent-sna"], "--driver", mine, "--timeout", "1s").Ok().Json;

        Assert.Equal("mine", run["detail"]!["analyzer"].Text("driver"));
        Assert.Contains("does not confirm", run.Warnings());
    }

    [Fact]
    public void What_an_analyzer_cannot_do_is_an_error_that_says_so()
    {
        Assert.Contains("it has 2 ports", Test(Samples.FourPort, ["vna-ports=2"]).Exits(3).Error);
        Assert.Contains(
            "-222",
            Test(Write(Samples.TwoPort().Replace("0 dBm", "30 dBm")), [], "--timeout", "1s").Exits(3).Error
        );
        Assert.Contains(
            "no logarithmic sweep",
            Test(Write(Samples.TwoPort().Replace("points:", "spacing: log, points:")), ["model=keysight-fieldfox"])
                .Exits(3)
                .Error
        );
    }

    [Fact]
    public void An_unknown_identity_gets_the_list_of_drivers() =>
        Assert.Matches(
            "keysight-pna, anritsu.*--driver FILE",
            Assert.ThrowsAny<Exception>(() => DriverCatalog.For(new Identity("ACME,X1,1,1"))).Message
        );

    [Theory]
    [InlineData("Agilent Technologies,N5245A,MY52451750,A.10.49.08", "keysight-pna")]
    [InlineData("Keysight Technologies,P5004B,MY61400324,A.19.30.21", "keysight-pna-e5080")]
    [InlineData("Keysight Technologies,E5080B,MY1,A.1", "keysight-pna-e5080")]
    [InlineData("Keysight Technologies,E5063A,MY1,A.1", "keysight-ena")]
    [InlineData("Keysight Technologies,N9918A,MY53101874,A.12.16", "keysight-fieldfox")]
    [InlineData("Rohde&Schwarz,ZVA50-4Port,1145111052100151,3.60", "rohde-schwarz-zva")]
    [InlineData("ANRITSU,MS4647B,1416530,V2023.9.1", "anritsu")]
    [InlineData("Keysight Technologies,E5081A,MY1,A.1", "keysight-pna-e5080")]
    [InlineData("Keysight Technologies,M9485A,MY1,A.1", "keysight-pna-e5080")]
    [InlineData("Rohde&Schwarz,ZVL-6,100001/006,3.32", "rohde-schwarz-zva")]
    [InlineData("HEWLETT PACKARD,8753ES,MY40001541,7.74", "hp8753")]
    [InlineData("HEWLETT PACKARD,8720C,0,1.04", "hp8753")]
    public void Published_identities_find_their_driver(string identity, string driver) =>
        Assert.Equal(driver, DriverCatalog.For(new Identity(identity)).Name);

    [Fact]
    public void Doctor_and_the_console_say_what_they_find()
    {
        Assert.Matches(
            @"(?s)VISA.*ok    Link.*ok    Identity.*rohde-schwarz.*Ports +4.*Frequency.*Correction  on.*Sweep.*Database",
            Cb(["doctor", .. Sim("model=rohde-schwarz", "link=hislip")]).Ok().Output
        );
        Assert.Contains("FAIL  Link", Cb("doctor", "--vna", "TCPIP::127.0.0.1::1::SOCKET").Exits(3).Output);
        Assert.Equal("-113,\"Undefined header\"", Typing("nope\nsyst:err?\n", "scpi", "sim").Ok().Output.Trim());
    }

    /// <summary>What each transcript covers: set-up, a single sweep, an averaged one, and handing back.</summary>
    internal static SweepResult[] Converse(ITransport transport)
    {
        var options = new LinkOptions(new ScpiLog(TimeProvider.System), (_, _) => transport);
        var session = ScpiSession.Open("vna", ResourceName.Parse("GPIB0::16::INSTR"), options, Needs.Cancel);
        var identity = Identity.Ask(session, Needs.Cancel);
        var driver = DriverCatalog.For(identity);
        identity = Identification.Complete(session, identity, driver, Needs.Cancel);
        var analyzer = new Analyzer(
            session,
            identity,
            driver,
            driver.Name is "siglent-sna" or "hp8753" ? null : "line2",
            Needs.Cancel
        );
        var settings = new SweepSettings(1e8, 2e8, driver.Name == "hp8753" ? 3 : 2, Spacing.Linear, 1e3, -5, 1);
        SweepResult[] results =
        [
            analyzer.Sweep(settings, [new(2, 1)], Needs.Cancel),
            analyzer.Sweep(settings with { Averages = 2 }, [new(2, 1)], Needs.Cancel),
        ];
        analyzer.Release(Needs.Cancel);
        return results;
    }

    [Fact]
    public void A_date_is_asked_for_by_the_calibrations_name_and_a_refusal_costs_only_the_date()
    {
        string refused = Write(DriverCatalog.Named("keysight-pna").Source.Text.Replace("CSET:DATE?", "CSET:NOPE?"));

        var told = Test(Samples.Dual, ["vna-ports=2"]).Ok().Json["detail"]!["calibration"];
        var untold = Test(Samples.Dual, [], "--driver", refused, "--timeout", "1s").Ok().Json["detail"]!["calibration"];

        Assert.Equal(
            ("Simulated", "Full 2 Port(1,2)", "2026-01-15"),
            (told.Text("name"), told.Text("type"), told.Text("date"))
        );
        Assert.Equal(("Simulated", null), (untold.Text("name"), untold.Text("date")));
    }

    [Fact]
    public void A_greeting_after_a_failed_probe_puts_no_reply_out_of_step()
    {
        string mine = Write(DriverCatalog.Named("anritsu").Source.Text.Replace("SWE:TIM?", "SWE:NOPE?"));

        Test(Samples.Dual, ["model=anritsu"], "--driver", mine, "--timeout", "1s").Ok();
    }

    [Fact]
    public void Another_calibration_than_the_recalled_one_is_warned_of()
    {
        string sequence = Samples.TwoPort(more: "calibration: { recall: line2 }");
        string touched = sequence.Replace("steps:", "steps:\n  - send: SENS1:CORR:CSET:ACT \"other\",1");

        Assert.Equal("", Test(Write(sequence), []).Ok().Json.Warnings());
        Assert.Contains("active calibration is \"other\"", Test(Write(touched), []).Ok().Json.Warnings());
    }

    /// <summary>Lines with &gt; must be sent, in order; lines with &lt; are the replies, with \xNN for bytes.</summary>
    private sealed class Transcript(string[] lines) : ITransport
    {
        public Queue<string> Unused { get; } = new(lines.Where(line => !line.StartsWith('#')));

        public bool HasEnd => true;

        public void Write(ReadOnlyMemory<byte> message, Deadline deadline) =>
            Assert.Equal(Unused.Dequeue() + "\n", $"> {Encoding.ASCII.GetString(message.Span)}");

        public (int Count, bool End) Read(Memory<byte> buffer, Deadline deadline)
        {
            Assert.StartsWith("< ", Unused.Peek());
            return (
                Encoding.Latin1.GetBytes(
                    System.Text.RegularExpressions.Regex.Unescape(Unused.Dequeue()[2..]),
                    buffer.Span
                ),
                true
            );
        }

        public Cleared Clear(Deadline deadline) => throw new InvalidOperationException("No device clear is expected.");

        public void Dispose() { }
    }
}
