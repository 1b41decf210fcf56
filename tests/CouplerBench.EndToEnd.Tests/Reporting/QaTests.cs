using System.Text.Json.Nodes;
using System.Xml.Linq;
using CouplerBench.Files.Json;

namespace CouplerBench.EndToEnd.Tests.Reporting;

public class QaTests : Sandbox
{
    [Fact]
    public void A_rerun_uses_the_stored_sequence_and_shows_what_moved()
    {
        string sequence = Write(Samples.TwoPort());
        string first = Test(sequence, ["ideal=true", "directivity=30"], "--serial", "S7", "--lot", "L")
            .Ok()
            .Json.Text("id")!;
        File.Delete(sequence);

        string report = Cb(["rerun", first, .. Sim("ideal=true", "directivity=24"), "--yes"]).Exits(1).Output;
        var second = Cb("show", "last", "--json").Json;

        Assert.Matches(@"Directivity at P4 .* 30.000 dB +24.000 dB +-6.000", report);
        Assert.Equal((first, "S7", "L"), (second.Text("parent"), second.Text("serial"), second.Text("lot")));
    }

    [Fact]
    public void Reevaluating_changes_nothing_unless_stored_and_never_revives_an_error()
    {
        var original = Test(Samples.Dual, []).Ok().Json;
        string stricter = Write(Samples.TwoPort("min: 35 dB"));

        Assert.Equal(
            original.Values("directivity"),
            Cb("reevaluate", "last", "--sequence", stricter, "--json").Exits(1).Json.Values("directivity")
        );
        Assert.Single(Cb("runs", "--json").Lines);
        var kept = Cb("reevaluate", "last", "--sequence", stricter, "--store", "--json").Exits(1).Json;
        Assert.Equal(
            ("reevaluated", original.Text("id"), true),
            (kept.Text("kind"), kept.Text("parent"), (bool)kept["simulated"]!)
        );
        var now = Cb("show", original.Text("id")!, "--json").Json;
        Assert.Equal(("superseded", "fail"), (now["standing"].Text("state"), now.Text("unit_status")));
        (now["standing"], now["unit_status"]) = (original["standing"]!.DeepClone(), "pass");
        Assert.True(JsonNode.DeepEquals(original, now));
        Cb("reevaluate", "last", "--sequence", Samples.FourPort).Refuses("no measurement of P1→P3");

        Test(Samples.Dual, ["fault=not-reversed"]).Exits(3);
        Cb("reevaluate", "last", "--sequence", Samples.Dual).Refuses("cannot be trusted");
    }

    [Fact]
    public void A_lot_is_judged_against_new_limits()
    {
        Array.ForEach([26, 28, 30], db =>
            Test(Samples.Dual, ["ideal=true", $"directivity={db}"], "--serial", $"{db}", "--lot", "L").Ok()
        );
        Test(Samples.Dual, [], "--lot", "other").Ok();

        Assert.Contains(
            "2 of 3 units would pass (66.7 %); 3 did.",
            Cb("reevaluate", "--lot", "L", "--sequence", Write(Samples.TwoPort("min: 27 dB"))).Exits(1).Output
        );
    }

    [Fact]
    public void A_comparison_has_the_differences_En_and_an_overlay()
    {
        string Run(int db, string limit) =>
            Test(Write(Samples.TwoPort(limit)), ["ideal=true", $"directivity={db}"], "--bench", Write(Samples.Bench))
                .Json.Text("id")!;

        var comparison = Cb("compare", Run(30, "min: 25 dB"), Run(20, "min: 24 dB"), "--json", "--out", In("a.svg"))
            .Ok()
            .Json;
        var change = comparison.All("changes").Single(each => each.Text("quantity") == "directivity");

        // With two 46 dB loads and their connectors, 20 dB reaches up by 0.95 dB and 30 dB down by 2.45 dB.
        Assert.Equal(-10 / double.Hypot(0.95, 2.45), change.Number("en"), 0.02);
        Assert.Equal(2, comparison.All("sequence_lines").Count);
        Assert.Equal("verdict", comparison.All("differences")[0].Text("what"));
        Assert.Equal("svg", XDocument.Load(In("a.svg")).Root!.Name.LocalName);
    }

    [Fact]
    public void Remarks_are_appended_with_who_and_when()
    {
        Test(Samples.Dual, []).Ok();

        Cb("note", "last", "Returned", "--operator", "qa1").Ok();
        Cb("void", "last", "--reason", "Wrong serial").Ok();

        Assert.Matches(@"Note, by qa1 at \d{4}.*: Returned\s+VOID, by .*: Wrong serial", Cb("show", "last").Output);
        Assert.True((bool)Cb("runs", "--json").Json["voided"]!);
    }

    [Fact]
    public void Scikit_rf_reads_our_Touchstone_back()
    {
        var run = Test(Samples.Dual, []).Ok().Json;
        Cb("export", "--format", "touchstone", "--out", In("out")).Ok();

        var file = Needs
            .Run(Needs.ScikitRf(), Needs.InRepo("tests/CouplerBench.Rf.Tests/Files/read_with_skrf.py"), In("out"))
            .Ok()
            .Json;
        var s41 = file.All("s").Single(s => s.Number("to") == 4 && s.Number("from") == 1);

        Assert.Equal(
            run.Values("isolation"),
            s41.Numbers("re").Zip(s41.Numbers("im"), (re, im) => -20 * Math.Log10(double.Hypot(re, im))),
            (a, b) => Math.Abs(a - b) < 1e-9
        );
        Assert.Matches("Not measured.*S31", File.ReadAllText(file.Text("file")!));
    }

