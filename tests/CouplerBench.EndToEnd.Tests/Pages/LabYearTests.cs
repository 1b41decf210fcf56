using CouplerBench.Core.Accounts;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Certificates;
using CouplerBench.EndToEnd.Tests.Reporting;
using CouplerBench.Files.Benches;
using CouplerBench.Operations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using CouplerBench.Web.Hosting;
using static Microsoft.Playwright.Assertions;

namespace CouplerBench.EndToEnd.Tests.Pages;

public sealed class LabYearTests : InBrowser
{
    private const string Sydney =
        "\n  time-zone: Australia/Sydney\n  accreditation: Laboratory 1234\n  omit: [plots, meter-errors]\n  cmc: [{ "
            + "quantity: coupling, uncertainty: 0.1 dB }, { quantity: directivity, to: 800 MHz, uncertainty: 1 dB }]";

    // The next day has begun in Sydney.
    private readonly SettableClock _clock = new(new DateTimeOffset(DateTime.UtcNow.Date.AddHours(22), TimeSpan.Zero));

    private string _url = "";

    [Fact]
    public async Task One_unit_through_two_years_a_rejection_an_amendment_and_a_withdrawal()
    {
        Clock = _clock;
        WriteKey("head.pfx", "CN=Head", days: 800).Dispose();
        AddAccount("qa1", Role.Qa);
        AddAccount("head", Role.Approver, key: In("head.pfx"));
        string received = Formats.Date(DateOnly.FromDateTime(_clock.Now.UtcDateTime.AddDays(1)));
        Import("SN7", 30, "--purpose", "service").Ok();
        await using var server = await ServeAsync();

        await SwitchToAsync("qa1", "/runs/last/certificate");
        await FillAsync(
            ("customer", "Exmaple Ltd"),
            ("customer-address", "2 Example Street"),
            ("temperature", "23"),
            ("received", received),
            ("condition", "Undamaged"),
            ("frequencies", "200 MHz, 1 GHz")
        );
        await ActAsync("Prepare certificate", "SN7: prepared for approval");

        await SwitchToAsync("head", "/certificates");
        await ClickAsync("Tick all");
        await FillAsync(("reason", "The name is misspelt"));
        await RefusedAsync("Approve and issue", "nothing was issued");
        await ActAsync("Reject", "SN7: rejected");

        await SwitchToAsync("qa1", "/certificates");
        await Expect(Page.Locator(".rejected")).ToContainTextAsync("The name is misspelt");
        await LookAsync("rejected");
        await ClickAsync("Correct it");
        await FillAsync(("customer", "Example Ltd"));
        await ActAsync("Prepare certificate", "SN7: prepared for approval");
        await ApproveAsync("SN7: issued. Issued and stored certificate ERL-s1-00001.");

        await NextYearAsync();
        await AmendAsync();
        await ClickAsync("Withdraw");
        await FillAsync(("reason", "The item was mixed up"));
        await ActAsync("Withdraw it", "ERL-s1-00003 no longer stands");
        await LookAsync("register");

        Assert.Equal(
            ["withdrawn", "replaced by ERL-s1-00003", "valid"],
            Cb("certificates", "--json").Lines.Select(line => line.Text("standing"))
        );
        string xml = File.ReadAllText(await SaveAsync("ERL-s1-00001", "xml"));
        Assert.Contains($"<dcc:beginPerformanceDate>{received}<", xml);
        Assert.Contains(
            "Signature is Valid",
            Needs.Run(Needs.Program("pdfsig"), "-nocert", await SaveAsync("ERL-s1-00003", "pdf")).Output
        );
        string last = await SaveAsync("ERL-s1-00003", "xml");
        Needs.Run(Needs.Program("xmlsec1"), "--verify", "--insecure", last).Ok();
        Laboratory.Validate(last);
    }

