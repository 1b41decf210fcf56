using CouplerBench.Core.Accounts;
using CouplerBench.Core.Benches;
using CouplerBench.Files.Benches;
using CouplerBench.Instruments.Benches;
using CouplerBench.Instruments.Links;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Operations.Stations;
using CouplerBench.Operations.Testing;
using CouplerBench.Simulator;
using CouplerBench.Web.Hosting;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CouplerBench.EndToEnd.Tests.Pages;

public sealed class ShiftPageTests : InBrowser
{
    private static readonly string[] Standards = ["short", "open", "load", "short", "open", "load", "thru"];

    private readonly SettableClock _clock = new(DateTimeOffset.UtcNow);

    [Fact]
    public async Task Two_shifts_of_three_bands_need_only_a_scanner_and_seven_standards_each()
    {
        Write("part,start,stop\nVHF,100 MHz,200 MHz\nUHF,400 MHz,500 MHz\n", "line/bands.csv");
        Write(Banded("$start", "$stop").Replace("part: C30", "parts: bands.csv"), "line/family.yaml");
        Write(Banded("1 GHz", "2 GHz"), "line/single.yaml");
        string bench = Write(
            $$"""
            {{Samples.Bench}}
            calibration: { method: solt, valid-for: 8 h }
            check-standard: { serial: GOLD-1, sequence: line/family.yaml, part: UHF, every: 8 h }
            """
        );
        Clock = _clock;
        Cb(["calibrate", In("line"), "--bench", bench, "--yes", .. Sim()]).Ok();
        Cb(["check-standard", "--accept", "--bench", bench, "--yes", .. Sim()]).Ok();
        using var simulator = new SimulatorServer(SimulatorOptions.Parse(["sweep-time=0s"]));
        await using var server = await ServeAsync(bench, simulator);
        await Page.GotoAsync(server.Url);
        await Page.Keyboard.TypeAsync("\nop1\nL7\n");
        await Expect(Page.Locator("[name=part]")).ToBeFocusedAsync();
        await ScanAsync("VHF", "Scan a serial");

        for (int shift = 1; shift <= 2; shift++)
        {
            _clock.Now += TimeSpan.FromHours(9);
            await Expect(Page.Locator("#due"))
                .ToHaveTextAsync("2 steps are left: calibrate, then measure the check standard.");
            await LookAtEverySizeAsync("due");
            foreach (var (index, standard) in Standards.Index())
            {
                await ScanAsync("NEXT", standard);
                await Expect(Page.Locator(".unit")).ToContainTextAsync($"standard {index + 1} of 7");
            }

            await ScanAsync("NEXT", "CALIBRATED");
            await Expect(Page.Locator("#due")).ToHaveTextAsync("1 step is left.");
            await ScanAsync("NEXT", "Connect the check standard GOLD-1.");
            await Expect(Page.Locator("#part")).ToHaveCountAsync(0);
            await ScanAsync("NEXT", "Change the marked");
            await ScanAsync("NEXT", "BENCH GOOD");
            foreach (string part in new[] { "VHF", "UHF", "C30" })
            {
                await ScanAsync(part, "Scan a serial");
                await TestAsync($"{part}-{shift}", "PASS");
            }
        }

        Assert.Equal(3, Cb("runs", "--kind", "calibration", "--json").Lines.Count);
        Assert.All(
            Cb("runs", "--kind", "measured", "--json").Lines,
            run => Assert.Equal("pass", run.Text("unit_status"))
        );
    }

    [Fact]
    public async Task A_unit_that_was_backwards_at_first_is_led_back_and_passes()
    {
        Write(Samples.TwoPort(), "line/only.yaml");
        await using var station = await Served.StartAsync(
            this,
            simulator: ["fault=wrong-order@1", "fault=wrong-order@5"],
            sequences: In("line")
        );
        await SetUpAsync(station, "only");

        // The first is sent back by a word, and the second by confirming twice.
        foreach (var (serial, answers) in new[] { ("SN1", new[] { "EARLIER" }), ("SN2", ["NEXT", "NEXT"]) })
        {
            await ScanAsync(serial, "Connect the coupler.");
            await ScanAsync("NEXT", "Change the marked");
            await ScanAsync("NEXT", "not reversed");
            await LookAtEverySizeAsync("disagree");
            if (answers.Length > 1)
            {
                await ScanAsync(answers[0], "the earlier hook-up is repeated next");
            }

            await ScanAsync(answers[^1], "Change the marked");
            await Expect(Page.Locator(".unit")).ToContainTextAsync("sweep 1 of 2");
            await Page.Keyboard.PressAsync("Enter");
            await Expect(Page.Locator("#state[data-awaiting=enter] .unit")).ToContainTextAsync("sweep 2 of 2");
            await ScanAsync("NEXT", "PASS");
        }
    }