    [Fact]
    public void A_spreadsheet_program_finds_text_and_numbers()
    {
        var run = Test(Samples.Dual, [], "--serial", "=1+1", "--lot", "007").Ok().Json;
        Cb("export", "--format", "xlsx", "--traces", "--out", In("a.xlsx")).Ok();
        const string Script =
            "import openpyxl, sys; b = openpyxl.load_workbook(sys.argv[1]); s = b['Checks']; "
            + "print(s['C2'].data_type, s['C2'].value, s['E2'].value, s['T2'].value, b['Traces'].max_row)";

        string[] cells = Needs.Run(Needs.Python("openpyxl"), "-c", Script, In("a.xlsx")).Ok().Output.Split();

        Assert.Equal(["s", "=1+1", "007", $"{1 + (3 * 91)}"], [.. cells[..3], cells[4]]);
        Assert.Equal(run.All("checks")[0].Number("worst"), double.Parse(cells[3]), 1e-12);
    }

    [Fact]
    public void A_hostile_serial_stays_text_in_CSV_pages_and_file_names()
    {
        Test(
                Samples.Dual,
                [],
                "--serial",
                "=1+1",
                "--serial",
                "../x",
                "--serial",
                "<script>\"&",
                "--report",
                In("reports")
            )
            .Ok();
        Cb("export", "--format", "csv", "--out", In("a.csv")).Ok();
        Cb("export", "--format", "html", "--out", In("reports/lot.html")).Ok();

        Assert.Contains(",'=1+1,", File.ReadAllText(In("a.csv")));
        Assert.Contains(",\"<script>\"\"&\",", File.ReadAllText(In("a.csv")));
        Assert.Equal(4, Directory.GetFiles(In("reports")).Length);
        Assert.All(Directory.GetFiles(In("reports")).Select(File.ReadAllText), page =>
        {
            Assert.DoesNotMatch("<script|src=|<link", page);
            Assert.Contains("<svg", page);
            Assert.Contains("SIMULATED", page);
        });
    }

    [Fact]
    public void In_JUnit_only_a_pass_is_green()
    {
        Test(Samples.Dual, [], "--serial", "A0").Ok();
        Test(Samples.Dual, ["directivity=10"]).Exits(1);
        Test(Samples.Dual, ["fault=nan"]).Exits(3);

        Cb("export", "--format", "junit", "--out", In("a.xml")).Ok();

        Assert.Equal(
            [(1, 0, 1), (4, 1, 0), (4, 0, 0)],
            XDocument
                .Load(In("a.xml"))
                .Descendants("testsuite")
                .Select(suite =>
                    (
                        (int)suite.Attribute("tests")!,
                        suite.Descendants("failure").Count(),
                        (int)suite.Attribute("errors")!
                    )
                )
        );
    }

    [Fact]
    public void An_export_replaces_nothing_silently_and_leaves_no_half_file()
    {
        Test(Samples.Dual, ["fault=nan"]).Exits(3);
        string mine = Write("mine", "out/a.csv");

        Cb("export", "last", "--format", "csv", "--out", mine).Refuses("--force");
        Cb("export", "last", "--format", "touchstone", "--out", mine, "--force").Refuses("no data to trust");

        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(In("out")))));
    }

    [Fact]
    public void An_export_never_replaces_the_database_or_misnames_its_ports()
    {
        Test(Samples.Dual, []).Ok();

        Cb("export", "last", "--format", "csv", "--out", Db, "--force").Refuses("database");
        Cb("export", "last", "--format", "touchstone", "--out", In("a.s2p")).Refuses(".s4p");
        Cb("verify").Ok();
    }

    [Fact]
    public void Rejudging_a_lot_keeps_simulated_units_out_and_tells_of_other_parts()
    {
        Test(Samples.Dual, [], "--lot", "L").Ok();
        Cb(
                "analyze",
                Write(Samples.Coupler(30), "a.s4p"),
                "--ports",
                "1,2,3,4",
                "--sequence",
                Write(Samples.TwoPort()),
                "--lot",
                "L",
                "--store"
            )
            .Ok();

        var outcome = Cb("reevaluate", "--lot", "L", "--sequence", Samples.Dual).Ok();

        Assert.Contains("1 of 1 unit would pass", outcome.Output);
        Assert.Contains("1 simulated unit stayed out", outcome.Error);
        Assert.Contains("not the part of 1 unit", outcome.Error);
    }

    [Fact]
    public void A_run_stored_without_a_bench_can_be_judged_with_one()
    {
        Cb("analyze", Write(Samples.Coupler(30), "a.s4p"), "--ports", "1,2,3,4", "--store").Ok();
        string[] command = ["reevaluate", "last", "--sequence", Write(Samples.TwoPort(more: "decision-rule: guarded"))];

        Cb(command).Refuses("needs the uncertainty");
        Assert.Contains("given later", Cb([.. command, "--bench", Write(Samples.Bench)]).Ok().Error);
    }
}
