using System.Text.RegularExpressions;
using CouplerBench.Core.Accounts;
using static Microsoft.Playwright.Assertions;

namespace CouplerBench.EndToEnd.Tests.Pages;

public sealed class QaPageTests : InBrowser
{
    [Fact]
    public async Task A_complaint_goes_from_a_search_to_an_amended_certificate()
    {
        Array.ForEach(["SN-2041", "SN-2042", "SN-2043"], serial => Import(serial, 30, "--lot", "L7").Ok());
        AddAccount("qa1", Role.Qa);
        AddAccount("head", Role.Approver);
        AddAccount("admin", Role.Admin);
        await using var station = await Served.StartAsync(this);
        await Page.GotoAsync($"{station.Url}/runs?lot=L7");
        await LookAsync("sign-in");
        await SignInAsync("qa1");
        await ClickAsync("Certify");
        await FillAsync(
            ("customer", "Example Ltd"),
            ("customer-address", "2 Example Street"),
            ("temperature", "23"),
            ("order", "PO-17")
        );
        await LookAsync("order");
        await ClickAsync("Prepare 3 certificates");
        Assert.Empty(Cb("certificates", "--json").Lines);
        await ApproveAsync(station, "drafts");

        await SwitchToAsync(station, "qa1", "/runs");
        await Page.Keyboard.TypeAsync("n-2042\n");
        await Expect(Page.Locator("tbody tr")).ToHaveCountAsync(1);
        await Page.Locator("tbody a").ClickAsync();
        await ClickAsync("Add a note");
        await FillAsync(("text", "The customer says that the address is wrong."));
        await ClickAsync("Add");
        await Expect(Page.GetByText("the address is wrong")).ToContainTextAsync("qa1");
        await LookAsync("run-certified");
        await ClickAsync("Amend");
        await FillAsync(("reason", "Wrong address"), ("customer-address", "3 Example Street"));
        await LookAsync("amend");
        await ClickAsync("Prepare certificate");
        await ApproveAsync(station, "draft-amendment");
        await Expect(Page.GetByText("replaced by ERL-s1-00004")).ToBeVisibleAsync();
        await LookAsync("register");

        var download = await Page.RunAndWaitForDownloadAsync(() => Page.GetByText("XML").First.ClickAsync());
        string xml = File.ReadAllText((await download.PathAsync())!);
        Assert.All(["3 Example Street", "Example Ltd", "PO-17", "SN-2042", ">head<", "ERL-s1-00002"], text =>
            Assert.Contains(text, xml)
        );

        // Even an administrator, who may do both, needs a second person.
        await SwitchToAsync(station, "admin", "/runs/last/certificate");
        await FillAsync(("customer", "Other Ltd"), ("customer-address", "4 Example Street"), ("temperature", "23"));
        await ClickAsync("Prepare certificate");
        await ClickAsync("Tick all");
        await ClickAsync("Approve and issue");
        await Expect(Page.GetByText("cannot approve it")).ToBeVisibleAsync();
        await ClickAsync("Accounts");
        await LookAsync("accounts");
    }

    [Fact]
    public async Task A_falling_yield_leads_to_its_lot_its_check_and_what_another_limit_would_do()
    {
        var clock = new SettableClock(DateTimeOffset.UtcNow.AddDays(-1));
        Clock = clock;
        foreach (var (lot, directivity, first) in new[] { ("L6", 30, 1), ("L7", 24, 21) })
        {
            foreach (int number in Enumerable.Range(first, 20))
            {
                clock.Now += TimeSpan.FromMinutes(6);
                Import($"SN{number:D4}", directivity + 0.5 + Math.Sin(2.3 * number), "--lot", lot);
            }
        }

        await using var station = await Served.StartAsync(this);
        await Page.GotoAsync($"{station.Url}/statistics");
        await Expect(Page.Locator("main p.bad").First)
            .ToContainTextAsync(new Regex("yield fell.*lot L7.*[Dd]irectivity"));
        await LookAsync("attention", whole: true);
        await Page.Locator("figure a").Last.ClickAsync();
        await Expect(Page.Locator(".verdict")).ToContainTextAsync("SN0040");
        await ClickAsync("Its lot");
        await Expect(Page.Locator("#traces ~ figure")).ToHaveCountAsync(1);
        await LookAsync("lot", whole: true);

        await ClickAsync("Re-judge");
        await Page.Locator("textarea")
            .FillAsync((await Page.Locator("textarea").InputValueAsync()).Replace("25 dB", "23 dB"));
        await ClickAsync("Show which units change");
        await Expect(Page.GetByText("20 of 20 units would pass")).ToBeVisibleAsync();
        await LookAsync("rejudge");
        await ClickAsync("List");
        await ClickAsync("Export these runs");
        await Page.GetByLabel("Format").SelectOptionAsync("csv");
        await Page.GetByLabel("A row for each unit").CheckAsync();
        var sheet = await Page.RunAndWaitForDownloadAsync(() => ClickAsync("Download"));
        Assert.Equal(21, File.ReadAllLines((await sheet.PathAsync())!).Length);
        await Page.GotoAsync($"{station.Url}/runs/last");
        await ClickAsync("Compare with another run");
        await FillAsync(("first", Cb("runs", "--serial", "SN0001", "--json").Json.Text("id")!));
        await ClickAsync("Compare");
        await Expect(Page.Locator("figure").First).ToBeVisibleAsync();
        await LookAsync("compare");
    }

    private async Task SwitchToAsync(Served station, string name, string path)
    {
        await ClickAsync("Sign out");
        await Expect(Page.GetByLabel("Password")).ToBeVisibleAsync();
        await Page.GotoAsync(station.Url + path);
        await SignInAsync(name);
    }

    private async Task ApproveAsync(Served station, string picture)
    {
        await SwitchToAsync(station, "head", "/certificates");
        await ClickAsync("Tick all");
        await LookAsync(picture);
        await ClickAsync("Approve and issue");
        await Expect(Page.Locator(".drafts")).ToHaveCountAsync(0);
    }
}
