using System.Text.Json.Nodes;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Certificates;
using CouplerBench.Files.Benches;
using CouplerBench.Operations;
using CouplerBench.Rf.Input;

namespace CouplerBench.EndToEnd.Tests.Standings;

public class CrossingTests : Sandbox
{
    [Fact]
    public async Task The_station_shows_and_prints_what_its_last_verdict_is_worth_now()
    {
        await using var served =
            await Served.StartAsync(this, $"{Samples.Bench}\nprinter: {{ folder: {In("labels")} }}");
        async Task<JsonNode> SendAsync(string name, params (string, string)[] fields) =>
            JsonNode.Parse(await (await served.PostAsync($"/api/station/{name}", fields)).Content.ReadAsStringAsync())!;
        await SendAsync("job", ("sequence", "dual-30db.yaml"));
        var state = await SendAsync("units", ("serial", "A1"));
        while (state["result"] is null)
        {
            state = await SendAsync("confirm", ("prompt", state.Text("prompt")!));
        }

        await served.UntilPageHoldsAsync("sent for A1");
        Cb("void", "last", "--reason", "Mis-scan").Ok();

        await served.UntilPageHoldsAsync("VOID (pass)");
        Assert.Equal("void", (await SendAsync("stop"))["result"]!["standing"].Text("state"));
        await served.PostAsync("/station/reprint");
        while (!Cb("unit", "A1").Output.TrimEnd().EndsWith("VOID"))
        {
            await Task.Delay(50, Needs.Cancel);
        }

        Assert.Contains("VOID|", File.ReadAllText(Assert.Single(Directory.GetFiles(In("labels")))));
    }

    [Fact]
    public void A_draft_that_waited_while_its_unit_failed_is_not_issued()
    {
        AddAccount("qa1", Role.Qa);
        AddAccount("head", Role.Approver);
        using var workspace = new WorkspaceOptions(Db, BenchFile.Read(Write(Samples.Bench)), Clock).Open();
        Account Named(string name) => workspace.Accounts.All().Single(account => account.Name == name);
        var order = new CertificateOrder { Customer = "C", CustomerAddress = "A", Temperature = "23" };
        var draft = workspace.Drafts.Prepare(Import("A1").Ok().Json.Text("id")!, order, Named("qa1"));

        Import("A1", 20).Exits(1);

        Assert.Contains(
            "status is fail",
            Assert.Throws<InputException>(() => workspace.Drafts.Specimen(draft.RunId, order)).Message
        );
        Assert.Throws<InputException>(() => workspace.Drafts.Approve(draft.Id, Named("head"), null));
        Assert.Empty(workspace.Register.Search(null));
    }

    [Fact]
    public async Task A_stored_judgement_on_the_page_decides_for_its_unit()
    {
        Import("A1", 30, "--lot", "L1").Ok();
        await using var served = await Served.StartAsync(this);

        await served.PostAsync("/rejudge/store?lot=L1", ("limits", Samples.TwoPort("min: 35 dB")), ("by", "qa1"));

        Assert.Equal("fail", Cb("unit", "A1", "--json").Json.Text("status"));
        var search = await served.Client.GetAsync("/runs?search=A1&go=unit", Needs.Cancel);
        Assert.Equal("/units?serial=A1", $"{search.Headers.Location}");
    }

    [Fact]
    public void A_study_and_a_return_leave_a_lot_its_sheet_and_its_yield()
    {
        string shipped = Import("A1", 30, "--lot", "L1").Json.Text("id")!;
        Import("A1", 31, "--lot", "STUDY", "--purpose", "study").Ok();
        Import("REF", 20, "--lot", "L1", "--purpose", "study").Exits(1);
        Import("A1", 20, "--lot", "L1", "--purpose", "service").Exits(1);

        Cb("export", "--lot", "L1", "--by", "unit", "--format", "csv", "--out", In("lot.csv")).Ok();

        string row = Assert.Single(File.ReadAllLines(In("lot.csv")).Skip(1));
        Assert.Matches($"^A1,C30,L1,pass,.*{shipped},(30|29.9)[0-9.]*,fail,superseded$", row);
        var statistics = Cb("stats", "--json").Json;
        Assert.Equal((1, 1), (statistics.Number("units"), statistics.Number("final_yield")));
        Assert.Equal(
            "service",
            Cb("reevaluate", "last", "--sequence", Write(Samples.TwoPort()), "--json").Json.Text("purpose")
        );
    }

    [Fact]
    public void A_void_calibration_puts_its_runs_at_risk_until_QA_clears_them()
    {
        string[] bench = ["--bench", Write($"{Samples.Bench}\ncalibration: {{ method: solt }}")];
        string sequence = Write(Samples.TwoPort("min: 20 dB"));
        string calibration = Cb(["calibrate", sequence, .. bench, .. Sim(), "--yes", "--json"]).Ok().Json.Text("id")!;
        Test(sequence, [], bench).Ok();

        Cb("void", calibration, "--reason", "The thru was loose").Ok();

        Assert.Equal(calibration, Cb("runs", "--suspect", "--json").Json["standing"].Text("because"));
        Certify("last").Refuses("is void");
        Cb("clear", "last", "--reason", "Agrees with the customer's reading", "--operator", "qa1").Ok();
        Assert.Contains("qa1 cleared that: Agrees", Cb("show", "last").Output);
        Assert.Equal("pass", Cb("unit", "A1", "--json").Json.Text("status"));
    }
}
