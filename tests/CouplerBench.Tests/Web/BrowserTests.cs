using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CouplerBench.Tests.Web;

/// <summary>
/// The pages in real Chromium. Each state is checked with axe, and pictured in artifacts/screenshots.
/// </summary>
public sealed class BrowserTests : Sandbox, IAsyncLifetime
{
    private readonly List<string> _scriptErrors = [];
    private IPlaywright? _playwright;
    private IBrowser? _browser;
    private IPage _page = null!;

    public async ValueTask InitializeAsync()
    {
        string chromium = Needs.Program("chromium");
        SetDefaultExpectTimeout(30_000);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        _page = await (
            await _browser.NewContextAsync(
                new()
                {
                    ViewportSize = new() { Width = 1280, Height = 720 },
                }
            )
        ).NewPageAsync();
        _page.PageError += (_, error) => _scriptErrors.Add(error);
        _page.Console += (_, message) =>
            _scriptErrors.AddRange(message.Text.Contains("Content Security Policy") ? [message.Text] : []);
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
        Dispose();
    }

    [Fact]
    public async Task A_shift_by_keyboard_alone()
    {
        // By this seed, SN1001 is good and SN1011 is poor. The fifth hook-up has a loose cable.
        await using var station = await Served.StartAsync(this, simulator: ["spread=5", "fault=open-cable@5"]);
        await SetUpAsync(station, "Dual 30 dB coupler (");
        await LookAsync("idle");

        await ScanAsync("SN1001", "Connect the coupler.");
        await LookAsync("connect");
        await _page.Keyboard.PressAsync("Enter");
        await ScanAsync("", "Reverse the coupler.");
        await _page.ReloadAsync();
        await Expect(_page.Locator("g.moved[data-port]")).ToHaveCountAsync(2);
        await Expect(_page.Locator("figure")).ToHaveCountAsync(1);
        await LookAsync("reverse");
        await ScanAsync("", "PASS");
        await LookAsync("pass");

        await ScanAsync("SN1011", "Connect the coupler.");
        await ScanAsync("", "Reverse the coupler.");
        await ScanAsync("", "FAIL");
        await Expect(_page.Locator(".reasons")).ToContainTextAsync("below the limit of 22 dB");
        await Expect(_page.Locator("#yield")).ToContainTextAsync("50.0 %");
        await LookAsync("fail");

        await _page.Keyboard.PressAsync("F2");
        await Expect(_page.GetByText("Tested before: fail")).ToBeVisibleAsync();
        await Expect(_page.Locator("#headline")).ToHaveTextAsync("Connect the coupler.");
        await ScanAsync("", "P4 looks unconnected");
        await Expect(_page.Locator("g.suspect[data-port]")).ToHaveAttributeAsync("data-port", "P4");
        await LookAsync("loose-cable");
        await ScanAsync("", "Reverse the coupler.");
        await ScanAsync("NEXT", "Reverse the coupler.");
        await Expect(_page.GetByText("\"NEXT\" was ignored")).ToBeVisibleAsync();
        await _page.Keyboard.PressAsync("Escape");
        await Expect(_page.Locator("#headline")).ToHaveTextAsync("ABORTED");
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
        var other = await _page.Context.NewPageAsync();
        await other.GotoAsync(station.Url);
        await _page.BringToFrontAsync();

        await ScanAsync("A1", "temperature (°C)");
        await ScanAsync("23", "Connect the coupler.");
        await ScanAsync("", "ERROR");
        await Expect(_page.Locator("#analyzer")).ToContainTextAsync("not connected");
        await LookAsync("error");
        foreach (
            var (typed, next) in new[]
            {
                ("A2", "temperature"),
                ("23", "Connect"),
                ("", "Change the marked"),
                ("", "PASS"),
            }
        )
        {
            await ScanAsync(typed, next);
        }

        await Expect(other.Locator("#headline")).ToHaveTextAsync("PASS");
        await ScanAsync("B3", "Scan a serial");
        await Expect(_page.GetByText("does not match")).ToBeVisibleAsync();
        await station.DisposeAsync();
        await Expect(_page.Locator("#lost")).ToBeVisibleAsync();
        await Expect(_page.Locator("#panel")).ToBeHiddenAsync();
        await LookAsync("lost");
    }

