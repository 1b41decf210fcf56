using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CouplerBench.EndToEnd.Tests.Pages;

public sealed class HistoryPageTests : InBrowser
{
    [Fact]
    public async Task History_statistics_calculator_files_and_certificates()
    {
        string[] serials = [.. Enumerable.Range(1, 60).SelectMany(i => new[] { "--serial", $"SN{i:D4}" })];
        Test(Samples.Dual, ["spread=2.5"], [.. serials, "--lot", "L7", "--bench", Write(Samples.Bench)]);
        await using var station = await Served.StartAsync(this);

        await Page.GotoAsync($"{station.Url}/runs");
        await LookAsync("runs");
        await Page.SetViewportSizeAsync(768, 1024);
        await Expect(Page.Locator("tbody td:last-child").First).ToBeInViewportAsync(new() { Ratio = 0.95f });
        await LookAsync("tablet-runs");
        await Page.SetViewportSizeAsync(1280, 720);
        await Page.GetByText("Older runs").ClickAsync();
        await Expect(Page.Locator("tbody tr")).ToHaveCountAsync(10);
        await Page.Locator("tbody a").First.ClickAsync();
        await LookAsync("run", whole: true);
        await Page.GotoAsync($"{station.Url}/statistics?simulated=on");
        await LookAsync("statistics", whole: true);
        await Page.GotoAsync($"{station.Url}/calculator");
        await LookAsync("calculator", whole: true);
        await Page.GetByLabel("Directivity, dB").FillAsync("20");
        await Expect(Page.Locator("#answer table").First).ToContainTextAsync("1.22 to 1.88");

        await Page.GotoAsync($"{station.Url}/runs");
        await Page.Locator("#drop summary").ClickAsync();
        await LookAsync("drop");
        await Page.EvaluateAsync(
            "text => { const dataTransfer = new DataTransfer(); dataTransfer.items.add(new File([text], 'U9.s4p')); "
                + "document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true })); }",
            Samples.Coupler(30)
        );
        await Expect(Page.Locator(".verdict")).ToContainTextAsync("MEASURED");
        await LookAsync("analysis", whole: true);
        await ClickAsync("Keep 1 run");
        await Expect(Page.GetByText("Kept as run")).ToBeVisibleAsync();

        await Page.GotoAsync($"{station.Url}/runs/last");
        await Page.GetByRole(AriaRole.Link, new() { Name = "Certificate", Exact = true }).ClickAsync();
        foreach (string field in new[] { "customer", "customer-address", "approved-by" })
        {
            await Page.Locator($"[name={field}]").FillAsync("23");
        }

        await Page.GetByText("Issue certificate").ClickAsync();
        await Expect(Page.GetByText("“temperature”")).ToBeInViewportAsync();
        await Expect(Page.Locator("[name=customer]")).ToHaveValueAsync("23");
        await LookAsync("certificate-refused");
        await Page.Locator("[name=temperature]").FillAsync("23");
        await Page.GetByText("Issue certificate").ClickAsync();
        var download = await Page.RunAndWaitForDownloadAsync(() =>
            Page.GetByRole(AriaRole.Link, new() { Name = "PDF" }).ClickAsync()
        );
        Assert.Contains("ERL-s1-00001", Cb("verify", (await download.PathAsync())!).Ok().Output);

        await Page.GotoAsync($"{station.Url}/runs/{Cb("runs", "--serial", "SN0001", "--json").Json["id"]}");
        await Page.GetByText("At the station").ClickAsync();
        await Page.GetByText("Rerun on the station").ClickAsync();
        await Expect(Page.Locator(".unit")).ToContainTextAsync("SN0001");
        await Expect(Page.Locator(".job")).ToContainTextAsync("Rerun of");
    }

    [Fact]
    public async Task The_exported_reports_stand_alone()
    {
        Test(
            Samples.FourPort,
            ["spread=3"],
            [
                .. Enumerable.Range(1, 30).SelectMany(i => new[] { "--serial", $"SN{i:D4}" }),
                "--lot",
                "L7",
                "--bench",
                Write(Samples.Bench),
            ]
        );
        Cb("export", "last", "--format", "html", "--out", In("run.html")).Ok();
        Cb("export", "--lot", "L7", "--format", "html", "--out", In("lot.html")).Ok();

        foreach (string name in new[] { "run", "lot" })
        {
            await Page.GotoAsync(new Uri(In($"{name}.html")).AbsoluteUri);
            await Expect(Page.Locator("figure svg").First).ToBeVisibleAsync();
            await LookAsync($"report-{name}", whole: true);
        }
    }

    [Fact]
    public async Task A_run_leads_to_the_calculator_which_also_takes_a_dropped_file()
    {
        string run = Import("A").Ok().Json.Text("id")!;
        await using var station = await Served.StartAsync(this);

        await Page.GotoAsync($"{station.Url}/runs/{run}");
        await Page.GetByText("Correction tables").ClickAsync();
        await Page.GetByLabel("Columns").SelectOptionAsync("coupling P4");
        await LookAsync("run-tables");
        var table = await Page.RunAndWaitForDownloadAsync(() => Page.GetByText("Download the table").ClickAsync());
        Assert.Equal("frequency_hz,coupling_P4_db", File.ReadLines(await table.PathAsync()).First());

        await Page.GetByText("In a meter").ClickAsync();
        await Page.GetByLabel("At frequency").FillAsync("100 MHz");
        await Expect(Page.Locator("#answer")).ToContainTextAsync("is 32.70 dB at 100 MHz");
        await Page.EvaluateAsync(
            "text => { const dataTransfer = new DataTransfer(); dataTransfer.items.add(new File([text], 'U9.s4p')); "
                + "document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true })); }",
            Samples.Coupler(20)
        );
        await Page.GetByLabel("Its ports").FillAsync("1,2,3,4");
        await Page.GetByLabel("Alarm at").FillAsync("2");
        await Page.GetByLabel("Power read at P3").FillAsync("20 dBm");
        await Page.GetByLabel("Power read at P4").FillAsync("6 dBm");
        await Expect(Page.Locator("#answer")).ToContainTextAsync("U9.s4p: directivity at P4 is 22.70 dB at 100 MHz");
        await Expect(Page.Locator("#answer")).ToContainTextAsync("At the load");
        await LookAsync("calculator-unit", whole: true);
    }
}
