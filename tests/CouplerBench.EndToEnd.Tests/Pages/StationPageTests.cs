using CouplerBench.Core.Benches;
using CouplerBench.Simulator;
using static Microsoft.Playwright.Assertions;

namespace CouplerBench.EndToEnd.Tests.Pages;

public sealed class StationPageTests : InBrowser
{
    [Fact]
    public async Task A_shift_by_keyboard_alone()
    {
        // By this seed, SN1001 is good and SN1011 is poor. The fifth hook-up has a loose cable.
        await using var station = await Served.StartAsync(this, simulator: ["spread=5", "fault=open-cable@5"]);
        await SetUpAsync(station, "Dual 30 dB coupler (");
        await LookAsync("idle");

        await ScanAsync("SN1001", "Connect the coupler.");
        await LookAsync("connect");
        await Page.Keyboard.PressAsync("Enter");
        await ScanAsync("", "Reverse the coupler.");
        await Page.ReloadAsync();
        await Expect(Page.Locator("g.moved[data-port]")).ToHaveCountAsync(2);
        await Expect(Page.Locator("figure")).ToHaveCountAsync(1);
        await LookAsync("reverse");
        await ScanAsync("", "PASS");
        await LookAsync("pass");

        await ScanAsync("SN1011", "Connect the coupler.");
        await ScanAsync("", "Reverse the coupler.");
        await ScanAsync("", "FAIL");
        await Expect(Page.Locator(".reasons")).ToContainTextAsync("below the limit of 22 dB");
        await Expect(Page.Locator("#yield")).ToContainTextAsync("50.0 %");
        await LookAsync("fail");

        await Page.Keyboard.PressAsync("F2");
        await Expect(Page.GetByText("Tested before: fail")).ToBeVisibleAsync();
        await Expect(Page.Locator("#headline")).ToHaveTextAsync("Connect the coupler.");
        await ScanAsync("", "P4 looks unconnected");
        await Expect(Page.Locator("g.suspect[data-port]")).ToHaveAttributeAsync("data-port", "P4");
        await LookAsync("loose-cable");
        await ScanAsync("", "Reverse the coupler.");
        await ScanAsync("SN1012", "Reverse the coupler.");
        await Expect(Page.GetByText("\"SN1012\" was ignored")).ToBeVisibleAsync();
        await Page.Keyboard.PressAsync("Escape");
        await Expect(Page.Locator("#headline")).ToHaveTextAsync("ABORTED");
        await LookAsync("stopped");

        Assert.Equal(
            ["aborted", "fail", "pass"],
            Cb("runs", "--lot", "L7", "--json").Lines.Select(run => run.Text("verdict"))
        );
    }

    [Fact]
    public async Task A_second_tab_a_mis_scan_a_lost_analyzer_and_a_lost_server()
    {
        Write(
            Samples
                .TwoPort(more: "serial-pattern: A[0-9]+")
                .Replace("steps:", "steps:\n  - { ask: temperature, unit: °C }"),
            "line/only.yaml"
        );
        var station = await Served.StartAsync(
            this,
            simulator: ["fault=dropped-link@1", "directivity=35"],
            sequences: In("line")
        );
        await SetUpAsync(station, "only");
        var other = await Page.Context.NewPageAsync();
        await other.GotoAsync(station.Url);
        await Page.BringToFrontAsync();

        await ScanAsync("A1", "Temperature (°C)");
        await ScanAsync("A1", "Temperature (°C)");
        await Expect(Page.GetByText("looks like a serial")).ToBeVisibleAsync();
        await ScanAsync("23", "Connect the coupler.");
        await ScanAsync("", "ERROR");
        await Expect(Page.Locator("#analyzer")).ToContainTextAsync("not connected");
        await LookAsync("error");
        foreach (
            var (typed, next) in new[]
            {
                ("A2", "Temperature"),
                ("23", "Connect"),
                ("", "Change the marked"),
                ("", "PASS"),
            }
        )
        {
            await ScanAsync(typed, next);
        }

        await Expect(other.Locator("#headline")).ToHaveTextAsync("PASS");
        await ScanAsync("B3", "PASS");
        await Expect(Page.Locator(".refusal")).ToContainTextAsync("A good one looks like A1234");
        await LookAtEverySizeAsync("refused");
        await station.DisposeAsync();
        await Expect(Page.Locator("#lost")).ToBeVisibleAsync();
        await Expect(Page.Locator("#panel")).ToBeHiddenAsync();
        await LookAsync("lost");
    }