    [Fact]
    public async Task The_station_fits_a_tablet()
    {
        await using var station = await Served.StartAsync(this);
        await _page.SetViewportSizeAsync(810, 1080);
        await SetUpAsync(station, "Dual 30 dB coupler, both");

        await ScanAsync("T1", "Connect the coupler.");
        await LookAsync("tablet-connect");
        await ScanAsync("", "PASS");
        await LookAsync("tablet-pass");

        Assert.True(
            await _page.EvaluateAsync<bool>(
                "document.documentElement.scrollWidth <= innerWidth && "
                    + "document.documentElement.scrollHeight <= innerHeight"
            )
        );
    }

    [Fact]
    public async Task History_statistics_calculator_files_and_certificates()
    {
        string[] serials = [.. Enumerable.Range(1, 60).SelectMany(i => new[] { "--serial", $"SN{i:D4}" })];
        Test(Samples.Dual, ["spread=2.5"], [.. serials, "--lot", "L7", "--bench", Write(Samples.Bench)]);
        await using var station = await Served.StartAsync(this);

        await _page.GotoAsync($"{station.Url}/runs");
        await LookAsync("runs");
        await _page.GetByText("Older runs").ClickAsync();
        await Expect(_page.Locator("tbody tr")).ToHaveCountAsync(10);
        await _page.Locator("tbody a").First.ClickAsync();
        await LookAsync("run", whole: true);
        await _page.GotoAsync($"{station.Url}/statistics?simulated=on");
        await LookAsync("statistics", whole: true);
        await _page.GotoAsync($"{station.Url}/calculator");
        await LookAsync("calculator", whole: true);
        await _page.GetByLabel("Directivity, dB").FillAsync("20");
        await Expect(_page.Locator("#answer table").First).ToContainTextAsync("1.22 to 1.88");

        await _page.GotoAsync($"{station.Url}/runs");
        await _page.Locator("summary").ClickAsync();
        await _page.GetByLabel("Keep as a run").CheckAsync();
        await LookAsync("drop");
        await _page.EvaluateAsync(
            "text => { const dataTransfer = new DataTransfer(); dataTransfer.items.add(new File([text], 'U9.s4p')); "
                + "document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true })); }",
            Samples.Coupler(30)
        );
        await Expect(_page.Locator(".verdict")).ToContainTextAsync("MEASURED");
        await LookAsync("analysis", whole: true);

        await _page.GotoAsync($"{station.Url}/runs/last");
        foreach (string field in new[] { "customer", "customer-address", "approved-by", "temperature" })
        {
            await _page.Locator($"[name={field}]").FillAsync("23");
        }

        await _page.GetByText("Issue certificate").ClickAsync();
        var download = await _page.RunAndWaitForDownloadAsync(() =>
            _page.GetByRole(AriaRole.Link, new() { Name = "PDF" }).ClickAsync()
        );
        Assert.Contains("ERL-s1-00001", Cb("verify", (await download.PathAsync())!).Ok().Output);

        await _page.GotoAsync($"{station.Url}/runs/{Cb("runs", "--serial", "SN0001", "--json").Json["id"]}");
        await _page.GetByText("Rerun on the station").ClickAsync();
        await Expect(_page.Locator(".unit")).ToContainTextAsync("SN0001");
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
            await _page.GotoAsync(new Uri(In($"{name}.html")).AbsoluteUri);
            await Expect(_page.Locator("figure svg").First).ToBeVisibleAsync();
            await LookAsync($"report-{name}", whole: true);
        }
    }

    private async Task SetUpAsync(Served station, string sequence)
    {
        await _page.GotoAsync(station.Url);
        await LookAsync($"setup-{_page.ViewportSize!.Width}");
        await _page.Keyboard.TypeAsync(sequence);
        await _page.Keyboard.PressAsync("Enter");
        await _page.Keyboard.TypeAsync("op1");
        await _page.Keyboard.PressAsync("Tab");
        await ScanAsync("L7", "Scan a serial");
        await _page.WaitForLoadStateAsync();
    }

    private async Task ScanAsync(string text, string thenShown)
    {
        await _page.Keyboard.TypeAsync(text);
        await _page.Keyboard.PressAsync("Enter");
        await Expect(_page.Locator("#headline")).ToContainTextAsync(thenShown);
    }

    private async Task LookAsync(string name, bool whole = false)
    {
        await _page.ScreenshotAsync(
            new()
            {
                Path = Needs.InRepo($"artifacts/screenshots/{name}.png"),
                FullPage = whole,
                Caret = ScreenshotCaret.Initial,
            }
        );
        var serious = (await _page.RunAxe()).Violations.Where(violation => violation.Impact is "serious" or "critical");

        Assert.Empty(serious.Select(violation => $"{name}: {violation.Id} at {violation.Nodes[0].Html}"));
        Assert.Empty(_scriptErrors);
    }
}