    [Fact]
    public async Task A_lot_that_is_certified_again_gives_no_unit_a_second_certificate()
    {
        Array.ForEach(["A1", "A2", "A3"], serial => Import(serial, 30, "--lot", "L7").Ok());
        AddAccount("qa1", Role.Qa);
        AddAccount("head", Role.Approver);
        await using var server = await ServeAsync();
        async Task PrepareAsync(string customer, string outcome)
        {
            await SwitchToAsync("qa1", "/certificates/lot?lot=L7");
            await FillAsync(("customer", customer), ("customer-address", "2 Example Street"), ("temperature", "23"));
            await ActAsync("Prepare 3 certificates", outcome);
        }

        await PrepareAsync("Example", "3 prepared for approval.");
        await SwitchToAsync("head", "/certificates");
        await Page.Locator(".drafts input").Last.CheckAsync();
        await FillAsync(("reason", "Wrong customer"));
        await ActAsync("Reject", "A3: rejected");
        await ClickAsync("Tick all");
        await ActAsync("Approve and issue", "2 issued.");

        await PrepareAsync("Example Ltd", "1 prepared for approval, 2 passed over.");
        await Expect(Page.Locator("#outcomes"))
            .ToContainTextAsync("A1: passed over. It has certificate ERL-s1-00001 already");
        await LookAsync("outcomes");
    }

    [Fact]
    public void Of_an_approval_and_a_rejection_at_once_only_one_succeeds()
    {
        var options = new WorkspaceOptions(Db, BenchFile.Read(Write(Samples.Bench)), Clock);
        var order = new CertificateOrder
        {
            Customer = "C",
            CustomerAddress = "A",
            Temperature = "23",
        };
        var approver = new Account("head", "head", Role.Approver, "");
        for (int round = 0; round < 4; round++)
        {
            using var desk = options.Open();
            string id = desk
                .Drafts.Prepare(Import($"A{round}").Json.Text("id")!, order, approver with { Login = "qa1" })
                .Id;
            Exception? Decide(int which)
            {
                using var own = options.Open();
                return Record.Exception(
                    which == 0
                        ? () => own.Drafts.Approve(id, approver, null)
                        : () => own.Drafts.Reject(id, approver, "No")
                );
            }

            var refusals = Enumerable.Range(0, 2).AsParallel().Select(Decide).ToList();

            Assert.IsType<InputException>(Assert.Single(refusals, refusal => refusal is not null));
            Assert.Equal(
                desk.Drafts.Find(id).Decision!.Number,
                desk.Register.OfUnit("C30", $"A{round}").SingleOrDefault()?.Entry.Number
            );
        }
    }

    [Fact]
    public async Task A_reset_keeps_role_and_badge_and_everyone_can_change_their_own_password()
    {
        AddAccount("admin", Role.Admin);
        AddAccount("qa1", Role.Qa, badge: "B-1");
        await using var server = await ServeAsync();
        await SwitchToAsync("admin", "/users");
        await Page.GetByLabel("Their new password").FillAsync("qa1-qa1-qa1");
        await ClickAsync("Change");
        await ClickAsync("Remove…");
        await ClickAsync("Keep it");
        await LookAsync("accounts");

        await SwitchToAsync("qa1", "/password");
        await FillAsync(
            ("password", "wrong"),
            ("new-password", "a-new-password"),
            ("repeated-password", "a-new-password")
        );
        await RefusedAsync("Change it", "present password is wrong");
        await FillAsync(
            ("password", "qa1-qa1-qa1"),
            ("new-password", "a-new-password"),
            ("repeated-password", "a-new-password")
        );
        await ClickAsync("Change it");
        await Expect(Page.Locator("p.good")).ToBeVisibleAsync();

        using var workspace = new WorkspaceOptions(Db, Bench.None, Clock).Open();
        Assert.Equal(
            (Role.Qa, "qa1"),
            (workspace.Accounts.ByPassword("qa1", "a-new-password")?.Role, workspace.Accounts.ByBadge("B-1")?.Name)
        );
    }