    [Fact]
    public async Task The_station_fits_a_tablet()
    {
        await using var station = await Served.StartAsync(this);
        await Page.SetViewportSizeAsync(810, 1080);
        await SetUpAsync(station, "Dual 30 dB coupler, both");

        await ScanAsync("T1", "Connect the coupler.");
        await LookAsync("tablet-connect");
        await ScanAsync("", "PASS");
        await LookAsync("tablet-pass");

        Assert.True(
            await Page.EvaluateAsync<bool>(
                "document.documentElement.scrollWidth <= innerWidth && "
                    + "document.documentElement.scrollHeight <= innerHeight"
            )
        );
    }

    [Fact]
    public async Task No_verdict_can_be_taken_for_another_unit()
    {
        Write(Samples.TwoPort().Replace("limits:", "  - say: Put the caps back on.\nlimits:"), "line/only.yaml");
        await using var station = await Served.StartAsync(this, simulator: ["directivity=35"], sequences: In("line"));
        await SetUpAsync(station, "only");

        await ScanAsync("A1", "Connect the coupler.");
        await ScanAsync("", "Change the marked");
        await ScanAsync("A2", "Change the marked");
        await Expect(Page.GetByText("was ignored")).ToBeVisibleAsync();
        await ScanAsync("", "PASS");
        await Expect(Page.Locator(".reasons")).ToContainTextAsync("\"A2\" was ignored, and is NOT tested. This is A1.");
        await Expect(Page.Locator(".reasons")).ToContainTextAsync("Put the caps back on.");
        await LookAsync("pass-after-ignored-scan");

        await Page.Keyboard.TypeAsync("A2");
        await Expect(Page.Locator("#headline")).ToBeHiddenAsync();
        await Page.Keyboard.PressAsync("Tab");
        await Expect(Page.Locator(".unit")).ToContainTextAsync("A2");
        await Expect(Page.GetByText("was ignored")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_next_unit_follows_a_changed_limit_and_a_rerun_keeps_its_own()
    {
        Write(Samples.TwoPort("min: 25 dB"), "line/only.yaml");
        await using var station = await Served.StartAsync(this, simulator: ["directivity=35"], sequences: In("line"));
        await SetUpAsync(station, "only");
        await TestAsync("A1", "PASS");

        Write(Samples.TwoPort("min: 45 dB"), "line/only.yaml");
        await TestAsync("A2", "FAIL");
        await Expect(Page.Locator(".reasons")).ToContainTextAsync("only.yaml has changed");

        await Page.GotoAsync($"{station.Url}/runs/{Cb("runs", "--serial", "A1", "--json").Json["id"]}");
        await Page.GetByText("At the station").ClickAsync();
        await Page.GetByText("Rerun on the station").ClickAsync();
        await ConnectTwiceAsync("PASS");
        await Expect(Page.Locator(".job")).ToContainTextAsync("Rerun of");
        await LookAsync("rerun");
        Assert.Null(Cb("show", "last", "--json").Json.Text("operator"));
        await Page.Keyboard.PressAsync("F2");
        await ConnectTwiceAsync("PASS");
        await TestAsync("A3", "FAIL");
    }

    [Fact]
    public async Task A_restarted_server_asks_for_the_sequence_again()
    {
        Write(Samples.TwoPort(), "line/only.yaml");
        var first = await Served.StartAsync(this, simulator: ["directivity=35"], sequences: In("line"));
        await SetUpAsync(first, "only");
        await TestAsync("A1", "PASS");

        await first.DisposeAsync();
        await using var second = await Served.StartAsync(
            this,
            port: $"{new Uri(first.Url).Port}",
            sequences: In("line")
        );

        await Expect(Page.Locator("form[action='/station/setup']")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task An_analyzer_that_restarts_between_units_is_missed_and_spoils_none()
    {
        Write(Samples.TwoPort(), "line/only.yaml");
        using var before = new SimulatorServer(SimulatorOptions.Parse(["sweep-time=0s", "directivity=35"]));
        await using var station = await Served.StartAsync(this, sequences: In("line"), analyzer: before.Resource);
        await SetUpAsync(station, "only");
        await TestAsync("A1", "PASS");

        before.Dispose();
        await Expect(Page.Locator("#analyzer")).ToContainTextAsync("not connected");
        using var after = new SimulatorServer(
            SimulatorOptions.Parse(["sweep-time=0s", "directivity=35", "seed=2"]),
            ResourceName.Parse(before.Resource).Port
        );

        await TestAsync("A2", "PASS");
        await Expect(Page.Locator("#analyzer")).ToHaveTextAsync("Analyzer: connected");
    }

    private async Task TestAsync(string serial, string verdict)
    {
        await ScanAsync(serial, "Connect the coupler.");
        await ConnectTwiceAsync(verdict);
    }

    private async Task ConnectTwiceAsync(string verdict)
    {
        await Expect(Page.Locator("#headline")).ToHaveTextAsync("Connect the coupler.");
        await Page.WaitForLoadStateAsync();
        await ScanAsync("", "Change the marked");
        await ScanAsync("", verdict);
    }
}
