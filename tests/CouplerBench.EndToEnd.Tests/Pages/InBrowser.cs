using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CouplerBench.EndToEnd.Tests.Pages;

/// <summary>
/// Tests of the pages in real Chromium. Each state is checked with axe, and pictured in artifacts/screenshots.
/// </summary>
public abstract class InBrowser : Sandbox, IAsyncLifetime
{
    // Text under 12 px, a plot shrunk to about half, and buttons on a second row.
    private const string Illegible = """
        () => {
            const shown = query => [...document.querySelectorAll(query)].filter(each => each.checkVisibility());
            const rows = new Set(shown("#entry > button").map(button => button.offsetTop));
            return [
                ...shown("body :not(svg, svg *, .unseen)").filter(each => parseFloat(getComputedStyle(each).fontSize) < 12),
                ...shown(".plots svg").filter(plot => plot.getScreenCTM().a < 0.55),
                ...(rows.size > 1 ? shown("#entry") : []),
            ].map(each => `${innerWidth}: ${each.outerHTML.slice(0, 80)}`);
        }
        """;

    private readonly List<string> _scriptErrors = [];
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    private protected IPage Page { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        string chromium = Needs.Program("chromium-headless-shell", "chromium");
        SetDefaultExpectTimeout(30_000);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--disable-gpu"] }
        );
        Page = await (
            await _browser.NewContextAsync(
                new()
                {
                    ViewportSize = new() { Width = 1280, Height = 720 },
                }
            )
        ).NewPageAsync();
        Page.PageError += (_, error) => _scriptErrors.Add(error);
        Page.Console += (_, message) =>
            _scriptErrors.AddRange(message.Text.Contains("Content Security Policy") ? [message.Text] : []);
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
        Dispose();
        GC.SuppressFinalize(this);
    }

    private protected async Task LookAsync(string name, bool whole = false)
    {
        await PictureAsync(name, whole);
        var serious = (await Page.RunAxe()).Violations.Where(violation => violation.Impact is "serious" or "critical");

        Assert.Empty(serious.Select(violation => $"{name}: {violation.Id} at {violation.Nodes[0].Html}"));
        Assert.Empty(_scriptErrors);
        await SpeaksAsAPageAsync();
    }

    private protected Task ClickAsync(string text) => Page.GetByText(text, new() { Exact = true }).First.ClickAsync();

    private protected async Task FillAsync(params (string Name, string Value)[] fields)
    {
        foreach (var (name, value) in fields)
        {
            await Page.Locator($"[name={name}]").FillAsync(value);
        }
    }

    private protected async Task SignInAsync(string name)
    {
        await FillAsync(("name", name), ("password", $"{name}-{name}-{name}"));
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.Locator("#visitor")).ToContainTextAsync(name);
        await Page.WaitForLoadStateAsync();
    }

    private protected async Task SetUpAsync(Served station, string sequence)
    {
        await Page.GotoAsync(station.Url);
        await LookAsync($"setup-{Page.ViewportSize!.Width}");
        await Page.Keyboard.TypeAsync(sequence);
        await Page.Keyboard.PressAsync("Enter");
        await Page.Keyboard.TypeAsync("op1");
        await Page.Keyboard.PressAsync("Tab");
        await ScanAsync("L7", "Scan a serial");
        await Page.WaitForLoadStateAsync();
    }

    private protected async Task ScanAsync(string text, string thenShown)
    {
        await Page.Keyboard.TypeAsync(text);
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.Locator("#headline")).ToContainTextAsync(thenShown);
    }

    /// <summary>On a small touch panel, a desk and a wall, with nothing cut off.</summary>
    private protected async Task LookAtEverySizeAsync(string name)
    {
        foreach (var (width, height) in new[] { (800, 480), (1920, 1080), (1280, 720) })
        {
            await Page.SetViewportSizeAsync(width, height);
            await LookAsync($"{name}-{width}");
            Assert.True(
                await Page.EvaluateAsync<bool>(
                    "document.documentElement.scrollWidth <= innerWidth && document.documentElement.scrollHeight <= "
                        + "innerHeight"
                ),
                $"{name} is cut off at {width}"
            );
            Assert.Empty(await Page.EvaluateAsync<string[]>(Illegible));
        }
    }

    /// <summary>With UPDATE_DOCS=1, a picture that the manual shows is renewed too.</summary>
    private async Task PictureAsync(string name, bool whole)
    {
        await Page.ScreenshotAsync(
            new()
            {
                Path = Needs.InRepo($"artifacts/screenshots/{name}.png"),
                FullPage = whole,
                Caret = ScreenshotCaret.Initial,
            }
        );
        string inManual = Needs.InRepo($"docs/pictures/{name}.png");
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1" && File.Exists(inManual))
        {
            await Page.ScreenshotAsync(new() { Path = inManual, Caret = ScreenshotCaret.Initial });
        }
    }

    /// <summary>
    /// No page tells its reader to type a command, or shows a path. A user's own sequence may do either.
    /// </summary>
    private async Task SpeaksAsAPageAsync()
    {
        string text = await Page.EvaluateAsync<string>(
            """
            () => {
                const body = document.body.cloneNode(true);
                body.querySelectorAll("pre, textarea, style").forEach(element => element.remove());
                return body.textContent;
            }
            """
        );

        Assert.DoesNotMatch(@"couplerbench [a-z]|\s--[a-z]", text);
        Assert.DoesNotContain(Folder, text);
        Assert.DoesNotContain(Needs.Root, text);
    }
}