    /// <summary>The session ends while the form is filled in.</summary>
    private async Task NextYearAsync()
    {
        _clock.Now += TimeSpan.FromDays(365);
        Import("SN7", 29, "--purpose", "service").Ok();
        await SwitchToAsync("qa1", "/runs/last/certificate");
        await Expect(Page.Locator("[name=customer]")).ToHaveValueAsync("Example Ltd");
        await Expect(Page.Locator("[name=frequencies]")).ToHaveValueAsync("200 MHz, 1 GHz");
        await FillAsync(
            ("temperature", "22"),
            ("due", Formats.Date(DateOnly.FromDateTime(_clock.Now.UtcDateTime.AddYears(1))))
        );
        await LookAsync("next-year");
        _clock.Now += TimeSpan.FromHours(13);
        await ClickAsync("Prepare certificate");
        await SignInAsync("qa1");
        await LookAsync("kept-form");
        await ActAsync("Send it again", "SN7: prepared for approval");
        await ApproveAsync("ERL-s1-00002");
    }

    /// <summary>
    /// It starts from the page of a retest that failed, and must stay with the certified measurement.
    /// </summary>
    private async Task AmendAsync()
    {
        Import("SN7", 20, "--purpose", "study");
        await SwitchToAsync("qa1", "/runs/last");
        await ClickAsync("Amend");
        await Expect(Page.Locator("tbody").First).ToContainTextAsync("PASS");
        await FillAsync(("reason", "Wrong address"), ("customer-address", "3 Example Street"));
        await LookAsync("amend", whole: true);
        await ActAsync("Prepare certificate", "SN7: prepared for approval");
        await Expect(Page.Locator(".drafts tbody"))
            .ToContainTextAsync(
                new System.Text.RegularExpressions.Regex(
                    @"the same\s*Customer address\s*2 Example Street\s*3 Example Street\s*$"
                )
            );
        await ApproveAsync("which replaces ERL-s1-00002");
    }

    private async Task ApproveAsync(string outcome)
    {
        await SwitchToAsync("head", "/certificates");
        await ClickAsync("Tick all");
        await FillAsync(("key-password", "wrong"));
        await RefusedAsync("Approve and issue", "the password is wrong");
        await FillAsync(("key-password", "secret"));
        await LookAsync("draft-amendment", whole: true);
        await ActAsync("Approve and issue", outcome);
    }

    private async Task ActAsync(string button, string outcome)
    {
        await ClickAsync(button);
        await Expect(Page.Locator("#outcomes")).ToContainTextAsync(outcome);
        await AgreesWithTheRegisterAsync();
    }

    private async Task RefusedAsync(string button, string reason)
    {
        await ClickAsync(button);
        await Expect(Page.Locator("p.bad").First).ToContainTextAsync(reason);
    }

    private async Task AgreesWithTheRegisterAsync()
    {
        using var workspace = new WorkspaceOptions(Db, Bench.None, Clock).Open();
        var lines = workspace.Register.Search(null).ToList();
        await Expect(Page.Locator(".register tbody td:first-child"))
            .ToHaveTextAsync(lines.Select(line => line.Entry.Number));
        await Expect(Page.Locator(".register tbody td:nth-last-child(2)"))
            .ToHaveTextAsync(lines.Select(line => line.Standing));
        await Expect(Page.Locator(".drafts li")).ToHaveCountAsync(workspace.Drafts.Open().Count);
    }

    private async Task<string> SaveAsync(string number, string form)
    {
        string path = Needs.InRepo($"artifacts/screenshots/{number}.{form}");
        await File.WriteAllBytesAsync(
            path,
            await (await Page.APIRequest.GetAsync($"{_url}/certificate.{form}?number={number}")).BodyAsync(),
            Needs.Cancel
        );
        return path;
    }

    private async Task SwitchToAsync(string name, string path)
    {
        await Page.Context.ClearCookiesAsync();
        await Page.GotoAsync(_url + path);
        await SignInAsync(name);
    }

    private async Task<WebServer> ServeAsync()
    {
        var server = await WebServer.StartAsync(
            new Site(new(Db, BenchFile.Read(Write(Samples.Bench + Sydney)), Clock))
        );
        _url = server.Url;
        return server;
    }
}
