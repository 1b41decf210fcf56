using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace CouplerBench.EndToEnd.Tests.Testing;

public class LineTests : Sandbox
{
    private const string Routes = """
        instruments: { matrix: { resource: "TCPIP::127.0.0.1::1::SOCKET" } }
        routes:
          - { connect: { P1: vna1, P4: vna2 }, to: matrix, send: "ROUT:CLOS (@101)", confirm: { query: "ROUT:CLOS? (@101)", reply: "1" } }
          - { connect: { P2: vna1, P4: vna2 }, to: matrix, send: "ROUT:CLOS (@102)", confirm: { query: "ROUT:CLOS? (@102)", reply: "1" } }
        """;

    private string TwoPort => field ??= Write(Samples.TwoPort());

    [Fact]
    public void Only_readings_after_an_adjustment_decide_and_both_are_kept()
    {
        Test(Write(Samples.Trimmed), ["directivity=18", "trim=15"]).Ok();

        var run = Cb("show", "last", "--json").Json;
        Assert.Equal("pass", run.All("checks").Single().Text("verdict"));
        Assert.Equal("fail", run["as_found"].All("checks").Single().Text("verdict"));
    }

    [Fact]
    public void A_limit_that_is_not_measured_after_the_adjustment_is_refused()
    {
        var lines = Samples.Trimmed.Split('\n');

        Cb("check", Write(string.Join('\n', [.. lines[..^4], .. lines[^2..]]))).Refuses("adjust");
    }

    [Fact]
    public void Routes_need_no_operator_and_a_stuck_relay_is_an_error()
    {
        Outcome Unattended(params string[] simulator) =>
            Cb(["run", TwoPort, "--bench", Write(Routes), .. Sim(simulator), "--serial", "A1"]);

        Unattended().Ok();
        Unattended("fault=stuck-relay@2").Exits(3);
    }

    [Fact]
    public void Fails_in_a_row_stop_the_station_until_someone_says_why_it_may_go_on()
    {
        string bench = Write("stop-after: { fails: 2 }");
        Outcome Unit(string serial, int directivity) =>
            Test(TwoPort, [$"directivity={directivity}"], "--bench", bench, "--serial", serial);
        Unit("A1", 15).Exits(1);
        Unit("A2", 35).Ok();
        Unit("A3", 15).Exits(1);
        Unit("A4", 15).Exits(1);

        Assert.Contains("stopped after 2 fails", Unit("A5", 35).Exits(3).Error);
        Cb("resume", "--reason", "Cable replaced", "--operator", "qa1").Ok();

        Assert.Matches("qa1.*Cable replaced", Cb("show", "last").Output);
        Unit("A5", 15).Exits(1);
        Unit("A6", 35).Ok();
    }

    [Fact]
    public void A_unit_cannot_be_tested_until_it_passes()
    {
        string bench = Write("stop-after: { retests: 1 }");
        Test(TwoPort, ["directivity=15"], "--bench", bench).Exits(1);
        Test(TwoPort, ["directivity=15"], "--bench", bench).Exits(1);

        Test(TwoPort, [], "--bench", bench).Exits(3);
        Cb("resume", "--reason", "Connector replaced").Ok();
        Test(TwoPort, [], "--bench", bench).Ok();
        Test(TwoPort, [], "--bench", bench).Exits(3);
    }

    [Fact]
    public void A_required_lot_and_a_wrong_serial_are_asked_for_in_plain_words()
    {
        string sequence = Write(Samples.TwoPort(more: "require: [operator, lot]\nserial-pattern: SN[0-9]{4}"));

        Test(sequence, [], "--operator", "op1").Refuses("--lot");
        Test(sequence, [], "--operator", "op1", "--lot", "L7").Refuses("looks like SN1234");
    }

    [Fact]
    public async Task A_pass_sends_its_label_and_a_dead_printer_changes_no_verdict()
    {
        using var printer = new TcpListener(IPAddress.Loopback, 0);
        printer.Start();
        string bench = Write($"printer: {{ socket: \"{printer.LocalEndpoint}\" }}");
        Test(TwoPort, ["directivity=15"], "--bench", bench).Exits(1);
        Assert.False(printer.Pending());

        Test(TwoPort, [], "--bench", bench, "--serial", "A^XZ~JR").Ok();

        using var job = await printer.AcceptTcpClientAsync(Needs.Cancel);
        string zpl = await new StreamReader(job.GetStream()).ReadToEndAsync(Needs.Cancel);
        Assert.Equal((1, false), (Regex.Count(zpl, @"\^XZ"), zpl.Contains("~JR")));
        printer.Stop();
        Assert.Contains("NOT printed", Test(TwoPort, [], "--bench", bench).Ok().Error);
    }

    [Fact]
    public void Another_program_reads_the_labels_code_and_the_data_sheet_is_one_page()
    {
        string id = Test(Samples.FourPort, [], "--serial", "SN-Ä17").Ok().Json.Text("id")!;
        Cb("label", "last", "--format", "pdf", "--out", In("label.pdf")).Ok();
        Cb("export", "last", "--format", "datasheet", "--out", In("sheet.pdf")).Ok();

        Needs.Run(Needs.Program("pdftoppm"), "-r", "203", "-png", "-singlefile", In("label.pdf"), In("label")).Ok();

        Assert.EndsWith(
            $"|{id[..8]}|SN-Ä17",
            Needs.Run(Needs.Program("zbarimg"), "--raw", "--quiet", In("label.png")).Ok().Output.Trim()
        );
        Assert.Matches(@"Pages:\s+1\n", Needs.Run(Needs.Program("pdfinfo"), In("sheet.pdf")).Output);
    }
}
