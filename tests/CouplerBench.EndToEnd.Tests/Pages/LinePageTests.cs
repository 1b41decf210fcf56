using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace CouplerBench.EndToEnd.Tests.Pages;

public sealed class LinePageTests : InBrowser
{
    [Fact]
    public async Task A_shift_with_a_part_change_a_trim_a_label_three_fails_a_stop_and_a_resume()
    {
        Write(Samples.TwoPort(), "line/plain.yaml");
        Write(Samples.Trimmed, "line/trimmed.yaml");
        string bench = $"{Samples.Bench}\nstop-after: {{ fails: 3 }}\nprinter: {{ folder: labels }}";
        await using var station = await Served.StartAsync(
            this,
            bench,
            ["directivity=18", "trim=15", "sweep-time=20ms"],
            sequences: In("line")
        );
        await Page.GotoAsync(station.Url);
        await LookAtEverySizeAsync("setup");

        // A badge ends with Enter, and must lead on to the lot.
        await Page.Keyboard.TypeAsync("plain\nop1\n");
        await Expect(Page.Locator("[name=lot]")).ToBeFocusedAsync();
        await ScanAsync("L7", "Scan a serial");
        await Page.WaitForLoadStateAsync();
        await ScanAsync("t30", "Scan a serial");
        await Expect(Page.Locator("#part")).ToContainTextAsync("T30");
        await ScanAsync("SN1", "Connect the coupler.");
        await LookAtEverySizeAsync("connect");
        await ScanAsync("NEXT", "Change the marked");
        await Page.Keyboard.PressAsync("PageDown");
        await Expect(Page.Locator(".margin.good")).ToContainTextAsync("inside the limit");
        await LookAtEverySizeAsync("trim");
        await ScanAsync("", "Change the marked");
        await ScanAsync("", "PASS");
        await Expect(Page.Locator("#label")).ToContainTextAsync("sent for SN1");
        await LookAtEverySizeAsync("pass");
        string label = Directory.GetFiles(In("labels")).Single();
        File.Delete(label);
        await Page.Keyboard.PressAsync("F8");

        await ScanAsync("C30", "Scan a serial");
        foreach (string serial in new[] { "SN2", "SN3", "SN4" })
        {
            await ScanAsync(serial, "Connect the coupler.");
            await ScanAsync("", "Change the marked");
            await ScanAsync("", "FAIL");
        }

        await Expect(Page.Locator(".hold")).ToContainTextAsync("stopped after 3 fails");
        await ScanAsync("SN5", "FAIL");
        await Expect(Page.Locator(".refusal")).ToContainTextAsync("\"SN5\" was NOT tested");
        await LookAtEverySizeAsync("stopped");
        await Page.Keyboard.PressAsync("F4");
        await Expect(Page.GetByLabel("What was found")).ToBeFocusedAsync();
        await Page.Keyboard.TypeAsync("Cable replaced");
        await Page.Keyboard.PressAsync("Tab");
        await ScanAsync("qa1", "FAIL");
        await Expect(Page.Locator(".hold")).ToHaveCountAsync(0);
        await Page.WaitForLoadStateAsync();
        await ScanAsync("SN5", "Connect the coupler.");

        Assert.Equal([label], Directory.GetFiles(In("labels")));
        Assert.Matches(
            "qa1.*Cable replaced",
            Cb("show", Cb("runs", "--serial", "SN4", "--json").Json.Text("id")!).Output
        );
    }

    [Fact]
    public async Task The_page_leads_through_a_calibration_and_the_check_standard()
    {
        string gold = Write(Samples.TwoPort("min: 20 dB"), "line/only.yaml");
        string bench =
            $"{Samples.Bench}\ncalibration: {{ method: solt }}\ncheck-standard: {{ serial: GOLD-1, sequence: {gold}, "
            + $"every: 8 h }}";
        await using var station = await Served.StartAsync(this, bench, ["fault=worn-cable@12"], sequences: In("line"));
        await Page.GotoAsync(station.Url);
        await Page.GetByText("Start").ClickAsync();
        await Expect(Page.Locator(".hold")).ToContainTextAsync("no calibration");
        await LookAtEverySizeAsync("not-ready");
        await Page.Keyboard.PressAsync("F4");
        await Expect(Page.Locator("#headline")).ToHaveTextAsync("Put the short on analyzer port 1.");
        await LookAtEverySizeAsync("standard");
        foreach (string next in new[] { "open", "load", "short", "open", "load", "thru" })
        {
            await ScanAsync("", next);
        }

        await LookAsync("thru");
        await ScanAsync("", "CALIBRATED");
        await Page.GetByText("Make a reference").ClickAsync();
        await Page.GetByLabel("Why a new reference").FillAsync("New bench");
        await Page.GetByLabel("Your name").FillAsync("qa1");
        await Page.GetByText("Measure and accept").ClickAsync();
        await Page.WaitForLoadStateAsync();
        foreach (var (serial, verdict) in new[] { ("", "BENCH GOOD"), ("SN1", "PASS"), ("GOLD-1", "BENCH FAILS") })
        {
            await Page.Keyboard.TypeAsync(serial is "" ? "" : $"{serial}\n");
            await Expect(Page.Locator("#headline")).ToContainTextAsync("Connect the");
            await ScanAsync("", "Change the marked");
            await ScanAsync("", verdict);
        }

        await LookAtEverySizeAsync("check-failed");
        await Page.GetByText("units at risk").ClickAsync();
        await Expect(Page.Locator("#suspects ~ .table").First).ToContainTextAsync("SN1");
        await LookAsync("bench", whole: true);
    }

    [Fact]
    public async Task A_gauge_study_is_led_from_its_plan_to_its_result()
    {
        await using var station = await Served.StartAsync(this, simulator: ["spread=2"]);
        await Page.GotoAsync($"{station.Url}/gauge?lot=GRR-1&serials=A,B&operators=op1,op2&trials=2");
        await Page.GetByLabel("Sequence").SelectOptionAsync("four-port.yaml");
        await LookAsync("gauge-plan");
        await Page.GetByText("Lead the study").ClickAsync();
        await Page.WaitForLoadStateAsync();
        await ScanAsync("C", "Scan a serial");
        await Expect(Page.Locator(".refusal")).ToContainTextAsync("op1 measures");
        for (int trial = 0; trial < 8; trial++)
        {
            await ScanAsync(
                Regex.Match(await Page.Locator(".study").InnerTextAsync(), "measures (.)").Groups[1].Value,
                "Connect the coupler."
            );
            await Page.Keyboard.PressAsync("Enter");
            await Expect(Page.Locator(".result")).ToBeVisibleAsync();
        }

        await Page.Locator(".study").GetByText("Results").ClickAsync();
        await Expect(Page.GetByText("2 serials, 2 operators, 2 trials").First).ToBeVisibleAsync();
        await LookAsync("gauge");
    }
}
