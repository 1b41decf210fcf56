using System.Numerics;
using static Microsoft.Playwright.Assertions;

namespace CouplerBench.EndToEnd.Tests.Pages;

public sealed class QaDayTests : InBrowser
{
    private static readonly string RevisionA = Samples.TwoPort("min: 25 dB", "name: C30 final\nrevision: A");

    private int Stored => Cb("runs", "--json").Lines.Count;

    [Fact]
    public async Task A_day_from_an_empty_database_stores_what_was_shown_and_stores_it_once()
    {
        Write(RevisionA, "line/c30.yaml");
        await using var station = await Served.StartAsync(
            this,
            $"{Samples.Bench}\nsequences: released",
            sequences: In("line")
        );
        await Page.GotoAsync($"{station.Url}/sequences");
        await ReleaseAsync("First issue");

        await DropAndKeepAsync(station);
        await RejudgeAsync(station);

        Write(RevisionA.Replace("25 dB", "20 dB"), "line/c30.yaml");
        await Page.GotoAsync($"{station.Url}/sequences");
        await Expect(Page.Locator("td.bad")).ToContainTextAsync("CHANGED");
        Write(RevisionA.Replace("25 dB", "20 dB").Replace(": A", ": B"), "line/c30.yaml");
        await Page.ReloadAsync();
        await ReleaseAsync("Agreed with the customer", "The verdict changes for 1 unit");
        await LookAsync("sequences", whole: true);
        await ClickAsync("Show the difference");
        await Expect(Page.Locator("pre")).ToContainTextAsync("+ limits: { min: 20 dB, quantity: directivity }");

        await Page.GotoAsync($"{station.Url}/rejudge?lot=l7");
        await Page.GetByLabel("Limits from").SelectOptionAsync("c30.yaml");
        await ClickAsync("Show which units change");
        await Page.GetByLabel("Your name").FillAsync("qa1");
        await ClickAsync("Store the results");
        await Expect(Page.Locator("tbody tr")).ToHaveCountAsync(2);
        await Page.ReloadAsync();
        await station.PostAsync("/rejudge/store", ("lot", "L7"), ("sequence", "c30.yaml"), ("by", "qa1"));
        Assert.Equal((4, 2), (Stored, Cb("runs", "--revision", "B", "--json").Lines.Count));
    }

    [Fact]
    public async Task A_filter_is_never_at_work_unseen_and_a_comparison_runs_from_the_older()
    {
        string older = Import("U1", 30, "--lot", "L7").Json.Text("id")!;
        string newer = Import("U1", 24, "--lot", "L7").Json.Text("id")!;
        Import("U2", 20, "--lot", "L7");
        Cb("note", older, "Rattles when shaken").Ok();
        await using var station = await Served.StartAsync(this);

        await Page.GotoAsync($"{station.Url}/runs?lot=l7&verdict=pass");
        await ClickAsync("Export these runs");
        var file = await Page.RunAndWaitForDownloadAsync(() => ClickAsync("Download"));
        await ClickAsync("Charts");
        await Expect(Page.Locator("dd").Nth(1)).ToContainTextAsync("50.0 %");
        await Page.GotoAsync($"{station.Url}/runs?search=rattles");
        await Expect(Page.Locator("tbody tr")).ToHaveCountAsync(1);
        await Page.GotoAsync($"{station.Url}/compare?first={newer}&second={older}");

        await Expect(Page.Locator("tbody tr", new() { HasText = "Directivity at P4" }).First)
            .ToContainTextAsync("-6.000");
        await LookAsync("compare", whole: true);
        Assert.Equal("lot-l7_verdict-pass_runs.xlsx", file.SuggestedFilename);
    }