    [Fact]
    public async Task After_QA_has_resumed_the_station_is_the_operators_again()
    {
        Write(Samples.TwoPort("min: 70 dB"), "line/only.yaml");
        string bench = Write($"{Samples.Bench}\nstop-after: {{ fails: 1, retests: 0 }}");
        Test(In("line/only.yaml"), [], "--bench", bench);
        AddAccount("op1", Role.Operator, badge: "B-1");
        AddAccount("qa1", Role.Qa);
        using var simulator = new SimulatorServer(SimulatorOptions.Parse(["sweep-time=0s"]));
        await using var server = await ServeAsync(bench, simulator);
        await Page.GotoAsync($"{server.Url}/bench");
        await Page.Keyboard.TypeAsync("B-1\n");
        await Expect(Page.Locator("p.bad")).ToContainTextAsync("The station is stopped");
        await Page.GotoAsync(server.Url);
        await Page.Keyboard.TypeAsync("\n");
        await ScanAsync("L7", "not ready");
        await ScanAsync("A2", "not ready");
        await Expect(Page.Locator(".refusal")).ToBeVisibleAsync();

        await DecideAsQaAsync("What was found");

        await Expect(Page.Locator(".refusal.lifted")).ToContainTextAsync("Scan it again.");
        await Expect(Page.Locator("#state")).Not.ToContainTextAsync("stopped");
        await Expect(Page.Locator("#visitor")).ToHaveTextAsync("op1, operator");
        await LookAtEverySizeAsync("resumed");
        await ScanAsync("a1", "Scan a serial");
        await Expect(Page.Locator(".refusal")).ToContainTextAsync("\"A1\" has been tested once");
        await DecideAsQaAsync("Why it may be tested again");
        await TestAsync("a1", "FAIL");
        await LookAtEverySizeAsync("many-notices");
        Assert.Equal(
            ("op1", "A1"),
            (Cb("show", "last", "--json").Json.Text("operator"), Cb("show", "last", "--json").Json.Text("serial"))
        );
    }

    [Fact]
    public async Task Lost_scans_and_missing_labels_are_all_named()
    {
        Write(Samples.TwoPort(), "line/only.yaml");
        Write(Samples.TwoPort("min: 70 dB").Replace("C30", "BAD"), "line/tight.yaml");
        string inTheWay = Write("", "labels");
        await using var station = await Served.StartAsync(
            this,
            $"{Samples.Bench}\nprinter: {{ folder: labels }}",
            sequences: In("line")
        );
        await SetUpAsync(station, "only");
        await TestAsync("SN1", "PASS");
        await TestAsync("SN2", "PASS");
        await ScanAsync("BAD", "Scan a serial");
        await TestAsync("SN3", "FAIL");
        await Expect(Page.Locator("#label")).ToContainTextAsync("2 labels are missing: SN1 and SN2.");

        File.Delete(inTheWay);
        await Page.Keyboard.PressAsync("F8");
        await Expect(Page.Locator(".reasons")).ToContainTextAsync("sent again for SN1 and SN2");
        await Expect(Page.Locator("#label.good")).ToBeVisibleAsync();
        Assert.Equal(2, Directory.GetFiles(In("labels")).Length);

        await Page.RouteAsync("**/station/enter", route => route.AbortAsync());
        await Page.Keyboard.TypeAsync("SN4\n");
        await Expect(Page.Locator("#unsent")).ToContainTextAsync("\"SN4\"");
        await Page.UnrouteAllAsync();
        await Page.ReloadAsync();
        await Expect(Page.Locator("#unsent")).ToContainTextAsync("NOT tested");
        await LookAtEverySizeAsync("unsent");
        await ScanAsync("SN4", "Connect the coupler.");
        await Expect(Page.Locator("#unsent")).ToBeHiddenAsync();
    }

    private static string Banded(string start, string stop) =>
        Samples.TwoPort(
            "min: 20 dB",
            sweep: $"start: {start}, stop: {stop}, points: 21, if-bandwidth: 1 kHz, power: 0 dBm"
        );

    private async Task TestAsync(string serial, string verdict)
    {
        await ScanAsync(serial, "Connect the coupler.");
        await ScanAsync("NEXT", "Change the marked");
        await ScanAsync("NEXT", verdict);
    }

    private async Task DecideAsQaAsync(string field)
    {
        await Page.GetByRole(AriaRole.Link, new() { Name = "Bench", Exact = true }).ClickAsync();
        await Page.GetByText("Sign in as QA").ClickAsync();
        await Page.GetByLabel("Name").FillAsync("qa1");
        await Page.GetByLabel("Password").FillAsync("qa1-qa1-qa1");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.GetByLabel(field)).ToBeFocusedAsync();
        await LookAsync("bench-qa");
        await ScanAsync("Looked into", "Scan a serial");
        await Page.WaitForLoadStateAsync();
    }

    private Task<WebServer> ServeAsync(string benchFile, SimulatorServer simulator)
    {
        var bench = BenchFile.Read(benchFile);
        var analyzer = new InstrumentOptions(
            ResourceName.Parse(simulator.Resource),
            new LinkOptions(new ScpiLog(_clock), Transports.Open)
        );
        return WebServer.StartAsync(
            new Site(
                new(Db, bench, _clock),
                new SequenceFolder(In("line"), bench),
                new TestOptions(analyzer, OwnSimulator: true)
            )
        );
    }
}