    [Fact]
    public async Task Edited_limits_leave_the_other_parts_of_a_lot_alone()
    {
        Test(Write(Samples.TwoPort("min: 10 dB").Replace("C30", "D40")), [], "--lot", "L7", "--serial", "D1");
        Test(Write(Samples.TwoPort()), [], "--lot", "L7");
        await using var station = await Served.StartAsync(this);
        await Page.GotoAsync($"{station.Url}/rejudge?lot=L7");

        await ClickAsync("Show which units change");

        await Expect(Page.Locator("p.bad"))
            .ToContainTextAsync("1 unit stayed out, since these limits are not those of \"D40\"");
        await Expect(Page.Locator("tbody tr")).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task A_gauge_plan_outlasts_a_restart_and_two_rounds_of_three_are_not_a_result()
    {
        await using (var first = await Served.StartAsync(this))
        {
            await first.PostAsync(
                "/gauge",
                ("lot", "GRR"),
                ("serials", "A,B"),
                ("operators", "op1,op2"),
                ("trials", "3")
            );
        }

        string sequence = Write(Samples.TwoPort());
        foreach (string name in new[] { "op1", "op2", "op1", "op2" })
        {
            Test(
                sequence,
                [],
                "--lot",
                "GRR",
                "--purpose",
                "study",
                "--operator",
                name,
                "--serial",
                "A",
                "--serial",
                "B"
            );
            Cb("reevaluate", "--lot", "GRR", "--sequence", sequence, "--store", "--operator", name).Ok();
        }

        await using var station = await Served.StartAsync(this);
        await Page.GotoAsync($"{station.Url}/gauge?lot=GRR");

        await Expect(Page.Locator("p.caution")).ToContainTextAsync("not finished. Gauge study, trial 3 of 3: op1");
        Assert.Contains("not finished", Cb("stats", "--gauge", "--lot", "GRR", "--simulated").Error);
    }

    private static string Sweep(double lossDb) =>
        Samples.Part(
            (a, b, hz) => Complex.FromPolarCoordinates(Samples.Size(a == b ? 25 + a : lossDb), -hz / 1e9),
            ports: 2
        );

    private async Task DropAndKeepAsync(Served station)
    {
        await Page.GotoAsync($"{station.Url}/runs");
        await Page.Locator("#drop summary").ClickAsync();
        await Page.Locator("[name=files]")
            .SetInputFilesAsync(
                [
                    Write(Samples.Coupler(30), "U1.s4p"),
                    Write(Sweep(30), "coupling.s2p"),
                    Write(Sweep(52), "isolation.s2p"),
                ]
            );
        await ClickAsync("Analyse");
        await Expect(Page.Locator(".verdict")).ToHaveCountAsync(2);
        await Page.Locator("[name=ports-0]").FillAsync("1,2,3,4");
        await Page.GetByLabel("Limits from").SelectOptionAsync("c30.yaml");
        await Page.GetByLabel("Their lot").FillAsync("L7");
        await ClickAsync("Keep 2 runs");
        await Expect(Page.Locator("p.bad").First).ToContainTextAsync("nothing was kept");
        await ClickAsync("Keep 2 runs");
        await Expect(Page.Locator("p.bad").First).ToContainTextAsync("Give each its serial");
        await Page.Locator("[name=serial-1]").FillAsync("U2");
        await Page.Locator("[name=serial-2]").FillAsync("U2");
        await ClickAsync("Judge them so");
        await Expect(Page.Locator(".verdict").Last).ToContainTextAsync("FAIL");
        await LookAsync("dropped", whole: true);
        Assert.Equal(0, Stored);

        await ClickAsync("Keep 2 runs");
        await Expect(Page.GetByText("Kept as run")).ToHaveCountAsync(2);
        await Page.ReloadAsync();
        await Page.GoBackAsync();
        await Expect(Page.GetByText("Kept as run")).ToHaveCountAsync(2);
        Assert.Equal(2, Stored);
    }

    private async Task RejudgeAsync(Served station)
    {
        await Page.GotoAsync($"{station.Url}/rejudge?lot=L7");
        await ClickAsync("Show which units change");
        await Page.Locator("textarea").FillAsync(RevisionA.Replace("25 dB", "5 dB"));
        await Page.GetByLabel("Your name").FillAsync("qa1");
        await ClickAsync("Store the results");
        await Expect(Page.Locator("p.bad").First).ToContainTextAsync("have changed since the results were shown");
        await ClickAsync("Store the results");
        await Expect(Page.Locator("p.bad").First).ToContainTextAsync("is not released");
        Assert.Equal(2, Stored);
    }

    private async Task ReleaseAsync(string reason, string shown = "No finished measurement")
    {
        await ClickAsync("Review");
        await Expect(Page.Locator("main")).ToContainTextAsync(shown);
        await LookAsync("release", whole: true);
        await Page.GetByLabel("Why it is released").FillAsync(reason);
        await Page.GetByLabel("Your name").FillAsync("qa1");
        await ClickAsync("Release");
        await Expect(Page.Locator("tbody")).ToContainTextAsync(reason);
    }
}
